BUILD ?= build
CFLAGS ?= -O2 -g
PACKAGES := ompi-c hdf5-openmpi gsl yaml-0.1

WARNINGS := -Wall -Wextra -Wshadow -Wstrict-prototypes -Wmissing-prototypes -Wformat=2 -Wvla
SP_CPPFLAGS := -D_XOPEN_SOURCE=700 -Iinclude -Isrc \
    $(patsubst -I%,-isystem %,$(shell pkg-config --cflags $(PACKAGES)))
SP_CFLAGS := -std=c11 -fopenmp -fno-math-errno $(WARNINGS)
SP_LIBS := $(shell pkg-config --libs $(PACKAGES)) -lm

# The library is everything but the commands.
LIBRARY_SOURCES := $(filter-out src/cli/%,$(wildcard src/*/*.c))
CLI_SOURCES := $(filter-out src/cli/main.c,$(wildcard src/cli/*.c))
# The term-by-term equations: the tests' oracle and the benchmark's baseline.
ORACLE_SOURCES := $(wildcard tests/oracle/*.c)
SUPPORT_SOURCES := $(wildcard tests/support/*.c)
UNIT_TESTS := $(patsubst tests/unit/%.c,$(BUILD)/tests/%,$(wildcard tests/unit/test_*.c))

objects = $(patsubst %.c,$(BUILD)/obj/%.o,$(1))
LIBRARY := $(BUILD)/libscriplus.a

.PHONY: all unit-tests clean
.SECONDARY:
all: $(BUILD)/scriplus

$(BUILD)/obj/%.o: %.c
	@mkdir -p $(@D)
	$(CC) $(SP_CPPFLAGS) $(CPPFLAGS) $(SP_CFLAGS) $(CFLAGS) $(FILE_CFLAGS) -MMD -MP -c $< -o $@

# -std=c11 turns fused multiply-adds off; the kernels want them.
$(BUILD)/obj/src/evolve/kernel_%.o: FILE_CFLAGS := -ffp-contract=fast
ifneq ($(filter x86_64%,$(shell $(CC) -dumpmachine)),)
$(BUILD)/obj/src/evolve/kernel_avx2.o: FILE_CFLAGS += -mavx2 -mfma
$(BUILD)/obj/src/evolve/kernel_avx512.o: FILE_CFLAGS += -mavx512f -mavx512dq -mfma
endif
$(BUILD)/obj/tests/%.o $(BUILD)/obj/src/cli/bench%.o: SP_CPPFLAGS += -Itests

$(LIBRARY): $(call objects,$(LIBRARY_SOURCES))
	rm -f $@ && $(AR) rcs $@ $^

$(BUILD)/libcli.a: $(call objects,$(CLI_SOURCES) $(ORACLE_SOURCES))
	rm -f $@ && $(AR) rcs $@ $^

$(BUILD)/libsupport.a: $(call objects,$(SUPPORT_SOURCES))
	rm -f $@ && $(AR) rcs $@ $^

$(BUILD)/scriplus: $(call objects,src/cli/main.c) $(BUILD)/libcli.a $(LIBRARY)
	$(CC) $(SP_CFLAGS) $(CFLAGS) $(LDFLAGS) $^ $(SP_LIBS) -o $@

$(BUILD)/tests/%: $(BUILD)/obj/tests/unit/%.o $(BUILD)/libsupport.a $(BUILD)/libcli.a $(LIBRARY)
	@mkdir -p $(@D)
	$(CC) $(SP_CFLAGS) $(CFLAGS) $(LDFLAGS) $^ $(SP_LIBS) -lcmocka -o $@

unit-tests: $(UNIT_TESTS)
	@set -e; for test in $^; do $$test; done

clean:
	rm -rf $(BUILD)

-include $(wildcard $(BUILD)/obj/*/*/*.d)
