#!/bin/sh
# fslab test, gen and damage.
# shellcheck disable=SC2016 # quoted dollars and backquotes are for other shells, or text
# shellcheck source=tests/support/suite.sh
. "$ROOT/tests/support/suite.sh"
# shellcheck source=tests/support/case_folders.sh
. "$ROOT/tests/support/case_folders.sh"

test_every_layout_runs_in_a_copy() {
    a_case cases/one input1 '' _result
    a_case cases/two/deeper my-input _expected _expected
    a_case cases/zed cmd _expected _result
    chmod 444 cases/one/d
    cp -R cases before
    mkdir tmp
    run 0 env TMPDIR="$PWD/tmp" fslab test "$our_fs" cases
    is out 'ok   cases/one' 'ok   cases/two/deeper' 'ok   cases/zed' 'Edition 2019 (the default): 3 cases' \
        '3 passed, 0 failed'
    diff -r before cases
    rmdir tmp
    run 2 fslab test "$our_fs" before/one/d
    mkdir empty
    run 2 fslab test "$our_fs" empty
    has err 'no case here'
    run 2 fslab test ./absent cases
    run 2 fslab test no-such-program cases
    has err 'cannot be run'
    run 2 fslab test --timeout 0 "$our_fs" cases
}

test_the_installed_fs_never_passes_for_a_student_unnoticed() {
    a_case c input '' _result
    run 0 fslab test fs c
    has err 'fs: warning: it is not in this folder'
    echo 'not a program' >fs
    run 2 fslab test fs c
    is err 'fslab: fs: Permission denied'
    run 2 fslab hunt --out bug fs
}

