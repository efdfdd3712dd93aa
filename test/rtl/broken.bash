# shellcheck shell=bash

# break_rtl FILE OLD NEW: replaces text in a copy of the reference RTL, in the folder rtl.
break_rtl() {
    local text
    [[ -d rtl ]] || cp -r "$ROOT/rtl_ref/rtl" rtl
    text=$(<"rtl/$1")
    contains "$text" "$2"
    printf '%s\n' "${text/"$2"/"$3"}" >"rtl/$1"
}
