#!/bin/sh
# Tests that every file and every name in src/cmput379/README.md exists.
# shellcheck disable=SC2016 # the backquotes are text
# shellcheck source=tests/support/suite.sh
. "$ROOT/tests/support/suite.sh"

FOLDER=$ROOT/src/cmput379

# Prints "FILE NAME" for each name in backquotes. FILE is the link in "`name` in [text](FILE)".
# Without such a link, FILE is the link in the heading of the table's column, or else the last link.
names_with_files() {
    awk '
        function link_in(text) {
            return match(text, /\]\([^)]*\)/) ? substr(text, RSTART + 2, RLENGTH - 3) : ""
        }
        function print_names(text, column_file,    parts, count, i, file) {
            count = split(text, parts, "`")
            for (i = 2; i <= count; i += 2) {
                if (parts[i + 1] ~ /^ in \[/) file = last_file = link_in(parts[i + 1])
                else file = column_file != "" ? column_file : last_file
                if (parts[i] !~ /^\.\//) print file, parts[i]
            }
        }
        !/^\|/ { row = 0; print_names($0, ""); next }
        {
            cell_count = split($0, cells, "|")
            for (cell = 1; cell <= cell_count; cell++) {
                if (row == 0) column_files[cell] = link_in(cells[cell])
                print_names(cells[cell], column_files[cell])
            }
            row++
        }' "$FOLDER/README.md"
}

test_every_link_leads_to_a_file() {
    tr ']' '\n' <"$FOLDER/README.md" | sed -n 's/^(\([^)]*\)).*/\1/p' >links
    has links format/operations.c
    while read -r link; do
        [ -f "$FOLDER/$link" ] || fail "there is no file $link"
    done <links
}

# A function must be defined in its file, not only called there. No name counts in a comment.
test_every_name_is_in_its_file() {
    names_with_files >names
    has names 'format/superblock.c blocks_find_free'
    has names 'format/rules.c parent-126'
    while read -r file name; do
        sed -e 's|/\*.*||' -e '/^ *\* /d' "$FOLDER/$file" >code
        if grep -q "[ *]$name(" code && [ "${file##*.}" = c ]; then
            grep -q "^[a-z].*[ *]$name(" code || fail "$file does not define $name"
        else
            grep -Eq "(^|[^A-Za-z0-9_-])$name([^A-Za-z0-9_-]|\$)" code || fail "$file has no $name"
        fi
    done <names
}

test_every_function_of_the_handout_is_listed() {
    sed -n 's|^void \(fs_[a-z]*\)(.*|simulator/calls.c \1|p' "$ROOT/include/cmput379/FileSystem.h" >wanted
    has wanted fs_resize
    names_with_files | grep ' fs_' | diff wanted -
}

run_tests
