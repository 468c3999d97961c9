# shellcheck shell=sh
# What the suites on `fslab test` share.

# The program under test needs no memory checker of its own.
our_fs=$TOP/fs
# shellcheck disable=SC2034 # the suites use it
if is_emulated; then our_fs=$SCRATCH/bin/fs; fi

# program NAME LINE...: writes a shell script.
program() {
    name=$1
    shift
    lines '#!/bin/sh' "$@" >"$name"
    chmod +x "$name"
}

# a_case FOLDER SCRIPT SUFFIX_OF_STREAMS SUFFIX_OF_IMAGE
a_case() {
    mkdir -p "$1"
    lines 'M d' 'C a 2' 'D b' L >"$1/$2"
    lines '.       3' '..      3' 'a       2 KB' >"$1/stdout$3"
    lines 'Error: File or directory b does not exist' >"$1/stderr$3"
    image "disk $1/d" "disk $1/d$4" 'marked 0-2' 'inode 0 "a" size 2 at 1'
}
