#!/bin/sh
# Images on a block device. It takes a loop device, so it needs root and is not among the usual
# suites: make test SUITES=device
# shellcheck source=tests/support/suite.sh
. "$ROOT/tests/support/suite.sh"

make_device() {
    repeated 4194304 x >backing
    device=$(losetup --find --show backing 2>/dev/null) || skip "no loop device is to be had"
    trap 'losetup -d "$device"' EXIT
}

test_every_format_works_on_a_device() {
    make_device
    repeated 30720 y >file
    for setup in cmput379:128K ecs150:4M ee442:2146304 cs3620:3M cmps111:3M; do
        set -- --format "${setup%:*}" "$device"
        run 0 fslab mkfs --force --size "${setup#*:}" "$@"
        run 0 fslab put --sync "$@" file
        run 0 fslab check "$@"
        fslab cat "$@" file | cmp - file
    done
    [ ! -e "$device.fslab-journal" ]
}

test_a_device_keeps_its_length() {
    make_device
    run 1 fslab mkfs --force --format cmps111 --size 5M "$device"
    has err 'No space left on device'
    equal "$(tr -d x <"$device" | wc -c)" 0
    fslab mkfs --force --format ecs150 --size 1M "$device"
    run 8 fslab repair --no-backup "$device"
    has err 'a device cannot'
}

run_tests
