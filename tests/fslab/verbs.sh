#!/bin/sh
# The verbs of fslab that move files about, on cmput379.
# shellcheck source=tests/support/suite.sh
. "$ROOT/tests/support/suite.sh"

small_tree() {
    image "disk $1" 'marked 0-1 5-6' 'inode 0 "docs" dir' 'inode 1 "b" size 2 at 5 in 0' \
        'inode 2 "a" size 1 at 1' 'block 1 "alpha"' 'block 5 "beta"' 'block 6 "gamma"'
}

# refused MESSAGE ARGUMENT...: the verb fails, says so, and leaves the image d as it was.
refused() {
    message=$1
    shift
    cp d before
    run 1 fslab "$@"
    has err "$message"
    cmp before d
    no_journal
}

test_help_and_usage() {
    run 0 fslab --help
    sed -n 's/^  \([a-z]*\)  *[A-Z].*/\1/p' out >verbs
    has verbs repair
    is_plain_build || lines check ls >verbs
    while read -r verb; do
        run 0 fslab "$verb" --help
        has out "Usage: fslab $verb"
        has out "  fslab $verb "
        case $verb in check | repair) bad=16 ;; *) bad=2 ;; esac
        run "$bad" fslab "$verb"
        run "$bad" fslab "$verb" --frob x
    done <verbs
    run 0 fslab ls --version
    has out 'fslab (fslab) '
    run 2 fslab
    run 2 fslab reapir d
    has err "did you mean 'repair'?"
    run 2 fslab fsck d
    has err "did you mean 'check'?"
    run 2 fslab ls --format fat32 d
    has err "no format 'fat32'"
    run 16 fslab check --edition 1999 d
}

test_options_go_anywhere() {
    small_tree ./-d
    run 0 fslab --format cmput379 ls ./-d docs -l
    is out '-       2048      2 @5      b'
    run 0 fslab ls -- -d
    is out a docs
}

test_mkfs() {
    image 'disk wanted'
    run 0 fslab mkfs --format cmput379 --size 128K d
    cmp wanted d
    small_tree d
    refused 'the file exists; use --force to replace it' mkfs --format cmput379 d
    refused '131072 bytes and no other size' mkfs --format cmput379 --size 1M --force d
    run 2 fslab mkfs --format cmput379 --size 1X new
    run 2 fslab mkfs new
    mkdir -p tree/sub
    echo long >tree/sub/toolong
    refused 'tree/sub/toolong: the name is too long: cmput379 allows 5 bytes' \
        mkfs --format cmput379 --from tree --force d
    mv tree/sub/toolong tree/sub/fits5
    : >tree/empty
    run 0 fslab mkfs --format cmput379 --from tree --force d
    image 'disk wanted' 'marked 0-2' 'inode 0 "empty" size 1 at 1' 'inode 1 "sub" dir' \
        'inode 2 "fits5" size 1 at 2 in 1' 'block 2 "long\x0a"'
    cmp wanted d
}

test_info() {
    small_tree d
    run 0 fslab info d
    has out 'blocks            3 used, 124 free'
    has out 'entries           3 used, 123 free'
    has out 'largest free run  121'
    run 0 fslab info --json d
    has out '"files":2,"directories":1,"largest_free_run":121,"free_runs":2'
}

test_ls() {
    small_tree d
    image 'edit d' 'inode 3 ".hid" dir'
    run 0 fslab ls -R d
    is out '/:' a docs '' '/docs:' b
    run 0 fslab ls -la d /docs/..//
    is out 'd          0      0 -       .hid' '-       1024      1 @1      a' 'd          0      0 -       docs'
    run 0 fslab ls --json d docs/b
    is out '{"entries":[{"path":"/docs/b","name":"b","type":"file","size":2048,"blocks":2,"first_block":5}]}'
    refused 'd: nope: No such file or directory' ls d nope
    refused 'Not a directory' ls d a/b
}

test_cat_and_get() {
    small_tree d
    image 'file a' 'length 1024' 'at 0 "alpha"' 'file b' 'length 2048' 'at 0 "beta"' 'at 1024 "gamma"'
    run 0 fslab cat d a /docs/b
    cat a b | cmp - out
    run 0 fslab get -r d / all
    cmp a all/a
    cmp b all/docs/b
    run 0 fslab get d docs/b all
    run 0 fslab get -r d docs all/docs
    run 0 fslab get -r d docs renamed
    run 0 fslab get d a all/b
    cmp a all/b
    cmp b all/docs/docs/b
    cmp b renamed/b
    refused 'Is a directory' cat d docs
    refused 'use -r to copy' get d docs x
    refused 'that is the image itself' get d a d
    refused 'absent/x: No such file' get d a absent/x
}

