#!/bin/sh
# ECS 150: fs_make.x, test_fs.x and the library, and the bytes of an image. The expected bytes are worked out
# from the handout.
# shellcheck source=tests/support/suite.sh
. "$ROOT/tests/support/suite.sh"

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

run_tests
