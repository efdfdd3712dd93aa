#!/usr/bin/env bats
# Both I2C blocks, and the DMA controllers behind them.
# shellcheck disable=SC2034,SC2154

load stm32

READ_BACK='CF CF 6 CF 6 66 6 7D NACK'

@test "i2c: writes, reads and a NACK by polling, interrupt and DMA" {
    for FAMILY in "${FAMILIES[@]}"; do
        says i2c by_polling "$READ_BACK 0" "${SHOWS_PI[@]}"
        says i2c by_interrupt "$READ_BACK 0" "${SHOWS_PI[@]}"
        says i2c by_dma "$READ_BACK 7" "${SHOWS_PI[@]}"
    done
}

@test "i2c: two bytes are read with POS" {
    says i2c with_pos 'CF 6' "${SHOWS_PI[@]}"
}

@test "i2c: CCR and the clock tree give the rate" {
    build i2c at_full_speed
    simulate 0 "${SHOWS_PI[@]}" --vcd test.vcd
    near "$(usual scl 0)" 1667 1 # 2 x 30 / 36 MHz
    near "$(usual scl 1)" 833 1
    contains "$stderr" 'with no --hse, it was taken to be 8 MHz'

    simulate 1 --strict --hse 12MHz
    contains "$stderr" 'fSCL is 600 kHz'
    contains "$stderr" 'the system clock reached 108 MHz, and the stm32f103 allows 72; check --hse'
}

@test "i2c: TIMINGR gives the rate, and settings for 400 kHz keep every limit" {
    for FAMILY in f4 g0 u5 l4; do
        build i2c at_full_speed
        simulate 0 "${SHOWS_PI[@]}" --vcd test.vcd
    done
    same "$(usual scl 0) $(usual scl 1)" '1900 600' # 146 and 42 ticks, 2 more, and 50 ns
    FAMILY=g0
    build i2c with_the_manuals_timing
    simulate 0 "${SHOWS_PI[@]}" --vcd test.vcd
    same $(($(usual scl 0) + $(usual scl 1))) 2500
}

@test "i2c: settings for 100 kHz keep the limits of a standard-mode chip" {
    for FAMILY in f4 g0; do
        build i2c with_a_sensor
        simulate 0 --chip pcf8576 --device regs@48,00=1980
        lacks "$stderr" bus-timing
    done
}

@test "i2c: the first bus with traffic is wired, unless --bus or --wire names another" {
    FAMILY=l4
    build i2c on_two_buses
    simulate 0
    contains "$stderr" 'the firmware uses I2C2, which is not wired; if the display is there, add --bus i2c2'
    simulate 0 "${SHOWS_PI[@]}" --bus i2c2
    lacks "$stderr" 'no effect'
    simulate 0 --bus spi1
    contains "$stderr" '--bus had no effect: the display is on I2C'
    simulate 0 --bus i2c2 "${SPI[@]}" --for 10ms
    contains "$stderr" '--bus had no effect: the display is on SPI'
    simulate 0 "${SHOWS_PI[@]}" --wire scl=PB10,sda=PB11
    FAMILY=f1
    build i2c remapped
    simulate 0 "${SHOWS_PI[@]}"
}

@test "i2c: a sensor answers, also beside a display on SPI" {
    for FAMILY in f4 g0; do
        says i2c with_a_sensor '19 80' --device regs@48,00=1980 "${SHOWS_PI[@]}"
    done
    says i2c with_a_sensor '19 80' --device regs@48,00=1980 "${SPI[@]}"
}

@test "i2c: a blank display is explained" {
    FAMILY=f4
    build i2c without_pins
    simulate 0
    contains "$stderr" 'the firmware uses I2C1, but no pin is set to be its SCL; that can be PB6 with AF 4, PB8 with AF 4'

    build i2c without_clock
    simulate 1 --strict
    contains "$stderr" 'warning: clock-gated'
    contains "$stderr" 'I2C1 is used while its clock is off, so it reads 0 and ignores writes; first set bit 21 of RCC_APB1ENR'
    contains "$stderr" 'in without_clock (i2c.c:'
    contains "$stderr" 'for a change of bit 0 of I2C1_SR1, which reads 0h'

    build i2c by_polling
    simulate 0 "${SPI[@]}"
    contains "$stderr" 'the firmware uses I2C, and the chip is on SPI'
}

@test "i2c: another use of the bus's pins is named, also after the firmware has given them up" {
    FAMILY=l4
    build i2c giving_up_its_pins
    for wires in scl=PB8,sda=PB9 rst=PB6; do
        simulate 0 --wire $wires
        contains "$stderr" 'use --wire scl=PB6,sda=PB7'
    done
    simulate 0 --input PB7=1
    contains "$stderr" "PB7 is wired to the display's sda, so its input was ignored"
}

@test "i2c: a bus made by hand is not called silent, and swapped wires are named" {
    build i2c by_hand_to_another_part
    simulate 0 --wire scl=PB0,sda=PB1 --device regs@3C
    contains "$stderr" no-traffic
    lacks "$stderr" 'sent nothing'
    lacks "$stderr" swapped
    simulate 0 --wire scl=PB1,sda=PB0
    contains "$stderr" 'they may be swapped; try --wire scl=PB0,sda=PB1'
}

@test "i2c: START waits while a chip holds SDA, and the wait is reported" {
    says i2c with_a_held_bus 2 --for 100ms
    contains "$stderr" 'for a change of bit 0 of I2C1_SR1'
}

@test "i2c: a recording plays without the firmware" {
    FAMILY=g0
    build i2c by_dma
    simulate 0 "${SHOWS_PI[@]}" --record test.lcd
    replays_alike
}
