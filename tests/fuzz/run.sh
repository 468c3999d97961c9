#!/bin/sh
# run.sh FUZZER SECONDS [TARGET...]: runs the targets side by side. Each keeps its corpus, its log
# and any failing input in a folder beside the fuzzer.
set -u
fuzzer=$1
seconds=$2
shift 2
[ $# -gt 0 ] || set -- script journal cases fuse cmput379 ecs150 ee442 cs3620 cmps111
# Reusing memory soon saves most of the page faults.
export ASAN_OPTIONS=quarantine_size_mb=8:malloc_context_size=3:allocator_release_to_os_interval_ms=-1

for target in "$@"; do
    folder=${fuzzer%/*}/$target
    mkdir -p "$folder/corpus"
    # For an image, that is up to a hundred edits.
    case $target in script | journal | cases | fuse) length=3000 ;; *) length=300 ;; esac
    case $target in
    script) cp tests/inputs/*.txt "$folder/corpus" ;;
    journal) printf '\1\0\0\0\304\11\0\0\0\0\0\0\304\11\0\0\0\0\0\0\0\0\0\0\0\0\0\0\1%87s\1\2\3' '' | tr ' ' '\0' >"$folder/corpus/seed" ;;
    cases) printf '\0M d\nL\n\377\2x\n\377\4\200\377\5\200\1' >"$folder/corpus/seed" ;;
    fuse) printf '\3\1\1\4dir\0\1\1\4one\0\12\1\4two\0\43\1\22\2\0\0\0\0\0\0\0\0\0\0\0\0\0\0\0n\0' >"$folder/corpus/seed" ;;
    esac
    {
        FUZZ_TARGET=$target "$fuzzer" -seed=1 -max_total_time="$seconds" -max_len="$length" -len_control=0 \
            -timeout=60 -rss_limit_mb=2000 -artifact_prefix="$folder/" "$folder/corpus"
        echo "exit status $?"
    } >"$folder/log" 2>&1 &
done
wait

failed=0
for target in "$@"; do
    log=${fuzzer%/*}/$target/log
    if [ "$(tail -n 1 "$log")" = 'exit status 0' ]; then
        echo "$target: $(grep '^Done' "$log")"
    else
        failed=$((failed + 1))
        echo "FAIL $target" && tail -n 40 "$log"
    fi
done
echo "$(($# - failed)) passed, $failed failed"
[ "$failed" -eq 0 ]
