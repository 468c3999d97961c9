#!/bin/sh
# Tests ./fs and ./create_fs: their options, the encodings of scripts, --explain, and the library.
# shellcheck source=tests/support/suite.sh
. "$ROOT/tests/support/suite.sh"

test_create_fs_replaces_any_file() {
    repeated 200000 x >disk0
    run 0 create_fs disk0
    is out 'Creating disk disk0' 'Disk disk0 is created.' 'Initializing disk0' \
        'Disk disk0 is initialized.' 'Done.'
    image 'file wanted' 'length 131072' 'at 0 0x80'
    cmp wanted disk0
    no_journal
}

test_create_fs_follows_a_link() {
    echo old >real
    ln -s real link
    run 0 create_fs link
    image 'disk wanted'
    cmp wanted real
}

test_create_fs_failures() {
    run 1 create_fs
    has err 'Error: invalid call.'
    has err 'create_fs <disk_name>'
    run 1 create_fs a b
    mkdir folder
    mkfifo pipe
    for name in absent/disk folder pipe; do
        run 1 create_fs "$name"
        equal "$(head -n 1 err)" "Error: cannot create $name."
        has err "create_fs: $name: "
        is out
    done
    has err 'not a regular file'
    [ -p pipe ]
}

test_create_fs_takes_no_option_for_a_name() {
    for option in --help -h --version; do
        run 0 create_fs "$option"
        has out create_fs
        [ ! -e "./$option" ] || fail "it made a disk called $option"
    done
}

test_usage() {
    run 0 fs --help
    has out 'Usage: fs [options] command_file'
    run 0 fs --version
    has out 'fs (fslab) '
    run 2 fs
    run 2 fs a b
    run 2 fs --frob a
    has err "'--frob'"
    run 2 fs a --edition
    has err 'needs a value'
    run 2 fs --edition 2020 a
    has err "no edition '2020'"
    run 2 env FS_EDITION=new fs a
    run 1 fs absent
    is err 'fs: absent: No such file or directory'
    run 1 fs .
    is err 'fs: .: Is a directory'
}

test_the_option_overrules_the_environment() {
    echo 'E a 1' >-s
    run 0 env FS_EDITION=2025 fs ./-s
    is err 'Command Error: ./-s, 1'
    run 0 env FS_EDITION=2025 fs --edition=2024 -- -s
    is err 'Error: No file system is mounted'
}

test_stdout_and_stderr_keep_their_order() {
    image 'disk d'
    lines 'M d' X L 'D a' L | fs - >both 2>&1
    is both 'Command Error: -, 2' '.       2' '..      2' \
        'Error: File or directory a does not exist' '.       2' '..      2'
}

# Each caller passes the same script in another encoding. The script has a blank line, a bad line,
# and a character that takes two UTF-16 units.
try_encoding() {
    image 'disk d'
    # shellcheck disable=SC2059 # the format is the script
    printf "$1" >s
    run 0 fs s
    is err 'Command Error: s, 4'
    image 'disk wanted' 'marked 0-1' 'inode 0 "a" size 1 at 1' 'block 1 "\xf0\x9f\x98\x80"'
    cmp wanted d
}

test_line_ends_and_byte_order_marks() {
    smile='\360\237\230\200'
    try_encoding "M d\r\nC a 1\r\n\r\nX\r\nB $smile\r\nW a 0\r\n"
    try_encoding "M d\rC a 1\r\rX\rB $smile\rW a 0"
    try_encoding "\357\273\277M d\nC a 1\r\n\nX\rB $smile\nW a 0\n"
}

test_utf16() {
    body='M\0 \0d\0\r\0\n\0C\0 \0a\0 \0\061\0\r\0\n\0\r\0\n\0X\0\n\0B\0 \0'
    tail='\n\0W\0 \0a\0 \0\060'
    try_encoding "\377\376$body\075\330\0\336$tail\0"
    try_encoding "\376\377\0${body%??}\330\075\336\0\0$tail"
}

test_the_buffer_takes_1024_bytes() {
    image 'disk d'
    lines 'M d' 'C a 1' "B $(repeated 1024 x)" "B $(repeated 1025 y)" 'W a 0' >s
    run 0 fs s
    is err 'Command Error: s, 4'
    image 'disk wanted' 'marked 0-1' 'inode 0 "a" size 1 at 1' "block 1 \"$(repeated 1024 x)\""
    cmp wanted d
}

test_long_padding_is_still_valid() {
    image 'disk d'
    lines 'M d' "C$(repeated 200000 ' ')a $(repeated 200000 0)2" L >s
    run 0 fs s
    is err
    has out 'a       2 KB'
}

test_a_huge_line_takes_no_memory() {
    image 'disk d'
    megabytes=2
    if is_plain_build; then megabytes=200; fi
    {
        printf 'M d\nB '
        dd if=/dev/zero bs=1048576 count="$megabytes" 2>/dev/null
        printf '\nL\n'
    } | (
        # shellcheck disable=SC3045 # if the shell has no ulimit -v, the test runs without a limit
        if is_plain_build; then ulimit -v 100000 2>/dev/null || true; fi
        run 0 fs -
    )
    is err 'Command Error: -, 2'
    is out '.       2' '..      2'
}

