#!/bin/sh
# Runs each script in tests/inputs, once for each tests/expected/NAME.EDITION.txt.
# shellcheck source=tests/support/suite.sh
. "$ROOT/tests/support/suite.sh"

section() {
    awk -v wanted="== $1" '/^== / { inside = $0 == wanted; next } inside' "$2"
}

run_case() {
    mkdir got wanted
    cp "$ROOT/tests/inputs/$1.txt" got/input
    disks=$ROOT/tests/inputs/$1.disks
    if [ -f "$disks" ]; then (cd got && imagetext <"$disks"); else (cd got && image 'disk disk0'); fi
    cp got/* wanted
    section stdout "$3" >wanted/stdout
    section stderr "$3" >wanted/stderr
    section disks "$3" | (cd wanted && imagetext)

    (cd got && fs --edition "$2" input >stdout 2>stderr)
    diff -r wanted got
}

for expected in "$ROOT"/tests/expected/*.txt; do
    case_name=$(basename "$expected" .txt)
    attempt "case-$case_name" run_case "${case_name%.*}" "${case_name##*.}" "$expected"
done
