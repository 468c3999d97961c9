#!/bin/sh
# The journal and the lock on real files: kills, restored images, other users, forks and odd hosts.
# shellcheck source=tests/support/suite.sh
. "$ROOT/tests/support/suite.sh"

FORMATS='cmput379 ecs150 ee442 cs3620 cmps111'

# each_kill CHECK COMMAND...: on a fresh copy of `before`, kills the command at its first write, then
# at its second, and so on. After each kill it calls CHECK.
each_kill() {
    is_plain_build || skip "this starts too many programs for a slow build"
    check=$1
    shift
    write=0
    while write=$((write + 1)) && [ "$write" -lt 99 ]; do
        rm -f d.fslab-*
        cp before d
        if SPY_KILL=$write "$@" 2>/dev/null; then break; fi
        "$check"
    done
    if [ "$write" -lt 3 ] || [ "$write" -eq 99 ]; then fail "$*: $write writes"; fi
}

two_files() {
    image 'disk before' 'marked 0-4' 'inode 0 "notes" size 3 at 1' 'inode 1 "keep" size 1 at 4'
}

# Leaves d in the middle of deleting a file, and in `after` what the journal will make of it.
interrupt_a_delete() {
    two_files
    image 'edit before' 'block 1 "text"' 'disk after' 'marked 0 4' 'inode 1 "keep" size 1 at 4'
    cp before d
    lines 'M d' 'D notes' >s
    if SPY_KILL=6 spied_fs s; then fail "it was not killed"; fi
    if cmp -s before d || cmp -s after d; then fail "the kill missed the commit"; fi
}

restored_copy_is_untouched() {
    cp backup d
    run 0 fslab diff backup d
    run 0 fslab repair d
    cmp backup d
    no_journal
}

# Half of this delete is exactly the backup: the data is zero, and the superblock is still the old one.
test_a_backup_restored_after_a_kill_is_not_changed() {
    two_files
    cp before backup
    lines 'M d' 'B hello' 'W notes 0' 'D notes' >s
    each_kill restored_copy_is_untouched spied_fs s
    each_kill restored_copy_is_untouched spied_fs --sync s
}

is_before_or_after() {
    fslab diff before d >out || run 0 fslab diff after d
    fslab check d >out
    run 0 fslab repair d
    cmp -s before d || cmp after d
    no_journal
}

test_every_format_is_whole_after_a_kill_at_each_write() {
    echo text >file
    for format in $FORMATS; do
        fslab mkfs --force --format "$format" before
        fslab put before file a
        cp before after
        export SOURCE_DATE_EPOCH=1000000000
        fslab rm after a
        each_kill is_before_or_after spied_fslab rm d a
    done
}

is_whole_or_damaged_without_its_journal() {
    rm -f d.fslab-journal
    cmp -s before d || cmp -s after d || run 4 fslab check d
}

test_an_image_that_loses_its_journal_shows_it() {
    interrupt_a_delete
    each_kill is_whole_or_damaged_without_its_journal spied_fs s
}

test_another_programs_change_is_not_undone() {
    interrupt_a_delete
    image 'edit d' 'block 1 "written since"'
    cp d changed
    echo 'M d' | run 0 fs -
    cmp changed d
}

test_a_commit_of_one_page_is_one_write() {
    image 'disk d'
    lines 'M d' 'C a 1' 'B text' 'W a 0' >s
    SPY_LOG=log run 0 spied_fs s
    grep -v journal log >calls
    is calls 'pwrite d' 'pwrite d'
}

test_sync_orders_the_journal_the_token_and_the_pages() {
    image 'disk d'
    lines 'M d' 'C a 1' >s
    SPY_LOG=log run 0 spied_fs --sync s
    is log 'fsync .' 'pwrite d.fslab-journal' 'pwrite d.fslab-journal' 'fsync d.fslab-journal' \
        'pwrite d' 'fsync d' 'pwrite d' 'fsync d' 'pwrite d' 'fsync d'

    rm log
    SPY_LOG=log run 0 spied_fslab mkfs --sync --format ecs150 new
    tail -n 2 log >calls
    is calls 'fsync new.fslab-new' 'fsync .'

    # A file's data is safe before the journal that claims its blocks.
    rm log
    SPY_LOG=log run 0 spied_fslab put --sync new s
    grep fsync log | grep -v -x 'fsync \.' | head -n 2 >calls
    is calls 'fsync new' 'fsync new.fslab-journal'
}

test_recovery_is_synced_before_the_journal_goes() {
    interrupt_a_delete
    echo 'M d' | SPY_LOG=log run 0 spied_fs -
    uniq log >calls
    is calls 'fsync d' 'pwrite d' 'fsync d' 'pwrite d' 'fsync d'
    cmp after d

    cp before d
    if SPY_KILL=4 spied_fs s; then fail "it was not killed"; fi
    echo 'M d' | SPY_LOG=log2 run 0 spied_fs -
    is log2 'fsync d'
}

busy_script() {
    awk 'BEGIN { print "M d"; for (i = 0; i < 100; i++) print "C a 1\nD a" }'
}

test_only_a_busy_image_without_sync_is_mapped() {
    image 'disk d'
    busy_script >s
    SPY_LOG=plain run 0 spied_fs s
    has plain 'mmap d'
    lacks plain sync
    SPY_LOG=synced run 0 spied_fs --sync s
    lacks synced mmap
    equal "$(grep -c 'fsync d$' synced)" 600
}

