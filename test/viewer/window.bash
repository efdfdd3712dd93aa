# Drives lcdsim's real window on an X server of our own. Nothing here sleeps for a set time: each
# step waits for the state that it needs.
# shellcheck shell=bash

PATIENCE_S=60

# start_display WIDTHxHEIGHT: the server picks a free display, and names it when it is ready.
start_display() {
    local folder number
    folder=$(mktemp -d)
    mkfifo "$folder/number"
    Xvfb -displayfd 7 -nolisten tcp -noreset -screen 0 "$1x24" 7>"$folder/number" >/dev/null 2>&1 3>&- &
    export XVFB_PID=$!
    read -r number <"$folder/number" || true
    rm -r "$folder"
    [[ -n $number ]] || {
        echo "Xvfb did not start" >&2
        return 1
    }
    export DISPLAY=":$number"
    export DBUS_SESSION_BUS_ADDRESS=disabled: # SDL would call on the desktop of whoever runs this.
    unset WAYLAND_DISPLAY SDL_VIDEODRIVER
}

stop_display() {
    kill "$XVFB_PID"
}

# eventually COMMAND...: runs it until it succeeds.
eventually() {
    local deadline=$((SECONDS + PATIENCE_S))
    until "$@"; do
        ((SECONDS < deadline)) || {
            echo "gave up waiting for: $*" >&2
            return 1
        }
        sleep 0.05
    done
}

find_window() {
    WINDOW=$(xdotool search --all --onlyvisible --pid "$LCDSIM_PID" --name lcdsim 2>/dev/null)
}

# Without a window manager, nobody else places the window or gives it the keyboard.
adopt_window() {
    eventually find_window
    xdotool windowmove "$WINDOW" 0 0 windowfocus --sync "$WINDOW"
    park_pointer
}

# start_lcdsim INPUT ARGUMENTS...: in the background, with its output in the files `out` and `err`.
start_lcdsim() {
    lcdsim "${@:2}" <"$1" >out 2>err 3>&- &
    LCDSIM_PID=$!
}

open_window() {
    start_lcdsim /dev/null "$@"
    adopt_window
}

signal_lcdsim() {
    [[ -z ${LCDSIM_PID-} ]] || kill "-$1" "$LCDSIM_PID"
}

# Returns lcdsim's exit status.
await_exit() {
    local pid=$LCDSIM_PID
    eventually has_ended
    LCDSIM_PID=
    wait "$pid"
}

has_ended() {
    ! kill -0 "$LCDSIM_PID" 2>/dev/null
}

close_window() {
    keys q
    await_exit
}

keys() {
    xdotool key "$@"
}

# click X Y [BUTTON]
click() {
    xdotool mousemove --window "$WINDOW" "$1" "$2" click "${3:-1}"
}

park_pointer() {
    xdotool mousemove --window "$WINDOW" 2 2
}

title_has() {
    [[ $(xdotool getwindowname "$WINDOW") == *"$1"* ]]
}

# grab WxH+X+Y: that part of the window as the X server has it, in PPM.
grab() {
    import -silent -window "$WINDOW" -crop "$1" +repage -depth 8 ppm:-
}

# The mean of a picture on standard input, from 0 to 255.
lightness() {
    identify -format '%[fx:int(255*mean)]' -
}

# Ink is dark and greenish, where the backdrop is dark and bluish.
is_inked() {
    (($(grab "4x4+$1+$2" | identify -format '%[fx:mean < 0.2 && mean.g > mean.b]' -)))
}

is_clear() {
    (($(grab "4x4+$1+$2" | lightness) > 160))
}
