#!/bin/sh
# Every verb on every FAT format, and the rules of each.
# shellcheck source=tests/support/suite.sh
. "$ROOT/tests/support/suite.sh"

all_verbs() {
    mkdir flat
    : >flat/empty
    echo hidden >flat/.dot
    repeated 9000 n >flat/nine
    run 0 fslab mkfs --format "$1" --from flat d
    run 0 fslab info d
    has out "$1"
    cp d first
    run 0 fslab put d flat/nine copy
    run 0 fslab rm d nine
    run 0 fslab mv d copy nine
    run 1 fslab diff first d
    has out 'FAT entry'
    lacks out 'file `'
    run 0 fslab defrag d
    run 0 fslab info --json d
    has out '"free_runs":1,'
    run 0 fslab map --svg picture d
    has picture /nine
    run 0 fslab repair d
    run 0 fslab get -r d / back
    diff -r flat back

    repeated 40000000 h >huge
    cp d before
    run 1 fslab put d huge nine
    has err 'huge: not enough free blocks'
    cmp before d
    no_journal
}

for format in ecs150 ee442 cs3620 cmps111; do attempt "all_verbs_on_$format" all_verbs "$format"; done

test_a_tree_goes_from_format_to_format() {
    mkdir -p tree/a/b
    echo deep >tree/a/b/seventeen_letters
    fslab mkfs --format cmps111 --from tree one
    fslab get -r one / carried
    run 1 fslab mkfs --format cs3620 --from carried two
    has err 'carried/a/b/seventeen_letters: the name is too long: cs3620 allows 16 bytes'
    run 1 fslab mkfs --format ecs150 --from carried two
    has err 'carried/a: the format has no directories'
    [ ! -e two ]
    mv carried/a/b/seventeen_letters carried/a/b/short
    run 0 fslab mkfs --format cs3620 --from carried two
    run 1 fslab diff one two
    # shellcheck disable=SC2016 # the backquotes are text
    is out 'file `/a/b/seventeen_letters`: is gone' 'file `/a/b/short`: is new' 'image: format cs3620, was cmps111'
}

test_equal_trees_give_equal_images() {
    mkdir one two
    for name in a b c; do echo "$name" >"one/$name"; done
    for name in c a b; do echo "$name" >"two/$name"; done
    touch -t 200001010000 two/a
    for format in cs3620 cmps111; do
        SOURCE_DATE_EPOCH=1700000000 TZ=AAA3 fslab mkfs --force --format "$format" --from one first
        SOURCE_DATE_EPOCH=1700000000 TZ=BBB-9 fslab mkfs --force --format "$format" --from two second
        cmp first second
    done
}

test_a_large_file_in_pieces_goes_in_and_out() {
    awk 'BEGIN { for (i = 0; i < 300000; i++) print i }' >large
    repeated 300000 g >gap
    fslab mkfs --format cmps111 d
    fslab put d gap
    fslab put d gap wall
    fslab rm d gap
    run 0 fslab put d large
    run 0 fslab get d large back
    cmp large back
    fslab cat d large | cmp large -
}

test_the_deepest_tree() {
    depth=60000
    is_plain_build || depth=2000
    fslab mkfs --format cs3620 d
    cp d empty
    run 0 fslab mkdir -p d "$(repeated $((2 * depth)) d/)"
    run 0 fslab info d
    has out "directories       $depth"
    run 0 fslab rm -r d d
    run 1 fslab diff empty d
    lacks out 'FAT entry'
}

test_a_map_stays_small() {
    fslab mkfs --format cs3620 d
    run 0 fslab map d
    has out '32 blocks per cell'
    [ "$(wc -l <out)" -lt 40 ]
}

# Makes `sound`: the files a (two blocks) and b (one), and where there are directories, d.
start() {
    mkdir tree
    repeated $(($3 + 1)) a >tree/a
    echo bee >tree/b
    case $1 in cs3620 | cmps111) mkdir tree/d && echo in >tree/d/in ;; esac
    fslab mkfs --format "$1" --size "$2" --from tree sound
    format=$1
}

