# shellcheck shell=sh
# A cmps111 mount beside fuse2fs on ext2. Every run has a mount of its own, so that reads reach the
# server.

detach() {
    umount mnt 2>/dev/null || fusermount3 -u mnt 2>/dev/null
}

# on ours|theirs new|old COMMAND...
on() {
    if [ "$1" = ours ]; then
        [ "$2" = old ] || fslab mkfs --force --format cmps111 --size 256M ours
        fslab mount -f ours mnt &
    else
        [ "$2" = old ] || { rm -f theirs && mke2fs -q -F -t ext2 -b 4096 theirs 256M >/dev/null; }
        fuse2fs -f -o fakeroot theirs mnt >/dev/null &
    fi
    until grep -q " $(pwd -P)/mnt fuse" /proc/self/mounts; do kill -0 $! && sleep 0.05; done
    shift 2
    timed "$@"
    detach
    wait
}

mkdir mnt
fs_init ours 12288
if ! command -v fuse2fs >/dev/null || ! fslab mount ours mnt; then
    echo "mounts: skipped, since they need fuse2fs and the right to mount"
    exit 0
fi
detach
trap 'detach || true' EXIT

dd if=/dev/urandom of=large bs=1048576 count=200 2>/dev/null
compare 'mount, 5,000 files made and removed / fuse2fs' 0.5 3 \
    'on ours new many_files mnt 5000' 'on theirs new many_files mnt 5000'
compare 'mount, writing 200 MiB / fuse2fs' 1 3 \
    'on ours new dd if=large of=mnt/f bs=131072' 'on theirs new dd if=large of=mnt/f bs=131072'
compare 'mount, reading 200 MiB / fuse2fs' 1 3 \
    'on ours old dd if=mnt/f of=/dev/null bs=131072' 'on theirs old dd if=mnt/f of=/dev/null bs=131072'
