#!/bin/sh
# fslab test on cases with odd names, odd bytes and missing parts, and on programs that cannot run.
# shellcheck disable=SC2016 # quoted dollars are for other shells
# shellcheck source=tests/support/suite.sh
. "$ROOT/tests/support/suite.sh"
# shellcheck source=tests/support/case_folders.sh
. "$ROOT/tests/support/case_folders.sh"

fresh_case() {
    rm -rf c
    a_case c input _expected _expected
}

passes_quietly() {
    run 0 fslab test "$our_fs" c
    is err
}

passes_but_says() {
    run 0 fslab test "$our_fs" c
    has err "$1"
}

is_refused_with() {
    run 2 fslab test "$our_fs" c
    has err "$1"
    is out
}

# convert FILE AWK_PROGRAM
convert() {
    awk "$2" "$1" >converted
    mv converted "$1"
}

to_crlf() {
    convert "$1" '{ printf "%s\r\n", $0 }'
}

# to_utf16 FILE MARK: little-endian, as PowerShell writes it.
to_utf16() {
    to_crlf "$1"
    { printf '%b' "$2" && convert "$1" '{ gsub(/./, "&@"); printf "%s\n@", $0 }' && tr @ '\000' <"$1"; } >wide
    mv wide "$1"
}

# is_compared_as OLD NEW...: under each new name, the file decides the verdict.
is_compared_as() {
    old=$1
    shift
    for new in "$@"; do
        fresh_case
        mv "c/$old" "c/$new"
        passes_quietly
        printf X | dd of="c/$new" bs=1 seek=3 conv=notrunc 2>/dev/null
        run 1 fslab test "$our_fs" c
    done
}

test_other_spellings_are_compared() {
    is_compared_as stdout_expected stdout_expected.txt expected_stdout stdout.txt STDOUT stdout.expected
    is_compared_as stderr_expected sample-stderr 'Expected Stderr.TXT' stderr_result
    is_compared_as d_expected d.expected D_Result expected-d d_expected.img
    for script in Input.txt test_input cmd.txt input.bak; do
        fresh_case
        mv c/input "c/$script"
        passes_quietly
    done
}

test_unclear_names_are_refused_or_named() {
    for name in expected.txt expected_output d_expected2 stdout1; do
        fresh_case
        mv c/stdout_expected "c/$name"
        is_refused_with "c/$name: it looks like an expected result"
    done
    for name in output.txt my_stdout d_expected.hex; do
        fresh_case
        echo mine >"c/$name"
        passes_but_says "c/$name: warning: not compared"
    done
}

test_two_files_for_one_job() {
    fresh_case
    cp c/stdout_expected c/stdout_expected.txt
    cp c/d_expected c/d_result
    passes_quietly
    echo more >>c/stdout_expected.txt
    is_refused_with 'stdout_expected.txt: it differs from stdout_expected'
    mv c/stdout_expected.txt c/stdout
    passes_but_says 'c/stdout: warning: not used; stdout_expected is used instead'
    cp c/d c/d_result
    is_refused_with 'd_result: it differs from d_expected'
    fresh_case
    mv c/input c/input1
    cp c/d c/input0_disk
    for backup in input.bak input~ 'input (1)' 'input copy.txt' stdout_expected.orig; do
        echo L >"c/$backup"
        passes_but_says "$backup: warning: not used, since it looks like a backup"
    done
    echo L >c/input2
    is_refused_with 'input2: it differs from input1'
}

test_what_systems_and_editors_leave_is_ignored() {
    fresh_case
    mkdir -p c/__MACOSX/c
    for name in ._input ._d_expected .DS_Store .input.swp input:Zone.Identifier __MACOSX/c/stdout_expected; do
        echo junk >"c/$name"
    done
    ln -s nobody.1234 'c/.#input'
    passes_quietly
}

test_links_are_followed_or_named() {
    fresh_case
    mv c/stdout_expected c/input c/d .
    ln -s ../stdout_expected ../input ../d c
    passes_quietly
    rm d
    is_refused_with 'c/d: the script mounts this disk, but there is no such file'
    rm stdout_expected
    is_refused_with 'c/stdout_expected: it is a link to a file that does not exist'
    rm -r c
    a_case c/real input '' _result
    a_case elsewhere input '' _result
    ln -s real c/alias
    ln -s ../elsewhere c/linked
    ln -s ../c/linked elsewhere/again
    ln -s .. c/up
    ln -s gone c/dangling
    printf ../elsewhere >c/flattened
    passes_but_says 'c/dangling: warning: skipped'
    has err 'c/up: warning: skipped'
    has err 'c/flattened: warning: skipped'
    is out 'ok   c/real' 'ok   c/linked' 'Edition 2019 (the default): 2 cases' '2 passed, 0 failed'
}

