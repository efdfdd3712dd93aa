# `make check` runs the firmware, and `make check OPTIONS=--view` shows it in a window.
# It needs the packages gcc-avr and avr-libc.
OUT = build

$(OUT)/avr_spi.hex: $(OUT)/avr_spi.elf
	avr-objcopy -O ihex $< $@

$(OUT)/avr_spi.elf: main.c
	@mkdir -p $(OUT)
	avr-gcc -mmcu=atmega328p -DF_CPU=16000000UL -std=c11 -Os -Wall -Wextra $< -o $@

.PHONY: check
check: $(OUT)/avr_spi.hex
	lcdsim avr $< --chip pcf8553,bus=spi --wire rst=PD2 --panel pcf8553-7seg-static \
	  --strict --expect 'text "3.1416"' $(OPTIONS)
