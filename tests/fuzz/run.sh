#!/bin/sh
# run.sh FOLDER SECONDS [TARGET...]: runs each target for that long, one on each processor. FOLDER
# holds the fuzzers, and gets each target's corpus, its log and any failing input.
set -u
root=$(pwd)
top=$(cd "$1" && pwd) || exit 2
seconds=$2
shift 2
[ $# -gt 0 ] || set -- script journal cases fuse test_fs libcs3620 cmput379 ecs150 ee442 cs3620 cmps111
# Reusing memory soon saves most of the page faults.
export ASAN_OPTIONS=quarantine_size_mb=8:malloc_context_size=3:allocator_release_to_os_interval_ms=-1

sow() {
    case $1 in
    script) cp "$root"/tests/inputs/*.txt corpus ;;
    journal)
        printf '\1   \1   \304\11      \304\11              \1%87s\1\2\3' '' | tr ' ' '\0' >corpus/version-1
        printf '\2   \1   \304\11      \304\11              \1\2\3     \376\375\374\377\377\377\377\377%72s\7' '' |
            tr ' ' '\0' >corpus/version-2
        ;;
    cases) printf '\0M d\nL\n\377\2x\n\377\4\200\377\5\200\1' >corpus/seed ;;
    fuse) printf '\5\0\0\0\1\1\4dir\0\1\1\4one\0\12\1\4two\0\43\1\22\2\0\0\0\0\0\0\0\0\0\0\0\0\0\0\0n\0' >corpus/seed ;;
    test_fs)
        {
            printf '\0\0\0\0MOUNT\nCREATE\tn\nOPEN\tsplit\nSEEK\t9\nWRITE\tDATA\tx\nWRITE\tFILE\tscript\n'
            printf 'READ\t5\tDATA\tx\nREAD\t9\tFILE\tscript\nCLOSE\nDELETE\tthree\nUMOUNT\n'
        } >corpus/seed
        ;;
    esac
}

fuzz() {
    fuzzer=$top/core
    length=3000
    options=
    case $1 in
    test_fs | libcs3620) fuzzer=$top/$1 length=600 options=-close_fd_mask=3 ;;
    script | journal | cases | fuse) ;;
    *) length=300 ;; # up to a hundred edits of an image
    esac
    mkdir -p corpus && sow "$1"
    # shellcheck disable=SC2086 # the options are words
    FUZZ_TARGET=$1 "$fuzzer" -seed=1 -max_total_time="$seconds" -max_len="$length" -len_control=0 \
        -timeout=60 -rss_limit_mb=2500 $options corpus
    echo "exit status $?"
}

# Workers share the targets out: whoever makes a target's claim runs it.
work() {
    for target in "$@"; do
        mkdir "$top/claims/$target" 2>/dev/null || continue
        mkdir -p "$top/runs/$target"
        (cd "$top/runs/$target" && fuzz "$target" >log 2>&1)
    done
}

rm -rf "$top/claims" && mkdir "$top/claims" || exit 2
workers=${FUZZ_JOBS:-$(getconf _NPROCESSORS_ONLN)}
while [ "$workers" -gt 0 ]; do
    work "$@" &
    workers=$((workers - 1))
done
wait

failed=0
for target in "$@"; do
    log=$top/runs/$target/log
    if [ "$(tail -n 1 "$log")" = 'exit status 0' ]; then
        echo "$target: $(grep '^Done' "$log")"
    else
        failed=$((failed + 1))
        echo "FAIL $target, in ${log%/*}" && tail -n 40 "$log"
    fi
done
echo "$(($# - failed)) passed, $failed failed"
[ "$failed" -eq 0 ]
