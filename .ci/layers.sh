#!/bin/sh
# Checks the direction of includes. src/ has three floors: fslab/ includes the courses, a course
# includes lib/ and never another course, and in lib/ a folder includes only those before it.
# Also: lib/ names no course outside a comment, and never exits the program.
set -eu
order='base disk volume fat inspect fuse grade class cli'

found=$(
    grep -rn '^#include "' src | awk -F'"' -v order="$order" '
        BEGIN { for (n = split(order, names, " "); n > 0; n--) rank[names[n]] = n }
        {
            split($1, from, "/")
            split($2, to, "/")
            if (from[2] == "lib")
                allowed = to[1] == "lib" && from[3] in rank && to[2] in rank && rank[to[2]] <= rank[from[3]]
            else if (from[2] == "fslab")
                allowed = !(to[1] == "lib" && to[2] == "fat")
            else
                allowed = to[1] == "lib" || to[1] == from[2]
            if (!allowed) print
        }'
    courses=$(find src -mindepth 2 -maxdepth 2 -name format | cut -d/ -f2 | paste -s -d'|' -)
    grep -rniE "$courses|edition" src/lib | grep -vE '^[^:]*:[0-9]*: *(/\*|\* )' || true
    grep -rnE '(^|[^_a-z])(exit|abort) *\(' src/lib --include='*.c' || true
)
[ -z "$found" ] || { echo "$found" && echo "these lines break the layers" && exit 1; }
