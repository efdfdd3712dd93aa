#!/usr/bin/env bats
# The manual: its samples run, and what it names exists.

load ../support/common

setup() {
    common_setup
    pages=("$ROOT"/*.md "$ROOT"/docs/*.md "$ROOT"/docs/guides/*.md)
}

run_shell() {
    bash -e -o pipefail -c "$(cat)" </dev/null
}

run_script() {
    cat >sample.lcd && lcdsim run sample.lcd
}

is_excerpt() {
    [[ $(<"$ROOT/$1") == *"$(cat)"* ]] || { echo "this is not an excerpt of $1" && false; }
}

# Runs the samples of one page, in a new folder.
run_page() (
    cd "$(mktemp -d -p .)" || exit
    cp -R "$ROOT"/{vectors,firmware,rtl_ref} .
    export PKG_CONFIG_PATH=$BUILD/pkgconfig CC=${CC:-cc}
    unset MAKEFLAGS MAKELEVEL VARIANT DISPLAY WAYLAND_DISPLAY
    export -f run_shell run_script is_excerpt
    awk -f "$BATS_TEST_DIRNAME/samples.awk" "$1" >samples.sh
    bash samples.sh >samples.log 2>&1 || { tail -n 30 samples.log && false; }
)

@test "every sample in the manual runs" {
    failed=0
    for page in "${pages[@]}"; do
        run_page "$page" || failed=1
    done
    [ $failed = 0 ]
}

@test "a wrong sample of any kind fails" {
    fence='```'
    for block in $'sh\nfalse\ntrue' $'lcd\nexpect lit 0/0' $'c from=Makefile\nint x;' $'c\nint x;'; do
        printf '%s\n' "$fence$block" "$fence" "${fence}sh" true "$fence" >page.md
        run ! run_page "$PWD/page.md"
    done
}

@test "every link leads to a file, and to a heading in it" {
    for page in "${pages[@]}"; do
        while IFS='#' read -r file heading; do
            target=$(dirname "$page")/${file:-$(basename "$page")}
            [ -e "$target" ] || { echo "$page: no $file" && false; }
            [ -z "$heading" ] ||
                sed -n 's/^#\+ //p' "$target" | tr 'A-Z ' 'a-z-' | tr -cd 'a-z0-9_\n-' |
                grep -qx -- "$heading" || { echo "$page: no heading $heading" && false; }
        done < <(grep -oP '\]\(\K(?!https?:)[^)]+' "$page")
    done
}

@test "the README lists every page" {
    for page in "${pages[@]}"; do
        [[ $page == */README.md ]] || contains "$(<"$ROOT/README.md")" "(${page#"$ROOT/"})"
    done
}

@test "every make target that the manual names exists" {
    MAKEFLAGS='' make -C "$ROOT" --print-data-base help >rules
    run -0 grep -ohP '`make (-j\d* )?\K[a-z][a-z0-9-]*' "${pages[@]}"
    for target in "${lines[@]}"; do
        grep -qE "^$target%?:" rules || { echo "no target $target" && false; }
    done
}

@test "every test in the table of data sheet sections exists" {
    run -0 grep -oP '\x60\K[a-z0-9_.]+(?=\x60)' <(grep '^|' "$ROOT/test/model/sections.md")
    for name in "${lines[@]}"; do
        if [[ $name == *.lcd ]]; then
            [ -n "$(find "$ROOT/vectors" -name "$name")" ]
        else
            grep -rqE "^TEST(_EACH)?\($name\b" "$ROOT/test/model"
        fi || { echo "no test $name" && false; }
    done
}

@test "every diagnostic code and every public function is in the manual" {
    run -0 grep -oP 'LCDSIM_DIAG_\w+ "\K[a-z-]+' "$ROOT/model/include/lcdsim/lcdsim.h"
    for code in "${lines[@]}"; do
        contains "$(<"$ROOT/docs/diagnostics.md")" "\`$code\`"
    done
    run -0 grep -oP ' T \Klcdsim_\w+' <(nm -D --defined-only "$BUILD/liblcdsim.so")
    for function in "${lines[@]}"; do
        contains "$(<"$ROOT/docs/api.md")" "\`$function\`"
    done
}

@test "the README shows what the demo prints" {
    run -0 lcdsim run "$ROOT/vectors/pcf8553_flow_meter.lcd"
    printed=$output
    run -0 grep -E '^(warning: |note: |text "|icons )' "$ROOT/README.md"
    for line in "${lines[@]}"; do
        contains "$printed" "${line% ...}"
    done
}
