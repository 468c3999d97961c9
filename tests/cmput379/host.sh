#!/bin/sh
# Tests the simulator when the operating system refuses something, or another program uses the image.
# shellcheck source=tests/support/suite.sh
. "$ROOT/tests/support/suite.sh"

one_file() {
    image "disk $1" 'marked 0-1' 'inode 0 "a" size 1 at 1' 'block 1 "text"'
}

# Starts `fs -` reading from descriptor 3, and waits until it has mounted d.
start_typing() {
    mkfifo typed
    fs - <typed >answers 2>errors &
    fs_pid=$!
    exec 3>typed
    lines 'M d' "$@" L >&3
    eventually grep -q '^\.\.' answers
}

stop_typing() {
    exec 3>&-
    status=0
    wait "$fs_pid" || status=$?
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

# The images are sparse, so the host runs out of room in the middle of a commit.
test_a_host_that_is_really_full() {
    if is_emulated; then skip "qemu-user gives SIGBUS a wrong address"; fi
    mkdir small
    mount -t tmpfs -o size=400k fslab small 2>/dev/null || skip "cannot mount a small tmpfs"
    trap 'umount small' EXIT
    repeated 60000 x >large
    for format in cmput379 ecs150 ee442 cs3620 cmps111; do
        fslab mkfs --format "$format" small/d
        fslab put small/d "$ROOT/examples/demo.txt" early
        dd if=/dev/zero of=small/spare bs=4096 count=6 2>/dev/null
        dd if=/dev/zero of=small/filler bs=4096 2>/dev/null || true
        for attempt in with-no-room with-a-little; do
            run 1 fslab put small/d large
            has err 'fslab: small/d: '
            has err 'No space left on device'
            run 0 fslab check small/d
            equal "$attempt $(fslab ls small/d)" "$attempt early"
            rm -f small/spare
        done
        rm small/filler
        run 0 fslab put small/d large
        rm small/d
    done

    create_fs small/d >/dev/null
    dd if=/dev/zero of=small/filler bs=4096 count=80 2>/dev/null
    awk 'BEGIN { print "M small/d\nC a 127\nB x"; for (i = 0; i < 127; i++) print "W a " i "\nL" }' >s
    run 1 fs s
    is err 'fs: small/d: No space left on device'
    equal "$(fslab cat small/d a | tr -c -d x | wc -c)" "$(grep -c KB out)"
    no_journal
}

test_two_writers_at_once_lose_nothing() {
    echo text >file
    is_plain_build || skip "a slow writer would make the other writer time out"
    for format in cmput379 ecs150 ee442 cs3620 cmps111; do
        fslab mkfs --force --format "$format" d
        for writer in a b; do
            for i in 0 1 2 3 4 5 6 7 8 9; do
                if fslab put d file "$writer$i"; then echo "$writer$i"; fi
            done >"done-$writer" &
        done
        wait
        run 0 fslab check d
        run 0 fslab ls d
        cat done-a done-b | diff - out
        has out 0
    done
}

test_output_that_cannot_be_written() {
    [ -w /dev/full ] || skip "no /dev/full"
    image 'disk d'
    lines 'M d' L >s
    if fs s >/dev/full 2>err; then fail "exit status 0"; fi
    is err 'fs: standard output: No space left on device'
}

test_closed_streams_do_not_reach_the_image() {
    [ -z "${MEMCHECK:-}" ] || skip "valgrind's log would take the closed descriptor"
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
    start_typing 'C a 127'
    : >d
    lines 'B x' 'W a 100' >&3
    stop_typing 1
    has errors 'fs: d: the file was cut short'
    equal "$(wc -c <d | tr -d ' ')" 0
}

test_an_image_restored_while_fs_waits_is_not_overwritten() {
    one_file backup
    for restore in cp mv; do
        image 'disk d'
        rm -f typed answers
        # After mv, fs must stop even if the bytes are the same: it would write to a deleted file.
        if [ "$restore" = mv ]; then cp d backup; fi
        cp backup restored
        start_typing
        "$restore" restored d
        lines 'C b 1' 'C c 1' >&3
        stop_typing 1
        is errors 'fs: d: another program changed or replaced it while it was mounted; mount it again'
        cmp backup d
    done
}

test_an_image_restored_while_fs_waits_can_be_mounted_again() {
    image 'disk d'
    start_typing
    one_file d
    lines 'M d' L >&3
    stop_typing 0
    has answers 'a       1 KB'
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
