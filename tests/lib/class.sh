#!/bin/sh
# fslab grade on what students hand in, and on a whole class.
# shellcheck source=tests/support/suite.sh
. "$ROOT/tests/support/suite.sh"

# The students' Makefiles here must not get the options of our own build.
unset MAKEFLAGS CC CFLAGS LDFLAGS

# sources FOLDER FAULTS: a solution with all that the handout asks for.
sources() {
    mkdir -p "$1"
    cp "$ROOT"/tests/cmput379/student_fs/*.[ch] "$1"
    echo 'About it.' >"$1/readme.md"
    # shellcheck disable=SC2016 # make expands these
    lines "CFLAGS = -Wall -Wextra -Werror -DDEFAULT_BUG='\"$2\"'" \
        "OBJECTS = $(cd "$1" && echo ./*.c | sed 's/\.c/.o/g')" \
        'fs: $(OBJECTS)' '	$(CC) -o fs $(OBJECTS)' 'compile: $(OBJECTS)' 'clean:' '	rm *.o fs' \
        'compress:' '	tar -czf fs-sim.tar.gz Makefile readme.md *.c *.h' >"$1/Makefile"
}

# stub FOLDER: it builds at once, and does nothing.
stub() {
    mkdir -p "$1"
    echo 'int main(void) { return 0; }' >"$1/main.c"
    echo 'About it.' >"$1/README"
    lines 'fs: main.o' '	cc -o fs main.o' 'compile: main.o' 'clean:' '	rm -f main.o fs' \
        'compress:' '	tar -czf fs-sim.tar.gz Makefile main.c' >"$1/Makefile"
}

need_plain_build() {
    is_plain_build || skip "a slow build takes too long over several hundred runs"
}

grade() {
    fslab grade --timeout 60 "$@"
}

test_the_guide_goes_from_a_download_to_an_import_file() {
    [ -z "$RUNNER" ] || skip "an emulator or valgrind takes too long"
    command -v zip >/dev/null || skip "there is no zip"
    mkdir download
    sources good/a/b/fs-sim ''
    sources bug delete-shallow
    # Stale files, which are newer than the sources, and a Mac's own.
    mkdir -p good/__MACOSX
    lines 'all:' '	false' >good/__MACOSX/Makefile
    echo junk | tee good/a/b/fs-sim/._main.c good/a/b/fs-sim/main.o >/dev/null
    cp "$BUILD/tests/launch" good/a/b/fs-sim/fs
    (cd good && zip -q -r '../download/doejane_LATE_12345_678901_fs sim.zip' .)
    tar -czf download/李伟_222_333_fs-sim.zip bug
    echo report >download/李伟_222_334_report.pdf
    : >download/empty_31_41_fs-sim.tar.gz
    dd if=download/李伟_222_333_fs-sim.zip of=download/cut_51_61_fs-sim.tgz bs=999 count=1 2>/dev/null
    run 1 grade --out marks download/*
    has out 'Marked 5 of 5.'
    is marks/canvas.csv 'Student,ID,Section,File system assignment' 'Points Possible,,,90' \
        'cut,51,,0' 'doejane,12345,,90' 'empty,31,,0' "李伟,222,,$(sed -n 's/^李伟_222_333[^,]*,\([^,]*\),.*/\1/p' marks/marks.csv)"
    has marks/marks.csv 'name,score,max_score,build,parse,mount,create,delete,read,write,buffer,ls,resize,defrag,cd,reason'
    has marks/marks.csv 'doejane_LATE_12345_678901_fs sim.zip,90,90,10,10,20,10,10,4,4,2,4,10,4,2,'
    has marks/marks.csv 'empty_31_41_fs-sim.tar.gz,0,90,0,0,0,0,0,0,0,0,0,0,0,0,It is an empty file.'
    has marks/marks.csv ',The archive is corrupt or empty.'
    has marks/李伟_222_333_fs-sim/feedback.txt 'FAILED delete/nested'
    has marks/index.html 'data-check="delete/nested"'
    (cd bug && make -s fs)
    run 1 fslab test bug/fs marks/李伟_222_333_fs-sim
    run 0 fslab test "$TOP/fs" marks/李伟_222_333_fs-sim
}

