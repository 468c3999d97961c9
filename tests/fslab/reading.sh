#!/bin/sh
# The verbs that read: what they say about damage, and that they never write over their input.
# shellcheck source=tests/support/suite.sh
. "$ROOT/tests/support/suite.sh"

small_tree() {
    image 'disk d' 'marked 0-2' 'inode 0 "docs" dir' 'inode 1 "b" size 1 at 2 in 0' \
        'inode 2 "a" size 1 at 1' 'block 1 "alpha"' 'block 2 "beta"'
}

test_reading_verbs_warn_only_on_standard_error() {
    small_tree
    cp d clean
    image 'edit d' 'marked 0-2 9'
    for verb in 'ls -R' 'ls --json' info map; do
        # shellcheck disable=SC2086 # a verb and its option
        run 0 fslab $verb d
        is err "fslab: d: warning: the image is damaged; 'fslab check' lists the problems, and 'fslab repair' fixes them"
        lacks out warning
    done
    run 0 fslab ls clean
    is err
    run 1 fslab diff clean d
    has err 'd: warning'
    run 0 fslab diff d d
    is err
    # The lost block holds only zeros, so nothing is missing.
    run 0 fslab get -r d / all
    has err warning
}

test_get_fails_if_a_bad_parent_hides_a_file() {
    small_tree
    image 'edit d' 'inode 1 "b" size 1 at 2 in 126'
    run 1 fslab get -r d / all
    has err 'd: /: damaged: files may be missing'
    has all/a alpha
    run 1 fslab get -r d docs docs
    run 0 fslab get d a a
}

test_get_fails_if_a_directory_is_lost() {
    mkdir -p tree/d
    echo in >tree/d/in
    echo keep >tree/a
    # The second entry of the root is wiped.
    for blow in 'cs3620 16K 1054' 'cmps111 48K 8436'; do
        # shellcheck disable=SC2086 # three words
        set -- $blow
        fslab mkfs --format "$1" --size "$2" --from tree "$1"
        image "edit $1" "at $3 u32 0"
        run 1 fslab get -r "$1" / "from-$1"
        has err 'files may be missing'
        is "from-$1/a" keep
        run 0 fslab cat "$1" a
    done
}

# The FAT is at 4096, with a in block 1, b in 2 and c in 3. Entries are at 8192.
test_get_fails_only_for_files_that_may_be_wrong() {
    mkdir tree
    for name in a b c; do echo "$name" >"tree/$name"; done
    fslab mkfs --format ecs150 --size 40K --from tree d
    image 'edit d' 'at 4102 u16 0'
    run 0 fslab get -r d / all
    diff -r tree all
    image 'edit d' 'at 4102 u16 0xFFFF' 'at 8212 u16 2'
    run 1 fslab get d a copy
    has err "may be incomplete, or hold another file's data"
    run 1 fslab get d b copy
    run 0 fslab get d c copy
}

test_no_output_replaces_the_image_or_its_journal() {
    echo text >file
    fslab mkfs --format ee442 d
    fslab put d file
    ln -s d alias
    echo pending >d.fslab-journal
    for input in d d.fslab-journal; do
        cp "$input" before
        mkdir folder
        ln "$input" folder/file
        ln -s "$input" fat.txt
        ln "$input" filelist.txt
        for output in "$input" fat.txt; do
            run 1 fslab get alias file "$output"
            has err 'that is the image itself'
            run 1 fslab map --svg "$output" d
            run 1 fslab damage --out "$output" d
            run 1 myfs d -read file "$output"
        done
        run 1 fslab get -r d / folder
        run 1 myfs d -printfat
        run 1 myfs d -printfilelist
        if fslab cat d file >>"$input"; then fail "cat wrote to $input"; fi
        cmp before "$input"
        rm -r folder fat.txt filelist.txt
    done
}

test_put_gives_only_advice_that_works() {
    image 'disk d'
    repeated 130049 x >huge
    repeated 130048 x >whole
    run 1 fslab put d huge
    has err 'even if the image were empty'
    lacks err 'fslab rm'
    small_tree
    run 1 fslab put d huge
    lacks err 'fslab rm'
    run 1 fslab put d whole
    has err "'fslab rm' to make room"
    fslab rm -r d a docs
    run 0 fslab put d whole
}

run_tests
