#!/bin/sh
# Drives the page of `fslab replay` in Chromium. Run `make` first. It needs python3 too.
#
#   run.sh [FOLDER]    with FOLDER, also saves screenshots there and prints timings
set -eu
root=$(cd "$(dirname "$0")/../../.." && pwd)
for tool in chromium python3; do
    command -v "$tool" >/dev/null || { echo "the browser tests need $tool" >&2; exit 2; }
done
unset FS_EDITION
exec python3 -B "$root/tests/cmput379/browser/replay_test.py" "$root/build/bin/fslab" "$root/create_fs" "$@"
