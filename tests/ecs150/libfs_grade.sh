#!/bin/sh
# fslab grade, hunt, gen and test on a library: what they say, and the main.c that they save.
# shellcheck source=tests/support/suite.sh
. "$ROOT/tests/support/suite.sh"
# shellcheck source=tests/support/student_libfs.sh
. "$ROOT/tests/support/student_libfs.sh"

test_each_kind_of_failure_is_reported_at_its_call() {
    make_library delete-exits,read-overruns,open-prints-debugging,write-boundary-append-crashes
    run 1 fslab grade --timeout 120 libfs.a
    has out 'libfs.a: ECS 150, seed 1'
    grep -q '^  Call 2, fs_delete("[a-z]*"), did not return: it ended the program, as exit does.$' out
    grep -q '^  Call 3, fs_read(fd\[0\], buffer, [0-9]*), overran its buffer' out
    grep -q '^  Call 2, fd\[0\] = fs_open("[a-z]*"), printed text on stdout:$' out
    has out 'DEBUG: in fs_open'
    grep -q "^  Call 4, fs_write(fd\\[0\\], data('A'), [0-9]*), did not return: .*signal 11" out
}

test_error_messages_on_stdout_cost_only_the_quiet_checks() {
    make_library errors-on-stdout
    run 1 fslab grade -v --timeout 120 libfs.a
    equal "$(grep -c '^FAILED .*/quiet$' out) $(grep -c '^FAILED' out)" '6 6'
    has out 'Score: 95.'
}

test_a_hang_is_reported_at_its_call() {
    is_plain_build || skip "a slow build takes too long"
    make_library write-hangs
    run 1 fslab grade --timeout 2 libfs.a
    grep -q "^  Call 3, fs_write(.*), did not return: " out
    has out 'Fix write/has-effect first.'
}

test_a_library_that_does_not_link_gets_no_points_and_the_reason() {
    make_library ''
    ar d libfs.a write.o disk.o
    run 1 fslab grade libfs.a
    has out 'The library does not link. It does not define:'
    has out ' fs_write'
    has out 'put disk.o into libfs.a too'
    has out 'The linker said:'
    has out 'Score: 0 / 100.'
    run 1 fslab grade --json libfs.a
    has out '"course":"ecs150","score":0,"max_score":100,"reason":"The library does not link.'
    run 2 fslab hunt --out found libfs.a
    has err ' fs_write'
}

test_a_missing_compiler_is_our_trouble() {
    [ -z "$RUNNER" ] || skip "the runner needs PATH itself"
    make_library ''
    run 2 env PATH="$SCRATCH/bin" fslab grade libfs.a
    has err 'cc'
    has err 'not installed'
    is out
}

test_what_is_not_a_library_is_refused() {
    echo text >libfs.a
    run 2 fslab grade libfs.a
    has err 'it is not a static library'
    run 2 fslab grade --course ecs150 missing.a
    has err 'missing.a'
}

test_the_other_courses_have_no_grader() {
    for course in ee442 cs3620 cmps111; do
        run 2 fslab grade --course "$course" program
        has err "$course has no grader"
    done
    run 2 fslab gen --course ecs15 --out cases
    has err "there is no course 'ecs15'"
    run 2 fslab gen --course ecs150 --open-points --out cases
    [ ! -e cases ]
}

# main_fails FAULT CHECK WORDS: the check's main.c passes without the fault, and aborts with it.
main_fails() {
    run 0 fslab gen --course ecs150 --check "$2" --out debug
    make_library ''
    cd debug/case-001
    cc -Wall -Wextra -Werror -g -o main main.c ../../libfs.a
    run 0 ./main
    run 134 env BUG="$1" ./main
    has err "$3"
    run 0 ./main
}

attempt main_shows_a_result main_fails read-at-end-fails read/at-end 'returned -1, but should return 0'
attempt main_shows_wrong_data main_fails read-as-string read/binary 'buffer['
attempt main_shows_an_overrun main_fails read-adds-terminator read/inside-buffer 'buffer['
attempt main_shows_a_wrong_disk main_fails write-best-fit write/first-fit 'on the disk'
attempt main_shows_wrong_text main_fails misworded-ls ls/wording 'FS LS:'
attempt main_shows_debugging_text main_fails open-prints-debugging descriptors/quiet 'DEBUG'

test_hunt_saves_a_case_that_test_runs_again() {
    make_library write-past-end-adds-count
    run 1 fslab hunt --timeout 120 --out found libfs.a
    has out "The handout's rule (write/overwrite-past-end)"
    has out '(cd found && cc -g -o main main.c '
    run 1 fslab test libfs.a found
    has out 'has the wrong size'
    make_library ''
    run 0 fslab test --junit report.xml libfs.a found
    is out 'ok   found' '1 passed, 0 failed'
    run 2 fslab test --junit libfs.a libfs.a found
    has err 'would replace'
}

test_generated_cases_pass_both_right_libraries_and_catch_a_wrong_one() {
    run 0 fslab gen --course ecs150 --count 10 --out cases
    make_library ''
    run 0 fslab test libfs.a cases
    if is_plain_build; then run 0 fslab test "$BUILD/lib/libfs.a" cases; fi
    make_library write-keeps-offset
    run 1 fslab test --json libfs.a cases
    has out '"outcome":"wrong"'
}

test_a_case_of_the_other_course_gets_no_verdict() {
    make_library ''
    run 0 fslab gen --count 1 --out cmput379
    run 2 fslab test libfs.a cmput379
    has err 'is this case for another course?'
    run 0 fslab gen --course ecs150 --count 1 --out ecs150
    run 2 fslab test student_fs ecs150
    has err 'give libfs.a'
}

run_tests
