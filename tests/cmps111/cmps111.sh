#!/bin/sh
# CMPS 111: fs_init, and the bytes of an image. The expected bytes are worked out
# from the handout.
# shellcheck source=tests/support/suite.sh
. "$ROOT/tests/support/suite.sh"

test_cmps111_bytes() {
    mkdir -p tree/d
    : >tree/d/f
    SOURCE_DATE_EPOCH=7 fslab mkfs --format cmps111 --size 20K --from tree d
    slot() { lines "at $1 \"$2\"" "at $(($1 + 24)) u64 7 7 7 u32 $3 $4 $5 0xBEEF"; }
    image 'file wanted' 'length 20480' 'at 0 u32 0xFADEDBEE 5 1 4096 2' 'at 4096 u32 -1 -1 -2 -2 -2' \
        "$(slot 8192 . 64 2 1)" "$(slot 8256 .. 64 2 1)" "$(slot 8320 d 192 3 1)" \
        "$(slot 12288 . 64 3 1)" "$(slot 12352 .. 64 2 1)" "$(slot 12416 f 0 4 0)"
    fslab diff wanted d
}

test_fs_init() {
    echo old >d
    run 0 fs_init d 12289
    is out
    equal "$(wc -c <d | tr -d ' ')" 12289
    run 0 fslab check d
    has out 'd: cmps111, clean'
    for size in 12287 12K -1 99999999999999999999; do run 2 fs_init new "$size"; done
    run 1 fs_init absent/d 20000
    is err 'fs_init: absent/d: No such file or directory'
}

run_tests
