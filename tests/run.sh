#!/bin/sh
# Runs every suite, or those named (`sh tests/run.sh unit cases`), and prints the totals.
# A suite prints one line for each test: "ok NAME", "skip NAME" or "FAIL NAME".
#
#   MEMCHECK=1    run every program of ours under valgrind
#   RUNNER=CMD    run them under CMD, such as an emulator
#   THIN=N        do one Nth of the repetitive work; slow builds set it themselves
#   NO_SKIPS=1    count a skipped test as failed
set -u
ROOT=$(pwd)
BUILD=$(cd "${BUILD:-build}" && pwd) || exit 2
TOP=$(cd "${TOP:-.}" && pwd) || exit 2
SCRATCH=${TMPDIR:-/tmp}/fslab-tests.$$
mkdir "$SCRATCH" "$SCRATCH/bin" "$SCRATCH/logs" "$SCRATCH/faults" || exit 2
trap 'chmod -R u+rwx "$SCRATCH"; rm -rf "$SCRATCH"' EXIT
trap 'exit 130' INT TERM

RUNNER=${RUNNER:-}
if [ -n "${MEMCHECK:-}" ]; then
    command -v valgrind >/dev/null || { echo "make memcheck needs valgrind" >&2; exit 2; }
    RUNNER="valgrind -q --vgdb=no --leak-check=full --show-leak-kinds=all --errors-for-leak-kinds=all"
    # Precise registers let an access resume after SIGBUS.
    RUNNER="$RUNNER --px-default=allregs-at-mem-access --px-file-backed=allregs-at-mem-access"
    RUNNER="$RUNNER --child-silent-after-fork=yes --log-file=%q{SCRATCH}/faults/%p"
fi
if [ -n "$RUNNER" ]; then export THIN="${THIN:-49}"; fi
if grep -q __asan_init "$TOP/fs"; then export THIN="${THIN:-5}"; fi
# Reusing memory soon saves most of the page faults.
ASAN_OPTIONS=log_path=$SCRATCH/faults/asan:quarantine_size_mb=16:allocator_release_to_os_interval_ms=-1
UBSAN_OPTIONS=log_path=$SCRATCH/faults/ubsan

is_tool() {
    [ -f "tests/tools/$1.c" ] || [ "$1" = student_fs ] || [ "$1" = student_driver ]
}

# Suites call programs by name. $SCRATCH/bin puts the runner in front of each.
for program in "$TOP/fs" "$TOP/create_fs" "$BUILD"/bin/* "$BUILD"/tests/*; do
    [ -f "$program" ] || continue
    name=${program##*/}
    if [ -z "$RUNNER" ] || { is_tool "$name" && [ -n "${MEMCHECK:-}" ]; }; then
        ln -s "$program" "$SCRATCH/bin/$name"
    else
        printf '#!/bin/sh\nexec %s "%s" "$@"\n' "$RUNNER" "$program" >"$SCRATCH/bin/$name"
        chmod +x "$SCRATCH/bin/$name"
    fi
done
PATH=$SCRATCH/bin:$PATH
LC_ALL=C
unset FS_EDITION SOURCE_DATE_EPOCH NO_COLOR
export ROOT BUILD TOP SCRATCH RUNNER PATH LC_ALL ASAN_OPTIONS UBSAN_OPTIONS

if [ $# -eq 0 ]; then
    set -- unit
    for file in tests/*/*.sh; do
        case $file in
        tests/support/* | tests/fuzz/* | tests/browser/*) ;;
        *) set -- "$@" "$(basename "$file" .sh)" ;;
        esac
    done
fi

# Workers share the suites out: whoever makes a suite's folder runs it.
work() {
    for suite in "$@"; do
        mkdir "$SCRATCH/$suite" 2>/dev/null || continue
        (
            cd "$SCRATCH/$suite" || exit
            case $suite in
            unit) unit ;;
            device) sh "$ROOT/tests/lib/device/device.sh" ;;
            *) sh "$ROOT"/tests/*/"$suite.sh" ;;
            esac
        ) >"$SCRATCH/logs/$suite" 2>&1 </dev/null ||
            echo "FAIL $suite: ended with status $?" >>"$SCRATCH/logs/$suite"
    done
}
work "$@" &
work "$@"
wait

for fault in "$SCRATCH"/faults/*; do
    [ -s "$fault" ] || continue
    echo "FAIL a memory checker reported this:"
    sed 's/^/    /' "$fault"
done >"$SCRATCH/logs/faults"

cat "$SCRATCH"/logs/* | awk -v no_skips="${NO_SKIPS:-}" '
    /^ok / { passed++; next }
    /^FAIL / || (/^skip / && no_skips) { failed++; print; next }
    /^skip / { skipped++ }
    { print }
    END {
        printf "%d passed, %d failed%s\n", passed, failed, skipped ? ", " skipped " skipped" : ""
        exit failed || !passed
    }'