test_output_and_changes_come_before_the_next_line() {
    image 'disk d' 'disk wanted' 'marked 0-2' 'inode 0 "a" size 2 at 1'
    mkfifo typed
    fs - <typed >answers &
    exec 3>typed
    printf 'M d\nC a 2\nL\r' >&3
    eventually grep -q 'a       2 KB' answers
    cmp wanted d
    exec 3>&-
    wait $!
    no_journal
}

test_many_disks_in_turn() {
    for name in a b c d e f; do image "disk $name"; done
    for round in 1 2; do
        for name in a b c d e f; do lines "M $name" "C f$round 1"; done
    done >s
    run 0 fs s
    image 'disk wanted' 'marked 0-2' 'inode 0 "f1" size 1 at 1' 'inode 1 "f2" size 1 at 2'
    for name in a b c d e f; do cmp wanted "$name"; done
    no_journal
}

test_failed_mounts_do_not_close_the_mounted_disk() {
    image 'disk good'
    for name in a b c d e f; do image "disk $name" 'marked 0 1'; done
    lines 'M good' 'M a' 'M b' 'M c' 'M d' 'M e' 'M f' 'C x 1' L >s
    run 0 fs s
    has out 'x       1 KB'
}

test_explain() {
    image 'disk d' 'disk bad' 'marked 0 4' 'inode 3 "f" size 2 at 4'
    lines L 'M bad' 'M d' 'C sixsix 1' 'C a x' 'E a 0' 'C a' 'C a 120' 'C b 9' 'W a 120' 'Y a' 'D b' >s
    run 0 fs --explain s
    grep why: err >reasons
    # shellcheck disable=SC2016 # the backquotes are text
    is reasons '  why: no M command has succeeded yet' \
        '  why: inode 3 `f` holds block 5, marked free in the free-space list. Every block of a file is marked in use. [block-marked-free]' \
        '  why: the name has 6 bytes, but the limit is 5' \
        '  why: the size is not a decimal number from 0 to 127' \
        '  why: the new size is outside the range from 1 to 127' \
        '  why: too few arguments; the form is: C <name> <size>' \
        '  why: the file needs 9 free blocks in a row; the longest free run is 7, and the total free is 7' \
        '  why: `a` has size 120, and its blocks are numbered from 0' \
        '  why: `a` in / is a file (inode 0)' \
        '  why: the working directory, /, has no entry `b`'
}

# Files of 30 blocks, with 20 free between them and 47 after. --explain must suggest O
# exactly when the command succeeds after O.
test_explain_suggests_o_only_where_it_helps() {
    for command in 'C c 67' 'C c 68' 'E a 67' 'E a 68' 'E a 97' 'E b 98'; do
        image 'disk d' 'marked 0-30 51-80' 'inode 0 "a" size 30 at 1' 'inode 1 "b" size 30 at 51'
        lines 'M d' "$command" O "$command" | run 0 fs --explain -
        equal "$command: $(grep -c 'O would make room' err)" "$command: $((2 - $(grep -c Error err)))"
    done
    # The last file can use its own blocks too.
    image 'disk d' 'marked 0 11-40 51-80' 'inode 0 "a" size 30 at 11' 'inode 1 "b" size 30 at 51'
    lines 'M d' 'E b 97' O 'E b 97' | run 0 fs --explain -
    equal "$(grep -c 'O would make room' err) $(grep -c Error err)" '1 1'
}

test_explain_suggests_create_fs_only_where_it_helps() {
    mkdir folder
    lines 'M absent' 'M folder' 'M absent/d' | run 0 fs --explain -
    grep create_fs err >advice
    is advice '  why: absent: No such file or directory; create_fs makes a disk'
}

test_explain_adds_one_line_to_every_error() {
    for name in not-mounted command-errors refusals resize checks full-table; do
        disks=$ROOT/tests/inputs/$name.disks
        if [ -f "$disks" ]; then imagetext <"$disks"; else image 'disk disk0'; fi
        run 0 fs --explain "$ROOT/tests/inputs/$name.txt"
        awk '/^  why: ./ != (NR % 2 == 0) { exit 1 } END { if (NR == 0 || NR % 2) exit 1 }' err
    done
}

test_library() {
    image 'disk d'
    cmput379_client >both 2>&1
    is both 'first' 'Error: No file system is mounted' \
        'Error: Invalid argument to fs_mount' 'Error: Invalid argument to fs_create' \
        'Error: Invalid argument to fs_delete' 'Error: Invalid argument to fs_buff' \
        'Error: Cannot allocate -1 on d' 'Error: Cannot allocate 300 on d' \
        'Error: fiver does not have block -1' 'Error: fiver does not have block 500' \
        'Error: File fiver cannot expand to size 0' 'Error: File fiver cannot expand to size 257' \
        '.       2' '..      4' 'inode 1 is fiver, 3 blocks from 1'
    image 'disk wanted' 'marked 0-3' 'inode 1 "fiver" size 3 at 1' 'inode 2 "dir" dir' \
        'block 1 "a\x00b"' 'block 3 "a\x00b"'
    cmp wanted d
    no_journal
}

test_each_function_of_the_library_prints_at_once() {
    cmput379_client order >both 2>&1
    equal "$(cut -c 1 both | tr -d '\n')" E-E-E-E-E-E-E-E-E-E-
}

run_tests
