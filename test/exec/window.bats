#!/usr/bin/env bats
# --view, on an X server of our own.
# shellcheck disable=SC2016 # Scripts for a child's shell.

load exec
load ../viewer/window

setup_file() {
    start_display 1280x720
}

teardown_file() {
    stop_display
}

setup() {
    exec_setup
}

teardown() {
    [ -z "${LCDSIM_PID:-}" ] || kill "$LCDSIM_PID"
}

glass() {
    grab 200x100+540+300 | lightness
}

is_darker_than() {
    (($(glass) < $1))
}

is_lighter_than() {
    (($(glass) > $1))
}

@test "the window is live while a program waits, and closing it ends the program" {
    open_window exec --chip pcf8558 --view --expect 'lit 0/0' -- sh -c '
        echo $$ >pid
        i2ctransfer -y 1 w2@0x3c 0x00 0x00
        until [ -e go ]; do sleep 0.05; done
        i2ctransfer -y 1 w2@0x3c 0x40 0x00
        exec sleep 600'
    eventually is_lighter_than 140
    touch go
    eventually is_darker_than 110
    close_window
    is_gone "$(cat pid)"
}

@test "a key presses a button on a line, while the program sleeps" {
    open_window exec --view --button b=GPIO5 -- sh -c '
        gpioget -B pull-up 0 5 >released
        touch ready
        until [ "$(gpioget -B pull-up 0 5)" = 0 ]; do sleep 0.05; done
        touch pressed
        exec sleep 600'
    wait_for ready
    same "$(<released)" 1
    xdotool keydown b
    wait_for pressed
    xdotool keyup b
    close_window
}

@test "a HAL program is slowed to real time" {
    build_hal scenes cc "$HERE/programs/scenes.c"
    local began_us=${EPOCHREALTIME//[.,]/}
    lcdsim exec --view --for 2s --expect 'lit 0/0' -- ./scenes poll_for_ever
    ((${EPOCHREALTIME//[.,]/} - began_us > 1800000))
}
