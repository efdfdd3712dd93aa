# libFuzzer targets: test/fuzz/fuzz_NAME.c, with its seeds in test/fuzz/seeds/NAME. They need clang,
# so they are a variant of their own. What a run learns stays in build/fuzz/corpus, with any
# input that fails. They run under ASan and UBSan; `make test` gives each 300 seeded inputs.
# A seed that is refused early tests little. To see what the seeds reach:
#     build/fuzz/fuzz_NAME -runs=0 -print_coverage=1 test/fuzz/seeds/NAME
#
#   reader, quantity     encodings, lines and CSV rows; times, frequencies, volts and bytes
#   panel, xlsx          pin tables and settings; spreadsheets
#   script, chips        scripts, which are also run; --chip lists
#   ports                the port files of `make conform`
#   vcd, sigrok, text    captures, which are also replayed
#   artwork              our scan of SVG files
#   firmware, stm32      Intel HEX and ELF files; the same for STM32, and .bin files
#   peripherals          accesses to the registers of the STM32's peripherals
#   pins                 edges, bytes, supplies and clocks on several boards

FUZZ ?= $(patsubst test/fuzz/fuzz_%.c,%,$(wildcard test/fuzz/fuzz_*.c))
FUZZ_SECONDS ?= 300
FUZZ_MAKE = $(MAKE) VARIANT=fuzz CC=clang WARNINGS=$(filter -Werror,$(WARNINGS)) CFLAGS=-gline-tables-only \
  VARIANT_FLAGS='-O1 -fsanitize=fuzzer-no-link,address,undefined -fno-sanitize-recover=all'

.PHONY: fuzz fuzz-briefly fuzzers
TESTS += fuzz-briefly

fuzz: ## Fuzz each parser, and the pins, for five minutes; FUZZ=vcd FUZZ_SECONDS=60 for less
	@./deps.sh install core replay xlsx viewer avr stm32 fuzz
	@+$(FUZZ_MAKE) $(PARALLEL) fuzzers
	@test/fuzz/run.sh build/fuzz build/fuzz/corpus -max_total_time=$(FUZZ_SECONDS) $(FUZZ)

fuzz-briefly:
	@+$(FUZZ_MAKE) fuzzers
	@rm -rf $(B)/corpus
	@test/fuzz/run.sh build/fuzz $(B)/corpus '-seed=1 -runs=300' $(FUZZ)

fuzzers: $(addprefix $(B)/fuzz_,$(FUZZ))

$(addprefix $(B)/fuzz_,vcd sigrok text): $(call objects,test/fuzz/capture.c) $(LIBCAPTURE)
$(addprefix $(B)/fuzz_,vcd sigrok text): FUZZ_LIBS = $(call pkg_libs,libzip)
$(B)/fuzz_firmware: $(call objects,$(wildcard firmware/common/image*.c) firmware/avr/flash.c \
                                    firmware/avr/mcu.c firmware/common/place.c \
                                    firmware/common/debug_info.c)
$(B)/fuzz_firmware: FUZZ_LIBS = $(call pkg_libs,libelf libdw)
$(B)/fuzz_stm32 $(B)/fuzz_peripherals: $(call objects,$(wildcard firmware/common/*.c \
  $(addprefix firmware/stm32/,flash.c core/system_units.c families/*.c peripherals/*.c soc/*.c)))
$(B)/fuzz_stm32 $(B)/fuzz_peripherals: FUZZ_LIBS = $(call pkg_libs,libelf libdw)
$(B)/fuzz_xlsx: $(XLSX_OBJECTS)
$(B)/fuzz_xlsx: FUZZ_LIBS = $(call pkg_libs,$(XLSX_PACKAGES))
$(call objects,test/fuzz/fuzz_xlsx.c): EXTRA_CFLAGS = $(call pkg_cflags,$(XLSX_PACKAGES))
$(B)/fuzz_ports: $(call objects,rtl_ref/conform/port_file.c rtl_ref/conform/wrapper.c)
$(B)/fuzz_artwork: $(call objects,$(patsubst %,viewer/artwork/%.c,document screen tags))
$(B)/fuzz_artwork: FUZZ_LIBS = $(call pkg_libs,libxml-2.0 glib-2.0)
$(call objects,test/fuzz/fuzz_artwork.c): EXTRA_CFLAGS = $(VIEWER_CFLAGS)

$(B)/fuzz_%: $(call objects,test/fuzz/fuzz_%.c test/fuzz/fuzz.c) $(LIBRUNNER) $(LIBLCDSIM)
	$(call say,LD)
	$(Q)$(LINK) -fsanitize=fuzzer -Wl,--start-group $^ -Wl,--end-group $(FUZZ_LIBS) -lm -o $@
