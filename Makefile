# A bare `make` builds everything. CC, CFLAGS, CPPFLAGS and LDFLAGS are yours to set.
# BUILD and TOP move the results, so that builds with other flags can stand side by side.
BUILD ?= build
TOP ?= .
CFLAGS ?= -O2 -g

WARNINGS := -Wall -Wextra -Wpedantic -Wconversion -Wshadow -Wstrict-prototypes \
            -Wmissing-prototypes -Wcast-qual -Wwrite-strings -Wvla -Wundef -Wformat=2
LANGUAGE := -std=c11 -D_XOPEN_SOURCE=700 -D_FILE_OFFSET_BITS=64 -Isrc -Iinclude
# Commands are shown in brief, or in full with V=1.
brief = $(if $(V),,@echo '$(1) $@';)
COMPILE = $(call brief,compile) $(CC) $(LANGUAGE) $(WARNINGS) $(CPPFLAGS) $(CFLAGS)
LINK = $(call brief,link) mkdir -p $(@D) && $(CC) $(CFLAGS) $(LDFLAGS) -o $@ $^ $(LDLIBS)

objects = $(patsubst %.c,$(BUILD)/obj/%.o,$(sort $(wildcard $(1))))

CORE := $(call objects,src/base/*.c src/disk/*.c src/volume/*.c src/formats/*.c src/formats/*/*.c)
SCRIPT := $(call objects,src/script/*.c)
TOOLS := $(call objects,src/inspect/*.c)
COMMAND_LINE := $(call objects,src/cmd/program.c src/cmd/options.c src/cmd/save.c)
SOURCE_OBJECTS := $(call objects,src/*/*.c src/*/*/*.c)

PROGRAMS := $(TOP)/fs $(TOP)/create_fs $(BUILD)/bin/fslab
ARCHIVES := $(BUILD)/lib/libcmput379.a

.PHONY: all compile clean compress demo test memcheck bench test-programs
.DELETE_ON_ERROR:
.SECONDARY:

all: $(PROGRAMS) $(ARCHIVES)

compile: $(SOURCE_OBJECTS)

$(BUILD)/obj/%.o: %.c Makefile
	@mkdir -p $(@D)
	$(COMPILE) -MMD -MP -c -o $@ $<

$(BUILD)/lib/libcmput379.a: $(SCRIPT) $(CORE)

$(BUILD)/lib/%.a:
	@mkdir -p $(@D)
	@rm -f $@
	$(call brief,archive) $(AR) rcs $@ $^

$(TOP)/fs $(TOP)/create_fs: $(TOP)/%: $(BUILD)/obj/src/cmd/%.o $(COMMAND_LINE) \
                                      $(BUILD)/lib/libcmput379.a
	$(LINK)

$(BUILD)/bin/fslab: $(call objects,src/cmd/fslab/*.c) $(COMMAND_LINE) $(TOOLS) $(SCRIPT) $(CORE)
	$(LINK)

demo: all
	@sh examples/demo.sh $(TOP)

# Tests and benchmarks.

TEST_PROGRAMS := $(BUILD)/tests/unit $(BUILD)/tests/imagetext \
                 $(patsubst tests/clients/%.c,$(BUILD)/tests/%,$(wildcard tests/clients/*.c))
RUN_TESTS = BUILD='$(BUILD)' TOP='$(TOP)' sh tests/run.sh

$(BUILD)/obj/tests/%.o: LANGUAGE += -Itests

$(BUILD)/tests/unit: $(call objects,tests/unit/*.c tests/support/*.c) $(TOOLS) $(SCRIPT) $(CORE)
	$(LINK)

$(BUILD)/tests/imagetext: $(call objects,tests/tools/imagetext.c)
	$(LINK)

$(BUILD)/tests/cmput379_client: $(BUILD)/obj/tests/clients/cmput379_client.o \
                                $(BUILD)/lib/libcmput379.a
	$(LINK)

test-programs: all $(TEST_PROGRAMS)

test: test-programs
	@$(RUN_TESTS)

memcheck: test-programs
	@MEMCHECK=1 $(RUN_TESTS)

$(BUILD)/bench/%: $(BUILD)/obj/bench/%.o
	$(LINK)

bench: all $(patsubst bench/%.c,$(BUILD)/bench/%,$(wildcard bench/*.c))
	@BUILD='$(BUILD)' TOP='$(TOP)' sh bench/run.sh $(BENCH)

# Housekeeping.

SOURCES := Makefile readme.md .clang-format .clang-tidy .gitignore .ci bench docs examples \
           include src tests

compress:
	tar -cf fs-sim.tar $(SOURCES)
	gzip -f fs-sim.tar

clean:
	rm -rf $(BUILD) $(PROGRAMS) fs-sim.tar.gz

-include $(wildcard $(BUILD)/obj/*/*.d $(BUILD)/obj/*/*/*.d $(BUILD)/obj/*/*/*/*.d)
