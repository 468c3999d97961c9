#!/bin/sh
# Drives fslab's pages in Chromium. Run `make test-programs playground` first. It needs python3 too.
#
#   run.sh [FOLDER]    with FOLDER, also saves screenshots there and prints timings
set -eu
for tool in chromium python3; do
    command -v "$tool" >/dev/null || { echo "the browser tests need $tool" >&2; exit 2; }
done
unset FS_EDITION
for test in "$(dirname "$0")"/*_test.py; do
    python3 -B "$test" "$@"
done
