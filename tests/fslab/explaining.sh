#!/bin/sh
# fslab test: the script line that makes a disk wrong, and --ignore-space.
# shellcheck disable=SC2016 # quoted dollars and backquotes are for other shells, or text
# shellcheck source=tests/support/suite.sh
. "$ROOT/tests/support/suite.sh"
# shellcheck source=tests/support/case_folders.sh
. "$ROOT/tests/support/case_folders.sh"

# Completes the case in c, whose script is c/input, with the results of our own fs.
record_case() {
    image 'disk c/d' 'disk c/unused' 'disk c/unused_expected'
    cp -R c recorded
    (cd recorded && "$our_fs" input >../c/stdout 2>../c/stderr)
    cp recorded/d c/d_expected
}

# Line 3 goes wrong, line 4 hides that, and line 8 goes wrong again.
hidden_mistake_case() {
    mkdir c
    lines 'M d' L 'C a 2' 'D a' L L L 'C b 2' L >c/input
    record_case
}

# buggy LINE...: a program that runs these lines, and then makes each file of 2 blocks too large.
buggy() {
    program buggy '[ "$1" = input ] || exit' 'count=$(($(wc -l <input)))' "$@" \
        'sed "s/^\(C .\) 2/\1 3/" input >changed' "exec '$our_fs' changed"
}

names_no_line() {
    run 1 fslab test "$@" ./buggy c
    has out 'd, inode 0 `b`'
    if grep 'the disk is' out; then fail "a line is blamed without proof"; fi
    equal "$(tail -n 1 out)" '0 passed, 1 failed'
}

test_the_first_wrong_line_is_found_though_a_later_line_hides_it() {
    hidden_mistake_case
    buggy
    for jobs in 1 3; do
        run 1 fslab test --timeout 100 --jobs "$jobs" ./buggy c
        has out '    the disk is first wrong after script line 3: C a 2'
        has out '        d, inode 0 `a`: expected size 2, got 3'
        equal "$(tail -n 1 out)" '0 passed, 1 failed'
    done
    run 1 fslab test --timeout 100 --json ./buggy c
    has out '"first_wrong_line":3}'
}

test_the_same_differences_are_not_repeated() {
    mkdir c
    printf 'M d\r\nL\r\nL\r\nL\r\nC b 2' >c/input
    record_case
    buggy
    run 1 fslab test --timeout 100 ./buggy c
    has out 'first wrong after script line 5: C b 2'
    equal "$(grep -c 'inode 0' out)" 1
}

test_no_line_is_blamed_without_proof() {
    hidden_mistake_case
    buggy '[ $count != 3 ] || kill -SEGV $$'
    names_no_line
    buggy '[ $count != 2 ] || exec sleep 600'
    names_no_line --timeout 1
    buggy "[ ! -e '$PWD/ran' ] || exec '$our_fs' input" ": >'$PWD/ran'"
    names_no_line
    buggy "[ \$count != 2 ] || ! mkdir '$PWD/once' || rm d"
    names_no_line
    buggy
    printf x | dd of=c/d_expected bs=1 seek=131071 conv=notrunc 2>/dev/null
    names_no_line
}

test_a_crash_that_hides_nothing_does_not_stop_the_search() {
    hidden_mistake_case
    buggy 'case $count in 0 | 4) kill -SEGV $$ ;; esac'
    run 1 fslab test --timeout 100 --jobs 5 ./buggy c
    has out 'first wrong after script line 3'
}

test_a_disk_that_is_always_wrong_is_blamed_on_no_line() {
    hidden_mistake_case
    buggy 'echo >>unused'
    run 1 fslab test --timeout 100 ./buggy c
    has out 'the disk is wrong even after an empty script'
}

test_a_very_long_script_is_bisected() {
    is_plain_build || skip "it runs the program hundreds of times"
    mkdir c
    awk 'BEGIN { print "M d"; for (i = 2; i <= 900; i++) print (i == 612 ? "C b 2" : "Y .") }' >c/input
    record_case
    buggy
    run 1 fslab test --timeout 100 --json ./buggy c
    has out 'the disk is right before, and wrong after, script line 612: C b 2'
    if grep first out; then fail "the line is not proved to be the first"; fi
}

# filtered COMMAND: a program that is right, but whose stdout goes through the command.
filtered() {
    program filtered "'$our_fs' \"\$1\" | { $1; }"
}

test_ignore_space_ignores_only_blank_lines_and_the_space_around_a_line() {
    a_case c input '' _result
    for filter in 'awk "{ print \"\t \" \$0 \" \t\n \" }"' 'printf %s "$(cat)"'; do
        filtered "$filter"
        run 1 fslab test ./filtered c
        run 0 fslab test --ignore-space ./filtered c
    done
    for filter in 'tr -s " "' 'tr -d "\n"' 'sed 3d' 'awk "{ print \$0 \"\r\" }"' 'cat; echo >>d' \
        'cat; yes " " | head -n 100000; echo extra'; do
        filtered "$filter"
        run 1 fslab test --ignore-space ./filtered c
    done
    has out 'stdout differs at line 100004'
}

test_ignore_space_reports_the_real_line_numbers() {
    a_case c input '' _result
    lines '' '  .       3 ' '..      3' '  a       2 KB' >c/stdout
    run 0 fslab test --ignore-space "$our_fs" c
    is err
    filtered 'sed "s/2 KB/9 KB/;G"'
    run 1 fslab test --ignore-space ./filtered c
    has out 'stdout differs at line 5 (line 4 of the expected file)'
    has out 'script line 4: L'
}

run_tests
