#!/bin/sh
# fslab hunt, on student_fs with a sample of its faults, and on programs that are right.
# shellcheck source=tests/support/suite.sh
. "$ROOT/tests/support/suite.sh"

finds() {
    export BUG="$1"
    # The limit is generous because it must not decide the test.
    run 1 fslab hunt --seconds 300 --out found student_fs
    has out "The handout's rule"
    [ "$(wc -l <found/input)" -le 10 ]
    run 1 fslab test --timeout 1 student_fs found
    unset BUG
    run 0 fslab test student_fs found
}

bugs='block-past-end buffer-keeps-tail check-allows-file-parent check-by-inode
    check-free-name-only check-list-last check-misses-last-block check-misses-sharing
    create-name-first create-room-first defrag-hangs defrag-leaves-data
    defrag-misses-last-block defrag-overlap delete-forwards-only delete-leaves-data
    delete-leaves-nested-data delete-shallow directory-as-file failed-mount-resets-directory
    failed-mount-unmounts failed-resize-frees last-block last-inode list-counts-files-only
    list-misses-last-inode list-parent-count mount-clears-buffer mount-keeps-directory
    name-anywhere name-four-letters name-prefix read-as-string resize-always-moves
    resize-leaves-data resize-loses-data shrink-leaves-data'
is_plain_build || bugs=last-block
for bug in $bugs; do attempt "hunt_finds_$bug" finds "$bug"; done

test_no_false_alarm() {
    run 0 fslab hunt --seconds 2 --timeout 60 --out found student_fs
    has out 'No difference'
    [ ! -e found ]
    for year in 2019 2024 2025; do
        run 0 fslab hunt --seconds 0.5 --timeout 60 --edition "$year" --open-points --out found fs
    done
}

test_open_points_only_when_asked() {
    run 1 fslab hunt --seconds 300 --open-points --json --out found student_fs
    has out '"found":true'
}

test_a_folder_of_the_users_is_not_overwritten() {
    echo precious >input
    run 2 env BUG=last-block fslab hunt --out . student_fs
    is input precious
    # The program must not even start.
    lines '#!/bin/sh' "touch '$PWD/started'" >tell
    chmod +x tell
    mkdir mine
    echo 2019 >mine/edition
    ln -s gone dangling
    for folder in mine input/below dangling ''; do run 2 fslab hunt --out "$folder" ./tell; done
    [ ! -e started ]
}

test_an_earlier_find_is_replaced_unless_it_has_changed() {
    export BUG=list-counts-files-only
    run 1 fslab hunt --timeout 60 --seconds 300 --out found student_fs
    run 1 fslab hunt --timeout 60 --seconds 300 --out found student_fs
    echo L >>found/input
    cp -R found before
    run 2 fslab hunt --out found student_fs
    has err "found: it holds 'input'"
    diff -r before found
}

test_a_find_without_a_record_is_known() {
    is_plain_build || skip "a slow build takes too long over writing a case"
    export BUG=delete-leaves-data
    run 1 fslab hunt --seconds 300 --out found student_fs
    rm found/.fslab-written
    run 1 fslab hunt --seed 2 --seconds 300 --out found student_fs
    rm found/.fslab-written
    touch -t 200001010000 found/stdout_expected
    run 2 fslab hunt --seed 2 --out found student_fs
    # A person's own case, with the same names and the right results.
    mkdir mine
    echo 2019 >mine/edition
    echo 'C mine 1' >mine/input
    : >mine/stdout_expected
    echo 'Error: No file system is mounted' >mine/stderr_expected
    run 2 fslab hunt --out mine student_fs
}

run_tests
