#!/bin/sh
# What earlier releases stored still opens.
# shellcheck source=tests/support/suite.sh
. "$ROOT/tests/support/suite.sh"

test_images_of_version_1() {
    imagetext <"$ROOT/tests/stored/version-1.disks"
    for format in cmput379 ecs150 ee442 cs3620 cmps111; do
        run 0 fslab check "$format"
        is out "$format: $format, clean"
        equal "$(fslab cat "$format" a | tr -d '\000')" kept
    done
}

test_journals_of_version_1() {
    imagetext <"$ROOT/tests/stored/version-1.disks"
    for name in killed cut; do
        cp "$name" before
        run 0 fslab diff cmput379 "$name"
        cmp before "$name"
        echo "M $name" | run 0 fs -
        is err
        cmp cmput379 "$name"
    done
    no_journal
}

test_a_journal_of_version_1_that_changes_the_length() {
    imagetext <"$ROOT/tests/stored/version-1-growing.disks"
    cp growing torn
    run 4 fslab check torn
    run 0 fslab diff grown growing
    run 0 fslab repair growing
    cmp grown growing
    no_journal
}

test_a_journal_of_version_1_that_is_not_marked_complete() {
    imagetext <"$ROOT/tests/stored/version-1.disks"
    image 'edit killed.fslab-journal' 'at 40 0'
    cp killed before
    echo 'M killed' | run 0 fs -
    cmp before killed
}

test_a_journal_of_version_2() {
    imagetext <"$ROOT/tests/stored/version-2.disks"
    run 0 fslab diff finished interrupted
    echo 'M interrupted' | run 0 fs -
    is err
    cmp finished interrupted
    no_journal
}

run_tests
