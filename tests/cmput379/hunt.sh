#!/bin/sh
# fslab hunt, on student_fs with a sample of its faults, and on programs that are right.
# shellcheck source=tests/support/suite.sh
. "$ROOT/tests/support/suite.sh"

finds() {
    export BUG="$1"
    # The limit is generous because it must not decide the test.
    run 1 fslab hunt --seconds 300 --out found student_fs
    has out "The handout's rule"
    [ "$(wc -l <found/input)" -le 10 ]
    run 1 fslab test --timeout 1 student_fs found
    unset BUG
    run 0 fslab test student_fs found
}

# The suite fairness shows that the checks notice every fault. hunt_test.c tries the random scripts.
bugs='last-block defrag-hangs last-line-dropped buffer-cuts-long-word long-disk-name-cut
    lines-count-errors-only five-letter-name-refused'
is_plain_build || bugs=last-block
for bug in $bugs; do attempt "hunt_finds_$bug" finds "$bug"; done

test_seeds_show_different_bugs() {
    export BUG=misworded-command-error,delete-leaves-data,defrag-overlap
    for seed in 1 2 3; do
        run 1 fslab hunt --seed "$seed" --timeout 60 --json --out found student_fs
        sed 's/.*"check":"\([a-z]*\).*/\1/' out
    done >topics
    is topics parse delete defrag
    has out '"other_failures":["parse/message","delete/zeroes-blocks"]'
}

test_a_missed_consistency_check_shows_the_damage() {
    run 1 env BUG=check-misses-sharing fslab hunt --timeout 60 --out found student_fs
    has out 'damage: shared-block: '
    has out 'no block belongs to two files'
}

test_a_crash_comes_with_a_command_that_repeats_it() {
    run 1 env BUG=delete-crashes fslab hunt --timeout 60 --out 'my bug' student_fs
    has out 'That does not happen with an empty script.'
    has out "(cd 'my bug' && gdb --args "
    mkdir tools
    lines '#!/bin/sh' 'exec "$@"' >tools/valgrind
    chmod +x tools/valgrind
    grep ' valgrind ' out >commands
    run 139 env BUG=delete-crashes PATH="$PWD/tools:$PATH" sh commands
}

test_a_program_of_another_course_is_named() {
    is_plain_build || skip "a slow build takes too long over several hundred runs"
    for program in test_fs.x myfs file_system; do
        run 2 fslab hunt --out found "$program"
        has err 'may belong to another course'
    done
    [ ! -e found ]
    run 1 env BUG=mount-does-nothing,debugging-on-stderr fslab hunt --out found student_fs
}

test_no_false_alarm() {
    run 0 fslab hunt --seconds 2 --timeout 60 --out found student_fs
    has out 'No difference'
    [ ! -e found ]
    for year in 2019 2024 2025; do
        run 0 fslab hunt --seconds 0.5 --timeout 60 --edition "$year" --open-points --out found fs
    done
}

test_open_points_only_when_asked() {
    run 1 fslab hunt --seconds 300 --open-points --json --out found student_fs
    has out '"found":true'
}

test_a_folder_of_the_users_is_not_overwritten() {
    echo precious >input
    run 2 env BUG=last-block fslab hunt --out . student_fs
    is input precious
    # The program must not even start.
    lines '#!/bin/sh' "touch '$PWD/started'" >tell
    chmod +x tell
    mkdir mine
    echo 2019 >mine/edition
    ln -s gone dangling
    for folder in mine input/below dangling ''; do run 2 fslab hunt --out "$folder" ./tell; done
    [ ! -e started ]
}

test_an_earlier_find_is_replaced_unless_it_has_changed() {
    export BUG=list-counts-files-only
    run 1 fslab hunt --timeout 60 --seconds 300 --out found student_fs
    run 1 fslab hunt --timeout 60 --seconds 300 --out found student_fs
    echo L >>found/input
    cp -R found before
    run 2 fslab hunt --out found student_fs
    has err "found: it holds 'input'"
    diff -r before found
}

test_a_find_without_a_record_is_known() {
    is_plain_build || skip "a slow build takes too long over writing a case"
    export BUG=delete-leaves-data
    # The first release's hunt left a part of a generated script, and no record.
    fslab gen --count 2 --out old >/dev/null
    rm old/*/.fslab-written
    run 1 fslab hunt --seed 2 --seconds 300 --out old/case-001 student_fs
    touch -t 200001010000 old/case-002/stdout_expected
    run 2 fslab hunt --seed 2 --out old/case-002 student_fs
    # A person's own case, with the same names and the right results.
    mkdir mine
    echo 2019 >mine/edition
    echo 'C mine 1' >mine/input
    : >mine/stdout_expected
    echo 'Error: No file system is mounted' >mine/stderr_expected
    run 2 fslab hunt --out mine student_fs
}

run_tests
