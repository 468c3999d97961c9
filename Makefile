# A bare `make` builds everything. CC, CFLAGS, CPPFLAGS and LDFLAGS are yours to set.
# BUILD and TOP move the results, so that builds with other flags can stand side by side.
BUILD ?= build
TOP ?= .
CFLAGS ?= -O2 -g
NM ?= nm

WARNINGS := -Wall -Wextra -Wpedantic -Wconversion -Wshadow -Wstrict-prototypes \
            -Wmissing-prototypes -Wcast-qual -Wwrite-strings -Wvla -Wundef -Wformat=2
# Without _DARWIN_C_SOURCE, macOS hides O_NOFOLLOW, mkdtemp and F_FULLFSYNC. Elsewhere it does nothing.
LANGUAGE := -std=c11 -D_XOPEN_SOURCE=700 -D_DARWIN_C_SOURCE -D_FILE_OFFSET_BITS=64 -Isrc -Iinclude
# Commands are shown in brief, or in full with V=1.
brief = $(if $(V),,@echo '$(1) $@';)
COMPILE = $(call brief,compile) $(CC) $(LANGUAGE) $(WARNINGS) $(CPPFLAGS) $(CFLAGS)
LINK = $(call brief,link) mkdir -p $(@D) && $(CC) $(CFLAGS) $(LDFLAGS) -o $@ $^ $(LDLIBS)

objects = $(patsubst %.c,$(BUILD)/obj/%.o,$(sort $(wildcard $(1))))
private = $(1:$(BUILD)/obj/%=$(BUILD)/private/%)

# What the simulator links, and no more, so that `make fs` is quick.
SIMULATOR_LIB := $(call objects,src/lib/disk/*.c \
    $(patsubst %,src/lib/base/%.c,array escape folder intmap io line_reader output status utf8) \
    $(patsubst %,src/lib/volume/%.c,layout report volume))
CMPUT379_FORMAT := $(call objects,src/cmput379/format/*.c)
SIMULATOR := $(filter-out %/memory_session.o,$(call objects,src/cmput379/simulator/*.c))
COMMAND_LINE := $(call objects,src/lib/cli/program.c src/lib/cli/options.c)

# What the courses' three libraries are made of.
FAT_LIB := $(call objects,$(patsubst %,src/lib/%/*.c,base disk volume fat))
CMPUT379 := $(SIMULATOR) $(CMPUT379_FORMAT) $(SIMULATOR_LIB)
ECS150 := $(call objects,src/ecs150/library/*.c src/ecs150/format/*.c) $(FAT_LIB)
CS3620 := $(call objects,src/cs3620/library/*.c src/cs3620/format/*.c) $(FAT_LIB)

# Everything else links with this, and takes what it needs.
CORE := $(call objects,src/lib/*/*.c src/*/format/*.c src/*/grading/*.c src/fslab/courses.c \
            src/cmput379/simulator/*.c src/cmput379/replay/*.c \
            src/ecs150/library/operations.c src/ecs150/driver/calls.c src/ecs150/driver/transcript.c) \
        $(patsubst %,$(BUILD)/gen/%.o,replay_page_html replay_page_css replay_page_js \
            class_page_css class_page_js ecs150_driver_source ecs150_helpers_source)
SOURCE_OBJECTS := $(call objects,$(filter-out src/cmput379/playground/%,$(wildcard src/*/*.c src/*/*/*.c)))

