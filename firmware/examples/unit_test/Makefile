# `make check` runs the tests, then draws the traffic of the first. It needs the package check.
# If lcdsim is not installed, set PKG_CONFIG_PATH to its build/pkgconfig and put its build/ in PATH.
OUT = build

$(OUT)/test_display: test_display.c display.c display.h
	@mkdir -p $(OUT)
	$(CC) -std=c11 -Wall -Wextra $(CFLAGS) $(filter %.c,$^) \
	  $(shell pkg-config --cflags --libs lcdsim check) -o $@

.PHONY: check
check: $(OUT)/test_display
	TRAFFIC=$(OUT)/traffic.lcd $<
	lcdsim run $(OUT)/traffic.lcd --strict --expect 'text "21.7"' $(OPTIONS)
