#!/bin/sh
# The warnings of test_fs.x about mistakes in a script. They are printed only on a terminal.
# shellcheck source=tests/support/suite.sh
. "$ROOT/tests/support/suite.sh"

# warns FORMAT TEXT...: runs the script that `printf FORMAT` prints, and expects one warning for each
# TEXT. Apart from the warnings, the results must be the same with and without a terminal.
warns() {
    launch terminal true || skip "no pseudo-terminal"
    # shellcheck disable=SC2059 # the format is the script
    printf "$1" >s
    shift
    fs_make.x d 10 >/dev/null
    cp d plain.d
    status=0
    test_fs.x script plain.d s >plain.out 2>plain.err || status=$?
    run "$status" launch terminal test_fs.x script d s
    cmp plain.out out
    cmp plain.d d
    grep -v '^test_fs.x: s, line [0-9]*: warning: ' err | cmp plain.err -
    equal "$(grep -c warning err)" $#
    for text in "$@"; do has err "$text"; done
    rm d
}

test_a_correct_script_gets_no_warning() {
    warns '# Notes.\nMOUNT\nCREATE\ta b\n \nOPEN\ta b\nWRITE\tDATA\t x \n\tSEEK\t0\nREAD\t3\tDATA\t x \nCLOSE\n\n\n'
    has out 'Compared 3 correct'
    warns ''
}

test_line_ends() {
    warns 'MOUNT\r\n\r\nCREATE\ta\r\n' 'line 1: warning: the line ends with CRLF'
    is plain.err 'thread_fs_script: Cannot create file'
    warns 'MOUNT\nCREATE\ta\r\n' 'line 2: warning: the line ends with CRLF'
    warns 'MOUNT\rUMOUNT\r' 'a CR alone'
}

test_encodings() {
    warns '\357\273\277MOUNT\n' 'byte-order mark'
    warns '\357\273\277MOUNT\r\n' 'byte-order mark' CRLF
    warns '\377\376M\000O\000\r\000\n\000' 'iconv -f UTF-16 -t'
    warns '\376\377\000M\000O\000\n' 'iconv -f UTF-16 -t'
    warns 'M\000O\000\n\000' 'is in UTF-16LE'
    warns '\000M\000O\000\n' 'is in UTF-16BE'
    warns '\377\376\000\000M\000\000\000' 'is in UTF-32'
    warns 'MOUNT\nCREATE\ta\000b\n' 'line 2: warning: a NUL byte'
}

# shellcheck disable=SC2016 # the backquotes are text
test_fields() {
    warns 'MOUNT\nCREATE a\nCREATE b\n' 'line 2: warning: this line is skipped, because `CREATE a` has'
    warns ' MOUNT\n' '` MOUNT` has spaces'
    warns 'MOUNT\nCREATE\ta \n' 'the spaces in `a `'
    warns 'WRITE\tDATA text\n' '`DATA text` is read as one field'
    warns 'READ\t1\tDATA\ta\tb\n' '`b` is ignored'
    warns 'SEEK\t4,096\n' '`4,096` is read as the number 4;'
    warns 'SEEK\t4294967297\n' 'is read as the number 1;'
    warns 'mount\033\n' '`mount\x1b` is not a verb'
}

test_lines_that_end_the_script() {
    warns 'MOUNT\n\t\n\nCREATE\ta\n' 'line 4: warning: this line is never run, because the empty line 2'
    warns "#$(repeated 1021 x)\nMOUNT\n"
    warns "#$(repeated 1022 x)\nMOUNT\n" 'line 1: warning: the line is cut'
}

test_a_script_from_a_pipe_still_runs() {
    launch terminal true || skip "no pseudo-terminal"
    fs_make.x d 10 >/dev/null
    echo MOUNT | run 0 launch terminal test_fs.x script d /dev/stdin
    is out 'MOUNT successful.'
}

run_tests
