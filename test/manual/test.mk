$(eval $(call bats_suite,manual,$(ALL)))
