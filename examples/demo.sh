#!/bin/sh
# Runs demo.txt on a new disk in a temporary folder. The argument is the folder that holds fs.
set -eu
top=$(cd "$1" && pwd)
examples=$(cd "$(dirname "$0")" && pwd)
scratch=${TMPDIR:-/tmp}/fslab-demo.$$
mkdir "$scratch"
trap 'rm -rf "$scratch"' EXIT
cd "$scratch"
cp "$examples/demo.txt" .

printf '\n$ ./create_fs disk0\n'
"$top/create_fs" disk0
printf '\n$ cat demo.txt\n'
awk '{ printf "%3d  %s\n", NR, $0 }' demo.txt
printf '\n$ ./fs --explain demo.txt\n'
"$top/fs" --edition 2019 --explain demo.txt 2>&1
