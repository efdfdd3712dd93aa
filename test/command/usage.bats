#!/usr/bin/env bats
# The command line, its help, and the commands that need no script.
# shellcheck disable=SC2154 # run sets stderr

load helpers

commands() {
    lcdsim --help | sed -n '/^Commands:/,/^$/s/^  \([a-z0-9]*\) .*/\1/p'
}

options_of() {
    lcdsim "$1" --help | grep -oP '^  (-h, )?\K--[a-z0-9-]+'
}

complete_words() {
    COMP_WORDS=(lcdsim "$@") COMP_CWORD=$#
    _lcdsim || true
    printf '%s\n' "${COMPREPLY[@]}"
}

@test "--help names every command, and each has a help of its own" {
    [ "$(commands | sort | xargs)" = 'avr chips cosim exec lab panel replay rms run stm32' ]
    for command in $(commands); do
        run -0 lcdsim "$command" --help
        contains "${lines[0]}" "Usage: lcdsim $command"
        [ "$output" = "$(lcdsim help "$command")" ]
    done
    [ "$(lcdsim run --help | wc -L)" -le 80 ]
}

@test "--version gives the library's version" {
    version=$(grep -oP 'define LCDSIM_VERSION "\K[^"]+' "$ROOT/model/include/lcdsim/lcdsim.h")
    [ "$(lcdsim --version)" = "lcdsim $version" ]
}

@test "the man page and the completion have every option of every command" {
    # shellcheck source=runner/lcdsim.bash
    . "$ROOT/runner/lcdsim.bash"
    page=$(sed 's/\\-/-/g' "$ROOT/runner/lcdsim.1")
    [ "$(complete_words '' | grep -v '^-')" = "$(commands)" ]
    for command in $(commands); do
        own=$(sed -n "/^.SS $command\$/,/^.S[SH]/p; /^.SH SYNOPSIS/,/^.fi/p; /^.SH OPTIONS/,/^.SH/p" <<<"$page")
        contains "$own" ".SS $command"
        offered=$(complete_words "$command" --)
        for option in $(options_of "$command"); do
            [[ $own =~ ${option}[^a-z0-9-] ]] || contains "man page" "$option"
            [[ $offered$'\n' == *"$option"$'\n'* ]] || contains "completion" "$option"
        done
    done
    run -0 groff -man -ww -z "$ROOT/runner/lcdsim.1"
    [ -z "$output" ]
}

@test "the completion offers values, and files of the right kind" {
    # shellcheck source=runner/lcdsim.bash
    . "$ROOT/runner/lcdsim.bash"
    touch 'a b.lcd' a.csv a.elf
    [ "$(complete_words run a)" = 'a b.lcd' ]
    [ "$(complete_words run --strict a)" = 'a b.lcd' ]
    [ "$(complete_words avr a)" = a.elf ]
    [ "$(complete_words run --panel a)" = a.csv ]
    [ "$(complete_words run --fill = o)" = ones ]
    [ "$(complete_words rms --chip pcf855)" = "$(chip_types | grep ^pcf855)" ]
    contains "$(complete_words rms --chip pcf855)" pcf8558
    contains "$(complete_words run --panel pcf8553-7)" pcf8553-7seg-mux4
    [ -z "$(complete_words run --for a)" ]
}

@test "bad usage is exit status 2, with the cause and a suggestion on standard error" {
    script 'wait 1s'
    while IFS='|' read -r arguments message; do
        # shellcheck disable=SC2086
        run -2 --separate-stderr lcdsim $arguments
        contains "$stderr" "$message"
        [ -z "$output" ]
    done <<'END'
|Usage: lcdsim COMMAND
rnu s.lcd|did you mean 'run'?
s.lcd|did you mean 'lcdsim run s.lcd'?
--strict run s.lcd|a command must come before '--strict'
run|run needs SCRIPT
run missing.lcd|missing.lcd: No such file
run s.lcd --stirct|did you mean '--strict'?
run s.lcd --strict=no|--strict takes no value
run s.lcd --json|--json needs a value
run s.lcd --json --strict|--json needs a value
run s.lcd --for 5|--for: '5' needs a unit
run s.lcd --vlcd x|--vlcd: 'x' is not a voltage
run s.lcd --fill one|did you mean 'ones'?
run s.lcd --chip pcf8535|did you mean 'pcf8553'?
run s.lcd --chip pcf8553,buss=spi|did you mean 'bus'?
run s.lcd --expect txt|--expect: unknown expectation 'txt'
run s.lcd --panel-ids x|are for SVG artwork
chips pcf8554|did you mean
chips a b|unexpected argument 'b'
rms --chip x|--chip: unknown chip
rms --vlcd 0|nothing to measure
END
}

@test "options stand anywhere, in either form, and -- ends them" {
    script 'i2c S 78 40 00 P'
    cp s.lcd ./--odd.lcd
    run -0 lcdsim run --chip=PCF8558 --expect 'lit 39/100' -- --odd.lcd
    run -0 lcdsim run s.lcd --chip 'pcf8558, sa0 = 0' --expect='expect ack AAA'
    run -1 lcdsim run s.lcd --expect 'ack AAA'
}

