# shellcheck shell=sh
# Builds tests/ecs150/student_libfs, as a student would: with the host's cc.

library_sources=$ROOT/tests/ecs150/student_libfs
library_objects=$PWD/objects
mkdir objects
(cd objects && cc -g -O1 -I"$ROOT/include" -c "$library_sources"/*.c && rm faults.o) || exit

# make_library FAULT,FAULT...: writes libfs.a. A graded library does not get $BUG, so the faults
# are compiled in.
make_library() {
    cc -g -I"$ROOT/include" -DDEFAULT_BUG="\"$1\"" -c "$library_sources/faults.c"
    rm -f libfs.a
    ar rcs libfs.a faults.o "$library_objects"/*.o
}