# fails_alone CHECK COMMAND: after the command has edited a stub, only that check of `build` fails.
fails_alone() {
    need_plain_build
    stub sources
    (cd sources && eval "$2")
    run 1 grade -v sources
    equal "$(sed -n 's/^FAILED build\///p' out)" "$1"
}

edit() {
    sed "$1" Makefile >edited && mv edited Makefile
}

attempt build_passes fails_alone '' :
attempt a_warning_costs_its_check fails_alone no-warnings \
    "echo 'static int unused;' >>main.c && echo 'CFLAGS = -Werror -Wno-unused' >>Makefile"
attempt wextra_is_not_judged fails_alone '' \
    "echo 'int f(int unused) { return 0; }' >>main.c && echo 'CFLAGS = -Wextra' >>Makefile"
attempt colour_hides_no_warning fails_alone no-warnings \
    "echo 'static int unused;' >>main.c && echo 'CFLAGS = -fdiagnostics-color=always' >>Makefile"
attempt pwd_is_the_makefiles_folder fails_alone '' "edit 's/-o fs main.o/-o \$(PWD)\/fs \$(PWD)\/main.o/'"
attempt compress_may_pack_an_archive fails_alone '' \
    "tar -czf tests.tar.gz README && edit 's/Makefile main.c/Makefile tests.tar.gz/'"
attempt an_old_archive_is_not_compressing fails_alone compress \
    "tar -czf old.tar.gz README && edit 's/tar -czf.*/true/'"
attempt no_main_target fails_alone main-target "edit 's/^fs:/all:/'"
attempt no_compile_target fails_alone compile "edit '/^compile/d'"
attempt clean_leaves_the_program fails_alone clean "edit 's/rm -f main.o fs/rm main.o/'"
attempt compress_packs_an_object fails_alone compress "edit 's/Makefile main.c/main.o/'"
attempt compress_may_clean fails_alone '' "edit 's/^compress:/compress: clean/; s/rm -f/rm/'"
attempt no_readme fails_alone readme 'rm README'

test_what_cannot_be_built_gets_its_reason() {
    stub broken
    echo 'int x = ;' >>broken/main.c
    mkdir empty no-makefile
    echo text >no-makefile/fs.c
    run 1 grade --json broken empty no-makefile no-makefile/fs.c
    has out '"name":"broken","edition":"2019","confinement":"Confined: '
    has out '"score":0,"max_score":90,"reason":"It does not build.'
    has out 'main.c:2:9: error: '
    has out '"reason":"It is empty.'
    has out '"reason":"It has no Makefile.'
    has out '"reason":"It is only one file.'
    equal "$(ls broken)" "$(lines Makefile README main.c)"
}

test_the_likeliest_makefile_is_built_and_named() {
    mkdir -p work/a2 work/a3 two other
    lines 'shell:' '	true' >work/a2/Makefile
    lines 'fs:' '	@echo built a3; false' >work/a3/Makefile
    echo text >other/notes
    tar -czf two/a.zip other
    tar -czf two/upload work
    tar -czf two/upload-old other
    cp work/a3/Makefile two
    run 1 grade two
    has out 'Built from work/a3/Makefile in upload. Another Makefile or archive was not tried.'
    has out '  built a3'
    lines 'libfs.a:' '	false' >other/Makefile
    run 1 grade other
    has out 'other: ECS 150, '
}

test_a_whole_download_is_not_one_student() {
    stub download/ann_11_21_fs
    stub download/bob_12_22_fs
    tar -czf download.tgz -C download .
    run 2 grade download download.tgz
    equal "$(grep -c 'the work of several students' err)" 2
}

