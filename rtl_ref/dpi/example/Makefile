# Builds and runs the example with Verilator:   make -f THIS/Makefile NUMBER=2718

HERE := $(abspath $(dir $(lastword $(MAKEFILE_LIST))))
OUT ?= build/dpi
NUMBER ?= 1234
LCDSIM_CFLAGS ?= $(shell pkg-config --cflags lcdsim)
LCDSIM_LIBS ?= $(shell pkg-config --libs lcdsim)
# So that it runs wherever liblcdsim is installed.
RUN_PATH = $(patsubst -L%,-Xlinker -rpath=%,$(filter -L%,$(LCDSIM_LIBS)))

SOURCES := $(wildcard $(HERE)/*.sv) $(HERE)/../lcdsim_lcd.sv $(HERE)/../lcdsim_dpi.c

.PHONY: run
run: $(OUT)/number_tb
	@$< +number=$(NUMBER)

$(OUT)/number_tb: $(SOURCES)
	@mkdir -p $(OUT)
	verilator --binary --timing --timescale 1ns/1ps --top-module number_tb \
	  --Mdir $(OUT) -o number_tb -MAKEFLAGS 'OPT_FAST=-O0 OPT_GLOBAL=-O0' \
	  -CFLAGS '$(LCDSIM_CFLAGS)' -LDFLAGS '$(LCDSIM_LIBS) $(RUN_PATH)' $(VFLAGS) $(SOURCES) >$(OUT)/build.log
