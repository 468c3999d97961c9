# shellcheck shell=sh
# Ten times the files, and check beside e2fsck. A cs3620 disk has too few clusters for 50,000 files
# with content, so its files are empty.

for shape in flat:0 spread:100; do
    for setup in cmps111:100:256M cs3620:0:33553920; do
        format=${setup%%:*}
        bytes=${setup#*:}
        label="$format, ${shape%:*}"
        make_image="timed fslab mkfs --format $format --size ${setup##*:} --from"
        tree few 5000 "${shape#*:}" "${bytes%:*}"
        tree many 50000 "${shape#*:}" "${bytes%:*}"
        compare "mkfs --from, 50,000 / 5,000, $label" 10 3 \
            "rm -f large; $make_image many large" "rm -f small; $make_image few small"
        compare "check, 50,000 / 5,000, $label" 10 9 'timed fslab check large' 'timed fslab check small'
        if command -v mke2fs >/dev/null; then
            mke2fs -q -F -t ext2 -b 4096 -N 60000 -d many ext2 256M >/dev/null
            compare "check / e2fsck -fn, $label" 1 5 'timed fslab check large' 'timed e2fsck -fn ext2'
        else
            echo "check / e2fsck: skipped, since e2fsprogs is not installed"
        fi
        rm -rf few many ext2
    done
done
