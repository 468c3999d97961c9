# shellcheck shell=sh
# ./fs beside the yardstick, and beside a program that does nothing.

fresh() {
    create_fs disk0 >/dev/null
    create_fs disk1 >/dev/null
}

for kind in names blocks packing; do
    workload "$kind" 200000 >script
    compare "fs, $kind / yardstick" 1 5 \
        'fresh; timed fs script' 'fresh; timed yardstick disk0 200000'
done

printf '%s\n' 'M disk0' 'C a 3' 'B text' 'W a 0' 'C d 0' 'E a 5' L 'R a 0' 'D a' O >script
compare 'fs, ten lines / empty program' 2 100 'fresh; timed fs script' 'timed empty'
