#!/bin/sh
# Tests fslab replay without a browser. tests/cmput379/browser/ tests the page in Chromium.
# shellcheck source=tests/support/suite.sh
. "$ROOT/tests/support/suite.sh"

test_records_only_what_changed() {
    image 'disk d' 'marked 0'
    cp d before
    lines 'M d' '' 'C a 2' 'B hi' 'W a 1' 'W a 1' 'D a' 'D a' >script
    run 0 fslab replay --out page script
    is out
    is err
    has page '{"line":1,"text":"M d","disk":0,"name":"d"'
    has page '{"line":3,"text":"C a 2","list":1,"inodes":[[0,"a",false,2,1,127,2]]}'
    has page '{"line":4,"text":"B hi","buffer":[2,"hi",false]}'
    has page '{"line":5,"text":"W a 1","blocks":[[2,2,"hi",false,3]]}'
    has page '{"line":6,"text":"W a 1"}'
    has page '{"line":7,"text":"D a","list":0,"inodes":[[0]],"blocks":[[2,0,"",false,4]]}'
    has page ',[23,"7f","0x7f: file, parent 127 (root)"]],"6869",""]}'
    has page '"err":["Error: File or directory a does not exist","  why: '
    has page "default-src 'none'"
    cmp before d
    no_journal
}

test_a_disk_is_recorded_once() {
    image 'disk d' 'marked 0-1' 'inode 0 "a" size 1 at 1' 'block 1 "alpha"'
    image 'disk e' 'marked 0'
    lines 'M d' 'M e' 'M ./d' | run 0 fslab replay --out - -
    has out '"blocks":[[1,5,"alpha",false,2]]'
    has out '{"line":3,"text":"M ./d","disk":0,"name":"./d"}'
}

test_script_text_stays_text() {
    printf 'B </script><!--<img>\nB \377\033\000z\n' >'<b>'
    run 0 fslab replay --out page '<b>'
    equal "$(grep -c '</script>' page)" 2
    lacks page '<img'
    lacks page '<b>'
    has page '"B \\xff\\x1b\\x00z"'
}

test_a_long_line_is_cut_between_characters() {
    { repeated 199 x && printf '\303\251' && repeated 300000 y; } >script
    run 0 fslab replay --out page script
    has page "\"text\":\"$(repeated 199 x)\",\"cut\":300201,"
}

test_editions() {
    image 'disk d' 'marked 0'
    lines 'M d' 'E a 1' >script
    run 0 fslab replay --edition 2025 --out page script
    has page 'Command Error: script, 2'
    run 0 fslab replay --out page script
    has page 'File a does not exist'
}

test_inputs_are_never_overwritten() {
    image 'disk d' 'marked 0'
    echo 'too short to mount' >bad
    lines 'M d' 'M bad' >script
    ln -s d soft
    ln script hard
    cat d bad script >before
    : >d.fslab-journal
    for page in d soft bad d.fslab-journal; do
        run 1 fslab replay --out "$page" script
        is err "fslab: $page: that is the image itself, or its journal"
    done
    run 1 fslab replay --out hard script
    is err 'fslab: hard: that is the script itself'
    run 1 fslab replay --out hard - <script
    cat d bad script | cmp - before
}

test_failures_name_the_file() {
    lines L >script
    run 1 fslab replay --out page missing
    has err 'fslab: missing: No such file'
    run 1 fslab replay --out page .
    has err 'fslab: .: Is a directory'
    run 1 fslab replay --out missing/page script
    has err 'fslab: missing/page: No such file'
    run 2 fslab replay script
    has err '--out is required'
    run 2 fslab replay --out page script script
    [ ! -e page ]
}

test_an_unreadable_image_gives_no_page() {
    need_unprivileged
    image 'disk d' 'marked 0'
    chmod 0 d
    lines L 'M d' >script
    run 1 unprivileged fslab replay --out page script
    is err 'fslab: d: Permission denied'
    [ ! -e page ]
}

run_tests