# breaks RULE STATUS LINE...: these edits break the rule, and one repair is enough.
breaks() {
    rule=$1
    verdict=$2
    shift 2
    cp sound d
    image 'edit d' "$@"
    run "$verdict" fslab check --format "$format" d
    has out ": $rule: "
    echo "$rule" >>tried
    if [ "$verdict" -ne 0 ] && [ -z "$RUNNER" ]; then
        run 1 fslab repair --format "$format" --no-backup d
        run 0 fslab check d
    fi
}

# The same for damage to the geometry: repair gives up, and changes nothing.
loses_geometry() {
    cp sound d
    image 'edit d' "$@"
    cp d before
    run 4 fslab repair d
    has out ': bad-superblock: '
    has out 'its header describes no valid layout'
    cmp before d
    run 1 fslab ls d
    echo bad-superblock >>tried
}

is_foreign() {
    dialect=$1
    shift
    cp sound d
    image 'edit d' "$@"
    cp d before
    run 8 fslab repair --format "$format" d
    has err "unsupported dialect: $dialect"
    run 1 fslab rm d a
    cmp before d
}

tried_them_all() {
    fslab rules --format "$format" | cut -d ' ' -f 1 | sort >all
    sort -u tried | diff all -
}

# The FAT is at 4096, with a in blocks 1-2 and b in 3. Entries are at 8192.
test_ecs150_rules() {
    start ecs150 40K 4096
    loses_geometry 'at 8 u16 1 1 1'
    breaks bad-superblock 4 'at 14 u16 99'
    breaks image-length 4 'length 40961'
    breaks reserved-entry 4 'at 4096 0'
    breaks invalid-link 4 'at 4098 u16 7'
    breaks start-block 4 'at 8212 u16 0'
    breaks block-marked-free 4 'at 4100 u16 0'
    breaks chain-loop 4 'at 4100 u16 1'
    breaks shared-block 4 'at 8244 u16 2'
    breaks short-chain 4 'at 8240 u32 4097'
    breaks cut-off 4 'length 24578'
    breaks lost-blocks 4 'at 8192 0'
    breaks bad-name 4 'at 8192 "sixteen_letters_"'
    breaks duplicate-name 4 'at 8192 "b"'
    breaks spare-blocks 0 'at 8208 u32 0'
    tried_them_all
}

# The FAT is at 0, with a in blocks 1-2 and b in 3. Items are at 16384.
test_ee442_rules() {
    start ee442 2146304 512
    is_foreign block-zero 'at 0 u32 1' 'at 16632 u32 0' 'at 16888 u32 0'
    breaks reserved-entry 4 'at 0 u32 0'
    breaks invalid-link 4 'at 400 u32 4096'
    breaks start-block 4 'at 16632 u32 0'
    breaks block-marked-free 4 'at 12 u32 0'
    breaks chain-loop 4 'at 12 u32 3'
    breaks shared-block 4 'at 8 u32 3'
    breaks short-chain 4 'at 16892 u32 513'
    breaks long-chain 4 'at 12 u32 4 5 -1'
    breaks cut-off 4 'length 50690'
    breaks lost-blocks 4 'at 400 u32 -1'
    breaks bad-name 4 "at 16384 \"$(repeated 248 n)\""
    breaks odd-length 0 'length 50692'
    breaks odd-reserved-entry 0 'at 3 0x0F'
    breaks spare-blocks 0 'at 12 u32 4 -1'
    breaks repeated-name 0 'at 16384 "b"'
    breaks stray-start 0 'at 16896 "e"' 'at 17144 u32 2'
    breaks mixed-links 0 'at 12 u32 0x04000000 -1'
    tried_them_all
}

