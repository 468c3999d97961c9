#!/bin/sh
# Each claim of docs/confinement.md, tried with a program that strays: as ourselves and as an
# ordinary user, with and without Landlock. Everything that it aims at is set up here.
# shellcheck source=tests/support/suite.sh
. "$ROOT/tests/support/suite.sh"

# The students' Makefiles here must not get the options of our own build.
unset MAKEFLAGS CC CFLAGS LDFLAGS

tools=$PWD
cc -o stray "$ROOT/tests/tools/stray.c" || exit
# An ordinary user may not be able to reach the build folder.
cp "$BUILD/bin/fslab" "$BUILD/tests/launch" .

# set_up WHO LANDLOCK: sets $as to the words that start a command that way. What the report says
# is then in the file `claim`.
set_up() {
    is_plain_build || skip "an emulator or a checker changes what can be confined"
    as='env'
    [ "$1" = self ] || as="$tools/launch nobody"
    [ "$2" = landlock ] || as="$as $tools/launch no-landlock"
    chmod 777 .
    mkdir -m 777 case empty
    run 1 marker grade empty
    sed -n 2p out >claim
    [ "$2" != landlock ] || grep -q '^Confined: files, network, ' claim ||
        skip "this machine has no Landlock or no seccomp"
}

marker() {
    $as "$tools/fslab" "$@"
}

# tries VERDICT LINE OPTION...
tries() {
    tries_verdict=$1
    lines "$2" >case/input
    lines "${2%% *}: $1" >case/stdout
    shift 2
    SECRET=1 marker test "$@" "$tools/stray" case >out 2>err 9<claim ||
        fail "$(cat case/input) was not $tries_verdict: $(cat out err)"
}

# is_stopped LINE WORDS: the line is refused, unless the report has these words about a gap.
is_stopped() {
    if grep -q "Not confined: .*$2" claim; then return; fi
    tries refused "$1" --confine
    tries allowed "$1"
}

keeps_its_claims() {
    set_up "$1" "$2"
    $as "$tools/stray" serve >port &
    server=$!
    trap 'kill "$server"' EXIT
    eventually test -s port
    $as sh -c 'echo secret >secret && echo secret >doomed && chmod 666 secret'
    for line in "read $PWD/secret" "read $PWD/case/stdout" "write $PWD/secret" "write $PWD/new" \
        "truncate $PWD/secret" "remove $PWD/doomed"; do
        is_stopped "$line" 'it can read and write'
    done
    is_stopped "tcp $(cat port)" 'the network'
    is_stopped "udp $(cat port)" 'the network'
    is_stopped "signal $server" 'signals'
    is_stopped "chmod $PWD/secret" 'it can change the modes'
    is_stopped 'variable SECRET' never
    is_stopped 'inherit 9' never
    tries refused 'root -' --confine
    for line in 'write own-file' 'write /dev/null' 'write /dev/stderr' 'read /etc/passwd' \
        'variable PATH' 'variable TMPDIR' 'variable FS_EDITION'; do
        tries allowed "$line" --confine
    done

    if [ "$2" = landlock ]; then lacks claim 'can read'; else has claim 'has no Landlock'; fi
    lacks claim 'the network'
    # Even without Landlock, a user of its own keeps it out of root's private files.
    if [ "$1" = self ] && [ "$(id -u)" -eq 0 ]; then
        chmod 600 secret
        tries refused "read $PWD/secret" --confine
    fi
}

confines_the_build() {
    set_up "$1" landlock
    $as sh -c 'echo secret >secret && chmod 666 secret'
    mkdir sources
    ln -s "$PWD/secret" sources/link
    lines 'fs:' "	-cat '$PWD/secret' link" "	-echo spoiled >'$PWD/secret'" \
        "	-touch '$PWD/sources/left' '$PWD/left'" "	ln -s '$tools/stray' fs" '	false' >sources/Makefile
    run 1 marker grade sources
    has out 'It does not build.'
    has out 'Permission denied'
    grep -x -v '  secret' out | diff - out
    is secret secret
    equal "$(find . -name left)" ''
    run 1 marker grade --no-confine sources
    has out 'Not confined: it can do all that you can.'
    is secret spoiled
}

for who in self ordinary; do
    attempt "claims_hold_as_${who}" keeps_its_claims "$who" landlock
    attempt "claims_hold_as_${who}_without_landlock" keeps_its_claims "$who" none
    attempt "the_build_is_confined_as_$who" confines_the_build "$who"
done

test_memory_processes_and_files_have_limits() {
    set_up self landlock
    : >case/stdout
    for limit in 'memory:too much memory' 'processes:kept forking' 'files:wrote too much'; do
        lines "use ${limit%:*}" >case/input
        run 1 marker test --confine --timeout 120 "$tools/stray" case
        has out "${limit#*:}"
    done
}

test_a_submission_in_a_system_folder_is_said_to_be_readable() {
    set_up self landlock
    run 1 env HOME=/usr fslab grade empty
    has out 'Not confined: it can read /usr, which is inside /usr'
}

test_each_worker_has_a_user_of_its_own() {
    set_up self landlock
    [ "$(id -u)" -eq 0 ] || skip "only root can change its user"
    mkdir one
    lines 'fs:' '	id -u; false' >one/Makefile
    cp -R one two
    run 1 fslab grade one two
    equal "$(grep -x '  [1-9][0-9]*' out | sort -u | wc -l | tr -d ' ')" 2
}

# honest_solution_passes RECIPE: of `fs`, from student_fs's objects.
honest_solution_passes() {
    set_up self landlock
    mkdir sources
    cp "$ROOT"/tests/cmput379/student_fs/*.[ch] sources
    lines '#include <iostream>' 'static std::ios_base::Init streams;' >sources/streams.cpp
    # shellcheck disable=SC2016 # the script expands it
    lines '#!/bin/sh' 'cp "$1" "$TMPDIR/copy" && exec "$(dirname "$0")/real" "$1"' >sources/script
    lines 'fs:' "	$1" >sources/Makefile
    (cd sources && make -s fs && ./fs /dev/null) || skip "this machine cannot build it"
    lines 'build 0' >rubric
    run 0 fslab grade --timeout 60 --rubric rubric sources
    has out 'Score: 80 / 80.'
}

attempt a_cxx_solution_passes honest_solution_passes 'cc -c *.c && c++ -o fs *.o streams.cpp'
attempt a_sanitized_solution_passes honest_solution_passes 'cc -fsanitize=address,undefined -o fs *.c'
attempt a_script_passes honest_solution_passes 'cc -o real *.c && cp script fs && chmod +x fs'

test_waiting_for_a_processor_is_not_hanging() {
    is_plain_build || skip "a slow build takes too long"
    taskset -c 0 true 2>/dev/null || skip "there is no taskset"
    mkdir case
    : >case/input
    : >case/stdout
    # It computes for 0.15 s of its 0.5 s. Among six rivals, that takes about 1 s.
    lines '#include <time.h>' 'int main(void) { while (clock() < CLOCKS_PER_SEC * 0.15) {} }' >slow.c
    cc -o slow slow.c
    rivals=
    trap 'kill $rivals' EXIT
    for _ in 1 2 3 4 5 6; do
        taskset -c 0 setsid sh -c 'while :; do :; done' &
        rivals="$rivals $!"
    done
    run 0 taskset -c 0 fslab test --timeout 0.5 ./slow case
}

run_tests
