#!/bin/sh
# What the verbs do when the format is not clear, or is not the one that was named.
# shellcheck source=tests/support/suite.sh
. "$ROOT/tests/support/suite.sh"

# untouched STATUS MESSAGE COMMAND...: it fails, says so, and leaves the image d as it was.
untouched() {
    status=$1
    message=$2
    shift 2
    cp d before
    run "$status" "$@"
    has err "$message"
    cmp before d
    [ ! -e d.bak ]
}

test_a_disk_that_a_buggy_program_made_longer_keeps_its_files() {
    image 'disk d' 'marked 0-41' 'inode 0 "essay" size 40 at 1' 'block 1 "precious"' 'length 132096'
    untouched 1 'not an EE442 disk' myfs d -list
    untouched 8 'the format cmput379' fslab repair --format ee442 d
    run 1 fslab repair d
    run 0 fslab cat d essay
    has out precious
}

test_an_unclear_format_names_the_candidates() {
    repeated 131072 x >d
    untouched 8 'it could be cmput379, or no image at all' fslab repair d
    has err --format
    run 1 fslab repair --format cmput379 --no-backup d
    image 'file d' 'length 132096' 'at 0 u32 -1'
    untouched 1 'it could be ee442, cmput379, or' fslab mkdir d x
    fslab mkfs --format ecs150 --size 128K --force d
    image 'edit d' 'at 0 0xC5'
    untouched 8 'it could be ecs150, or' fslab repair d
    untouched 8 'the format ecs150' fslab repair --format cmput379 d
}

test_repair_as_another_format_needs_force() {
    echo text >file
    for real in ecs150 cmps111 cs3620 ee442; do
        size=128K
        [ "$real" != ee442 ] || size=2146304
        fslab mkfs --format "$real" --size "$size" --force d
        fslab put d file
        untouched 8 "the format $real" fslab repair --format cmput379 d
    done
    run 1 fslab repair --format cmput379 --force d
    cmp before d.bak
}

# As cmput379 it has only lost blocks, which would not stop a write.
test_other_verbs_do_not_write_as_another_format() {
    fslab mkfs --format ee442 d
    untouched 1 'the format ee442' fslab mkdir --format cmput379 d x
    image 'edit d' 'length 131072'
    untouched 8 'the format ee442' fslab repair d
}

test_a_link_in_ee442_entry_0_is_damage_if_a_file_is_sound() {
    fslab mkfs --format ee442 d
    repeated 1500 k >keep
    fslab put d keep
    image 'edit d' 'at 0 u32 4095'
    untouched 1 'disk is damaged' myfs d -delete keep
    run 0 myfs d -read keep copy
    run 1 fslab repair d
    has out 'damage: reserved-entry'
    fslab cat d keep | cmp keep -
}

test_only_2025_refuses_a_name_that_starts_with_a_zero_byte() {
    image 'disk d' 'inode 0 "\x00abc" dir' 'disk dots' 'inode 0 ".." dir'
    run 4 fslab check --edition 2025 d dots
    has out 'd: cmput379, damaged; M (2025) refuses it with error code: 1'
    has out 'dots: cmput379, damaged; M (2025) still mounts it'
    run 4 fslab check --edition 2024 d
    has out 'still mounts it'
    has out 'damage: bad-name: '
}

run_tests
