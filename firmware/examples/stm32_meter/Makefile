# Builds the meter's firmware for this computer, on lcdsim's stand-in for the STM32 HAL.
#   make        builds ./meter        make check   runs it, and checks the display
#   make view   shows it in a window
# If lcdsim is not installed, set PKG_CONFIG_PATH to its build/pkgconfig and put its build/ in PATH.

HERE := $(dir $(lastword $(MAKEFILE_LIST)))
CFLAGS ?= -O2 -g -Wall -Wextra
BOARD := --chip pcf8553,bus=spi --wire ce=PA4,rst=PA6 --panel $(HERE)panel.csv

meter: $(HERE)main.c $(HERE)lcd.c $(HERE)lcd.h
	$(CC) $(CFLAGS) $(filter %.c,$^) $(shell pkg-config --cflags --libs lcdsim-hal) -o $@

.PHONY: check view clean
check: meter
	lcdsim exec $(BOARD) --for 3s --strict --expect 'text "12.34"' --expect 'icons LITRES' -- ./meter

view: meter
	lcdsim exec $(BOARD) --view -- ./meter

clean:
	rm -f meter