test_put() {
    image 'disk d' 'block 2 "stale bytes that padding must cover"'
    repeated 1025 x >two
    run 0 fslab put d two
    mkdir folder
    echo new >folder/two
    run 0 fslab put -r d folder /dir
    run 0 fslab put d folder/two dir/copy
    image 'disk wanted' 'marked 0-4' 'inode 0 "two" size 2 at 1' 'inode 1 "dir" dir' \
        'inode 2 "two" size 1 at 3 in 1' 'inode 3 "copy" size 1 at 4 in 1' \
        "block 1 \"$(cat two)\"" 'block 3 "new\x0a"' 'block 4 "new\x0a"'
    cmp wanted d
    run 0 fslab put -r d folder/. /
    run 0 fslab ls -l d two
    is out '-       1024      1 @1      two'

    refused 'use -r to copy' put d folder
    refused 'the name is too long' put d two sixsix
    refused 'does not allow this name' put d two ' a'
    refused 'No such file' put d absent
    refused 'No such file' put d two no/where
    refused 'that is the image itself' put d d
    mkfifo folder/pipe
    refused 'folder/pipe: neither a regular file nor a folder' put -r d folder x
}

test_put_is_all_or_nothing_up_to_the_last_block() {
    image 'disk d'
    mkdir t
    repeated 1024 a >t/a
    repeated 129025 b >t/b
    refused 't/b: not enough free blocks: only 126 blocks of 1024 bytes' put -r d t
    repeated 129024 b >t/b
    run 0 fslab put -r d t
    run 0 fslab cat d t/b
    cmp t/b out
}

test_the_last_inode_is_usable() {
    awk 'BEGIN { print "disk d"; for (i = 0; i < 125; i++) print "inode " i " \"d" i "\" dir" }' | imagetext
    refused 'cmput379 allows at most 126 entries' mkdir -p d x/y
    run 0 fslab mkdir d x
}

test_defrag_makes_a_run() {
    small_tree d
    cp d wanted
    repeated 126000 x >big
    refused "run 'fslab defrag'" put d big
    run 0 fslab defrag d
    lines 'M wanted' O | fs -
    cmp wanted d
    run 0 fslab put d big
}

test_mkdir_rm_and_mv() {
    small_tree d
    refused 'File exists' mkdir d docs
    refused 'use -p to make' mkdir d x/y
    refused 'Not a directory' mkdir -p d a/y
    refused 'use -r to remove' rm d docs
    refused 'No such file' rm d a absent
    refused 'the root directory cannot be' rm -r d /
    run 0 fslab mkdir -p d docs/x/y docs
    refused 'cannot move into itself' mv d docs docs/x/y
    refused 'cannot move into itself' mv d docs docs
    refused 'Not a directory' mv d docs a
    refused 'the name is too long' mv d a sixsix
    run 0 fslab mv d docs/x /
    run 0 fslab mv d a docs/b
    run 0 fslab rm -r d x
    image 'disk wanted' 'marked 0-1' 'inode 0 "docs" dir' 'inode 2 "b" size 1 at 1 in 0' 'block 1 "alpha"'
    cmp wanted d
}

test_writing_needs_a_sound_image() {
    small_tree d
    image 'edit d' 'marked 0-1 5-6 100'
    run 0 fslab mkdir d ok
    image 'edit d' 'marked 0-1 5'
    refused "'fslab repair' fixes them" rm d a
    refused "'fslab repair' fixes them" defrag d
    echo junk >d
    refused 'not an image of a known format' mkdir d x
}

test_reading_gives_what_it_can() {
    image 'disk d' 'marked 0-1 127' 'inode 0 "cut" size 2 at 127' 'inode 1 "ok" size 1 at 1' \
        'block 127 "kept"' 'block 1 "fine"'
    run 1 fslab get -r d / all
    has err 'd: /cut: damaged'
    has all/cut kept
    has all/ok fine
}

test_reading_needs_no_write_permission() {
    need_unprivileged
    small_tree d
    chmod 444 d
    for verb in info ls check repair map; do run 0 unprivileged fslab "$verb" d; done
    run 0 unprivileged fslab get -r d / all
    run 1 unprivileged fslab rm d a
    has err 'Permission denied'
}

