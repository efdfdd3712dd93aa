# lcdsim exec, with real clients, and the stand-in for the STM32 HAL.

HAL_TEST_OBJECTS := $(call objects,$(wildcard test/exec/hal/*.c))
HAL_TEST_CFLAGS := -I$(B)/hal -Ifirmware/hal/include
TIDY_FLAGS += $(HAL_TEST_CFLAGS)
lint-tidy: $(HAL_NAMES)

$(HAL_TEST_OBJECTS): EXTRA_CFLAGS = $(HAL_TEST_CFLAGS)
$(HAL_TEST_OBJECTS): $(HAL_NAMES)

# A Check suite that needs a board, so hal.bats runs it.
$(B)/test/hal: $(HAL_TEST_OBJECTS) $(call objects,test/support/main.c) $(LIBHAL)
	$(call say,LD)
	$(Q)$(LINK) $^ $(call pkg_libs,check) -lm -o $@

$(B)/test/exec-prefix: $(EXEC) $(HAL)
	$(Q)rm -rf $@ && $(MAKE) install-exec install-hal PREFIX="$(abspath $@)" DESTDIR=

$(eval $(call bats_suite,exec,$(B)/lcdsim $(B)/lcdsim-viewer.so $(B)/test/hal $(B)/test/exec-prefix))

# smbus2's own type stubs are wrong about i2c_msg, so they are not read.
LINTS += lint-exec-python
.PHONY: lint-exec-python
lint-exec-python:
	$(Q)mypy --strict --no-site-packages --ignore-missing-imports --no-error-summary \
	  --cache-dir $(B)/mypy-exec $(wildcard test/exec/*.py firmware/examples/python_clock/*.py)
