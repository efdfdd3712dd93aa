#!/usr/bin/env bats
# The supply current: --load, the report, the summary line and expect current.

load helpers

# Static drive with all elements dark: 1 nF takes 4 x 3.3 V x 64 Hz = 0.8448 uA. IDD is 0.6 uA.
DARK='i2c S 38w 02 0D 00 FF FF FF FF FF P'

@test "the load comes from a pin table, a panel setting or --load, and the option wins" {
    printf '%s\n' 'seg,com0' '0,A' '1,B' 'load,1nF' >glass.csv
    script "$DARK"
    for words in '--panel glass.csv' '--panel load=1nF' '--load 1000pF' '--load 1,0n' \
        '--panel glass.csv,load=5nF --load 0.001µF'; do
        read -ra options <<<"$words"
        lcdsim run s.lcd "${options[@]}" --json r.json
        json_holds '.chips[0] | .idd_ua == 0.6 and .idd_lcd_ua == 0.8448' r.json
    done
    run -2 lcdsim run s.lcd --load 1.6
    contains "$output" "--load: '1.6' needs a unit"
    run -2 lcdsim run s.lcd --load 11uF
    contains "$output" 'more than 10 uF'
}

@test "the summary line has the current only with a load, and the mean covers the run" {
    script "$DARK" 'wait 1h' 'i2c S 38w 02 00 P' 'wait 3h' "$DARK"
    run -0 lcdsim run s.lcd --load 1nF --json r.json
    [ "${lines[-1]}" = 'pcf8553: static, 64 Hz, VLCD 3.3 V, 1.44 uA, mean 0.375 uA (typical at 25 C)' ]
    json_holds '(.chips[0].mean_ua - (1.4448 + 3 * 0.019) / 4 | fabs) < 0.0001' r.json
    run -0 lcdsim run s.lcd
    [ "${lines[-1]}" = 'pcf8553: static, 64 Hz, VLCD 3.3 V' ]
    run -0 lcdsim run s.lcd --load 2nF --chip pcf8553 --chip pcf8553,a=1
    contains "${lines[-1]}" 'all chips: 1.46 uA'
}

@test "a recording keeps the load" {
    script "$DARK" 'wait 1s'
    lcdsim run s.lcd --load 1nF --record r.lcd --json a.json
    lcdsim run r.lcd --json b.json --expect 'current above 1.44uA below 1.45uA'
    cmp a.json b.json
}

@test "expect current checks the sum of both supplies, on each side" {
    script 'panel load=1nF' "$DARK" 'expect current below 1.45uA' 'expect current above 1440 nA' \
        'EXPECT Current BELOW 0,002 mA, above 1 µA'
    run -0 lcdsim run s.lcd
    for check in 'below 1.44uA' 'above 1.45uA' 'above 1uA below 1.2uA'; do
        run -1 lcdsim run s.lcd --expect "current $check"
        contains "$output" 'found: 1.44 uA: 0.6 uA from VDD and 0.845 uA from VLCD'
    done
    rejects "1: '8' needs a unit" 'expect current below 8'
    rejects "1: 'below' is given twice" 'expect current below 8uA above 1uA below 9uA'
    rejects '1: a current cannot be both above 5 uA and below 4 uA' 'expect current above 5uA below 4uA'
    rejects '1: the word is missing; use above or below' 'expect current'
    rejects "1: unknown word '8uA'" 'expect current 8uA'
}

@test "until waits for the current" {
    script 'panel load=1nF' "$DARK" 'until current above 1.4uA within 1s' 'until current below 1uA within 1h'
    run -1 lcdsim run s.lcd
    contains "$output" 's.lcd:4: '
    contains "$output" 'found: 1.44 uA'
    lacks "$output" s.lcd:3:
}

@test "a check of the current says so when it leaves out the glass" {
    script "$DARK" 'expect current below 1uA' 'expect current below 2uA'
    run -0 lcdsim run s.lcd
    [ "$(grep -c 'no load is given' <<<"$output")" = 1 ]
    script "$DARK"
    run -0 lcdsim run s.lcd --expect 'current below 1uA'
    contains "$output" 'no load is given'
    run -0 lcdsim run s.lcd --expect 'current below 2uA' --load 1nF
    lacks "$output" 'no load'
}

@test "with no basis the report has null, and no check of the current passes" {
    script 'vlcd 6' "$DARK"
    for check in 'below 1000mA' 'above 0'; do
        run -1 lcdsim run s.lcd --load 1nF --json r.json --expect "current $check"
        contains "$output" 'found: unknown'
        contains "$output" 'no typical current is known'
    done
    lcdsim run - --chip pcf8551 --json other.json <<<'wait 1ms'
    json_holds '.chips[0] | has("idd_ua") and .idd_ua == null' other.json
    json_holds '.chips[0] | .idd_ua == 0.6 and ([.idd_lcd_ua, .mean_ua] == [null, null]) and has("mean_ua")' r.json
}

@test "rms prints the eight curves of Figure 23" {
    run -0 lcdsim rms
    [ "$(grep -cE ' all o(n|ff) .* ok$' <<<"$output")" = 8 ]
    contains "$output" 'static         all on   3.97   3.6   +10 %  ok' # 4 x 3.3 V x 64 Hz x 4.7 nF
}

@test "a low current does not hide a display that was never switched on" {
    script 'i2c S 38w 04 FF P' 'expect current below 8uA' 'expect diag none'
    run -1 lcdsim run s.lcd
    contains "$output" $'s.lcd:3: failed: expect diag none\n    found: never-enabled'
}
