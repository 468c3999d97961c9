#!/bin/sh
# Whether fslab grade is fair to a library, tried on student_libfs with its faults, singly and four
# at a time. By default it takes a sample. ROUNDS=10 tries every fault, and FIGURES=1 prints the
# worst figure of each kind.
# shellcheck source=tests/support/suite.sh
. "$ROOT/tests/support/suite.sh"
# shellcheck source=tests/support/fairness.sh
. "$ROOT/tests/support/fairness.sh"
# shellcheck source=tests/support/student_libfs.sh
. "$ROOT/tests/support/student_libfs.sh"

cc -DLIST_FAULTS -I"$ROOT/include" -o list "$library_sources/faults.c" || exit
./list | sed 's/$/ -/' >faults

grade_student() {
    make_library "$1"
    # Only a library that hangs gets a limit that is short enough to be reached.
    case $1 in
    *-hangs*) grade libfs.a - "$3" 2 ;;
    *) grade libfs.a - "$3" 120 ;;
    esac
}

right_libraries_pass() {
    grade_student '' - "$1"
    has_full_marks
    # The host's cc cannot link what was built for another machine or another libc.
    if is_plain_build; then
        grade "$BUILD/lib/libfs.a" - "$1" 120
        has_full_marks
    fi
}

seed=0
while [ $((seed += 1)) -le "$rounds" ]; do
    attempt "full_marks_$seed" right_libraries_pass "$seed"
done

if is_plain_build; then
    awk -v rounds="$rounds" 'rounds >= 10 || NR % 12 == 1 { print $1, "-", NR }' faults
    combinations -
else
    lines 'misworded-ls,delete-exits,read-overruns,write-boundary-append - 1'
fi | try_faults
