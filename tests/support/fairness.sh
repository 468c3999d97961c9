# shellcheck shell=sh
# What both courses' tests of fairness share. The suite must define
# `grade_student FAULT,FAULT... EDITION SEED`, and write the file `faults`, with a line of
# NAME TOPIC KIND EDITIONS for each. A course without editions uses - as its only one.

rounds=${ROUNDS:-1}
here=$PWD
: >figures

# grade PROGRAM EDITION SEED TIMEOUT: leaves a line in `checks` for each check, which holds its
# name, topic, outcome, score and highest score. Sets $status.
grade() {
    status=0
    FS_EDITION=${2#-} fslab grade --json --seed "$3" --timeout "$4" "$1" >out 2>err || status=$?
    [ "$status" -le 1 ] || fail "grade ended with status $status: $(cat err)"
    sed -e 's/\\.//g' -e 's/"rule":"[^"]*"//g' -e 's/"explanation":"[^"]*"//g' out | tr '{' '\n' |
        awk -F '[]":,}]+' '/"check":/ {
            for (i = 1; i < NF; i++) field[$i] = $(i + 1)
            print field["check"], field["topic"], field["outcome"], field["score"], field["max_score"]
        }' >checks
    [ -s checks ] || fail "the report lists no checks: $(head -n 5 out)"
}

has_full_marks() {
    awk '$3 != "passed" || $4 != $5 || $5 <= 0 { print; wrong = 1 } END { exit wrong }' checks
    equal "$status" 0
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

# combinations EDITIONS: prints lines for try_faults, each with four faults of four topics. The
# generator is written out, since each awk has its own rand().
combinations() {
    awk -v wanted=$((4 * rounds)) -v all="$1" '
        $2 != "shared" && $3 != "hang" { name[++count] = $1; topic[count] = $2; editions[count] = $4 }
        END {
            year_count = split(all, years)
            state = 379
            for (seed = 1; seed <= wanted; seed++) {
                year = years[seed % year_count + 1]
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

# Reads lines of FAULTS EDITION SEED, and makes a test of each.
try_faults() {
    while read -r chosen year seed; do
        attempt "fair_to_${chosen}_${year}_$seed" is_fair "$chosen" "$year" "$seed" </dev/null
    done

    if [ -n "${FIGURES:-}" ]; then
        awk -F '\t' '
            !count[$1]++ || $2 > worst[$1] { worst[$1] = $2; where[$1] = $3 }
            END {
                for (what in count)
                    printf "%s: at most %s%% in %d grades (%s)\n", what, worst[what], count[what], where[what]
            }' figures | sort
    fi
}
