#!/bin/sh
# Includes point one way: each folder of src/ uses only itself and those before it. Only cmd/ exits,
# and no verb of fslab knows a FAT format.
set -eu
order='base disk volume formats script inspect grade fuse compat cmd'

found=$(
    grep -rn '^#include "' src | awk -F'[:"/]' -v order="$order" '
        BEGIN { for (n = split(order, names, " "); n > 0; n--) rank[names[n]] = n }
        {
            split($0, parts, "\"")
            split(parts[2], included, "/")
            if (!($2 in rank) || (included[1] in rank && rank[included[1]] > rank[$2])) print
        }'
    grep -rnE '(^|[^_a-z])(exit|abort) *\(' src --include='*.c' | grep -v '^src/cmd/' || true
    grep -rnE '#include "formats/(fat|ecs150|ee442|cs3620|cmps111)/' src/cmd/fslab src/inspect src/grade src/fuse || true
)
[ -z "$found" ] || { echo "$found" && echo "these lines break the layers" && exit 1; }