test_results_without_a_script() {
    fresh_case
    mkdir c/expected
    mv c/stdout_expected c/expected/stdout
    is_refused_with 'c/expected: it has expected results but no script'
    mv c/expected c/other
    mkdir c/results
    cp c/d c/results
    passes_but_says 'c/results: warning: skipped'
    passes_but_says 'c/other: warning: skipped'
    mv c/d_expected c/other
    is_refused_with 'c/other: it has expected results but no script'
    fresh_case
    rm c/stdout_expected
    mkfifo c/stdout
    is_refused_with 'c/stdout: it is not a regular file'
}

test_an_unreadable_folder_is_refused() {
    need_unprivileged
    fresh_case
    mkdir -m 0 c/locked
    run 2 unprivileged fslab test "$our_fs" c
    has err 'c/locked: Permission denied'
}

test_converted_text_gives_the_verdict_of_the_clean_case() {
    a_case clean input '' _result
    program strict "cmp \"\$1\" '$PWD/clean/input' && exec '$our_fs' \"\$1\""
    for change in 'to_crlf $f' 'to_crlf $f; to_crlf $f' 'to_utf16 $f "\0377\0376"' 'to_utf16 $f ""' \
        'convert $f "{ printf \"%s\\r\", \$0 }"' '{ printf "\357\273\277"; cat $f; } >t; mv t $f'; do
        fresh_case
        # shellcheck disable=SC2034 # eval uses it
        for f in c/input c/stdout_expected c/stderr_expected; do eval "$change"; done
        run 0 fslab test ./strict c
        has err 'c: warning: input has '
    done
    run 1 fslab test true c
    has out 'script line 4: L'
    fresh_case
    printf %s "$(cat c/stdout_expected)" >c/stdout_expected
    echo >>c/stderr_expected
    passes_but_says 'stdout_expected has no final newline, stderr_expected has an extra final newline'
    echo >>c/input
    passes_but_says 'input: warning: line 5 is empty'
    convert c/stdout_expected '{ print $0 (NR == 2 ? " " : "") }'
    run 1 fslab test "$our_fs" c
    has err 'stdout_expected: warning: line 2 ends with a space'
    : >c/input
    is_refused_with 'c/input: the script is empty'
}

test_text_that_cannot_be_restored_is_trouble() {
    fresh_case
    printf '\377\376\000\000E\000\000\000' >c/stderr_expected
    is_refused_with 'stderr_expected: it is in UTF-32'
    echo '    + FullyQualifiedErrorId : NativeCommandError' >c/stderr_expected
    is_refused_with "stderr_expected: it is PowerShell's report"
}

test_carriage_returns_on_purpose() {
    fresh_case
    program prints_cr "'$our_fs' \"\$1\" | awk '{ printf \"%s\\r\\n\", \$0 }'"
    run 1 fslab test ./prints_cr c
    has out 'printed a carriage return'
    to_crlf c/stdout_expected
    run 0 fslab test ./prints_cr c
    has err 'with a clean copy of that file it would fail'
    : >c/exact-bytes
    run 0 fslab test ./prints_cr c
    is err
    run 1 fslab test "$our_fs" c
    fresh_case
    to_crlf c/input
    : >c/exact-bytes
    passes_quietly
    program wants_cr "cmp \"\$1\" '$PWD/c/input' && exec '$our_fs' \"\$1\""
    run 0 fslab test ./wants_cr c
}

test_the_edition_is_read_or_refused() {
    a_case 2024/c input '' _result
    program tells 'echo "$FS_EDITION"'
    run 1 fslab test ./tells 2024
    has out 'got:      "2024"'
    has out "Edition 2024 (from a folder's name): 1 case"
    echo 'Fall 2025' >2024/c/Edition.txt
    to_utf16 2024/c/Edition.txt '\0377\0376'
    run 1 fslab test --json ./tells 2024
    has out '"edition":"2025"'
    fresh_case
    run 1 env FS_EDITION=2024 fslab test --junit report ./tells 2024 c
    has out 'it was run as edition 2025'
    has out "Edition 2025 (from the file 'edition'): 1 case"
    has out 'Edition 2024 (from FS_EDITION): 1 case'
    has report '<property name="edition of 2024/c" value="2025"/>'
    for text in '' 2031 20255 '2024 or 2025'; do
        echo "$text" >c/edition
        is_refused_with 'c/edition: it must name one edition'
    done
    run 0 fslab test --edition 2025 "$our_fs" c
    has out 'Edition 2025 (from --edition)'
}

