#!/bin/sh
# Whether fslab grade is fair, tried on student_fs with its faults, singly and four at a time.
# By default it takes a sample. ROUNDS=10 tries every fault in every edition, and FIGURES=1
# prints the worst figure of each kind.
# shellcheck source=tests/support/suite.sh
. "$ROOT/tests/support/suite.sh"

rounds=${ROUNDS:-1}
here=$PWD
sources=$ROOT/tests/cmput379/student_fs
student_fs --list >faults || exit
: >figures

# A graded program does not get $BUG, so each set of faults is compiled into a program of its own.
mkdir objects
(cd objects && cc -O1 -c "$sources"/*.c && rm main.o) || exit

# grade PROGRAM EDITION SEED TIMEOUT: leaves a line in `checks` for each check, which holds its
# name, topic, outcome, score and highest score. Sets $status.
grade() {
    status=0
    fslab grade --json --edition "$2" --seed "$3" --timeout "$4" "$1" >out 2>err || status=$?
    [ "$status" -le 1 ] || fail "grade ended with status $status: $(cat err)"
    sed -e 's/\\.//g' -e 's/"rule":"[^"]*"//g' -e 's/"explanation":"[^"]*"//g' out | tr '{' '\n' |
        awk -F '[]":,}]+' '/"check":/ {
            for (i = 1; i < NF; i++) field[$i] = $(i + 1)
            print field["check"], field["topic"], field["outcome"], field["score"], field["max_score"]
        }' >checks
    [ -s checks ] || fail "the report lists no checks: $(head -n 5 out)"
}

grade_student() {
    cc -DDEFAULT_BUG="\"$1\"" -o student "$sources/main.c" "$here"/objects/*.o
    # Only a program that hangs gets a limit that is short enough to be reached.
    case $1 in
    *-hangs*) grade ./student "$2" "$3" 2 ;;
    *) grade ./student "$2" "$3" 120 ;;
    esac
}

has_full_marks() {
    awk '$3 != "passed" || $4 != $5 || $5 <= 0 { print; wrong = 1 } END { exit wrong }' checks
    equal "$status" 0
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

# is_fair FAULT,FAULT... EDITION SEED
is_fair() {
    grade_student "$1" "$2" "$3"
    awk -v chosen="$1" -v label="$1 in $2, seed $3" -v figures="$here/figures" '
        function figure(what, part, whole, limit,    percent) {
            percent = whole > 0 ? 100 * part / whole : 0
            printf "%s\t%.1f\t%s\n", what, percent, label >>figures
            if (percent > limit + 0.001) complain(sprintf("%s: %.1f%%, over %d%%", what, percent, limit))
        }
        function complain(text) { print text; unfair = 1 }
        BEGIN { count = split(chosen, names, ",") }
        NR == FNR {
            if (index("," chosen ",", "," $1 ",")) { topic_of[$1] = $2; faulty[$2]; kind = $3 }
            next
        }
        {
            outcomes[$2, $3]++; outcomes["shared", $3]++
            score[$2] += $4; most[$2] += $5; total += $5; lost += $5 - $4
            if ($3 == "failed") failed = failed " " $1
            if (!($2 in faulty) && $3 != "blocked") { others += $5; others_lost += $5 - $4 }
        }
        END {
            for (i = 1; i <= count; i++) {
                topic = topic_of[names[i]]
                # Among several faults, one may block the checks that would show another.
                if (!outcomes[topic, "failed"] && !(count > 1 && outcomes[topic, "blocked"]))
                    complain(names[i] " fails no check of the topic " topic)
            }
            if (topic != "shared")
                figure("lost in other topics, with " (count > 1 ? "four faults" : "one fault"),
                       others_lost, others, 5)
            if (count == 1 && kind == "wording") figure("lost in all for wording", lost, total, 5)
            if (count == 1 && kind == "idle")
                figure("kept in its topic by a command that does nothing", score[topic], most[topic], 30)
            if (unfair) print "failed checks:" failed
            exit unfair
        }' "$here/faults" checks
    equal "$status" 1
}

# Each of these prints lines of FAULTS EDITION SEED.
single_faults() {
    awk -v rounds="$rounds" '{
        count = split($4, editions, ",")
        sampled = $3 == "idle" || $3 == "wording" ? ++measured % 3 == 1 : NR % 25 == 0
        for (i = 1; i <= count; i++)
            if (rounds >= 10 || (i == NR % count + 1 && sampled))
                print $1, editions[i], NR + i
    }' faults
}

# Four faults of four topics. The generator is written out, since each awk has its own rand().
combinations() {
    awk -v wanted=$((4 * rounds)) '
        $2 != "shared" && $3 != "hang" { name[++count] = $1; topic[count] = $2; editions[count] = $4 }
        END {
            split("2019 2024 2025", years)
            state = 379
            for (seed = 1; seed <= wanted; seed++) {
                year = years[seed % 3 + 1]
                chosen = topics = ""
                for (found = 0; found < 4;) {
                    state = state * 16807 % 2147483647
                    i = state % count + 1
                    if (!index(editions[i], year) || index(topics, " " topic[i])) continue
                    topics = topics " " topic[i]
                    chosen = chosen (found++ ? "," : "") name[i]
                }
                print chosen, year, seed
            }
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
    single_faults && combinations
else
    lines 'misworded-exists 2019 1' 'check-no-parent,delete-crashes,list-parent-count,defrag-overlap 2025 2'
fi >trials
while read -r chosen year seed; do
    attempt "fair_to_${chosen}_${year}_$seed" is_fair "$chosen" "$year" "$seed" </dev/null
done <trials

if [ -n "${FIGURES:-}" ]; then
    awk -F '\t' '
        !count[$1]++ || $2 > worst[$1] { worst[$1] = $2; where[$1] = $3 }
        END {
            for (what in count)
                printf "%s: at most %s%% in %d grades (%s)\n", what, worst[what], count[what], where[what]
        }' figures | sort
fi
