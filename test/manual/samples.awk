# Turns a page of the manual into a shell script that runs its samples, in order:
#   ```sh              is run by bash -e            ```LANG file=NAME   is saved for later blocks
#   ```lcd             is run by `lcdsim run`       ```LANG from=PATH   must be an excerpt of PATH
#   ```text            is only shown; any other block is an error
!inside && /^ *```/ {
    inside = 1
    indent = index($0, "`") - 1
    language = substr($1, 4)
    if ($2 ~ /^file=/) {
        name = substr($2, 6)
        command = "mkdir -p \"$(dirname '" name "')\" && cat >'" name "'"
    } else if ($2 ~ /^from=/) {
        command = "is_excerpt '" substr($2, 6) "'"
    } else if (language == "sh") {
        command = "run_shell"
    } else if (language == "lcd") {
        command = "run_script"
    } else if (language == "text") {
        command = ":"
    } else {
        command = "echo 'no test runs this block'; false"
    }
    print "echo '" FILENAME ":" FNR "'; " command " <<'END_OF_SAMPLE'"
    next
}
inside && /^ *```/ {
    inside = 0
    print "END_OF_SAMPLE"
    print "[ $? = 0 ] || exit 1"
    next
}
inside { print substr($0, indent + 1) }
