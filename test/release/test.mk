$(eval $(call bats_suite,release,$(B)/lcdsim $(B)/lcdsim-viewer.so $(B)/lcdsim-xlsx.so \
                                 $(B)/liblcdsim.so))
e2e-release: export SANITIZE = $(filter -fsanitize=% --coverage,$(VARIANT_FLAGS))
