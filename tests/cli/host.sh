#!/bin/sh
# The simulator on a host that gets in its way.
# shellcheck source=tests/support/suite.sh
. "$ROOT/tests/support/suite.sh"

one_file() {
    image "disk $1" 'marked 0-1' 'inode 0 "a" size 1 at 1' 'block 1 "text"'
}

# Starts `fs -` reading from descriptor 3, and waits until it has mounted d.
start_typing() {
    mkfifo typed
    fs - <typed >answers 2>complaints &
    typist=$!
    exec 3>typed
    lines 'M d' "$@" L >&3
    eventually grep -q '^\.\.' answers
}

stop_typing() {
    exec 3>&-
    status=0
    wait "$typist" || status=$?
    equal "$status" "$1"
}

test_a_read_only_image_mounts_lists_and_reads() {
    need_unprivileged
    one_file d
    image 'disk copy'
    cp d before
    chmod 444 d
    lines 'M d' L 'R a 0' O 'M copy' 'C a 1' 'W a 0' >s
    run 0 unprivileged fs s
    cmp before copy

    lines 'M d' 'D a' L >s
    run 1 unprivileged fs s
    is err 'fs: d: Permission denied'
    has out 'a       1 KB'
    cmp before d
}

test_a_read_only_folder_needs_no_journal() {
    need_unprivileged
    mkdir locked
    image 'disk locked/d'
    chmod 555 locked
    lines 'M locked/d' 'C a 1' 'B text' 'W a 0' >s
    run 0 unprivileged fs s
    one_file wanted
    cmp wanted locked/d
    run 0 unprivileged create_fs locked/d
    image 'disk wanted'
    cmp wanted locked/d
}

test_an_unreadable_image_stops_the_script() {
    need_unprivileged
    image 'disk d' 'disk secret' 'disk wanted'
    chmod 000 secret
    lines 'M d' 'M secret' 'C a 1' >s
    run 1 unprivileged fs s
    is err 'fs: secret: Permission denied'
    cmp wanted d
}

test_a_refused_write_loses_no_finished_command() {
    image 'disk d'
    lines 'M d' 'C a 127' 'B text' 'W a 0' 'W a 126' 'D a' >s
    (ulimit -f 64 && run 1 fs s)
    is err 'fs: d: File too large'
    image 'disk wanted' 'marked 0-127' 'inode 0 "a" size 127 at 1' 'block 1 "text"'
    cmp wanted d
    no_journal
}

test_output_that_cannot_be_written() {
    [ -w /dev/full ] || skip "no /dev/full"
    image 'disk d'
    lines 'M d' L >s
    if fs s >/dev/full 2>err; then fail "exit status 0"; fi
    is err 'fs: standard output: No space left on device'
}

test_closed_streams_do_not_reach_the_image() {
    image 'disk d' 'disk wanted'
    lines 'M d' L X | fs - >&- 2>&- || true
    cmp wanted d
}

test_a_closed_pipe_leaves_no_journal() {
    image 'disk d'
    awk 'BEGIN { print "M d"; for (i = 0; i < 20000; i++) print "C a 1\nL\nD a" }' >s
    fs s | head -n 1 >out
    is out '.       3'
    no_journal
}

test_a_second_writer_is_refused_by_name() {
    one_file d
    ln d alias
    start_typing
    lines 'M alias' 'D a' >s
    run 1 fs s
    has err 'fs: alias: another program is writing to it'
    run 1 create_fs d
    stop_typing 0
    one_file wanted
    cmp wanted d
}

test_a_second_writer_waits_its_turn() {
    image 'disk d'
    start_typing 'C a 1'
    lines 'M d' 'B text' 'W a 0' >s
    fs s 3>&- &
    stop_typing 0
    wait $!
    one_file wanted
    cmp wanted d
}

test_an_image_that_shrinks_gives_a_message() {
    image 'disk d'
    start_typing 'C a 127' "$(awk 'BEGIN { for (i = 0; i < 100; i++) print "R a 0" }')"
    : >d
    lines 'B x' 'W a 100' >&3
    stop_typing 1
    has complaints 'fs: d: the file was cut short'
    equal "$(wc -c <d | tr -d ' ')" 0
}

test_sync_gives_the_same_image() {
    image 'disk d'
    lines 'M d' 'C b 2' 'C a 1' 'B text' 'W a 0' 'D b' O 'D a' 'C a 1' 'W a 0' >s
    run 0 fs --sync s
    one_file wanted
    cmp wanted d
    no_journal
}

run_tests
