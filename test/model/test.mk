$(eval $(call check_suite,model,$(wildcard test/model/*.c),$(LIBLCDSIM)))
