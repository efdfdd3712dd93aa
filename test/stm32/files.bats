#!/usr/bin/env bats
# Firmware files, and the options that go with them.
# shellcheck disable=SC2034,SC2154

load stm32

convert() {
    arm-none-eabi-objcopy -O ihex test.elf test.hex
    arm-none-eabi-objcopy -O binary test.elf test.bin
}

@test "files: .elf, .axf, .hex and .bin run alike, by any name of the MCU" {
    build i2c by_polling
    convert
    cp test.elf test.axf
    lcdsim stm32 test.axf --mcu stm32f103 "${SHOWS_PI[@]}"
    lcdsim stm32 test.hex --mcu STM32F103C8T6 "${SHOWS_PI[@]}"
    lcdsim stm32 test.bin --mcu STM32F103xB "${SHOWS_PI[@]}"
    lcdsim stm32 - --mcu f103re "${SHOWS_PI[@]}" <test.bin
}

@test "files: a program behind a boot loader starts from its own vector table" {
    build i2c by_polling 0x08004000
    convert
    simulate 0 "${SHOWS_PI[@]}"
    contains "$stderr" 'the CPU started from the vector table at 08004000h'
    refused 'a .bin that belongs behind a boot loader and needs --address' test.bin --mcu stm32f103
    for address in 0x08004000 8004000h 0x4000; do
        lcdsim stm32 test.bin --mcu stm32f103 --address "$address" "${SHOWS_PI[@]}"
    done
    for address in 16k 0x08004001 0x20000000 -0x80; do
        refused "--address: a program cannot begin at '$address'" test.bin --mcu f103 --address="$address"
    done
    refused 'which is before its beginning; check --address' test.bin --mcu f103 --address 0x08008000
    refused '--address: only a .bin file needs one' test.hex --mcu f103 --address 0x08004000
    refused 'KiB of flash, and the stm32f103c4 has 16' test.hex --mcu stm32f103c4t6
}

@test "files: the names of ST's sources in an ELF file tell its family" {
    build i2c by_polling
    refused 'the file does not tell which MCU it is for' test.elf
    arm-none-eabi-objcopy --add-symbol system_stm32f1xx.c=0,file test.elf f1.elf
    run -0 lcdsim-stm32 f1.elf "${SHOWS_PI[@]}"
    contains "$output" 'the MCU was taken to be an stm32f103'
    refused 'built for an stm32f1, not the stm32l452; use --mcu stm32f103' f1.elf --mcu stm32l452
    arm-none-eabi-objcopy --add-symbol system_stm32yyxx.c=0,file test.elf # Arduino's, for any family
    simulate 0 "${SHOWS_PI[@]}"
    arm-none-eabi-objcopy --add-symbol system_stm32h7xx.c=0,file test.elf h7.elf
    refused 'built for an stm32h7, which lcdsim cannot simulate' h7.elf --mcu stm32f407
}

@test "files: firmware for another MCU is recognised" {
    FAMILY=f4
    build i2c by_polling
    convert
    refused 'built for a Cortex-M4 or M7, and the stm32f103 has a Cortex-M3' test.elf --mcu stm32f103
    run -1 lcdsim-stm32 test.bin --mcu stm32l452
    contains "$output" 'an stm32f4 has its RCC: this is firmware for another MCU; check --mcu'
    FAMILY=f1
    build i2c by_polling
    refused 'its stack begins at 20002800h, and the RAM of the stm32f103c4 ends at 20001800h' \
        test.elf --mcu stm32f103c4
}

@test "files: firmware that sets up no pin may be for another MCU" {
    build trouble starts_pll
    convert
    for verdict in 0:stm32f407 1:stm32g071 0:stm32l452; do # A Cortex-M0+ crashes on an M3's code.
        mcu=${verdict#*:}
        run "-${verdict%:*}" lcdsim-stm32 test.hex --mcu "$mcu" --for 10ms
        contains "$output" "the firmware set up no pin, so it may not be for the $mcu; check --mcu"
    done
    run -0 lcdsim-stm32 test.bin --mcu stm32l452 --for 10ms
    contains "$output" 'check --mcu, and --address'
    simulate 0 --for 10ms
    lacks "$stderr" 'check --mcu'
    contains "$stderr" 'taken to be 8 MHz, and the system clock reached 72 MHz'
}

@test "files: a cut file, or one for another processor, is refused" {
    build i2c by_polling
    convert
    head -c 3000 test.elf >cut.elf
    head -n 20 test.hex >cut.hex
    head -c 80 test.bin >cut.bin
    : >empty.bin
    printf 'int main(void) {}\n' >main.c
    cp main.c text.bin
    refused 'cut.elf: the ELF file is cut short' cut.elf --mcu stm32f103
    refused 'the file is cut short' cut.hex --mcu stm32f103
    refused 'which is past its end: the file is cut short' cut.bin --mcu stm32f103
    refused 'it has nothing for the flash' empty.bin --mcu stm32f103
    refused 'it has no vector table' text.bin --mcu stm32f103
    refused 'this is not compiled firmware' main.c --mcu stm32f103
    refused 'it was built for a computer' "$BUILD/lcdsim" --mcu stm32f103
    refused 'this is an object file' "$BUILD/test/stm32/f1/i2c.o" --mcu stm32f103
    build i2c by_polling 0
    refused 'where no STM32 has flash' test.elf --mcu stm32f103
}

@test "files: mistakes in the options are named" {
    build i2c by_polling
    refused "--mcu: lcdsim has no MCU 'stm32h743'; it has stm32f103, stm32f407" test.elf --mcu stm32h743
    refused 'of that family it has the stm32f407' test.elf --mcu STM32F411CEU6
    refused 'its size letter is one of 68b' test.elf --mcu stm32g071rz
    refused "--bus: the stm32f103 has no bus 'i2c3'; it has I2C1 I2C2 SPI1" test.elf --mcu f103 --bus i2c3
    refused '--hse: 8 Hz is not between 1 and 50 MHz' test.elf --mcu f103 --hse 8
    refused "the stm32f103 has no pin 'PH1'" test.elf --mcu f103 --wire rst=PH1
    refused "the stm32f103 has no pin 'PA16'" test.elf --mcu f103 --wire rst=PA16
}
