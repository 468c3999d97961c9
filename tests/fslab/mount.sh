#!/bin/sh
# Real mounts. Where this machine cannot make one, they are skipped.
# shellcheck source=tests/support/suite.sh
. "$ROOT/tests/support/suite.sh"

detach() {
    umount "$@" mnt 2>/dev/null || fusermount3 -u ${1:+-z} mnt 2>/dev/null
}

is_mounted() {
    grep -q " $(pwd -P)/mnt fuse" /proc/self/mounts
}

prepare() {
    [ -z "$obstacle" ] || skip "$obstacle"
    trap 'detach -l || true' EXIT
    mkdir -p mnt
}

# serve COMMAND...: starts a server in the foreground mode, and waits for its mount.
serve() {
    prepare
    "$@" 2>server.err &
    server=$!
    eventually is_mounted
}

start() {
    fslab mkfs --force --format "$@" d
    serve fslab mount -f d mnt
}

# Unmounts, and expects a clean end and a clean image.
finish() {
    detach
    wait "$server"
    no_journal
    run 0 fslab check d
}

mkdir probe probe/mnt
obstacle=$(cd probe && fs_init d 12288 && fslab mount d mnt 2>&1 && detach)
rm -rf probe

random_calls() {
    start "$1"
    mkdir plain
    folder_workout random mnt plain 1 "$2"
    diff -r plain mnt
    finish
    fslab get -r d / back
    diff -r plain back
}

open_files_and_listing() {
    start "$1"
    folder_workout open-files mnt
    folder_workout listing mnt "$2"
    equal "$(ls -A mnt)" ""
    finish
}

removed_nodes() {
    start "$1" --size "$2"
    folder_workout removed mnt
    folder_workout replace mnt 200
    folder_workout refill mnt 5
    finish
}

old_bytes_never_show() {
    start "$1" --size "$2"
    if dd if=/dev/urandom of=mnt/all bs=4096 2>err; then fail "the disk never filled"; fi
    has err 'No space left on device'
    full=$(wc -c <mnt/all)
    echo tail >mnt/all
    is mnt/all tail
    dd if=/dev/null of=mnt/all bs=1 seek=5000 2>/dev/null
    printf x | dd of=mnt/all bs=1 seek=9000 2>/dev/null
    cp mnt/all copy
    equal "$(tr -d '\000' <copy)" "$(lines tail x)"
    rm mnt/all
    dd if=/dev/zero of=mnt/again bs=4096 2>/dev/null || true
    equal "$(wc -c <mnt/again)" "$full"
    rm mnt/again
    finish
}

# A kill leaves all that was acknowledged, and at worst the blocks of a file that was unlinked.
killed() {
    start "$1"
    exec 3>mnt/unlinked
    echo text >&3
    rm mnt/unlinked
    folder_workout append mnt/log >acknowledged &
    eventually test -s acknowledged
    kill -9 "$server"
    wait || true
    exec 3>&-
    detach -l
    run 4 fslab check d
    equal "$(grep '^damage' out | grep -c -v lost-blocks)" 0
    fslab cat d log | dd bs=700 count="$(wc -l <acknowledged)" iflag=fullblock 2>/dev/null | cmp acknowledged -
}

for setup in ecs150:no:128:200K ee442:no:128:2146304 cs3620:yes:1500:200K cmps111:yes:1500:200K; do
    IFS=: read -r format directories files size <<END
$setup
END
    attempt "random_calls_on_$format" random_calls "$format" "$directories"
    attempt "open_files_and_listing_on_$format" open_files_and_listing "$format" "$files"
    attempt "removed_nodes_on_$format" removed_nodes "$format" "$size"
    attempt "old_bytes_never_show_on_$format" old_bytes_never_show "$format" "$size"
    attempt "a_kill_on_$format" killed "$format"
done

test_the_handouts_steps() {
    prepare
    image 'file myDisk' 'length 1000000'
    run 0 file_system mnt -s
    mkdir mnt/foo mnt/foo/sub
    echo 'Some string' >mnt/bar
    echo old >mnt/foo/bar
    mv mnt/bar mnt/foo
    is mnt/foo/bar 'Some string'
    equal "$(ls mnt)" foo
    if rmdir mnt/foo 2>/dev/null; then fail "removed a directory with entries"; fi
    rmdir mnt/foo/sub
    if touch "mnt/$(repeated 24 n)" 2>err; then fail "made a long name"; fi
    has err 'File name too long'
    if ln -s foo mnt/link 2>err; then fail "made a link"; fi
    has err 'Operation not permitted'
    detach
    run 0 fslab rm myDisk foo/bar
    run 0 fslab check myDisk
}