test_a_missing_compiler_is_not_the_students_fault() {
    stub sources
    echo 'CC = gcc-0.1' >>sources/Makefile
    run 2 grade sources
    has err "'gcc-0.1' for it, which is not installed"
}

test_our_own_trouble_leaves_a_row_without_a_mark() {
    mkdir empty
    run 2 grade --out marks empty ./missing
    has err 'missing: No such file or directory'
    has marks/marks.csv 'empty,0,90,'
    has marks/marks.csv './missing,,,'
}

test_an_archive_must_stay_small_and_inside_its_folder() {
    stub inner/sources
    echo text >outside
    (cd inner && tar -P -cf ../up.tar sources ../outside)
    tar -P -cf absolute.tar "$PWD/outside"
    rm outside
    dd if=/dev/null of=inner/sources/huge bs=1048576 seek=300 2>/dev/null
    (cd inner && tar -S -cf ../huge.tar sources) || skip "tar cannot pack a sparse file"
    run 1 grade --out marks up.tar absolute.tar huge.tar inner
    has marks/marks.csv "up.tar,0,90,0,0,0,0,0,0,0,0,0,0,0,0,The archive was refused: it would unpack '../outside'"
    equal "$(grep -c 'outside its folder' marks/marks.csv) $(grep -c 'too large' marks/marks.csv)" '2 2'
    [ ! -e outside ]
}

