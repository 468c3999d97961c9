#!/bin/sh
# Whether fslab grade is fair, tried on student_fs with its faults, singly and four at a time.
# By default it takes a sample. ROUNDS=10 tries every fault in every edition, and FIGURES=1
# prints the worst figure of each kind.
# shellcheck source=tests/support/suite.sh
. "$ROOT/tests/support/suite.sh"
# shellcheck source=tests/support/fairness.sh
. "$ROOT/tests/support/fairness.sh"

sources=$ROOT/tests/cmput379/student_fs
student_fs --list >faults || exit

# A graded program does not get $BUG, so each set of faults is compiled into a program of its own.
mkdir objects
(cd objects && cc -O1 -c "$sources"/*.c && rm main.o) || exit

grade_student() {
    cc -DDEFAULT_BUG="\"$1\"" -o student "$sources/main.c" "$here"/objects/*.o
    # Only a program that hangs gets a limit that is short enough to be reached.
    case $1 in
    *-hangs*) grade ./student "$2" "$3" 2 ;;
    *) grade ./student "$2" "$3" 120 ;;
    esac
}

# right_programs_pass EDITION SEED
right_programs_pass() {
    grade_student '' "$1" "$2"
    has_full_marks
    # A confined program cannot use the emulator or the memory checker that a slow build needs.
    if is_plain_build; then
        grade "$TOP/fs" "$1" "$2" 120
        has_full_marks
    fi
}

# Prints lines of FAULTS EDITION SEED.
single_faults() {
    awk -v rounds="$rounds" '{
        count = split($4, editions, ",")
        sampled = $3 == "idle" || $3 == "wording" ? ++measured % 3 == 1 : NR % 25 == 0
        for (i = 1; i <= count; i++)
            if (rounds >= 10 || (i == NR % count + 1 && sampled))
                print $1, editions[i], NR + i
    }' faults
}

seeds=$rounds
is_plain_build || seeds=1
for year in 2019 2024 2025; do
    seed=0
    while [ $((seed += 1)) -le "$seeds" ]; do
        attempt "full_marks_${year}_$seed" right_programs_pass "$year" "$seed"
    done
done

if is_plain_build; then
    single_faults && combinations '2019 2024 2025'
else
    lines 'misworded-exists 2019 1' 'check-no-parent,delete-crashes,list-parent-count,defrag-overlap 2025 2'
fi | try_faults
