#!/bin/sh
# The report and the options of fslab grade. The suite fairness tries its scores.
# shellcheck source=tests/support/suite.sh
. "$ROOT/tests/support/suite.sh"

# with_faults FAULT,FAULT: makes the program ./student.
with_faults() {
    cc -DDEFAULT_BUG="\"$1\"" -o student "$ROOT"/tests/cmput379/student_fs/*.c
}

grade() {
    fslab grade --timeout 60 "$@"
}

test_a_nearly_right_program_gets_one_screen() {
    with_faults resize-leaves-data
    run 1 grade ./student
    [ "$(wc -l <out)" -le 30 ]
    has out 'FAILED resize/move-zeroes'
    has out 'Rule: When a file moves, its old blocks are filled with zeros.'
    has out 'Score: 79.63 / 80. Fix resize/move-zeroes first.'
    is err
}

test_the_readme_shows_a_real_report() {
    with_faults list-counts-recursively
    mv student fs
    run 1 grade ./fs
    # shellcheck disable=SC2016 # the backquotes are text
    sed -n '/^\$ fslab grade \.\/fs$/,/^```$/p' "$ROOT/readme.md" | sed -e 1d -e '$d' >wanted
    # What can be confined depends on the machine.
    sed '2s/^Confined: .*/Confined/' out >got
    sed '2s/^Confined: .*/Confined/' wanted | diff - got
}

test_one_failure_of_each_topic_and_all_with_v() {
    with_faults misworded-exists,create-best-fit,delete-leaves-data
    run 1 grade ./student
    equal "$(grep -c '^FAILED' out)" 2
    has out 'Add -v'
    run 1 grade -v ./student
    has out 'FAILED create/exists-message'
    has out 'FAILED create/first-fit'
    has out 'BLOCKED delete/children-blocks: fix delete/zeroes-blocks first'
    # The mark is under the first character that differs.
    grep -q '^ *^$' out
}

test_a_seed_changes_the_scripts_and_not_the_checks() {
    with_faults delete-leaves-data
    for name in 1 2 again; do
        run 1 grade --json --seed "$(echo "$name" | sed s/again/1/)" ./student
        mv out "$name"
        tr ',' '\n' <"$name" | grep '"check":' >"$name.checks"
    done
    cmp 1 again
    cmp 1.checks 2.checks
    if cmp -s 1 2; then fail 'the seed changes nothing'; fi
}

test_a_rubric_sets_the_points() {
    with_faults delete-leaves-name
    printf '# this term\r\nmount 30 \r\ndelete/zeroes-inode 4 # hard\r\ndelete 22\r\n\r\ncd 0\r\n' >rubric
    run 1 grade --rubric rubric --json ./student
    has out '"max_score":100,'
    has out '"check":"delete/zeroes-inode","topic":"delete","outcome":"failed","score":0,"max_score":4,'
    has out '"check":"delete/file","topic":"delete","outcome":"passed","score":1,"max_score":1,'
    lacks out '"topic":"cd"'
    # A failure that is worth nothing does not fail the program.
    with_faults misworded-exists
    echo 'create/exists-message 0' >rubric
    run 0 grade --rubric rubric ./student
}

test_a_wrong_rubric_is_refused_before_anything_runs() {
    lines '#!/bin/sh' "touch '$PWD/started'" >tell
    chmod +x tell
    echo 'delte 5' >rubric
    run 2 fslab grade --rubric rubric ./tell
    has err "did you mean 'delete'"
    for line in 'delete' 'delete -1' 'delete many' 'delete 1 2' 'delete nan' 'delete/nestd 1'; do
        lines 'mount 1' "$line" >rubric
        run 2 fslab grade --rubric rubric ./tell
        has err 'line 2'
    done
    run 2 fslab grade --rubric missing ./tell
    [ ! -e started ]
}

test_a_crash_can_be_repeated_with_the_commands_shown() {
    with_faults read-crashes
    run 1 grade --edition 2025 ./student
    has out 'That does not happen with an empty script.'
    mkdir tools
    lines '#!/bin/sh' 'exec "$@"' >tools/valgrind
    chmod +x tools/valgrind
    grep -e ' gen --check ' -e '&& FS_EDITION=2025 valgrind ' out >commands
    run 139 env PATH="$PWD/tools:$PATH" sh -e commands

    with_faults crash-at-exit
    run 1 grade ./student
    has out 'Fix parse/empty-script first.'
}

test_a_program_that_always_hangs_is_run_only_twice() {
    lines '#!/bin/sh' 'exec sleep 600' >hang
    chmod +x hang
    run 1 fslab grade --timeout 0.2 --json ./hang
    has out '"score":0,"max_score":80'
    run 1 fslab hunt --timeout 0.2 --json --out found ./hang
    has out '"scripts":2,'
}

test_colour_and_progress_are_for_terminals_only() {
    with_faults ls-does-nothing
    escape=$(printf '\033')
    launch terminal true || skip "there is no pseudo-terminal"
    run 1 launch terminal fslab grade --timeout 60 ./student
    has err 'Running the program: 200 scripts so far'
    lacks out "$escape"
    run 1 env TERM=xterm launch screen fslab grade --timeout 60 ./student
    has err "${escape}[1;31mFAILED"
    lacks err 'Running'
    run 1 env TERM=xterm NO_COLOR=1 launch screen fslab grade --timeout 60 ./student
    lacks err "$escape"
}

test_gen_writes_the_cases_of_a_check() {
    with_faults delete-shallow
    run 0 fslab gen --check delete/nested --out cases
    run 1 fslab test --timeout 60 ./student cases
    run 0 fslab test --timeout 60 fs cases
    run 2 fslab gen --check delete/nestd --out cases
    has err "did you mean 'delete/nested'"
    run 2 fslab gen --check resize/move --edition 2025 --out cases
}

run_tests
