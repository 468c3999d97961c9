# `make playground` writes one web page that holds the simulator as WebAssembly. It needs clang, lld,
# wasi-libc and libclang-rt-dev-wasm32, under their Debian names. Nothing else needs them.
WASM_CC ?= clang
# lib/disk mentions a signal's type and getpid, but uses neither for a disk in memory.
WASM_FLAGS := --target=wasm32-wasi -O2 -mbulk-memory -ftls-model=local-exec \
    -D_WASI_EMULATED_SIGNAL -D_WASI_EMULATED_GETPID -Wno-gnu-statement-expression

WASM_SOURCES := $(wildcard src/cmput379/playground/*.c src/cmput379/format/*.c) \
    src/cmput379/replay/recording.c \
    $(patsubst %,src/cmput379/simulator/%.c,calls explain interpreter memory_session messages parser session) \
    $(patsubst %,src/lib/base/%.c,array escape folder intmap io json layout line_reader output status utf8) \
    $(patsubst %,src/lib/disk/%.c,apply device disk journal memory_device transaction) \
    $(patsubst %,src/lib/inspect/%.c,dump dump_writers findings) \
    $(patsubst %,src/lib/volume/%.c,layout report volume)

$(BUILD)/wasm/%.o: %.c Makefile packaging/playground.mk
	@mkdir -p $(@D)
	$(call brief,compile) $(WASM_CC) $(LANGUAGE) $(WARNINGS) $(WASM_FLAGS) -MMD -MP -c -o $@ $< || \
	    { echo 'The playground needs: apt install clang lld wasi-libc libclang-rt-dev-wasm32'; exit 1; }

# The stack comes first in memory, so that an overflow stops the program and damages no data.
$(BUILD)/wasm/playground.wasm: $(WASM_SOURCES:%.c=$(BUILD)/wasm/%.o)
	$(call brief,link) $(WASM_CC) $(WASM_FLAGS) -mexec-model=reactor -o $@ $^ -lwasi-emulated-getpid \
	    -Wl,--export=malloc,--export=free,--strip-all,--stack-first,-z,stack-size=1048576

$(BUILD)/playground.html: packaging/playground.awk $(BUILD)/wasm/playground.wasm examples/demo.txt \
        $(wildcard src/cmput379/replay/replay_page.* src/cmput379/playground/playground.*)
	$(call brief,write) base64 <$(BUILD)/wasm/playground.wasm | \
	    awk -f $< src/cmput379/replay/replay_page.html >$@

.PHONY: playground
playground: $(BUILD)/playground.html

-include $(wildcard $(WASM_SOURCES:%.c=$(BUILD)/wasm/%.d))
