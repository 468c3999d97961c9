#!/bin/sh
# fslab dump.
# shellcheck source=tests/support/suite.sh
. "$ROOT/tests/support/suite.sh"

ZEROS='00 00 00 00 00 00 00 00 00 00 00 00 00 00 00 00'

small_disk() {
    image 'disk disk0' 'marked 0-3' 'inode 0 "notes" size 3 at 1' 'block 1 "hello, this is more than a row"'
}

test_a_small_disk_field_by_field() {
    small_disk
    run 0 fslab dump disk0
    tr -s ' ' <out >got
    # shellcheck disable=SC2016 # the backquotes are text
    is got '00000 f0 00 00 00 00 00 00 00 00 00 00 00 00 00 00 00 free-space list: in use: 0-3' \
        'inode 0 `notes`' \
        '00010 6e 6f 74 65 73 name `notes`' \
        '00015 83 0x83: in use, size 3' \
        '00016 01 start block 1' \
        '00017 7f 0x7f: file, parent 127 (root)' \
        "00018 $ZEROS inode 1-125: unused (1000 bytes)" \
        '00400 68 65 6c 6c 6f 2c 20 74 68 69 73 20 69 73 20 6d block 1, block 0 of `/notes`: |hello, this is m| (1024 bytes)' \
        "00800 $ZEROS block 2-3, block 1-2 of \`/notes\`: zeros (2048 bytes)" \
        "01000 $ZEROS block 4-127, free: zeros (126976 bytes)"
    is err
}

test_one_block_in_full() {
    small_disk
    run 0 fslab dump --block 1 disk0
    has out '00410  6f 72 65 20 74 68 61 6e 20 61 20 72 6f 77 00 00  |ore than a row..|'
    has out "00420  $ZEROS  zeros (992 bytes)"
    lacks out inode
    run 1 fslab dump --block 128 disk0
    has err 'there is no block 128'
    run 2 fslab dump --block one disk0
}

test_folding_hides_no_byte_and_no_damage() {
    image 'disk disk0' 'marked 0' 'at 2088 "late"'
    run 0 fslab dump --block 2 disk0
    has out "00800  $ZEROS  zeros (32 bytes)"
    has out '00820  00 00 00 00 00 00 00 00 6c 61 74 65 00 00 00 00  |........late....|'
    run 0 fslab mkfs --format ecs150 --size 64K flat
    image 'edit flat' 'at 8192 "a"' 'at 8208 u32 1 u16 5'
    run 0 fslab dump flat
    sed '/damage: /q' out | tail -n 3 | sed 's/^[0-9a-f ]*  //; s/ (.*//; s/: \/a.*//' >got
    is got 'FAT entry 1-4: unused' 'FAT entry 5: unused' '^^^  damage: block-marked-free'
}

# covers IMAGE: the rows of its JSON follow each other to its end, and hold its bytes.
covers() {
    tr '{' '\n' <out | sed -n 's/^"offset":\([0-9]*\),"length":\([0-9]*\),"bytes":"\([^"]*\)".*/\1 \2 \3/p' >rows
    awk -v size="$(wc -c <"$1")" '$1 != end { exit 1 } { end += $2 } END { exit end != size }' end=0 rows
    awk 'NR % 7 == 1' rows | head -n 12 | while read -r offset length bytes; do
        # shellcheck disable=SC2005,SC2046 # echo joins the words
        equal "$(echo $(od -A n -v -t x1 -j "$offset" -N $((length < 16 ? length : 16)) "$1"))" "$bytes"
    done
}

# lies_at FORMAT RULE SUBJECT: a clean image fits two screens, and that damage follows that subject.
lies_at() {
    repeated 5000 x >file
    run 0 fslab mkfs --format "$1" clean
    run 0 fslab put clean file
    run 0 fslab dump clean
    [ "$(wc -l <out)" -le 60 ]
    has out 'all 0x78'
    grep -q 'block .* of ./file.' out
    run 0 fslab dump --json clean
    covers clean
    run 0 fslab damage --rule "$2" --out damaged clean
    run 0 fslab dump --format "$1" damaged
    sed "/\\^^^  damage: $2:/q" out | grep -v '\^^^' | grep -E '^[^0-9]|  [A-Za-z-]+ [a-z]+ ?[0-9]*:' | tail -n 1 >above
    has above "$3"
    run 0 fslab dump --json --format "$1" damaged
    has out "\"rule\":\"$2\""
    covers damaged
}

attempt cmput379_inode lies_at cmput379 start-block inode
attempt cmput379_free_list lies_at cmput379 lost-blocks 'free-space list'
attempt ecs150_entry lies_at ecs150 short-chain 'entry 0 `'
attempt ee442_link lies_at ee442 chain-loop 'FAT entry'
attempt cs3620_header lies_at cs3620 bad-name header
attempt cmps111_slot lies_at cmps111 short-chain 'slot 2'

test_a_stamp_is_unpacked() {
    run 0 env SOURCE_DATE_EPOCH=1000000000 fslab mkfs --format cs3620 --size 64K image
    run 0 fslab dump image
    has out 'stamp 2001-09-09 01:46:40'
    run 0 env SOURCE_DATE_EPOCH=1000000000 fslab mkfs --format cmps111 other
    run 0 fslab dump other
    has out 'created 2001-09-09 01:46:40 UTC'
    has out 'magic 0xFADEDBEE'
}

test_a_deleted_entry_is_called_free() {
    echo text >file
    run 0 fslab mkfs --format ecs150 image
    run 0 fslab put image file
    run 0 fslab rm image file
    run 0 fslab dump image
    has out 'name is empty, so the entry is free'
}

test_a_bad_pointer_is_marked_at_its_slot() {
    mkdir -p tree/a tree/b
    run 0 env SOURCE_DATE_EPOCH=0 fslab mkfs --format cs3620 --size 64K --from tree image
    run 0 fslab dump --json image
    slot=$(tr '{' '\n' <out | sed -n 's/^"offset":\([0-9]*\),.*block 0, of .*slot 1","meaning":"type.*/\1/p')
    image 'edit image' "at $((slot + 2)) u16 60000"
    run 0 fslab dump --json --format cs3620 image
    has out "{\"offset\":$slot,\"rule\":\"bad-pointer\""
}

test_no_image_is_too_damaged() {
    printf 'ECS150FS and no more' >stump
    run 0 fslab dump stump
    has out 'damage: bad-superblock'
    run 1 fslab dump --block 0 stump
    printf 'some\033text' >unknown
    run 0 fslab dump unknown
    has out '|some.text|'
    has err 'without their meaning'
    : >empty
    for format in cmput379 ecs150 ee442 cs3620 cmps111; do
        for file in stump empty; do
            run 0 fslab dump --json --format "$format" "$file"
            has out '"severity":"damage"'
            covers "$file"
        done
    done
    run 1 fslab dump missing
}

run_tests
