$(eval $(call bats_suite,install,$(PAGE) $(RTL_RUNTIME) $(CONFORM_RUNTIME)))
