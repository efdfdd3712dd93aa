#!/usr/bin/env bats
# shellcheck disable=SC2034,SC2154

load avr

@test "spi: modes 0 and 3 write, and read through MOSI's resistor, in either bit order" {
    for control in 0x01 0x0D 0x21 0x2D; do
        build spi write_then_read -DCONTROL=$control
        simulate 0 "${SPI[@]}" --strict --expect 'lit 0/0 0/2 0/6 0/7' --record test.lcd
        same "$uart" C5
        replays_alike
    done
}

@test "spi: modes 1 and 2 move the data on the chip's edge, and the warning says so" {
    for control in 0x05 0x09; do
        build spi write_then_read -DCONTROL=$control
        simulate 1 "${SPI[@]}" --strict --record test.lcd
        contains "$stderr" mode
        replays_alike
    done
}

@test "spi: on the Mega's own pins" {
    MCU=atmega2560
    build spi write_then_read -DSELECT=PB0 '-DOUTPUTS=_BV(PB1) | _BV(PB2)'
    simulate 0 "${SPI[@]}" --strict
    same "$uart" C5
}

@test "spi: SPR and SPI2X divide the clock by 2 to 128" {
    HZ=1000000
    for row in '0 0 4' '1 0 16' '2 0 64' '3 0 128' '0 1 2' '1 1 8' '2 1 32' '3 1 64'; do
        read -r spr double divider <<<"$row"
        build spi write_then_read -DCONTROL="$spr" -DSTATUS="$double"
        simulate 0 "${SPI[@]}" --vcd test.vcd --strict
        same "$uart $(usual scl 0) $(usual scl 1)" "C5 $((divider * 500)) $((divider * 500))"
    done
}

@test "spi: 4 MHz is too short a low time for the PCF8553" {
    build spi write_then_read -DCONTROL=0
    simulate 1 "${SPI[@]}" --strict
    contains "$stderr" tLOW
}

@test "spi: MOSI straight on SDIO fights the chip in a read" {
    build spi write_then_read
    simulate 0 "${SPI[@]}" --wire sdio=PB3,miso=PB4 --expect 'diag contention'
}

@test "spi: a second write sets WCOL; reading SPSR and then SPDR clears it and SPIF" {
    build spi flags
    simulate 0 "${SPI[@]}"
    same "$uart" 'C0 12 00 12'
}

@test "spi: by interrupt, whose handler clears SPIF" {
    build spi by_interrupt
    simulate 0 "${SPI[@]}" --strict --expect 'lit 0/0'
    same "$uart" '04 00'
}

@test "spi: the short cut through a polling loop changes no edge" {
    for flag in -DSTATUS=0 -DSTATUS=1 -DHEARD=PB5; do
        build spi among_interrupts "$flag"
        simulate 0 "${SPI[@]}" --wire clk=PD2 --vcd usual.vcd
        build spi among_interrupts "$flag" -DUNUSUAL_POLL
        simulate 0 "${SPI[@]}" --wire clk=PD2 --vcd test.vcd
        [ "$(pulses clk 1 | wc -l)" -ge 5 ]
        cmp usual.vcd test.vcd
    done
}

@test "spi: CE raised before the byte is out cuts it short" {
    build spi raise_ce_too_soon
    simulate 0 "${SPI[@]}" --expect 'diag partial-byte'
}

@test "usi: two-wire, with its START and STOP flags and six acknowledges" {
    HZ=8000000
    for MCU in attiny85 attiny84 attiny4313 attiny861; do
        build usi two_wire
        simulate 0 --strict --record test.lcd
        same "$(registers 04 09 0E)" 'C5 C5 A6'
        replays_alike
    done
}

@test "usi: USIPOS moves the ATtiny861's to port A" {
    HZ=8000000
    MCU=attiny861
    build usi two_wire -DON_PORT_A
    simulate 0 --wire scl=PA2,sda=PA0 --strict
    same "$(registers 04 09 0E)" 'C5 C5 A6'
    simulate 0
    contains "$stderr" 'use --wire scl=PA2,sda=PA0'
}

@test "usi: three-wire by the counter and by strobes, with its buffer and its interrupt" {
    HZ=4000000
    for MCU in attiny85 attiny84 attiny4313 attiny861; do
        for program in three_wire_by_counter three_wire_by_strobe; do
            build usi $program
            simulate 0 "${SPI[@]}" --strict
            same "$(registers 04 09 0E)" 'C5 C5 01'
        done
    done
}
