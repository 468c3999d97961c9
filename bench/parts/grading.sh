# shellcheck shell=sh
# A class of 200 beside one of 20, and hunt beside a loop that only starts fs.
mkdir class
count=0
while [ "$count" -lt 200 ]; do
    cp "$(command -v fs)" "class/fs$((count += 1))"
done
compare 'grade --out, 200 programs / 20' 10 1 \
    'timed fslab grade --out marks class/*' 'timed fslab grade --out marks class/fs*0'
awk 'NR == 2 { printf "%-50s %6s %7s %9s %9s %7.1f\n", "  the 20 programs", "", "", "", "", $2 / 1024 }' \
    "${scratch:?}/times"

create_fs disk0 >/dev/null
printf '%s\n' 'M disk0' L >script
# shellcheck disable=SC2016 # the inner shell expands these
printf '%s\n' 'count=0' 'while [ "$((count += 1))" -le "$1" ]; do fs script; done' >loop
for _ in 1 2 3; do
    : >"$scratch/times"
    timed sh loop 3000
    timed fslab hunt --seconds 10 --json --out found class/fs1
    sed 's/.*"scripts":\([0-9]*\).*/\1/' "$scratch/stdout" | cat "$scratch/times" - | paste -s -d ' ' -
done | awk '
    3000 / $1 > loop { loop = 3000 / $1 }
    $5 / $3 > hunt { hunt = $5 / $3 }
    END { printf "%-50s %6.2f %7s   (%d and %d a second)\n", "hunt / a shell loop, scripts a second",
                 hunt / loop, ">= 0.4", hunt, loop }'