test_mapped_writes_are_flushed_and_dated_when_fs_waits() {
    image 'disk d'
    mkfifo typed
    SPY_LOG=log spied_fs - <typed >answers &
    exec 3>typed
    { busy_script && echo L; } >burst
    cat burst >&3
    eventually grep -q '^\.\.' answers
    has log msync
    touch -t 200001010000 d
    touch -t 200101010000 later
    echo 'C late 5' >&3
    exec 3>&-
    wait $!
    equal "$(find d -newer later)" d
}

test_sync_warns_where_it_can_have_no_journal() {
    need_unprivileged
    mkdir locked
    image 'disk locked/d' 'disk d'
    chmod 555 locked
    lines 'M locked/d' 'C a 1' 'M d' 'C a 1' >s
    warning='warning: no journal can be made beside it, so even with --sync a crash may damage it'
    run 0 unprivileged fs --sync s
    is err "fs: locked/d: $warning"
    cmp d locked/d
    run 0 unprivileged fslab rm --sync locked/d a
    is err "fslab: locked/d: $warning"
    run 0 unprivileged fslab mkdir locked/d a
    is err
    no_journal
}

test_a_journal_is_as_public_as_its_image() {
    umask 077
    image 'disk d'
    chmod 664 d
    if [ "$(id -u)" -eq 0 ]; then chown 1234:1234 d; fi
    lines 'M d' 'C a 1' >s
    if SPY_KILL=1 spied_fs s; then fail "it was not killed"; fi
    # shellcheck disable=SC2012 # there is no POSIX stat
    equal "$(ls -n d d.fslab-journal | awk '{ print $1, $3, $4 }' | uniq | wc -l | tr -d ' ')" 1
}

need_another_user() {
    [ "$(id -u)" -eq 0 ] || skip "only root can make another user's file"
    ordinary true 2>/dev/null || skip "running as root, without a working setpriv"
}

# Root, with no more rights than any owner of its files has.
ordinary() {
    setpriv --bounding-set -dac_override,-dac_read_search,-fowner,-chown --inh-caps -all "$@"
}

test_an_unreadable_journal_is_named() {
    need_another_user
    interrupt_a_delete
    chown 1234 d.fslab-journal
    chmod 600 d.fslab-journal
    cp d interrupted
    run 1 ordinary fs s
    has err 'fs: d: another user left'
    has err '/d.fslab-journal)'
    run 8 ordinary fslab check d
    has err '/d.fslab-journal)'
    cmp interrupted d
}

test_another_users_journal_need_not_be_writable() {
    need_another_user
    interrupt_a_delete
    chown 1234 d.fslab-journal
    echo 'M d' | run 0 ordinary fs -
    cmp after d
    no_journal
}

test_another_users_journal_in_a_sticky_folder() {
    need_another_user
    interrupt_a_delete
    chown 1234:1234 . d.fslab-journal
    chmod 1777 .
    cp d interrupted
    # That user could not have written the image, so the journal may not either.
    run 1 ordinary fs s
    has err 'another user left'
    cmp interrupted d

    # Now that user could. The journal cannot be removed, and at first not reused either.
    chmod 666 d
    lines 'M d' 'D keep' >s
    run 1 ordinary fs s
    has err '/d.fslab-journal)'
    cmp after d
    chmod 666 d.fslab-journal
    SPY_LOG=log run 0 ordinary spied_fs s
    has log 'pwrite d.fslab-journal'
    image 'disk empty'
    cmp empty d
}

test_a_link_in_the_journals_place_is_not_written_through() {
    image 'disk d'
    echo precious >other
    ln -s other d.fslab-journal
    lines 'M d' 'C a 1' | run 0 fs -
    is other precious
}

test_a_library_user_may_fork() {
    for format in cmput379 ecs150 cs3620; do
        fslab mkfs --force --format "$format" d
        "${format}_client" fork 2>&1 | cat >out
        is out 'the child has ended'
        run 0 fslab check d
        no_journal
    done
}

test_hosts_without_some_locks() {
    is_plain_build || skip "the lock's holder would start too late"
    image 'disk d'
    mkfifo typed
    export SPY_HOST=no-ofd-locks
    spied_fs - <typed >answers &
    exec 3>typed
    lines 'M d' 'C a 1' L >&3
    eventually grep -q KB answers
    run 1 spied_fslab rm d a
    has err 'another program is writing'
    exec 3>&-
    wait $!
    SPY_HOST='no-ofd-locks no-flock' run 0 spied_fslab rm d a
}

test_hosts_that_refuse_a_rename() {
    mkdir tree large
    echo text >tree/a
    repeated 200000 x >large/a
    fslab mkfs --format cmput379 --from tree wanted
    for host in keeps-open-files no-rename; do
        export SPY_HOST=$host
        run 0 spied_fslab mkfs --format ecs150 "$host"
        run 0 spied_fslab mkfs --force --format cmput379 --from tree "$host"
        cmp wanted "$host"
        run 1 spied_fslab mkfs --force --format cmput379 --from large "$host"
        cmp wanted "$host"
        run 0 spied_fslab rm "$host" a
        no_journal
    done
}

test_a_copy_leaves_out_runs_of_zeros() {
    SPY_LOG=log SPY_HOST=no-rename run 0 spied_fslab mkfs --format cmps111 --size 4M d
    equal "$(grep -c 'pwrite d$' log)" 1
}

test_a_failed_mkfs_in_a_read_only_folder_keeps_the_old_image() {
    need_unprivileged
    mkdir locked large
    repeated 200000 x >large/a
    two_files
    cp before locked/d
    chmod 555 locked
    run 1 unprivileged fslab mkfs --force --format cmput379 --from large locked/d
    cmp before locked/d
}

run_tests
