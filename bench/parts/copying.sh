# shellcheck shell=sh
# Large files in and out, beside cp.

dd if=/dev/urandom of=large bs=1048576 count=200 2>/dev/null
copy='rm -f copy; timed cp large copy'
compare 'fslab put, 200 MiB on cmps111 / cp' 1.5 5 \
    'rm -f d; fslab mkfs --format cmps111 --size 256M d; timed fslab put d large' "$copy"
compare 'fslab get, 200 MiB / cp' 1.5 5 'rm -f copy; timed fslab get d large copy' "$copy"

dd if=/dev/urandom of=large bs=1000000 count=30 2>/dev/null
compare 'test_fs.x add, 30 MB / cp' 3 9 \
    'rm -f d; fs_make.x d 8192 >/dev/null; timed test_fs.x add d large' "$copy"
compare 'test_fs.x cat, 30 MB / cp' 3 9 'timed test_fs.x cat d large' "$copy"

# 100 bytes at a time: twice the calls should take twice as long.
for calls in 150000 300000; do
    awk -v calls="$calls" 'BEGIN {
        text = sprintf("%100s", "x")
        print "MOUNT\nCREATE\tf\nOPEN\tf"
        for (i = 0; i < calls; i++) print "WRITE\tDATA\t" text
        print "SEEK\t0"
        for (i = 0; i < calls; i++) print "READ\t100\tDATA\t" text
        print "CLOSE"
    }' >"calls$calls"
done
compare 'small appends and reads, 30 MB / 15 MB' 2 3 \
    'fs_make.x d 8192 >/dev/null; timed test_fs.x script d calls300000' \
    'fs_make.x d 8192 >/dev/null; timed test_fs.x script d calls150000'