# The FAT is at 512. Cluster n is at 1024 + 512n: the root 0, a 1-3, b 4-5, d 6, in 7-8.
test_cs3620_rules() {
    start cs3620 16K 512
    is_foreign starter 'at 12 "no name"'
    is_foreign byte-offset 'at 1030 "root"' 'at 1052 u32 1024'
    is_foreign unknown 'at 1024 0'
    loses_geometry 'at 4 u16 302 1 1 2 300'
    overflow='at 5632 1 0 0 0 0x21 1 "d"'
    breaks image-length 4 'length 16383'
    breaks invalid-link 4 'at 514 u16 0'
    breaks block-marked-free 4 'at 512 u16 0xFFFF'
    breaks chain-loop 4 'at 518 u16 2'
    breaks shared-block 4 'at 520 u16 3'
    breaks short-chain 4 'at 3094 u32 513'
    breaks long-chain 4 'at 3094 u32 0'
    breaks cut-off 4 'length 5121'
    breaks lost-blocks 4 'at 1058 u32 0'
    breaks directory-cycle 4 'at 4126 1 0 u16 6'
    breaks bad-name 4 'at 1542 "/"'
    breaks duplicate-name 4 'at 1542 "b"'
    breaks bad-type 4 'at 1050 1'
    breaks bad-pointer 4 'at 1052 u16 30'
    breaks overflow-chain 4 'at 524 u16 9'
    breaks odd-length 0 'length 16385'
    breaks unterminated-name 0 "at 14 \"$(repeated 32 n)\""
    breaks odd-stamp 0 'at 1539 0 0'
    breaks directory-size 0 'at 4118 u32 1'
    breaks empty-overflow 0 'at 524 u16 9' 'at 530 u16 0xFFFE' 'at 4602 2 0 u16 9' "$overflow"
    breaks overflow-header 0 'at 524 u16 9' 'at 530 u16 0xFFFE' 'at 4602 2 0 u16 9' "$overflow"
    tried_them_all
}

# The FAT is at 4096: the root 2, a 3-4, b 5, d 6, in 7. The root's slots are at 8192, d's at 24576.
test_cmps111_rules() {
    start cmps111 48K 4096
    is_foreign descriptor 'at 8192 0' 'at 4100 u32 -2'
    is_foreign reversed 'at 8192 "/"' 'at 8248 u32 0x41ED'
    is_foreign short-entries 'at 8192 "/"'
    loses_geometry 'at 4 u32 0x7FFFFFFF 0x200000 4096 0x200001'
    breaks invalid-link 4 'at 4104 u32 -1'
    breaks start-block 4 'at 8372 u32 2'
    breaks block-marked-free 4 'at 4120 u32 0'
    breaks chain-loop 4 'at 4120 u32 6'
    breaks shared-block 4 'at 4116 u32 6'
    breaks short-chain 4 'at 8432 u32 4097'
    breaks cut-off 4 'length 28673'
    breaks lost-blocks 4 'at 8500 u32 0'
    [ -n "$RUNNER" ] || equal "$(fslab cat d 'dir~1/in')" in
    breaks directory-cycle 4 'at 24756 u32 6 1'
    breaks bad-name 4 'at 8320 "a/b"'
    breaks duplicate-name 4 'at 8320 "b"'
    breaks bad-type 4 'at 8376 u32 1'
    [ -n "$RUNNER" ] || fslab cat d a | cmp tree/a -
    breaks dot-entry 4 'at 24692 u32 6'
    breaks odd-length 0 'length 32768'
    breaks odd-reserved-entry 0 'at 4096 u32 0'
    breaks spare-blocks 0 'at 8368 u32 1'
    breaks unterminated-name 0 "at 8320 \"$(repeated 24 n)\""
    tried_them_all
}

test_cross_linked_files_each_get_a_copy_and_the_lost_chain_returns() {
    start ecs150 40K 4096
    image 'edit sound' 'at 8244 u16 1'
    run 1 fslab repair sound
    run 0 fslab get -r sound / back
    cmp tree/a back/a
    equal "$(cat back/b)" aaaa
    equal "$(tr -d '\000' <back/rec~1)" bee
}

test_a_full_cmput379_disk_is_not_taken_for_ee442() {
    image 'disk d' 'marked 0-127' 'inode 0 "all" size 127 at 1'
    run 0 fslab check d
    is out 'd: cmput379, clean'
}

run_tests