HEADERS := $(wildcard include/*/*.h)
BIN := $(BUILD)/bin
LIB := $(BUILD)/lib
PROGRAMS := $(TOP)/fs $(TOP)/create_fs \
            $(addprefix $(BIN)/,fslab fs_make.x test_fs.x myfs fs_init file_system)
ARCHIVES := $(LIB)/libcmput379.a $(LIB)/libfs.a $(LIB)/libcs3620.a

.PHONY: all programs compile clean compress demo test memcheck bench test-programs fuzz faults
.DELETE_ON_ERROR:
.SECONDARY:

all: programs $(ARCHIVES)

programs: $(PROGRAMS)

compile: $(SOURCE_OBJECTS)

$(BUILD)/obj/%.o: %.c Makefile
	@mkdir -p $(@D)
	$(COMPILE) -MMD -MP -c -o $@ $<

# Files that fslab carries inside it become arrays, since C limits the length of a string. The array
# is named after the target, and declared in the header $(1).
EMBED = $(call brief,embed) mkdir -p $(@D) && od -A n -v -t u1 $< >$@.bytes && { \
    printf '\043include "%s"\n' $(1) && echo 'const unsigned char $(basename $(@F))[] = {' && \
    sed 's/[0-9][0-9]*/&,/g' $@.bytes && echo '0};'; } >$@

$(BUILD)/gen/replay_page_%.c: src/cmput379/replay/replay_page.% Makefile
	$(call EMBED,cmput379/replay/replay_page.h)

$(BUILD)/gen/class_page_%.c: src/lib/class/class_page.% Makefile
	$(call EMBED,lib/class/page.h)

$(BUILD)/gen/ecs150_driver_source.c: $(BUILD)/gen/driver.txt
	$(call EMBED,ecs150/grading/link.h)

$(BUILD)/gen/ecs150_helpers_source.c: $(BUILD)/gen/helpers.txt
	$(call EMBED,ecs150/grading/link.h)

