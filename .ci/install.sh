#!/bin/sh
# From `make compress` to installed programs that outlive their sources. Run it from the root.
set -eu
unset MAKEFLAGS MFLAGS MAKELEVEL DESTDIR
root=$PWD
scratch=$(mktemp -d)
trap 'rm -rf "$scratch"' EXIT
trap 'exit 130' INT TERM
prefix="$scratch/the prefix"

fail() {
    echo "install: $*" >&2
    exit 1
}

# unpack FOLDER
unpack() {
    make -s compress
    mv fs-sim.tar.gz "$scratch"
    mkdir "$1"
    tar -xzf "$scratch/fs-sim.tar.gz" -C "$1"
    tar -tzf "$scratch/fs-sim.tar.gz" >"$1.list"
}

unpack "$scratch/source"
if [ -e .git ]; then
    missing=$(git ls-files | grep -F -x -v -f "$scratch/source.list" || true)
    [ -z "$missing" ] || fail "the archive lacks these; see SOURCE_KINDS in the Makefile: $missing"
fi
cd "$scratch/source"
binaries=$(find . -type f -size +0 ! -name '*.png' -exec env LC_ALL=C grep -I -L '' {} + || true)
[ -z "$binaries" ] || fail "the archive holds binaries: $binaries"

cat >"$scratch/cc" <<END
#!/bin/sh
echo "\$*" >>"$scratch/cc.log"
exec cc "\$@"
END
chmod +x "$scratch/cc"
make -s -j"$(nproc)" install PREFIX="$prefix" CC="$scratch/cc" CFLAGS='-O0 -DCHOSEN' \
    LDFLAGS=-Wl,-z,now >/dev/null
grep -q -e -DCHOSEN "$scratch/cc.log" || fail "CC or CFLAGS is ignored"
if grep -v -e -DCHOSEN "$scratch/cc.log"; then fail "those commands ignore CFLAGS"; fi

mkdir tests/__pycache__
touch tests/__pycache__/a.pyc src/a.o src/a.out src/core docs/fslab.md~
unpack "$scratch/again"
diff "$scratch/source.list" "$scratch/again.list" || fail "strays reach the archive"
cd "$scratch"
rm -rf source again

PATH=$prefix/bin:$PATH
for name in fs create_fs fslab fs_make.x test_fs.x myfs fs_init file_system; do
    readelf -d "$prefix/bin/$name" >dynamic
    needed=$(sed -n 's/.*(NEEDED).*\[\(.*\)\.so.*/\1/p' dynamic)
    [ "$needed" = libc ] || fail "$name needs: $needed"
    grep -q NOW dynamic || fail "$name ignores LDFLAGS"
    LC_ALL=C.UTF-8 MANWIDTH=80 man --warnings -l "$prefix/share/man/man1/$name.1" >page 2>warnings
    [ ! -s warnings ] || fail "$name.1: $(cat warnings)"
    grep -q SYNOPSIS page || fail "$name.1 shows nothing"
done

printf 'M disk0\nC notes 3\nL\n' >script
create_fs disk0 >/dev/null
fslab replay --out page.html script
grep -q '<script' page.html || fail "the replay page lacks its code"
fs script | grep -q notes || fail "fs lists nothing"
fs_make.x ecs150.img 100 >/dev/null
test_fs.x add ecs150.img script >/dev/null
: >ee442.img
myfs ee442.img -format >/dev/null
fs_init cmps111.img 1000000
file_system --version >/dev/null
fslab check disk0 ./*.img >/dev/null

# client PACKAGE HEADER STATEMENTS
client() {
    flags=$(PKG_CONFIG_PATH="$prefix/lib/pkgconfig" pkg-config --cflags --libs "$1")
    for header in "$2" "$1/$2"; do
        printf '#include "%s"\nint main(void) { %s }\n' "$header" "$3" >client.c
        eval "cc -o client client.c $flags"
        ./client >/dev/null || fail "the client of $1 fails"
    done
}
client cmput379 FileSystem.h 'fs_mount("disk0"); fs_ls();'
client ecs150 fs.h 'return fs_mount("ecs150.img") || fs_umount();'
client cs3620 fs.h 'format(512, 1, 2048); return fs_opendir("/") < 0;'

make -s -C "$root" uninstall PREFIX="$prefix" >/dev/null
[ -z "$(find "$prefix" ! -type d)" ] || fail "uninstall leaves files"
echo "install: ok"
