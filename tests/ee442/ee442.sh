#!/bin/sh
# EE 442: myfs, and the bytes of an image. The expected bytes are worked out
# from the handout.
# shellcheck source=tests/support/suite.sh
. "$ROOT/tests/support/suite.sh"

tab=$(printf '\t')

# fails_with MESSAGE ARGUMENT...: expects myfs to fail with MESSAGE, and to leave the disk d unchanged.
fails_with() {
    message=$1
    shift
    cp d before
    run 1 myfs d "$@"
    is err "$message"
    cmp before d
}

ee442_item() {
    lines "at $((16384 + 256 * $1)) \"$2\"" "at $((16384 + 256 * $1 + 248)) u32 $3 $4"
}

empty_ee442() {
    image "file $1" 'length 2146304' 'at 0 u32 -1'
}

test_myfs_recognition_and_usage() {
    : >d
    fails_with 'disk is not formatted' -list
    echo junk >d
    fails_with 'not an EE442 disk' -list
    image 'file d' 'length 49152' 'at 0 u32 1 -1'
    fails_with 'unsupported dialect: block-zero' -delete a
    run 0 myfs d "$(printf '\342\200\223')format"
    empty_ee442 wanted
    cmp wanted d
    run 2 myfs d list
    run 2 myfs d -delete
    run 1 myfs absent -format
    is err 'myfs: absent: No such file or directory'
}

test_myfs_files() {
    empty_ee442 d
    repeated 513 x >big
    : >nothing
    run 0 myfs d -write big a
    run 0 myfs d -write nothing b
    run 0 myfs d -duplicate a c
    run 0 myfs d -delete a
    run 0 myfs d -rename b empty
    run 0 myfs d -hide c
    run 0 myfs d -list
    is out "file name${tab}file size" "empty${tab}0"
    run 0 myfs d -read .c copy
    cmp big copy
    empty_ee442 wanted
    image 'edit wanted' 'at 12 u32 -1 5 -1' "$(ee442_item 1 empty 3 0)" "$(ee442_item 2 .c 4 513)" \
        "at 49664 \"$(cat big)\"" "at 51200 \"$(cat big)\""
    fslab diff wanted d

    fails_with 'file not found' -read a copy
    fails_with 'file is already hidden' -hide c
    fails_with 'file is already visible' -unhide empty
    fails_with 'invalid file name' -write big NULL
    fails_with 'invalid file name' -rename empty "$(repeated 248 n)"
    fails_with 'file already exists' -rename empty empty
    fails_with 'myfs: absent: No such file or directory' -write absent x
    fails_with 'myfs: d: Invalid argument' -read empty d
    fails_with 'disk is full' -write d x
    run 0 myfs d -unhide c
    run 0 myfs d -read c copy
}

test_myfs_tables() {
    image 'file d' 'length 52224' 'at 0 u32 -1 0 -1 0x05000000 -1 -1' "$(ee442_item 0 NULL 0 0)" \
        "$(ee442_item 1 b 4 1)" "$(ee442_item 5 a 3 513)" "$(ee442_item 7 .c 2 1)" "$(ee442_item 8 none 0 0)" \
        'at 50176 "C"' 'at 50688 "A"' 'at 51200 "B"' 'at 51712 "a"'
    run 0 myfs d -printfat
    equal "$(sed -n 2p fat.txt | cut -f 7,8)" "0003${tab}0 x 00 00 00 05"
    equal "$(wc -l <fat.txt | tr -d ' ')" 1025
    run 0 myfs d -sortd
    is out "file name${tab}file size" "a${tab}513" "b${tab}1" "none${tab}0"
    run 0 myfs d -defragment
    run 0 myfs d -printfilelist
    sed -n '2,6p' filelist.txt | tr '\t' ' ' >rows
    is rows '000 "a" 1 513' '001 "b" 3 1' '002 ".c" 4 1' '003 "none" 5 0' '004 NULL 0 0'
    empty_ee442 wanted
    image 'edit wanted' 'at 4 u32 0x02000000 -1 -1 -1 -1' "$(ee442_item 0 a 1 513)" "$(ee442_item 1 b 3 1)" \
        "$(ee442_item 2 .c 4 1)" "$(ee442_item 3 none 5 0)" 'at 49664 "A"' 'at 50176 "a"' 'at 50688 "B"' 'at 51200 "C"'
    fslab diff wanted d

    image 'edit d' 'at 4 u32 -1'
    fails_with 'disk is damaged' -delete b
    fails_with 'file is damaged' -read a copy
    run 0 myfs d -read b copy
}

test_myfs_fills_the_last_block_and_item() {
    empty_ee442 d
    i=0
    while [ "$i" -lt 127 ]; do ee442_item "$i" "f$i" 0 0 && i=$((i + 1)); done >items
    image 'edit d' "$(cat items)"
    repeated 2096640 z >all
    run 0 myfs d -write all all
    fails_with 'file list is full' -duplicate f0 more
    run 0 myfs d -defragment
    run 0 myfs d -read all copy
    cmp all copy
}

test_an_ee442_disk_cut_to_the_length_of_a_cmput379_one_is_recognised_by_its_files() {
    fslab mkfs --format ee442 d
    dd if=d of=empty bs=1024 count=128 2>/dev/null
    echo text >file
    fslab put d file
    dd if=d of=filled bs=1024 count=128 2>/dev/null
    run 4 fslab check empty filled
    has out 'empty: cmput379, damaged'
    has out 'filled: ee442, clean'
}

run_tests