test_placeholders_are_trouble() {
    echo real >target
    for file in input stdout_expected edition d d_expected; do
        fresh_case
        lines 'version https://git-lfs.github.com/spec/v1' 'size 131072' >"c/$file"
        is_refused_with "c/$file: it is a Git LFS pointer"
        printf ../target >"c/$file"
        is_refused_with "c/$file: it is a symbolic link that was turned into a text file"
    done
    : >c/d_expected
    is_refused_with 'c/d_expected: it has 0 bytes and d has 131072'
    : >c/d
    is_refused_with 'c/d: it is an empty file, not a disk'
    fresh_case
    { dd if=c/d bs=131071 count=1 2>/dev/null && printf '\r\n'; } >c/d_expected
    is_refused_with 'turned into CRLF'
    fresh_case
    mv c/d_expected c/.d_expected.icloud
    is_refused_with 'iCloud placeholder'
    fresh_case
    cp c/d c/gone_result
    is_refused_with 'the case has no such image'
}

test_a_case_that_no_program_could_pass_is_trouble() {
    fresh_case
    echo X >>c/input
    echo 'Command Error: input, 5' >>c/stderr_expected
    passes_quietly
    mv c/input c/input.txt
    is_refused_with "the expected errors call this script 'input'"
    fresh_case
    mv c/d c/d_expected .
    convert c/input '{ sub(/^M d/, "M ../d"); print }'
    is_refused_with "outside the case's folder"
}

test_a_broken_disk_on_purpose_is_a_case() {
    mkdir c
    lines 'M empty' 'M short' 'M gone' >c/input
    : >c/empty
    printf '\200\000' >c/short
    cp c/empty c/empty_result
    lines 'Error: File system in empty is inconsistent (error code: 1)' \
        'Error: File system in short is inconsistent (error code: 1)' 'Error: Cannot find disk gone' >c/stderr
    passes_quietly
    run 1 fslab test true c
}

# cannot_run WORDS: says so of the file `mine`, even where doing nothing would pass.
cannot_run() {
    chmod +x mine
    run 2 fslab test ./mine c
    has err './mine: cannot be run: '
    has err "$1"
    run 2 fslab hunt --out bug ./mine
    has err "$1"
    [ ! -e bug ]
}

test_a_program_that_cannot_run_is_trouble() {
    [ -z "$RUNNER" ] || skip "valgrind and emulators do their own exec"
    mkdir c
    echo L >c/input
    : >c/stdout
    printf '\317\372\355\376\014\000\000\001' >mine && cannot_run 'macOS'
    printf 'MZ\220\000' >mine && cannot_run 'Windows'
    printf '\177ELF\002\002\001\000\000\000\000\000\000\000\000\000\000\002\000\025' >mine && cannot_run '(ppc64, not'
    : >mine && cannot_run 'empty'
    printf '#!/bin/sh\r\nexit\r\n' >mine && cannot_run CRLF
    printf '#!/usr/bin/env sh\r\nexit\r\n' >mine && cannot_run CRLF
    printf '\357\273\277#!/bin/sh\nexit\n' >mine && cannot_run 'byte-order mark'
    echo '#!/no/such/python' >mine && cannot_run "'/no/such/python', which is missing"
    echo '#!/usr/bin/env no-such-python' >mine && cannot_run no-such-python
    echo 'int main(void) { return 0; }' >mine && cannot_run 'without a #! line'
    program mine 'echo "fs: error while loading shared libraries: libx.so" >&2' 'exit 127' && cannot_run libx.so
    echo 'exit 0' >mine
    run 0 fslab test ./mine c
    program mine 'echo "d: No such file or directory" >&2' 'echo wrong' 'exit 1'
    run 1 fslab test ./mine c
}

test_a_damaged_elf_program_is_trouble() {
    [ -z "$RUNNER" ] || skip "valgrind and emulators do their own exec"
    grep -q '/ld-' "$BUILD/tests/student_fs" || skip "this needs a dynamically linked ELF program"
    fresh_case
    dd if="$BUILD/tests/student_fs" of=mine bs=2048 count=1 2>/dev/null && cannot_run 'cut short'
    sed 's,/ld-,/no-,' "$BUILD/tests/student_fs" >mine && cannot_run 'needs the loader'
}

run_tests
