#!/bin/sh
# Tests fslab check and fslab repair on cmput379 images.
# shellcheck disable=SC2016 # the backquotes are text
# shellcheck source=tests/support/suite.sh
. "$ROOT/tests/support/suite.sh"

# breaks RULE STATUS LINE...: builds a disk from the lines. check must report RULE and exit with
# STATUS, and the disk must be clean after one repair.
breaks() {
    rule=$1
    verdict=$2
    shift 2
    image 'disk d' "$@"
    run "$verdict" fslab check --format cmput379 d
    has out ": $rule: "
    echo "$rule" >>tried
    if [ "$verdict" -ne 0 ] && is_plain_build; then
        run 1 fslab repair --format cmput379 --no-backup d
        run 0 fslab check d
    fi
}

test_every_rule() {
    breaks short-image 4 'length 2000'
    breaks block-marked-free 4 'inode 0 "a" size 1 at 1'
    breaks shared-block 4 'marked 0-1' 'inode 0 "a" size 1 at 1' 'inode 1 "b" size 1 at 1'
    breaks lost-blocks 4 'marked 0 9'
    breaks duplicate-name 4 'inode 0 "a" dir' 'inode 1 "a" dir'
    breaks dirty-free-inode 4 'inode 0 "a" free'
    breaks unnamed-inode 4 'inode 0 "" dir'
    breaks start-block 4 'inode 0 "a" size 1 at 200'
    breaks past-last-block 4 'marked 0 127' 'inode 0 "a" size 4 at 127'
    breaks directory-with-blocks 4 'inode 0 "a" dir at 3'
    breaks parent-126 4 'inode 0 "a" dir in 126'
    breaks parent-not-directory 4 'inode 0 "a" dir in 9'
    breaks own-parent 4 'inode 0 "a" dir in 0'
    breaks parent-cycle 4 'inode 0 "a" dir in 1' 'inode 1 "b" dir in 0'
    breaks empty-file 4 'inode 0 "a" at 1'
    breaks superblock-marked-free 4 'marked'
    breaks bad-name 4 'inode 0 ".." dir'
    breaks name-padding 0 'inode 0 "a\x00z" dir'
    breaks stale-data 0 'block 127 "x"'
    breaks long-image 0 'length 131073'
    run 0 fslab rules --format cmput379
    cut -d ' ' -f 1 out | diff - tried
}

test_check_reports_everything_for_a_whole_class() {
    image 'disk good' 'disk bad' 'marked 0 9' 'inode 3 "f" size 1 at 4' 'inode 4 "g" dir in 126'
    echo junk >other
    run 12 fslab check --edition 2024 good bad other absent
    is out 'good: cmput379, clean' 'bad: cmput379, damaged; M (2024) refuses it with error code: 4' \
        'damage: block-marked-free: /f: inode 3 `f` holds block 4, marked free in the free-space list. Every block of a file is marked in use.' \
        'damage: lost-blocks: no file holds block 9, marked in use in the free-space list. Every block marked in use belongs to a file.' \
        "damage: parent-126: ?/g: inode 4 \`g\` has parent 126. A parent is an inode from 0 to 125, or 127 for the root." \
        '4 images: 1 clean, 1 damaged, 2 not checked' \
        "'fslab repair IMAGE' fixes the damage. Add -n to preview the changes."
    has err 'other: not an image of a known format'
    has err 'absent: No such file'
    run 12 fslab check --json bad other
    has out '"verdict":"damaged","edition":"2019","mount_code":1'
    has out '{"rule":"block-marked-free","severity":"damage","path":"/f","entry":3,"first_block":4,"block_count":1,'
    has out '{"image":"other","verdict":"unchecked","error":"not an image'
}

