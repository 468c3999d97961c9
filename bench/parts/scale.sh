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
        compare "mkfs --from, 50,000 / 5,000, $label" 12 5 \
            "rm -f large; $make_image many large" "rm -f small; $make_image few small"
        compare "check, 50,000 / 5,000, $label" 10 9 'timed fslab check large' 'timed fslab check small'
        if command -v mke2fs >/dev/null; then
            mke2fs -q -F -t ext2 -b 4096 -N 60000 -d many ext2 256M >/dev/null
            compare "check / e2fsck -fn, $label" 1 5 'timed fslab check large' 'timed e2fsck -fn ext2'
            if [ "$label" = 'cmps111, spread' ]; then
                compare "mkfs --from / mke2fs -d, $label" 0.7 5 "rm -f large; $make_image many large" \
                    'rm -f ext2; timed mke2fs -q -F -t ext2 -b 4096 -N 60000 -d many ext2 256M'
            fi
        else
            echo "check / e2fsck: skipped, since e2fsprogs is not installed"
        fi
        rm -rf few many ext2
    done
done

# A cs3620 directory of ten times the entries. Removing f0 leaves a gap in each directory.
for count in 5000 50000; do
    tree "files$count" "$count" 0 0
    tree "files$count/other" 200 0 0
    fslab mkfs --format cs3620 --from "files$count" "full$count"
    fslab rm "full$count" f0 other/f0
done
compare 'cs3620 fs_ls, 50,000 / 5,000 entries' 12 5 \
    'cp full50000 disk; timed cs3620_directory list' 'cp full5000 disk; timed cs3620_directory list'
fslab rm -r full5000 other
fslab rm -r full50000 other
compare 'cs3620 fs_rm, 50,000 / 5,000 entries' 12 3 \
    'cp full50000 disk; timed cs3620_directory empty' 'cp full5000 disk; timed cs3620_directory empty'
