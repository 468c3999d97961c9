#!/bin/sh
# Gradescope runs this once, as root, when it builds the autograder's image.
set -eu
root=${AUTOGRADER:-/autograder}

for tool in gcc g++ make zip unzip valgrind; do
    if ! command -v "$tool" >/dev/null; then
        apt-get update
        apt-get install -y gcc g++ make zip unzip valgrind
    fi
done

mkdir -p "$root/fslab"
tar -xzf "$root/source/fs-sim.tar.gz" -C "$root/fslab"
make -C "$root/fslab" build/bin/fslab
