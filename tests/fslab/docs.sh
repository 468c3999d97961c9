#!/bin/sh
# Keeps the manual true.
# shellcheck source=tests/support/suite.sh
. "$ROOT/tests/support/suite.sh"

test_each_format_lists_its_rules() {
    for page in "$ROOT"/docs/formats/*.md; do
        run 0 fslab rules --format "$(basename "$page" .md)"
        # shellcheck disable=SC2016 # the backquotes are text
        sed -n 's/^| `\([a-z0-9-]*\)` | \([a-z]*\) | \(.*\) |$/\1 \2 \3/p' "$page" >documented
        tr -s ' ' <out | diff - documented
    done
}

test_every_json_field_is_described() {
    cat "$ROOT"/src/fslab/*.c "$ROOT/src/lib/inspect/findings.c" "$ROOT/src/lib/inspect/map_writers.c" \
        "$ROOT/src/lib/inspect/dump_writers.c" "$ROOT/src/lib/grade/marks_report.c" \
        "$ROOT/src/lib/class/submission.c" |
        sed -n 's/.*json_[a-z]*([^,]*, "\([a-z_]*\)".*/\1/p' >fields
    has fields mount_code
    while read -r field; do has "$ROOT/docs/json.md" "\`$field\`"; done <fields
}

# In a ```console block, lines with "$ " are typed and the rest is what must come back.
# shellcheck disable=SC2016 # the backquotes are text
replay_page() {
    sed -n '/^```console$/,/^```$/p' "$1" | grep -v '^```' >wanted
    ln -s "$SCRATCH/bin/fs" "$SCRATCH/bin/create_fs" .
    sed -n 's/^\$ //p' wanted | while IFS= read -r typed; do
        printf '$ %s\n' "$typed"
        sh -c "$typed" 2>&1 </dev/null || true
    done >got
    diff wanted got
}

test_the_readme_is_true() {
    replay_page "$ROOT/readme.md"
}

test_the_dump_in_the_manual_is_true() {
    replay_page "$ROOT/docs/fslab.md"
}

test_the_repair_guide_is_true() {
    replay_page "$ROOT/docs/repair.md"
}

run_tests
