# shellcheck shell=sh
# What the suites in tests/ share. A test is a function named test_*; it runs in a folder of
# its own under `set -e`, so any command that fails, fails it.

SKIPPED=77

# attempt NAME COMMAND...: runs one test and prints its line.
attempt() {
    attempt_name=$1
    shift
    mkdir "$attempt_name"
    (
        set -e
        cd "$attempt_name"
        "$@"
    ) >"$attempt_name.log" 2>&1
    case $? in
    0) echo "ok $attempt_name" ;;
    "$SKIPPED") echo "skip $attempt_name: $(tail -n 1 "$attempt_name.log")" ;;
    *) echo "FAIL $attempt_name" && sed 's/^/    /' "$attempt_name.log" | tail -n 40 ;;
    esac
    chmod -R u+rwx "$attempt_name" && rm -rf "$attempt_name"
}

run_tests() {
    # shellcheck disable=SC2013 # function names hold no spaces
    for test_name in $(sed -n 's/^\(test_[a-z0-9_]*\)() {$/\1/p' "$0"); do
        attempt "$test_name" "$test_name"
    done
}

fail() {
    echo "$*" >&2
    exit 1
}

skip() {
    echo "$*"
    exit "$SKIPPED"
}

# run STATUS COMMAND...: leaves the streams in the files `out` and `err`.
run() {
    run_wanted=$1
    shift
    run_status=0
    "$@" >out 2>err || run_status=$?
    [ "$run_status" -eq "$run_wanted" ] ||
        fail "$*: status $run_status, wanted $run_wanted; it said: $(cat out err | head -n 20)"
}

# is FILE LINE...: the file holds exactly these lines.
is() {
    is_file=$1
    shift
    if [ $# -gt 0 ]; then printf '%s\n' "$@"; fi | diff - "$is_file" || fail "$is_file differs"
}

has() {
    grep -F -q -e "$2" "$1" || fail "$1 lacks '$2'; it holds: $(head -n 30 "$1")"
}

lacks() {
    if grep -F -q -e "$2" "$1"; then fail "$1 holds '$2'"; fi
}

equal() {
    [ "$1" = "$2" ] || fail "got '$1', wanted '$2'"
}

lines() {
    printf '%s\n' "$@"
}

image() {
    lines "$@" | imagetext
}

# repeated COUNT CHARACTER
repeated() {
    awk -v n="$1" -v c="$2" 'BEGIN { for (s = c; length(s) < n;) s = s s; printf "%s", substr(s, 1, n) }'
}

no_journal() {
    equal "$(find . -name '*.fslab-*')" ""
}

# eventually COMMAND...: waits for it to succeed. The limit only keeps a failure from hanging.
eventually() {
    eventually_tries=0
    until "$@"; do
        eventually_tries=$((eventually_tries + 1))
        [ "$eventually_tries" -lt 600 ] || fail "never came true: $*"
        sleep 0.1 2>/dev/null || sleep 1
    done
}

# unprivileged PROGRAM ARGUMENT...: runs one of ours so that file modes bind it, even for root.
unprivileged() {
    if [ "$(id -u)" -eq 0 ]; then
        setpriv --bounding-set -dac_override,-dac_read_search --inh-caps -all "$@"
    else
        "$@"
    fi
}

need_unprivileged() {
    unprivileged true 2>/dev/null || skip "running as root, without a working setpriv"
}

# False for a slow build, which does less and would hit limits before the program does.
is_plain_build() {
    [ -z "${THIN:-}" ]
}

is_emulated() {
    [ -n "$RUNNER" ] && [ -z "${MEMCHECK:-}" ]
}