@test "a part that was not built names its packages" {
    mkdir bin && cp "$BUILD/lcdsim" bin/
    run -2 bin/lcdsim avr x.elf
    contains "$output" libsimavr-dev
    script 'i2c S 70 P'
    run -2 bin/lcdsim run s.lcd --png x.png
    contains "$output" librsvg2-dev
    [ ! -e x.png ]
    run -0 bin/lcdsim run s.lcd
}

@test "other programs are found in ../lib/lcdsim, through a link too" {
    mkdir -p usr/bin usr/lib/lcdsim && cp "$BUILD/lcdsim" usr/bin/ && ln -s usr/bin/lcdsim link
    ln -s "$(type -P echo)" usr/lib/lcdsim/lcdsim-avr
    [ "$(./link avr a 'b c')" = 'a b c' ]
}

@test "the command itself links nothing but the C library" {
    run -0 readelf -d "$BUILD/lcdsim"
    run -1 grep -vE 'lib(c|m|asan|ubsan)\.so' <(grep NEEDED <<<"$output")
}

@test "rms reproduces Table 12, Table 14 and the PCF8558's figures" {
    for chip in pcf8553 pcf8553,bus=spi,pore=0 pcf8553,por=slow pcf85162 pcf8576d,a=5,osc=ext; do
        run -0 lcdsim rms --chip "$chip"
        contains "$output" 'static         line   1.000 1.000  0.000 0.000    inf   inf  0.000  ok'
        contains "$output" '1:2, 1/2 bias  line   0.791 0.791  0.354 0.354  2.236 2.236  0.000  ok'
        contains "$output" '1:2, 1/3 bias  line   0.745 0.745  0.333 0.333  2.236 2.236  0.000  ok'
        contains "$output" '1:3, 1/3 bias  line   0.638 0.638  0.333 0.333  1.915 1.915  0.000  ok'
        contains "$output" '1:4, 1/3 bias  line   0.577 0.577  0.333 0.333  1.732 1.732  0.000  ok'
    done
    [ "$(lcdsim rms --vlcd 5 | grep -c ' frame .* ok ')" = 7 ]
    run -0 lcdsim rms --chip pcf8558 --chip pcf8558,osc=ext
    [ "$(grep -c '0.208 0.208  0.177 0.177' <<<"$output")" = 2 ]
}

@test "every chip of the catalogue passes rms, and takes each of its built-in panels" {
    script 'wait 1ms'
    for chip in $(chip_types); do
        run -0 lcdsim rms --chip "$chip"
        run -0 lcdsim run s.lcd --chip "$chip" --explain --json r.json --vcd r.vcd --record r.lcd
    done
    # A panel depends only on the number of columns, so those of 40 are tried on one chip.
    for panel in $(lcdsim chips | grep -oE '^  [a-z0-9]+-[0-9]+seg-[a-z0-9]+' | grep -v pcf8576); do
        lcdsim chips "$panel" >mine.csv
        run -0 lcdsim run s.lcd --chip "${panel%%-*}" --panel mine.csv
        [ "$output" = "$(lcdsim run s.lcd --chip "${panel%%-*}" --panel "$panel" 2>&1)" ]
    done
    [ -s r.json ]
    [ -s mine.csv ]
}

@test "order codes and other names work in options, scripts, panels and chips" {
    script 'chip PCF8576DT/2,118 sa0=1' 'panel PCF85176-7seg-mux4' 'i2c S 39w C8 00 60 P' 'expect text "1"'
    lcdsim run s.lcd
    lcdsim run s.lcd --chip PCF85176T/1,118,sa0=1
    lcdsim rms --chip PCF8551BTT/AJ
    contains "$(lcdsim chips PCF8576CT/1)" 'pcf8576c: '
    for words in 'chips PCF85134' 'rms --chip pcf8577' 'run s.lcd --chip HT1621'; do
        # shellcheck disable=SC2086
        run -2 lcdsim $words
        contains "$output" 'has no model of the part'
        lacks "$output" 'did you mean'
    done
}

@test "a recording of a 100 kHz chip keeps its rates" {
    script 'chip pcf8566' 'i2c S 3Ew 48 P' 'rate 400kHz' 'i2c S 3Ew 00 FF P'
    lcdsim run s.lcd --record again.lcd --json r.json
    lcdsim run again.lcd --json again.json
    same_json '.diagnostics | map([.code, .count, .time_ns])' r.json again.json
    contains "$(<again.lcd)" 'rate 400kHz'
}

@test "chips lists types, keys and panels, and prints a panel that can be loaded" {
    run -0 lcdsim chips
    for word in pcf8553: pcf85162: pcf8576d: pcf8558: 'bus=i2c|spi' 'wrap=40|32' pcf8553-7seg-mux4; do
        contains "$output" "$word"
    done
    lacks "$(lcdsim chips PCF8558)" pcf8553
    lcdsim chips pcf8553-7seg-static >mine.csv
    script 'panel mine.csv' 'i2c S 70 02 0D 00 FF P' 'expect text "8."'
    run -0 lcdsim run s.lcd
}
