#!/bin/bash
# Takes the manual's pictures: screenshots.sh FOLDER, from the top of the checkout, with lcdsim in
# PATH.
set -euo pipefail

# shellcheck source=test/viewer/window.bash
source test/viewer/window.bash

mkdir -p "$1"
images=$(realpath "$1")
lab=$PWD/vectors/lab
scratch=$(mktemp -d)
cd "$scratch"
start_display 1280x720
trap 'stop_display; rm -r "$scratch"' EXIT

# Parts of the window: all of it; glass, scope and meter; the glass alone.
WHOLE=1280x720+0+0
UPPER=1280x420+0+42
GLASS=484x290+4+44

shrink() {
    pngquant --speed 1 --nofs --strip 256 - >"$images/$1.png"
}

glass_is_still() {
    local before=${glass-}
    glass=$(grab "$GLASS" | cksum)
    [[ $glass == "$before" ]]
}

# take NAME AREA
take() {
    sleep 1.5 # The time on the board that diagnostics such as dc-stress need.
    eventually glass_is_still
    import -silent -window "$WINDOW" -crop "$2" +repage png:- | shrink "$1"
    close_window
}

# exercise NAME AREA KEYS...
exercise() {
    open_window lab
    keys "${@:3}"
    take "$1" "$2"
}

open_window run "$lab/thermostat.lcd" --view
eventually title_has passed
keys Tab Right Right Right Down
take bench "$WHOLE"

exercise lab-static "$UPPER" m
exercise lab-multiplex "$UPPER" n
exercise lab-half-bias "$UPPER" m m b shift+v shift+v shift+v shift+v shift+v shift+v
exercise lab-ghosting "$UPPER" v v v v v v v v v v v v
exercise lab-inversion "$UPPER" i
exercise lab-stopped "$WHOLE" shift+x
exercise lab-six-levels "$UPPER" shift+c

lcdsim run "$lab/thermostat.lcd" --png thermostat.png >/dev/null
lcdsim run "$lab/../pcf8553_flow_meter.lcd" --png digits.png >/dev/null 2>&1
for name in thermostat digits; do
    mogrify -resize 50% "$name.png"
    shrink "$name" <"$name.png"
done