test_backups_and_dry_runs() {
    image 'disk d' 'disk clean'
    run 0 fslab repair d
    is out 'd: clean'
    [ ! -e d.bak ]
    image 'edit d' 'marked 0 9'
    cp d damaged
    run 4 fslab repair -n d
    mv out dry_run_out
    cmp damaged d
    [ ! -e d.bak ]
    run 1 fslab repair d
    cmp dry_run_out out
    cmp clean d
    cmp damaged d.bak
    image 'edit d' 'marked 0 8'
    run 1 fslab repair --json d
    has out '"verdict":"repaired","written":true,"backup":"d.bak.1"'
    cmp damaged d.bak
    cp damaged d
    run 1 fslab repair --no-backup d
    [ ! -e d.bak.2 ]
    no_journal
    echo junk >d
    run 8 fslab repair d
    is d junk
}

# becomes LINE...: repairs d, and expects it to equal the disk that the lines describe.
becomes() {
    run 1 fslab repair d
    image 'disk wanted' "$@"
    fslab diff wanted d
}

test_data_shows_whether_the_size_or_the_free_list_is_wrong() {
    image 'disk d' 'marked 0-3' 'inode 0 "a" size 2 at 1' 'block 3 "tail"'
    becomes 'marked 0-3' 'inode 0 "a" size 3 at 1' 'block 3 "tail"'
    image 'disk d' 'marked 0-3' 'inode 0 "a" size 2 at 1'
    becomes 'marked 0-2' 'inode 0 "a" size 2 at 1'
    has out 'guessed: inode 0 `a`: size stays 2, but 3 is equally likely'
}

test_a_file_keeps_data_that_is_marked_free() {
    image 'disk d' 'marked 0-2' 'inode 0 "a" size 6 at 1' 'block 5 "data"'
    becomes 'marked 0-6' 'inode 0 "a" size 6 at 1' 'block 5 "data"'
}

test_a_tie_is_reported() {
    image 'disk d' 'marked 0 2-3' 'inode 0 "a" size 1 at 2' 'inode 1 "b" size 1 at 2' 'block 2 "A"' 'block 3 "B"'
    becomes 'marked 0 2-3' 'inode 0 "a" size 1 at 2' 'inode 1 "b" size 1 at 3' 'block 2 "A"' 'block 3 "B"'
    has out 'their names may be swapped'
}

test_a_tie_between_unequal_files_keeps_both_versions() {
    image 'disk d' 'marked 0 4-6' 'inode 0 "a" size 1 at 4' 'inode 1 "b" size 2 at 4' \
        'block 4 "four"' 'block 5 "five"' 'block 6 "six"'
    run 1 fslab repair d
    has out 'two repairs are equally likely, so both are kept'
    run 0 fslab cat d a b a~1 b~1
    equal "$(tr -d '\000' <out)" fourfourfivesixfivesix
}

test_a_repaired_inode_loses_a_duplicate_name() {
    image 'disk d' 'inode 0 "a" dir at 7' 'inode 1 "a" dir'
    becomes 'inode 0 "a~1" dir' 'inode 1 "a" dir'
}

test_orphans_come_back_with_their_names() {
    image 'disk d' 'marked 0-1' 'inode 1 "sub" dir in 0' 'inode 2 "f" size 1 at 1 in 1' 'inode 3 "e" dir in 0'
    becomes 'marked 0-1' 'inode 0 "dir~1" dir' 'inode 1 "sub" dir in 0' 'inode 2 "f" size 1 at 1 in 1' \
        'inode 3 "e" dir in 0'
}

test_data_without_an_inode_becomes_a_file() {
    image 'disk d' 'marked 0 7-9' 'block 8 "found"'
    becomes 'marked 0 7-9' 'inode 0 "rec~1" size 3 at 7' 'block 8 "found"'
}

test_shared_blocks_are_copied_where_there_is_room() {
    image 'disk d' 'marked 0-3' 'inode 0 "a" size 3 at 1' 'inode 1 "a" size 3 at 1' 'block 2 "both"'
    becomes 'marked 0-6' 'inode 0 "a" size 3 at 1' 'inode 1 "a~1" size 3 at 4' 'block 2 "both"' 'block 5 "both"'
    image 'disk d' 'marked 0-127' 'inode 0 "a" size 127 at 1' 'inode 1 "b" size 127 at 1'
    becomes 'marked 0-127' 'inode 0 "a" size 127 at 1'
    has out 'lost: inode 1 `b`: removed, because it has no block of its own and the disk is full'
}

run_tests
