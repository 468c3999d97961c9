#!/bin/sh
# Every program and every verb, once. It is short enough for valgrind and for an emulator.
# shellcheck source=tests/support/suite.sh
. "$ROOT/tests/support/suite.sh"

test_verbs_on_images() {
    mkdir -p tree/sub
    repeated 9000 a >tree/a
    echo text >tree/sub/b
    run 0 fslab mkfs --format cmps111 --size 64K --from tree d
    run 0 fslab put -r d tree copy
    run 0 fslab mkdir -p d x/y
    run 0 fslab mv d copy x/y
    run 0 fslab rm -r d sub
    run 0 fslab defrag d
    run 0 fslab info d
    has out 'files             3'
    run 0 fslab ls -lR d
    has out '/x/y/copy/sub:'
    run 0 fslab get -r d x/y/copy back
    diff -r tree back
    run 0 fslab damage --rule block-marked-free --out bad d
    run 4 fslab check --json d bad
    run 0 fslab dump --json bad
    run 0 fslab map --svg - bad
    has out 'damaged: see fslab check'
    run 1 fslab diff d bad
    run 1 fslab repair bad
    run 0 fslab cat d x/y/copy/sub/b
    is out text
    run 1 fslab put d absent
    run 0 fslab rules --format ee442
    has out mixed-links
}

# The checksum pins what a seed means, on every machine.
test_verbs_on_programs() {
    run 0 fslab gen --seed 2026 --count 8 --out cases
    equal "$(cat cases/*/* | cksum)" '3868092533 7099263'
    run 1 env BUG=list-counts-files-only fslab test --junit report student_fs cases/case-003
    has report '<failure type="wrong"'
    run 1 env BUG=failed-mount-unmounts fslab hunt --timeout 60 --out found student_fs
    (cd found && run 0 fslab replay --out page input && has page 'M disk1')
}

test_programs_of_the_courses() {
    run 0 create_fs d
    run 0 cmput379_client
    has out 'inode 1 is fiver'
    run 0 fs_make.x d 5
    run 0 ecs150_client
    printf 'MOUNT\nOPEN\t../fifteen_ok\nREAD\t4\tFILE\tscript\nCLOSE\n' >script
    run 0 test_fs.x script d script
    has out 'Read unexpected data!'
    run 0 myfs d -format
    run 0 myfs d -write script s
    run 0 myfs d -sorta
    has out 's	'
    run 1 file_system --disk d "$SCRATCH/logs"
    has err 'not a CMPS111 disk'
    run 0 fs_init junk 20000
    run 0 cs3620_client
    has err 'load_disk: not a CS3620 disk'
}

run_tests
