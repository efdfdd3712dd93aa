$(eval $(call bats_suite,structure,$(B)/liblcdsim.so))
