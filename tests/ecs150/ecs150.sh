#!/bin/sh
# The FAT formats through their courses' own programs and libraries. Expected bytes are written out
# from the layouts.
# shellcheck source=tests/support/suite.sh
. "$ROOT/tests/support/suite.sh"

tab=$(printf '\t')

empty_ecs150() {
    image "file $1" 'length 32768' 'at 0 "ECS150FS" u16 8 2 3 5 u8 1' 'at 4096 u16 0xFFFF'
}

test_ecs150_make_add_and_remove() {
    run 0 fs_make.x d 0x5
    is out "Created virtual disk 'd' with '5' data blocks"
    empty_ecs150 wanted
    cmp wanted d
    run 1 fs_make.x d 8193
    is err 'main: data block count invalid, range is [1, 8192]'

    repeated 4097 x >longer
    printf hi >b
    run 0 test_fs.x add d longer
    is out "Wrote file 'longer' (4097/4097 bytes)"
    run 0 test_fs.x rm d longer
    run 0 test_fs.x add d b
    image 'edit wanted' 'at 4098 u16 0xFFFF' 'at 8192 "b" 0 "nger"' 'at 8208 u32 2 u16 1' \
        "at 16384 \"hi$(repeated 4095 x)\""
    cmp wanted d
    run 0 test_fs.x cat d b
    printf "Read file 'b' (2/2 bytes)\nContent of the file:\nhi" | cmp - out
    run 0 test_fs.x info d
    is out 'FS Info:' total_blk_count=8 fat_blk_count=1 rdir_blk=2 data_blk=3 data_blk_count=5 \
        fat_free_ratio=3/5 rdir_free_ratio=127/128
    no_journal
}

test_ecs150_scripts() {
    empty_ecs150 d
    lines MOUNT 'CREATE f' 'OPEN f' 'WRITE DATA hello' 'SEEK 1' 'READ 9 DATA ello' 'SEEK 0' \
        'READ 2 DATA hello' ignored 'READ 1' | tr ' ' '\t' >s
    run 1 test_fs.x script d s
    is out 'MOUNT successful.' 'CREATE successful.' 'OPEN successful.' 'Wrote 5 bytes to file.' \
        'SEEK successful.' 'Read 4 bytes from file. Compared 4 correct.' 'SEEK successful.' \
        'Read unexpected data! he read vs given hello'
    is err 'thread_fs_script: missing argument'
    no_journal
    run 0 test_fs.x stat d f
    is out "Size of file 'f' is 5 bytes"
}

test_ecs150_refuses_only_damaged_files() {
    empty_ecs150 d
    image 'edit d' 'at 4098 u16 1 0xFFFF' 'at 8192 "loop"' 'at 8208 u32 9 u16 1' 'at 8224 "short"' 'at 8240 u32 5000 u16 2'
    cp d before
    run 1 test_fs.x cat d loop
    is err 'thread_fs_cat: Cannot read file'
    run 1 test_fs.x rm d loop
    run 1 test_fs.x cat d short
    cmp before d
    run 0 test_fs.x rm d short
    image 'edit d' 'at 4096 0'
    run 1 test_fs.x ls d
    is err 'thread_fs_ls: Cannot mount diskname'
}

test_ecs150_library() {
    empty_ecs150 d
    run 0 ecs150_client
    is out 'FS Ls:' 'file: ../fifteen_ok, size: 16384, data_blk: 1'
    is err 'block_disk_count: no disk currently open' 'block_disk_open: invalid file diskname' \
        'block_read: block index out of bounds (8/8)' 'block_disk_open: disk already open'
    run 0 fslab check d
    no_journal
}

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

# says MESSAGE ARGUMENT...: myfs fails so, and leaves d as it was.
says() {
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
    says 'disk is not formatted' -list
    echo junk >d
    says 'not an EE442 disk' -list
    image 'file d' 'length 49152' 'at 0 u32 1 -1'
    says 'unsupported dialect: block-zero' -delete a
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

    says 'file not found' -read a copy
    says 'file is already hidden' -hide c
    says 'file is already visible' -unhide empty
    says 'invalid file name' -write big NULL
    says 'invalid file name' -rename empty "$(repeated 248 n)"
    says 'file already exists' -rename empty empty
    says 'myfs: absent: No such file or directory' -write absent x
    says 'myfs: d: Invalid argument' -read empty d
    says 'disk is full' -write d x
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
    says 'disk is damaged' -delete b
    says 'file is damaged' -read a copy
    run 0 myfs d -read b copy
}

test_myfs_fills_the_last_block_and_item() {
    empty_ee442 d
    i=0
    while [ "$i" -lt 127 ]; do ee442_item "$i" "f$i" 0 0 && i=$((i + 1)); done >items
    image 'edit d' "$(cat items)"
    repeated 2096640 z >all
    run 0 myfs d -write all all
    says 'file list is full' -duplicate f0 more
    run 0 myfs d -defragment
    run 0 myfs d -read all copy
    cmp all copy
}

test_an_ecs150_script_writes_host_files_and_cuts_long_lines() {
    fs_make.x d 9
    repeated 5000 x >large
    printf 'MOUNT\nCREATE\tf\nOPEN\tf\nWRITE\tFILE\tlarge\nWRITE\tDATA\t%s\nCLOSE\nUMOUNT\n' \
        "$(repeated 1100 y)" >s
    run 0 test_fs.x script d s
    is out 'MOUNT successful.' 'CREATE successful.' 'OPEN successful.' 'Wrote 5000 bytes to file.' \
        'Wrote 1012 bytes to file.' 'CLOSE successful.' 'UMOUNT successful.'
    repeated 1012 y >>large
    fslab cat d f | cmp - large
    printf 'MOUNT\nOPEN\tf\nWRITE\tFILE\tabsent\n' >s
    run 1 test_fs.x script d s
    is err 'open: No such file or directory'
}

test_an_ee442_disk_cut_to_the_length_of_a_cmput379_one_is_told_by_its_files() {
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
