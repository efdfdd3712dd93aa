#!/usr/bin/env bats
# The real window, under Xvfb, driven by xdotool. Places are those of a window of 1280 x 720.

load ../support/common
load window

setup_file() {
    start_display 2560x1440
}

teardown_file() {
    stop_display
}

setup() {
    common_setup
    # Strokes of the first digit of the lab's glass, which starts as a 1.
    STROKE_A=(84 126)
    STROKE_B=(109 158)
}

teardown() {
    signal_lcdsim KILL
    cat err
}

# report FILTER: asks the JSON report.
report() {
    json_holds "$1" report.json || {
        echo "not so: $1"
        jq -c '.chips[0] | del(.vrms, .vdc)' report.json
        return 1
    }
}

title_has_any() {
    local text
    for text; do
        title_has "$text" && return
    done
}

# Whether the lab's glass has any amber on it.
shows_scan() {
    (($(grab 460x226+16+78 | identify -format '%[fx:maxima.r > 0.93]' -)))
}

@test "a click only selects, and a key or the other button switches by a real transfer" {
    open_window lab --record class.lcd --json report.json
    eventually is_inked "${STROKE_B[@]}"
    is_clear "${STROKE_A[@]}"
    click "${STROKE_B[@]}" # It is selected from the start.
    click "${STROKE_A[@]}"
    click "${STROKE_A[@]}"
    eventually title_has COM0/SEG0
    is_clear "${STROKE_A[@]}"
    is_inked "${STROKE_B[@]}"
    keys e
    eventually is_inked "${STROKE_A[@]}"
    click "${STROKE_B[@]}" 3
    eventually is_clear "${STROKE_B[@]}"
    close_window
    report '.chips[0].lit | .[0][0:1] == "1" and .[1][0:1] == "0"'
    lcdsim run class.lcd --json replayed.json
    # A recording does not have the lab's own glass, which takes current.
    same_json '.chips | del(.[].idd_lcd_ua, .[].mean_ua)' report.json replayed.json
}

@test "the controls work by key" {
    open_window lab --json report.json
    keys shift+m b i f v v
    close_window
    report '.chips[0] | .registers[3:11] == "08 07 01" and .frame_hz == 96'
    # 1:3 with 1/2 bias gives 0.707 of VLCD.
    report '[.chips[0].vrms[][]] | max - 0.707 * 3.5 | fabs < 0.002'
}

@test "the controls work by mouse" {
    open_window lab --json report.json
    click 170 398 # static
    click 430 454 # 128 Hz
    click 342 566 # all on
    xdotool mousemove --window "$WINDOW" 240 538 mousedown 1 mousemove --window "$WINDOW" 470 538 mouseup 1
    eventually is_inked "${STROKE_A[@]}"
    close_window
    report '.chips[0] | .registers[3:17] == "0C 0D 00 FF FF" and .vrms[0][0] == 5.5'
}

@test "a pause shows the scanned backplane, and a step moves it" {
    open_window lab
    eventually is_inked "${STROKE_B[@]}"
    run ! shows_scan
    keys space
    eventually title_has paused
    eventually shows_scan
    glass=$(grab 460x226+16+78 | cksum)
    has_moved() { [[ $(grab 460x226+16+78 | cksum) != "$glass" ]]; }
    keys n n
    eventually has_moved
    keys minus space
    eventually title_has 'slow motion'
    close_window
}

@test "the lab changes the chip, and its outputs stay with the first" {
    open_window lab --json report.json
    mapfile -t types < <(lcdsim chips | sed -n 's/^\([a-z0-9]*\): .*/\1/p')
    [ "${#types[@]}" -gt 1 ]
    for type in "${types[@]:1}"; do
        keys c
        eventually title_has "${type^^}"
    done
    close_window
    report '.chips[0].type == "pcf8553" and .diagnostics == []'
}

@test "the window can be made twice as large, and is drawn anew" {
    open_window lab
    xdotool windowsize --sync "$WINDOW" 2560 1440
    eventually is_inked $((2 * STROKE_B[0])) $((2 * STROKE_B[1]))
    click $((2 * STROKE_A[0])) $((2 * STROKE_A[1]))
    eventually title_has COM0/SEG0
    close_window
}

@test "--light and --large-text are what the keys T and L give" {
    open_window lab --light --large-text
    toolbar() { grab 1280x40+0+42 | cksum; }
    eventually is_clear 0 0
    with_options=$(toolbar)
    keys t
    is_dark() { ! is_clear 0 0; }
    eventually is_dark
    keys t l
    eventually is_clear 0 0
    is_as_before() { [[ $(toolbar) == "$with_options" ]]; }
    has_changed() { ! is_as_before; }
    eventually has_changed
    keys l
    eventually is_as_before
    close_window
}

@test "help covers the page, and screenshots never replace a file" {
    echo precious >lcdsim-1.png
    open_window lab
    eventually is_clear 300 95
    keys h s Escape s
    eventually test -s lcdsim-3.png
    close_window
    [[ $(<lcdsim-1.png) == precious ]]
    [[ $(identify -format '%wx%h %[fx:p{300,95}.g > 0.5]' lcdsim-2.png) == '1280x720 0' ]]
    [[ $(identify -format '%wx%h %[fx:p{300,95}.g > 0.5]' lcdsim-3.png) == '1280x720 1' ]]
}

@test "a held key repeats if it steps, and not if it switches or saves" {
    open_window lab
    keys space # A paused window costs nothing while it waits.
    eventually title_has paused
    # The server repeats the last key that went down; 1.5 s is well past its delay.
    xdotool keydown s sleep 1.5 keyup s keydown Right
    eventually title_has_any COM1/SEG{3..7}
    xdotool keyup Right
    close_window
    [[ $(echo lcdsim-*.png) == lcdsim-1.png ]]
}

@test "--view stays after the script, with its verdict, and the instruments are one key away" {
    open_window run "$ROOT/vectors/lab/thermostat.lcd" --view --json report.json --expect 'lit 0/18'
    eventually title_has failed
    report '.chips[0].frame_hz == 64'
    eventually is_clear 900 200
    keys Tab
    eventually title_has COM0/SEG0
    run ! is_clear 900 200
    status=0
    close_window || status=$?
    ((status == 1))
}

@test "a control waits for the end of the source's transfer" {
    mkfifo pipe
    start_lcdsim pipe run - --view --strict --json report.json
    exec 8>pipe
    echo 'i2c S 38w 04 11' >&8
    adopt_window
    keys o Tab
    eventually title_has COM0/SEG0
    echo 'i2c 22 P' >&8
    eventually is_inked 89 116
    exec 8>&-
    eventually title_has passed
    close_window
    report '.chips[0].registers[6:17] == "01 00 11 22"'
}

@test "--for closes the window, and the run is the one without it" {
    printf 'i2c S 38w 02 01 02 0F P\nvlcd 4.5\nwait 1h\n' >blink.lcd
    lcdsim run blink.lcd --for 300ms --json plain.json 2>err
    lcdsim run blink.lcd --for 300ms --json viewed.json --view 2>err
    cmp plain.json viewed.json
    json_holds 'any(.diagnostics[]; .code == "ghosting")' viewed.json # The window showed it too.
    lcdsim lab --for 100ms --panel pcf8553-7seg-static --expect 'text "12.345"' 2>err
}

@test "a signal ends a paused lab, with its outputs written" {
    open_window lab --json report.json
    keys space
    eventually title_has paused
    signal_lcdsim TERM
    await_exit || true
    report '.chips[0].frame_hz == 64'
}
