#!/bin/sh
# CS 3620: the library, and the bytes of an image. The expected bytes are worked out
# from the handout.
# shellcheck source=tests/support/suite.sh
. "$ROOT/tests/support/suite.sh"

test_cs3620_library() {
    echo junk >junk
    fslab mkfs --format cs3620 --size 8K damaged
    image 'edit damaged' 'at 512 u16 0xFFFF'
    run 0 cs3620_client
    is out
    sed 's/Filename/File name/' err >said # as musl words it
    is said 'load_disk: not a CS3620 disk' 'load_disk: No such file or directory' 'format: Invalid argument' \
        'format: a cluster is larger than the limit of 1 MiB' 'fs_mkdir: File name too long' \
        'fs_mkdir: File exists' 'fs_mkdir: Invalid argument'
    run 0 fslab check new.bin
    is out 'new.bin: cs3620, clean'
    equal "$(fslab cat new.bin d0/f)" text
    no_journal
}

test_cs3620_bytes() {
    mkdir -p tree/d
    printf hi >tree/d/f
    # 2001-09-09 01:46:40
    SOURCE_DATE_EPOCH=1000000000 fslab mkfs --format cs3620 --size 3584 --from tree d
    stamp='0x0D 0xD4 0x2B 0x29'
    image 'file wanted' 'length 3584' 'at 0 u16 512 1 7 1 1 2 5 "no name"' 'at 512 u16 0xFFFE 0xFFFE 3 0xFFFE 0xFFFF' \
        "at 1024 1 $stamp 1 \"/\"" 'at 1050 1 0 u16 1' "at 1536 1 $stamp 1 \"d\"" 'at 1562 0 0 u16 2' \
        "at 2048 0 $stamp 1 \"f\"" 'at 2070 u32 2' 'at 2560 "hi"'
    fslab diff wanted d
}

test_a_cluster_over_the_limit_is_refused_by_name() {
    image 'file d' 'at 0 u16 1024 1025 4 1 1 2 2' 'at 2099200 1 0 0 0 0x21 1 "/"' 'length 4198400'
    run 8 fslab check --json d
    has out '"verdict":"unchecked","error":"a cluster is larger than the limit of 1 MiB"'
}

run_tests