DRIVER := $(wildcard src/ecs150/driver/*)
$(BUILD)/gen/driver.txt: JOINED := $(filter %.c,$(DRIVER))
$(BUILD)/gen/helpers.txt: JOINED := src/ecs150/driver/helpers.h
$(BUILD)/gen/driver.txt $(BUILD)/gen/helpers.txt: packaging/inline_includes.awk $(DRIVER) Makefile
	@mkdir -p $(@D)
	@awk -f $< $(JOINED) >$@

$(BUILD)/gen/%.o: $(BUILD)/gen/%.c
	$(COMPILE) -c -o $@ $<

# The courses' fs_* names clash, so each has an archive of its own. A student's program may well
# have a disk_read or a fat_write too. So the archives are compiled apart, with fslab_ in front of
# every name that no public header declares.
$(LIB)/libcmput379.a: $(call private,$(CMPUT379))
$(LIB)/libfs.a: $(call private,$(ECS150))
$(LIB)/libcs3620.a: $(call private,$(CS3620))

$(BUILD)/private/%.o: %.c $(BUILD)/obj/%.o $(BUILD)/gen/private_names.h
	@mkdir -p $(@D)
	$(COMPILE) -include $(BUILD)/gen/private_names.h -c -o $@ $<

$(BUILD)/gen/symbols: $(CMPUT379) $(ECS150) $(CS3620)
	@mkdir -p $(@D)
	$(call brief,list) $(NM) -P -g $^ >$@

# It keeps its time unless it changes, or every edit would compile all of the archives again.
$(BUILD)/gen/private_names.h: $(BUILD)/gen/symbols packaging/private_names.awk $(HEADERS)
	@awk -f packaging/private_names.awk $(HEADERS) $< >$@.new
	@if cmp -s $@.new $@; then rm $@.new; else mv $@.new $@; fi

LIBCORE := $(BUILD)/obj/libcore.a
$(LIBCORE): $(CORE)

# Members from different folders share names, so they are appended and never replaced.
$(ARCHIVES) $(LIBCORE):
	@mkdir -p $(@D)
	@rm -f $@
	$(call brief,archive) $(AR) qcs $@ $^

FS := $(call objects,src/cmput379/fs.c) $(COMMAND_LINE) $(CMPUT379)
FSLAB := $(call objects,src/fslab/*.c) $(LIBCORE)

$(TOP)/fs: $(FS)
$(TOP)/create_fs: $(call objects,src/cmput379/create_fs.c) $(COMMAND_LINE) $(CMPUT379_FORMAT) $(SIMULATOR_LIB)
$(BIN)/fslab: $(FSLAB)
$(BIN)/fs_make.x: $(call objects,src/ecs150/fs_make.c) $(LIBCORE)
$(BIN)/test_fs.x: $(call objects,src/ecs150/test_fs/*.c src/ecs150/library/*.c) $(LIBCORE)
$(BIN)/myfs: $(call objects,src/ee442/myfs/*.c) $(LIBCORE)
$(BIN)/fs_init: $(call objects,src/cmps111/fs_init.c) $(LIBCORE)
$(BIN)/file_system: $(call objects,src/cmps111/file_system.c) $(LIBCORE)

$(PROGRAMS):
	$(LINK)

# It builds only the two programs that it shows, and hides the lines about each file.
demo:
	@echo 'Building fs and create_fs...'
	@$(MAKE) -s $(if $(findstring -j,$(MAKEFLAGS)),,-j2) V=1 $(TOP)/fs $(TOP)/create_fs
	@sh examples/demo.sh $(TOP)

# Tests and benchmarks.

TEST_PROGRAMS := $(addprefix $(BUILD)/tests/,unit imagetext folder_workout launch student_fs \
                     student_driver spied_fs spied_fslab cmput379_client ecs150_client cs3620_client)
RUN_TESTS = BUILD='$(BUILD)' TOP='$(TOP)' sh tests/run.sh

$(BUILD)/obj/tests/%.o: LANGUAGE += -Itests

# The disk layer once more, with its calls to the host renamed. See tests/spy/spy.h.
DISK := $(call objects,src/lib/disk/*.c)
SPIED := $(DISK:$(BUILD)/obj/%=$(BUILD)/spied/%) $(call objects,tests/spy/*.c)

$(BUILD)/spied/%.o: %.c $(BUILD)/obj/%.o tests/spy/spy.h
	@mkdir -p $(@D)
	$(COMPILE) -include tests/spy/spy.h -c -o $@ $<

client = $(BUILD)/obj/tests/$(1)/$(1)_client.o $(LIB)/lib$(2).a

$(BUILD)/tests/unit: $(call objects,tests/*/*_test.c tests/support/*.c) $(LIBCORE)
$(BUILD)/tests/imagetext: $(call objects,tests/tools/imagetext.c)
$(BUILD)/tests/launch: $(call objects,tests/tools/launch.c)
$(BUILD)/tests/folder_workout: $(call objects,tests/tools/folder_workout.c)
$(BUILD)/tests/student_fs: $(call objects,tests/cmput379/student_fs/*.c)
$(BUILD)/tests/student_driver: $(call objects,tests/ecs150/student_libfs/*.c src/ecs150/driver/*.c)
$(BUILD)/tests/spied_fs: $(SPIED) $(filter-out $(DISK),$(FS))
$(BUILD)/tests/spied_fslab: $(SPIED) $(FSLAB)
$(BUILD)/tests/cmput379_client: $(call client,cmput379,cmput379)
$(BUILD)/tests/ecs150_client: $(call client,ecs150,fs)
$(BUILD)/tests/cs3620_client: $(call client,cs3620,cs3620)

$(TEST_PROGRAMS):
	$(LINK)

test-programs: all $(TEST_PROGRAMS)

test: test-programs
	@$(RUN_TESTS) $(SUITES)

# valgrind takes a second to start, so by default it gets the suites that start few programs.
memcheck: SUITES ?= unit cases tour
memcheck: test-programs
	@MEMCHECK=1 $(RUN_TESTS) $(SUITES)

# A build of its own, which needs clang.
FUZZ_SECONDS ?= 30
# Tracing comparisons would take a third of each run. The seeds supply the magic words.
FUZZ_FLAGS := -O2 -g -fsanitize=address,undefined,fuzzer-no-link -fno-sanitize-recover=all \
              -fno-sanitize-coverage=trace-cmp

FUZZERS := core test_fs libcs3620
FUZZ_SUPPORT := tests/fuzz/mutant.c $(addprefix tests/support/,machine.c samples.c snapshot.c)
fuzzer = $(call objects,tests/fuzz/$(1).c $(FUZZ_SUPPORT) $(2))

$(BUILD)/core: $(call fuzzer,core) $(LIBCORE)
$(BUILD)/test_fs: $(call fuzzer,test_fs,src/ecs150/test_fs/script.c src/ecs150/test_fs/host.c) \
                  $(ECS150) $(LIBCORE)
$(BUILD)/libcs3620: $(call fuzzer,libcs3620) $(CS3620) $(LIBCORE)

$(FUZZERS:%=$(BUILD)/%):
	$(LINK) -fsanitize=fuzzer

fuzz:
	@$(MAKE) BUILD=$(BUILD)/fuzz CC=clang CFLAGS='$(FUZZ_FLAGS)' $(FUZZERS:%=$(BUILD)/fuzz/%)
	@sh tests/fuzz/run.sh $(BUILD)/fuzz $(FUZZ_SECONDS) $(FUZZ_TARGETS)

# Another, which needs GNU ld, glibc and Python.
WRAPPED := malloc calloc realloc strdup strndup realpath free mmap64 open64 openat64 opendir close \
           read write pread64 pwrite64 copy_file_range lseek64 ftruncate64 fstat64 fcntl64 fsync \
           fchmod mkdir mkdirat rename unlink time
STEPPERS := $(patsubst tests/faults/%.c,bin/%,$(wildcard tests/faults/*_steps.c))

stepper = $(call objects,tests/faults/$(1)_steps.c tests/faults/steps.c $(2)) $(LIBCORE)

$(BIN)/ecs150_steps: $(call stepper,ecs150,src/ecs150/library/*.c)
$(BIN)/cs3620_steps: $(call stepper,cs3620,src/cs3620/library/*.c)
$(BIN)/format_steps: $(call stepper,format,src/cs3620/library/*.c)
$(BIN)/fuse_steps: $(call stepper,fuse,tests/support/kernel.c)

$(STEPPERS:%=$(BUILD)/%):
	$(LINK)

faults: $(call objects,tests/faults/shim.c) $(BUILD)/tests/imagetext
	@$(MAKE) BUILD=$(BUILD)/faults TOP=$(BUILD)/faults CFLAGS=-O1 \
	    LDLIBS='$< $(WRAPPED:%=-Wl,--wrap=%)' programs $(STEPPERS:%=$(BUILD)/faults/%)
	@python3 tests/faults/run.py $(BUILD)/faults $(BUILD)/tests/imagetext

$(BUILD)/bench/%: $(BUILD)/obj/bench/%.o
	$(LINK)

$(BUILD)/bench/cs3620_directory: $(LIB)/libcs3620.a

bench: all $(patsubst bench/%.c,$(BUILD)/bench/%,$(wildcard bench/*.c))
	@BUILD='$(BUILD)' TOP='$(TOP)' sh bench/run.sh $(BENCH)

include packaging/install.mk packaging/playground.mk

# Housekeeping.

SOURCES := Makefile readme.md .clang-format .clang-tidy .gitignore .ci bench docs examples \
           include packaging src tests
# Inside those folders only these kinds of file count, which keeps strays out of the archive.
SOURCE_KINDS := c h sh awk bash py mk md 1 txt disks html css js svg png

compress:
	@find $(SOURCES) -type f \( $(foreach kind,$(SOURCE_KINDS),-name '*.$(kind)' -o) \
	    $(foreach file,$(SOURCES),-path $(file) -o) -path .ci/run -o -name run_autograder \) | \
	    LC_ALL=C sort | tar -cf fs-sim.tar -T -
	gzip -f fs-sim.tar

clean:
	rm -rf $(BUILD) $(PROGRAMS) fs-sim.tar.gz

-include $(wildcard $(BUILD)/obj/*/*.d $(BUILD)/obj/*/*/*.d $(BUILD)/obj/*/*/*/*.d)