test_hostile_names_stay_inside_and_stay_text() {
    image 'disk d' 'marked 0-4' 'inode 0 ".." dir' 'inode 1 "x" size 1 at 1 in 0' \
        'inode 2 "../y" size 1 at 2' 'inode 3 "\x1b<\xff\x22&" size 1 at 3' 'inode 4 "link" size 1 at 4' \
        'block 2 "why"'
    mkdir top
    run 0 fslab get -r d / top/out
    equal "$(ls -A top)" out
    has top/out/.._y~3 why
    [ -f top/out/__~1/x ]
    run 0 fslab cat d ../y
    has out why

    echo precious >outside
    rm top/out/link
    ln -s ../../outside top/out/link
    run 1 fslab get -r d / top/out
    is outside precious

    run 0 fslab ls d
    has out '\x1b<\xff"&'
    run 0 fslab ls --json d
    has out '"name":"\u001b\u003c\\xff\"&"'
    run 0 fslab map --svg - d
    has out '/\x1b&#60;\xff&#34;&#38;<tspan'
}

test_map() {
    small_tree d
    image 'edit d' 'marked 0-1 5 9' 'block 20 "stale"'
    run 0 fslab map d
    is out 'cmput379, 128 blocks of 1024 bytes, 124 free; damaged' '' \
        '      0 #A...B!. .?...... ....:... ........' '     32 ........ ........ ........ ........' \
        '     64 ........ ........ ........ ........' '     96 ........ ........ ........ ........' '' \
        '      A       1 block   /a' '      B       2 blocks  /docs/b' '      .     123 blocks  free' \
        '      :       1 block   free, but not zero' "      #       1 block   file system metadata" \
        "      ?       1 block   lost: marked as used, but in no file" '      !       1 block   damaged: see fslab check'
    run 0 fslab map --svg picture d
    equal "$(grep -c '<rect' picture)" 136
    run 0 fslab map --json d
    has out '{"first_block":5,"block_count":2,"use":"owned","path":"/docs/b"}'
    refused 'that is the image itself' map --svg d d
}

# shellcheck disable=SC2016 # the backquotes are text
test_diff() {
    small_tree one
    small_tree two
    run 0 fslab diff one two
    is out
    image 'edit two' 'marked 0-1 7-8' 'inode 1 "b" size 2 at 7 in 0' 'inode 3 "new" dir' \
        'block 1 "alps!"' 'block 9 0 0 "x"' 'block 5 0 0 0 0'
    run 1 fslab diff one two
    is out 'file `/docs/b`: content differs from byte 0' 'file `/a`: content differs from byte 3' \
        'directory `/new`: is new' \
        'free-space list: blocks 5-6 free, was in use; blocks 7-8 in use, was free' \
        'inode 1 `b`: start block 7, was 5' \
        'inode 3 `new`: was unused; now state in use, name `new`, type directory, size 0, start block 0, parent 127 (root)' \
        'block 1, block 0 of `/a`: has "s!" at byte 3, was "ha"' \
        'block 5, free: is all zeros, had "beta" at byte 0' \
        'block 9, free: is not zero, has "x" at byte 2'
    small_tree two
    image 'edit two' 'inode 2 "a\x00z" size 1 at 1' 'length 131000'
    run 1 fslab diff --json one two
    is out '{"differences":[{"subject":"image","change":"131000 bytes, was 131072"},{"subject":"inode 2 `a\\x00z`","change":"name `a\\x00z`, was `a`"}],"equal":false}'
    run 2 fslab diff one absent
}

test_a_refusal_names_its_limit() {
    fslab mkfs --format cmps111 --size 1025M d
    run 1 fslab damage --out exercise d
    is err 'fslab: d: File too large: damage works on images of at most 1 GiB'
    dd if=/dev/null of=huge bs=1048576 seek=4096 2>/dev/null
    run 1 fslab put d huge
    is err 'fslab: d: huge: File too large: the format allows 4294967295 bytes'
    : >small
    run 1 fslab put d small a_name_of_twenty_four_24
    is err 'fslab: d: a_name_of_twenty_four_24: the name is too long: cmps111 allows 23 bytes'
}

test_rules_as_json() {
    run 0 fslab rules --json --format cmput379 --edition 2025
    has out '{"rules":[{"rule":"short-image","severity":"damage","expected":"An image holds all 131,072 bytes.","mount_code":6},'
    has out '{"rule":"long-image","severity":"note","expected":"An image ends with block 127."}]}'
}

# The name leaves no room for the suffix of a temporary file or a journal.
test_an_image_with_the_longest_name() {
    name=$(repeated 255 n)
    run 0 fslab mkfs --format cmps111 --size 64K "$name"
    run 0 fslab mkdir "$name" docs
    run 0 fslab ls "$name"
    is out docs
}

run_tests
