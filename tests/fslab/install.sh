#!/bin/sh
# make install and uninstall, the man pages and completion. .ci/install.sh starts from the archive.
# shellcheck source=tests/support/suite.sh
. "$ROOT/tests/support/suite.sh"

PROGRAMS="create_fs file_system fs fs_init fs_make.x fslab myfs test_fs.x"
PREFIX="/opt/it's a & b"

# staged TARGET: makes it into ./"the stage", from what is already built.
staged() {
    is_plain_build || skip "only a plain build is installed"
    HOME_OF_FILES="$PWD/the stage$PREFIX"
    staged_top=${TOP#"$ROOT"/}
    if [ "$TOP" = "$ROOT" ]; then staged_top=.; fi
    unset MAKEFLAGS MFLAGS MAKELEVEL
    run 0 make -s -C "$ROOT" -o all "$1" BUILD="${BUILD#"$ROOT"/}" TOP="$staged_top" \
        DESTDIR="$PWD/the stage" PREFIX="$PREFIX"
    is err
}

# listed FIND_TEST...
listed() {
    (cd "$HOME_OF_FILES" && find . "$@") | cut -c 3- | sort
}

verbs() {
    fslab --help | sed -n 's/^  \([a-z]*\)  *[A-Z].*/\1/p'
}

# manual PROGRAM: its page, without the escapes.
manual() {
    sed 's/\\f[BIR]//g; s/\\-/-/g' "$ROOT/packaging/man/$1.1"
}

# options_are_in PAGE: each option or dashed verb that `out` lists is the head of an entry.
options_are_in() {
    sed -n 's/^  -/-/p' out | sed 's/  .*//' >options
    [ -s options ] || fail "the help lists no options"
    equal "$(grep -F -x -v -f "$1" options)" ""
}

test_install_writes_these_files_whatever_the_umask() {
    umask 077
    staged install
    listed -type f -perm 755 >got
    for name in $PROGRAMS; do echo "bin/$name"; done | diff - got
    listed -type f -perm 644 >got
    {
        lines include/cmput379/FileSystem.h include/cs3620/fs.h include/ecs150/disk.h \
            include/ecs150/fs.h lib/libcmput379.a lib/libcs3620.a lib/libfs.a \
            lib/pkgconfig/cmput379.pc lib/pkgconfig/cs3620.pc lib/pkgconfig/ecs150.pc \
            share/bash-completion/completions/fs share/bash-completion/completions/fslab
        for name in $PROGRAMS; do echo "share/man/man1/$name.1"; done
        (cd "$ROOT" && find readme.md docs src/cmput379/README.md -type f) |
            sed 's|^|share/doc/fslab/|'
    } | sort | diff - got
    equal "$(listed ! -perm 755 ! -perm 644)" ""
    equal "$(listed -type d ! -perm 755)" ""
    lacks "$HOME_OF_FILES/share/doc/fslab/src/cmput379/README.md" '](simulator/'
    version=$(fslab --version | sed 's/.* //')
    has "$HOME_OF_FILES/share/man/man1/fs.1" "fslab $version"
    has "$HOME_OF_FILES/lib/pkgconfig/ecs150.pc" "Version: $version"
    has "$HOME_OF_FILES/lib/pkgconfig/ecs150.pc" "prefix=/opt/it\\'s\\ a\\ &\\ b"
    lacks "$HOME_OF_FILES/lib/pkgconfig/ecs150.pc" stage
}

test_install_replaces_a_running_read_only_program() {
    staged install
    "$HOME_OF_FILES/bin/create_fs" disk0
    chmod 555 "$HOME_OF_FILES/bin/fs"
    mkfifo script
    "$HOME_OF_FILES/bin/fs" - <script >listing &
    exec 3>script
    lines "M disk0" "C notes 1" L >&3
    eventually grep -q notes listing
    staged install
    exec 3>&-
    wait $!
    equal "$(listed -name fs -perm 755)" bin/fs
    run 0 "$HOME_OF_FILES/bin/fslab" ls disk0
    is out notes
}

# client COURSE LIBRARY HEADER STATEMENTS: builds and runs it, with the header named both ways.
client() {
    for header in "$3" "$1/$3"; do
        lines "#include \"$header\"" "int main(void) { $4 }" >client.c
        cc -I"$HOME_OF_FILES/include/$1" -I"$HOME_OF_FILES/include" -o client client.c \
            -L"$HOME_OF_FILES/lib" -l"$2"
        run 0 ./client
    done
}

test_clients_build_against_the_installed_files() {
    staged install
    "$HOME_OF_FILES/bin/create_fs" disk0
    client cmput379 cmput379 FileSystem.h 'fs_mount("disk0"); fs_create("notes", 3); fs_ls();'
    has out notes
    "$HOME_OF_FILES/bin/fs_make.x" disk.fs 100
    client ecs150 fs fs.h 'return fs_mount("disk.fs") || fs_info() || fs_umount();'
    has out data_blk_count=100
    client cs3620 cs3620 fs.h 'format(512, 1, 2048); fs_mkdir(fs_opendir("/"), "docs");'
    run 0 "$HOME_OF_FILES/bin/fslab" ls disk
    has out docs
}

test_a_client_may_use_any_name_that_the_header_does_not() {
    staged install
    for library in cmput379 fs cs3620; do
        nm -P -g "$HOME_OF_FILES/lib/lib$library.a" |
            awk '$2 ~ /^[BCDGRST]$/ { sub(/^_/, "", $1); print $1 }' >names
        has names fslab_disk_read
        grep -v '^fslab_\|^_' names | while read -r name; do
            grep -q "[ *]$name(" "$HOME_OF_FILES"/include/*/*.h || fail "lib$library.a exports $name"
        done
    done
    "$HOME_OF_FILES/bin/fs_make.x" disk.fs 100
    client ecs150 fs fs.h 'return fs_mount("disk.fs"); } int fat_read, disk_read; void array_grow(void) {'
    # The course gives out the block layer, for students to write the rest on.
    client ecs150 fs disk.h 'return block_disk_open("disk.fs"); } void fs_mount(void) {'
}

test_a_prefix_is_made_absolute() {
    unset MAKEFLAGS MFLAGS MAKELEVEL
    # shellcheck disable=SC2088 # it is make that must expand this
    run 0 env HOME='/home/a b' make -n -C "$ROOT" uninstall 'PREFIX=~/my  files'
    has out "'/home/a b/my  files/bin/fs'"
    run 0 make -n -C "$ROOT" uninstall PREFIX=here
    has out "'$(cd "$ROOT" && pwd -P)/here/bin/fs'"
}

test_uninstall_removes_just_what_was_installed() {
    staged install
    touch "$HOME_OF_FILES/bin/other" "$HOME_OF_FILES/include/ecs150/other.h"
    staged uninstall
    listed ! -type d >got
    is got bin/other include/ecs150/other.h
    equal "$(ls "$HOME_OF_FILES/include")" ecs150
    equal "$(ls "$HOME_OF_FILES/share/doc")" ""
    staged uninstall
}

test_help_manual_and_docs_agree_on_fslab() {
    manual fslab >page
    equal "$(verbs | grep -c .)" "$(sed -n '/^.SH VERBS/,/^.SH OPTIONS/p' page | grep -c '^.TP')"
    for verb in $(verbs); do
        run 0 fslab "$verb" --help
        synopsis=$(sed -n 's/^Usage: fslab //p' out)
        grep -F -x -q -e "$synopsis" page || fail "fslab.1 lacks '$synopsis'"
        has "$ROOT/docs/fslab.md" "\`$synopsis\`"
        has page "$(sed -n 's/^Exit status: //p' out)"
        options_are_in page
    done
}

test_help_and_manual_agree_on_the_other_programs() {
    for name in fs myfs file_system; do
        manual "$name" >page
        run 0 "$name" --help
        options_are_in page
    done
    manual test_fs.x >page
    run 1 test_fs.x
    equal "$(sed -n 's/^\([a-z]*\) DISK.*/\1/p' page)" "$(sed -n 's/^[[:blank:]]//p' err)"
    manual fs_init >page
    run 0 fs_init --help
    has page "$(tail -n 1 out)"
}

# offered WORD...: what completion offers for the last word, on one line.
offered() {
    # shellcheck disable=SC2016 # bash expands these
    bash -c '. "$ROOT/packaging/fslab.bash"
        COMP_WORDS=("$@") COMP_CWORD=$(($# - 1))
        _fslab "$1"
        echo "${COMPREPLY[*]}"' bash "$@"
}

test_completion() {
    command -v bash >/dev/null || skip "no bash"
    is_plain_build || skip "completion looks inside fs, which a runner hides"
    equal "$(offered fslab m)" "mkfs mkdir mv map mount"
    equal "$(offered fslab repair --n)" --no-backup
    equal "$(offered fslab ls --format cm)" "cmps111 cmput379"
    equal "$(offered fslab ls --format = ee)" ee442
    equal "$(offered fslab gen --edition "")" "2019 2024 2025"
    equal "$(offered fslab mount -o "")" ro
    equal "$(offered fslab damage --rule shared-b)" shared-block
    equal "$(offered fslab damage --format ecs150 --rule "" | tr ' ' '\n')" \
        "$(fslab rules --format ecs150 | sed 's/ .*//' | sort)"
    equal "$(offered fs --e)" "--edition --explain"
    equal "$(offered fs --edition 202)" "2024 2025"
    # Where nothing is offered, readline completes file names.
    equal "$(offered fslab ls -- -)$(offered fslab ls 'a\ ')$(offered fslab map --svg "")" ""
    run 0 bash -c ". \"\$ROOT/packaging/fslab.bash\"; complete -p fslab"
    has out "-o default"
}

run_tests
