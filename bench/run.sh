#!/bin/sh
# Runs the benchmarks in bench/parts, or those named. Every figure is a ratio to a baseline that is
# timed in turn with it, so that the load of the machine cancels out.
set -eu
ROOT=$(pwd)
BUILD=$(cd "${BUILD:-build}" && pwd)
PATH=$(cd "${TOP:-.}" && pwd):$BUILD/bin:$BUILD/bench:$PATH:/sbin:/usr/sbin
scratch=${TMPDIR:-/tmp}/fslab-bench.$$
mkdir "$scratch"
trap 'rm -rf "$scratch"' EXIT
trap 'exit 130' INT TERM

timed() {
    stopwatch "$@" 3>>"$scratch/times" >"$scratch/stdout" 2>"$scratch/stderr" ||
        { echo "failed: $*" && cat "$scratch/stderr" && exit 1; } >&2
}

# compare LABEL TARGET RUNS OURS BASELINE: the last two are shell text that calls `timed` once.
compare() {
    : >"$scratch/times"
    round=0
    while [ "$round" -lt "$3" ]; do
        eval "$4"
        eval "$5"
        round=$((round + 1))
    done
    awk -v label="$1" -v target="$2" '
        { side = NR % 2; if (NR <= 2 || $1 < best[side]) best[side] = $1 }
        side && $2 > memory { memory = $2 }
        END {
            printf "%-50s %6.2f %7s %9.1f %9.1f %7.1f\n", label, best[1] / best[0], target,
                best[1] * 1000, best[0] * 1000, memory / 1024
        }' "$scratch/times"
}

if [ $# -eq 0 ]; then
    for part in bench/parts/*.sh; do set -- "$@" "$(basename "$part" .sh)"; done
fi
printf '%-50s %6s %7s %9s %9s %7s\n' 'ours / baseline' ratio target 'ours, ms' 'base, ms' MB
for part in "$@"; do
    mkdir "$scratch/$part"
    # shellcheck source=/dev/null
    (cd "$scratch/$part" && . "$ROOT/bench/parts/$part.sh")
    rm -rf "${scratch:?}/$part"
done