test_a_library_is_built_from_a_moodle_folder() {
    [ -z "$RUNNER" ] || skip "an emulator or valgrind takes too long"
    mkdir -p project/libfs project/apps 'download/Zoë Lee_7_assignsubmission_file'
    cp -R "$ROOT"/tests/ecs150/student_libfs/*.[ch] "$ROOT/include/ecs150" project/libfs
    lines 'all:' '	false' >project/Makefile
    lines 'libfs.a:' '	cc -I. -DDEFAULT_BUG=\"read-at-end-fails\" -c *.c && ar rcs libfs.a *.o' >project/libfs/Makefile
    tar -czf 'download/Zoë Lee_7_assignsubmission_file/p4.tar.gz' project
    run 1 grade --out marks download/*
    has marks/marks.csv 'Zoë Lee_7_assignsubmission_file,109.2,110,10,10,4,8,8,4,16,15.2,24,10,'
    has 'marks/Zoë Lee_7_assignsubmission_file/feedback.txt' 'cc -g -o main main.c ../../libfs.a'
    [ -f 'marks/Zoë Lee_7_assignsubmission_file/read-at-end/main.c' ]
    [ ! -e marks/canvas.csv ]
    cd project/libfs
    run 1 grade .
    has out 'Score: 109.2 / 110.'
}

test_a_rubric_may_name_the_course() {
    mkdir empty
    lines 'full-disk 5' 'memory 3' >rubric
    run 1 grade --rubric rubric empty
    has out 'empty: ECS 150, '
    has out 'Score: 0 / 105.'
}

# uses_memory CODE CHECK: with the code added to a right program, only that check of `memory` fails.
uses_memory() {
    need_plain_build
    command -v valgrind >/dev/null || skip "there is no valgrind"
    lines '#include <stdlib.h>' "__attribute__((constructor)) static void extra(void) { $1 }" >extra.c
    cc -g -o fs extra.c "$ROOT"/tests/cmput379/student_fs/*.c
    grade -v --valgrind --out marks ./fs >out || :
    has marks/marks.csv ',85,'
    equal "$(sed -n 's/^FAILED //p' marks/fs/feedback.txt)" "$2"
    [ -z "$2" ] || has marks/fs/feedback.txt 'extra (extra.c:2)'
    [ -z "$2" ] || [ -f marks/fs/memory/input ]
}

attempt reachable_memory_is_no_leak uses_memory 'static void *kept; kept = malloc(9);' ''
attempt a_leak_costs_its_check uses_memory 'for (int i = 0; i < 9; i++) *(char *)malloc(9) = 0;' memory/no-leaks
attempt an_overrun_costs_its_check uses_memory 'char *p = malloc(9); p[9] = 0; free(p);' memory/no-errors

test_names_and_output_stay_text() {
    mkdir -- '=1+1' '-x' '<img src=x>,"a"' marks.csv "$(printf 'new\nline')"
    lines 'fs:' '	@echo "<script>alert(1)</script>"; false' >'=1+1/Makefile'
    mkdir download
    mv -- '=1+1' -x '<img'* marks.csv new* download
    run 1 grade --out marks download/*
    has marks/marks.csv "'=1+1,0,"
    has marks/marks.csv "'-x,0,"
    has marks/marks.csv '"<img src=x>,""a""",0,'
    equal "$(wc -l <marks/marks.csv | tr -d ' ')" 6
    has marks/index.html '&#60;script&#62;alert(1)'
    lacks marks/index.html '<img'
    lacks marks/index.html '<script>alert'
    equal "$(find marks -name feedback.txt | wc -l | tr -d ' ')" 5
}

test_a_second_run_replaces_only_its_own_files() {
    mkdir one two
    run 1 grade --out marks one two
    echo mine >marks/notes.txt
    run 1 grade --out marks one
    equal "$(ls marks)" "$(lines index.html marks.csv notes.txt one)"
    run 2 grade --out marks typo/*
    echo 'Well done.' >>marks/one/feedback.txt
    run 2 grade --out marks one two
    has err "feedback.txt', which fslab did not write or which has changed since"
    has marks/one/feedback.txt 'Well done.'
    has marks/marks.csv one,0
    run 2 grade --out . one
    run 2 grade --out one/marks one
    has err 'which is an input'
    run 2 grade --gradescope marks/marks.csv marks/marks.csv
    equal "$(ls one)" ''
}

test_an_interrupted_run_keeps_its_results() {
    mkdir 'done' waits tmp
    lines 'fs:' '	sleep 600' >waits/Makefile
    TMPDIR=$PWD/tmp fslab grade -j 2 --out marks waits 'done' >out 2>err &
    eventually grep -q -s '^done,0,90' marks/marks.csv
    kill "$!"
    status=0
    wait "$!" || status=$?
    equal "$status" 2
    has err interrupted
    has marks/index.html 'The run was interrupted. Not graded: 1 more.'
    lacks marks/marks.csv waits
    [ ! -e marks/waits ]
    equal "$(ls tmp)" ''
    run 1 grade --out marks 'done'
}

test_progress_is_shown_on_a_terminal() {
    launch terminal true || skip "there is no pseudo-terminal"
    mkdir one two
    run 1 launch terminal fslab grade --out marks one two
    has err 'Graded 1 of 2'
}

test_the_gradescope_example_always_leaves_a_result() {
    need_plain_build
    mkdir -p fslab/build/bin results source
    ln -s "$BUILD/bin/fslab" fslab/build/bin
    sources submission misworded-exists
    AUTOGRADER=$PWD "$ROOT/examples/gradescope/run_autograder" >out
    has results/results.json '{"score":89.'
    has results/results.json '{"name":"build/readme","score":1.666667,"max_score":1.666667,"status":"passed","output":"'
    equal "$(tr '{' '\n' <results/results.json | grep -c '"status":"failed".*"output_format":"text"')" 1
    echo 'int x = ;' >>submission/main.c
    AUTOGRADER=$PWD "$ROOT/examples/gradescope/run_autograder" >out
    has results/results.json '{"score":0,"output":"Your submission: '
    has results/results.json 'It does not build.'
    echo 'nonsense' >source/rubric.txt
    AUTOGRADER=$PWD "$ROOT/examples/gradescope/run_autograder" 2>err
    has results/results.json 'The grader could not start'
}

run_tests