test_everyday_tools() {
    start cmps111
    mkdir -p tree/src
    echo 'int main(void) { return 0; }' >tree/src/main.c
    touch -t 200102030405 tree/src/main.c
    cp -a tree mnt/copy
    equal "$(find mnt -type f ! -newer tree/src/main.c)" mnt/copy/src/main.c
    tar -cf - tree | (cd mnt && tar -xf -)
    diff -r mnt/copy mnt/tree
    chown "$(id -u)" mnt/copy
    (cd mnt/copy/src && cc -o main main.c && [ -s main ])
    echo saved >mnt/.main.swp
    mv mnt/.main.swp mnt/tree/src/main.c
    is mnt/tree/src/main.c saved
    rm -r mnt/copy mnt/tree
    equal "$(df -Pk mnt | awk 'NR == 2 { print $3 }')" 4
    finish
}

test_signals_unmount_cleanly() {
    for signal in INT TERM; do
        start cmps111
        exec 3>mnt/unlinked
        rm mnt/unlinked
        kill -s "$signal" "$server"
        wait "$server"
        exec 3>&-
        if is_mounted; then fail "still mounted"; fi
        no_journal
        run 0 fslab check d
    done
}

# on_both_routes FUNCTION: with the default way to mount, and then through fusermount3.
on_both_routes() {
    prepare
    fs_init d 40000
    "$1"
    if command -v fusermount3 >/dev/null; then
        export FSLAB_FUSERMOUNT=fusermount3
        "$1"
    fi
}

is_unmounted() {
    ! is_mounted
}

# Writes through a mount whose server is in the background, and waits for it to unlock the image.
use_and_detach() {
    echo "$1" >mnt/a
    detach
    eventually fslab mkdir d ended 2>/dev/null
    fslab rm -r d ended
    equal "$(fslab cat d a)" "$1"
}

inherited_signals() {
    for how in blocking ignoring; do
        for signal in INT TERM; do
            serve launch "$how" fslab mount -f d mnt
            kill -s "$signal" "$server"
            eventually is_unmounted
            wait "$server"
        done
        run 0 launch "$how" file_system --disk d mnt
        use_and_detach "$how"
    done
}

test_any_inherited_signal_state() {
    on_both_routes inherited_signals
}

test_a_hangup_unmounts_except_under_nohup() {
    prepare
    fs_init d 20000
    serve launch ignoring fslab mount -f d mnt
    kill -s HUP "$server"
    echo alive >mnt/a
    finish
    # The tests themselves may be running under nohup.
    if sh -c 'kill -s HUP $$' 2>/dev/null; then return; fi
    serve launch blocking fslab mount -f d mnt
    kill -s HUP "$server"
    eventually is_unmounted
    wait "$server"
}

closed_descriptors() {
    for closing in '<&-' '>&-' '2>&-' '<&- >&- 2>&-'; do
        sh -c "fslab mount d mnt $closing"
        use_and_detach "$closing"
    done
    serve sh -c 'exec file_system -f --disk d mnt <&- >&- 2>&-'
    echo text >mnt/a
    finish
}

test_closed_standard_descriptors() {
    [ -z "${MEMCHECK:-}" ] || skip "valgrind needs the standard descriptors"
    on_both_routes closed_descriptors
}

test_through_fusermount3() {
    command -v fusermount3 >/dev/null || skip "no fusermount3"
    fs_init d 20000
    serve env FSLAB_FUSERMOUNT=fusermount3 file_system -d --disk d mnt
    echo hello >mnt/a
    kill "$server"
    wait "$server"
    if is_mounted; then fail "still mounted"; fi
    # shellcheck disable=SC2016 # the backquotes are text
    has server.err 'CREATE (35) node 1 `a`: ok'
    equal "$(fslab cat d a)" hello
    run 1 env FSLAB_FUSERMOUNT=absent fslab mount d mnt
    has err 'the package fuse3'
}

test_cmput379_is_read_only_and_keeps_writers_out() {
    image 'disk d' 'marked 0-1' 'inode 0 "a/b" size 1 at 1' 'block 1 "text"'
    serve fslab mount -f -o ro d mnt
    equal "$(tr -d '\000' <mnt/a_b~1)" text
    if touch mnt/x 2>err; then fail "wrote"; fi
    has err 'Read-only file system'
    run 1 fslab mkdir d x
    has err 'd: another program is writing to it or has it mounted'
    finish
}

test_a_damaged_image_mounts_read_only() {
    prepare
    mkdir tree
    repeated 5000 a >tree/a
    fslab mkfs --format cmps111 --size 40K --from tree d
    image 'edit d' 'at 4108 u32 -2'
    cp d before
    run 0 fslab mount d mnt
    has err 'd: warning: damaged, so it is mounted read-only'
    run 1 cat mnt/a
    has err 'Input/output error'
    equal "$(wc -c <out)" 4096
    run 1 rm mnt/a
    detach
    cmp before d
}

test_refusals() {
    mkdir mnt
    echo junk >myDisk
    run 1 file_system mnt
    is err 'file_system: ./myDisk: not a CMPS111 disk'
    image 'file d' 'length 20000' 'at 0 u32 0xFADEDBEE'
    run 1 file_system --disk d mnt
    is err 'file_system: d: bad superblock'
    run 1 file_system absent
    is err 'file_system: absent: No such file or directory'
    run 1 file_system .
    has err 'the image is inside this folder'
    run 2 file_system
    run 2 file_system mnt -o frob
}

run_tests