test_cases_that_do_not_count_are_named() {
    run 0 fslab gen --count 3 --out cases
    is err
    run 0 fslab gen --count 2 --out cases
    is err 'fslab: cases/case-003: warning: this and any later cases are from an earlier run'
    rm cases/case-002/*_expected
    run 0 fslab test "$our_fs" cases
    has out '2 passed, 0 failed'
    is err 'fslab: cases/case-002: warning: skipped, since it has a script but no expected results'
}

test_a_failure_is_explained() {
    a_case 'c<&>' input '' _result
    program wrong 'sed "s/C a 2/C a 3/" "$1" >changed' "exec '$our_fs' changed"
    run 1 fslab test --junit report.xml ./wrong 'c<&>'
    is out 'FAIL c<&>' '    stdout differs at line 3' '      expected: "a       2 KB"' \
        '      got:      "a       3 KB"' '                         ^' '      script line 4: L' \
        '    d, file `/a`: expected 2048 bytes, got 3072' \
        '    d, free-space list: expected block 3 free, got in use' \
        '    d, inode 0 `a`: expected size 2, got 3' 'Edition 2019 (the default): 1 case' '0 passed, 1 failed'
    has report.xml 'tests="1" failures="1" errors="0" time="'
    has report.xml '<property name="edition" value="2019"/>'
    has report.xml 'name="c&#60;&#38;&#62;"'
    run 1 fslab test --json ./wrong 'c<&>'
    has out '"passed":0,"failed":1,"cases":[{"case":"c\u003c&>","outcome":"wrong"'
}

# wrong_by COMMAND WORDS: a program that is right, and then runs the command, fails with these words.
wrong_by() {
    program nearly "'$our_fs' \"\$1\"" "$1"
    run 1 fslab test ./nearly c
    has out "$2"
    equal "$(tail -n 1 out)" '0 passed, 1 failed'
}

test_every_difference_fails() {
    a_case c input '' _result
    image 'disk c/other' 'disk c/other_expected'
    wrong_by 'echo extra' 'stdout differs at line 4'
    has out 'expected: nothing'
    wrong_by 'echo >&2' 'stderr differs at line 2'
    wrong_by 'printf x' 'got:      "x"'
    wrong_by 'rm d' 'd cannot be read'
    wrong_by 'rm other' 'other cannot be read'
    wrong_by 'rm d; mkdir d' 'd cannot be read'
    wrong_by 'printf "\000" >>d' 'image: expected 131072 bytes, got 131073'
    wrong_by ': >d' 'image: expected 131072 bytes, got 0'
    wrong_by 'printf x | dd of=d bs=1 seek=131071 conv=notrunc 2>/dev/null' 'block 127'
    program silent "'$our_fs' \"\$1\" >/dev/null"
    run 1 fslab test ./silent c
    has out 'got:      nothing'
    program unended "printf %s \"\$('$our_fs' \"\$1\")\""
    run 1 fslab test ./unended c
    has out 'with no newline'
    program any_status "'$our_fs' \"\$1\"" 'exit 127'
    run 0 fslab test ./any_status c
}

test_diff_notices_a_longer_image() {
    image 'disk short' 'disk long'
    printf '\000' >>long
    run 1 fslab diff --format cmput379 short long
    is out 'image: 131073 bytes, was 131072'
}

test_diff_of_two_formats_names_them() {
    image 'disk one'
    fslab mkfs --format ecs150 two
    run 1 fslab diff one two
    is out 'image: format ecs150, was cmput379'
}

test_diff_tells_a_file_from_a_directory_of_its_name() {
    image 'disk one' 'marked 0-1' 'inode 0 "a" size 1 at 1' 'disk two'
    fslab mkdir two a
    run 1 fslab diff one two
    has out 'file `/a`: is gone'
    has out 'directory `/a`: is new'
}

test_junit_replaces_no_input() {
    a_case c input '' _result
    program mine "exec '$our_fs' \"\$1\""
    mkdir c/more
    echo kept >c/more/file
    ln -s c/stdout soft
    ln c/d hard
    ln -s mine alias
    cp -R c before
    for target in mine alias c/input c/d_result c/more/file soft hard; do
        run 2 fslab test --junit "$target" ./mine c
        has err "$target: --junit would replace"
    done
    diff -r before c
    echo old >report
    for target in report c/report.xml c/report.xml; do
        run 0 fslab test --junit "$target" ./mine c
        has "$target" '<testsuite '
    done
}

test_gen_replaces_only_what_it_wrote() {
    run 0 fslab gen --count 2 --out cases
    echo notes >cases/case-001/notes
    run 0 fslab gen --seed 77777 --count 2 --out cases
    run 0 fslab gen --count 2 --out cases
    is cases/case-001/notes notes
    cp -R cases clean
    echo precious >precious
    for change in 'echo L >>input' 'echo mine >disk9' 'rm edition; ln -s ../../precious edition' \
        'ln -s ../../new disk8' 'echo mine >.fslab-written'; do
        (cd cases/case-002 && eval "$change")
        run 1 fslab gen --seed 2 --count 2 --out cases
        has err 'which fslab did not write or which has changed since'
        diff -r clean/case-001 cases/case-001
        rm -r cases/case-002
        cp -R clean/case-002 cases
    done
    ln -s ../clean/case-001 cases/case-003
    run 1 fslab gen --count 3 --out cases
    has err 'case-003: it is a link'
    ln cases/case-001/input second-name
    run 0 fslab gen --seed 2 --count 1 --out cases
    cmp second-name clean/case-001/input
}

# Apart from the record, gen writes what the first release wrote; tour.sh pins that.
test_gen_knows_its_cases_without_a_record() {
    is_plain_build || skip "it generates hundreds of cases"
    run 0 fslab gen --seed 9 --edition 2024 --open-points --count 2 --out small
    run 0 fslab gen --seed 20260112 --count 2 --out large
    rm small/*/.fslab-written large/*/.fslab-written
    cp -R large edited
    run 0 fslab gen --count 2 --out small
    run 0 fslab gen --seed 20260112 --count 2 --out large
    echo O >>edited/case-002/input
    (cd edited/case-002 && cp disk1 start && fs input >stdout_expected 2>stderr_expected &&
        mv disk1 disk1_expected && mv start disk1)
    run 1 fslab gen --seed 20260112 --count 2 --out edited
    has err 'edited/case-002'
}

test_a_record_of_version_1_is_read() {
    mkdir -p cases/case-001
    cp "$ROOT/tests/stored/version-1-written.txt" cases/case-001/.fslab-written
    echo L >cases/case-001/input
    run 0 fslab gen --count 1 --out cases
}

# A dead orphan lingers as a zombie wherever nobody can adopt it.
is_gone() {
    ! kill -0 "$(cat "$1")" 2>/dev/null || grep -q ') Z ' "/proc/$(cat "$1")/stat"
}

test_a_program_that_misbehaves_is_stopped() {
    a_case c input '' _result
    program hangs "sleep 600 & echo \$! >'$PWD/child'" 'wait'
    run 1 fslab test --timeout 1 ./hangs c
    has out 'timed out'
    is_gone child
    program crashes 'mkdir -p a/b; chmod 0 a/b a; rm d; kill -SEGV $$'
    run 1 fslab test ./crashes c
    has out 'crashed with signal 11'
    program floods 'exec yes'
    run 1 fslab test ./floods c
    has out 'too much output'
}

test_a_termination_stops_the_program_and_tidies_up() {
    a_case c input '' _result
    program waits "echo \$\$ >'$PWD/next'; mv '$PWD/next' '$PWD/child'" 'exec sleep 600'
    mkdir tmp
    TMPDIR=$PWD/tmp fslab test --timeout 100 ./waits c >out 2>err &
    eventually test -e child
    kill $!
    wait $! || equal $? 2
    is err 'fslab: interrupted'
    is_gone child
    rmdir tmp
}

test_a_program_that_forks_is_stopped_with_its_children() {
    [ -r /proc/self/stat ] || skip "finding a program's children needs Linux"
    if is_emulated; then skip "an emulator cannot adopt orphans"; fi
    a_case c input '' _result
    program escapes "setsid sleep 600 & echo \$! >'$PWD/child'" 'sleep 0.1'
    run 1 fslab test ./escapes c
    has out 'left processes running'
    is_gone child
    program forks "for i in \$(seq 80); do sleep 600 & echo \$! >'$PWD/next'; mv '$PWD/next' '$PWD/child'; done" 'wait'
    run 1 fslab test --timeout 60 ./forks c
    has out 'kept forking'
    is_gone child
}

test_generated_cases_reach_every_message() {
    for year in 2019 2024 2025; do
        run 0 fslab gen --edition "$year" --seed 5 --count 1 --out "for$year"
        for words in 'Command Error' 'Cannot find disk' 'No file system' 'is full' 'already exists' 'Cannot allocate' \
            'File or directory none' 'File none' 'does not have block' 'Directory none' \
            'code: 1' 'code: 2' 'code: 3' 'code: 4' 'code: 5' 'code: 6'; do
            has "for$year/case-001/stderr_expected" "$words"
        done
    done
    has for2024/case-001/stderr_expected 'cannot expand'
    run 0 fslab test "$our_fs" for2019 for2024 for2025
    run 1 fslab test --edition 2019 "$our_fs" for2025
}

test_generated_cases_are_right() {
    run 0 fslab gen --seed 2026 --count 8 --out cases
    run 0 fslab test student_fs cases
    fslab gen --seed 2027 --count 1 --out other >/dev/null
    if cmp -s cases/case-001/input other/case-001/input; then fail "the seed changes nothing"; fi
    mkdir -p mine/case-002
    echo precious >mine/case-002/input
    run 1 fslab gen --count 2 --out mine
    is mine/case-002/input precious
    [ ! -e mine/case-001 ]
}

# check must find what the key says, for every rule of damage that the format has.
every_exercise() {
    mkdir tree
    repeated 9000 a >tree/a
    repeated 5000 b >tree/b
    echo c >tree/c
    case $1 in ecs150 | ee442) ;; *) mkdir -p tree/d/e && echo f >tree/d/e/f ;; esac
    SOURCE_DATE_EPOCH=1000000000 fslab mkfs --format "$1" --size "$2" --from tree clean
    rules=$(fslab rules --format "$1" | awk '$2 == "damage" { print $1 }')
    is_plain_build || rules=shared-block
    for rule in $rules; do
        fslab damage --seed 3 --rule "$rule" --out new clean >key
        has key "Rule broken: $rule."
        # shellcheck disable=SC2046 # the key names the options, if any
        run 4 $(sed -n "s/^What '\(fslab check.*\)' finds:/\1/p" key) new
        has out "damage: $rule: "
        sed '1,/ finds:$/d' key >promised
        grep '^damage: \|^note: ' out | diff promised -
    done
    fslab damage --seed 9 --out new clean >key
    fslab damage --seed 9 --json --out again clean >key
    cmp new again
    has key '"differences":[{'
    run 4 fslab check new
    run 2 fslab damage --rule frob --out new clean
    run 1 fslab damage --out clean clean
    run 0 fslab check clean
}

for setup in cmput379:128K ecs150:64K ee442:2146304 cs3620:32K cmps111:64K; do
    attempt "exercises_on_${setup%:*}" every_exercise "${setup%:*}" "${setup#*:}"
done

run_tests
