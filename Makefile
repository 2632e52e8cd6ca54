# `make help` lists the targets; docs/install.md has the variables.
BUILD ?= build
CFLAGS ?= -O2 -g
MPIRUN ?= mpirun

PACKAGES := gcc libc6-dev pkg-config libopenmpi-dev openmpi-bin libhdf5-openmpi-dev hdf5-tools \
    libgsl-dev libyaml-dev libmuparser-dev zlib1g-dev libcmocka-dev python3-h5py \
    python3-matplotlib python3-pytest python3-pandas python3-scipy python3-sympy
DEV_PACKAGES := clang libomp-dev libclang-rt-dev clang-format clang-tidy shellcheck flake8 mypy \
    git groff-base python3-pip python3-setuptools python3-venv python3-wheel slurm-wlm munge \
    iproute2 chromium chromium-driver python3-selenium texlive-latex-base

.PHONY: all help deps dev-deps demo clean FORCE
.SECONDARY:
.DELETE_ON_ERROR:
all: $(BUILD)/scriplus ## build the program

help: ## list the targets
	@sed -n 's/^\([a-z0-9-]*\):.*## /\1|/p' Makefile tools/make/*.mk | \
	    awk -F'|' '{ printf "  %-13s %s\n", $$1, $$2 }'

deps: ## install the Debian packages that building and testing need
	@tools/make/deps.sh $(PACKAGES)

dev-deps: deps ## those, and what lint, fuzz, paper-test, install-test and slurm-test need
	@tools/make/deps.sh $(DEV_PACKAGES)

clean: ## remove the build folder
	rm -rf $(BUILD)

# `make -j deps demo` must finish the first goal before anything looks for a library. So all
# work waits for FIRST, and what configure.sh finds is read only when a recipe runs.
FIRST := $(filter deps dev-deps clean,$(MAKECMDGOALS))
CONFIG := $(BUILD)/config
configured = $(shell cat $(CONFIG)/$(1))
quoted = '$(subst ','\'',$(1))'

.PHONY: configure
configure: $(FIRST)
	@CC=$(call quoted,$(CC)) CPPFLAGS=$(call quoted,$(CPPFLAGS)) LDFLAGS=$(call quoted,$(LDFLAGS)) \
	    CFLAGS=$(call quoted,$(CFLAGS)) tools/make/configure.sh $(CONFIG)
$(addprefix $(CONFIG)/,compiler includes linker libs): configure ;

VERSION_HEADER := $(BUILD)/generated/code_version.h
$(VERSION_HEADER): FORCE | $(FIRST)
	@mkdir -p $(@D)
	@line="#define SP_CODE_VERSION \"$$(tools/make/version.sh)\""; \
	    [ "$$line" = "$$(cat $@ 2>/dev/null)" ] || echo "$$line" >$@

# `submit` carries the job template within it.
$(BUILD)/obj/src/slurm/script.o: $(BUILD)/generated/job_template.h
$(BUILD)/generated/job_template.h: jobs/template.sh | $(FIRST)
	@mkdir -p $(@D)
	@od -An -v -tu1 $< | sed 's/[0-9][0-9]*/&,/g' >$@

WARNINGS := -Wall -Wextra -Wshadow -Wstrict-prototypes -Wmissing-prototypes -Wformat=2 -Wvla
SP_CPPFLAGS = -D_XOPEN_SOURCE=700 -Iinclude -Isrc -I$(BUILD)/generated $(call configured,includes)
# These follow CFLAGS, which cannot undo them. Vector square roots need -fno-math-errno.
SP_CFLAGS := -std=c11 -fopenmp -fno-math-errno -ffp-contract=off
TUNING = -O2 $(CFLAGS)
COMPILE = $(CC) $(SP_CPPFLAGS) $(CPPFLAGS) $(WARNINGS) $(TUNING) $(SP_CFLAGS) $(FILE_CFLAGS)
LINK = $(CC) $(CFLAGS) -fopenmp $(LDFLAGS) $(filter %.o %.a,$^) $(call configured,libs) -lm -o $@
LINK_SETTINGS := $(CONFIG)/linker $(CONFIG)/libs
# One short line for each step; V=1 shows the commands.
show = $(if $(V),,@echo '  $(1) $(2)';)

# Each kernel is built for its own instruction set, with fused multiply-adds. Without traps, a
# gauge's constants may be computed before the loop; no value changes.
on_x86 = $(if $(filter x86_64%,$(call configured,target)),$(1))
KERNEL_CFLAGS = -ffp-contract=fast -fno-trapping-math \
    $(if $(findstring avx2,$(@F)),$(call on_x86,-mavx2 -mfma)) \
    $(if $(findstring avx512,$(@F)),$(call on_x86,-mavx512f -mavx512dq -mfma))
$(BUILD)/obj/src/kernel/kernel_%: FILE_CFLAGS = $(KERNEL_CFLAGS) $(KERNEL_EXTRA_CFLAGS)
# Eight lanes without AVX-512 draw a note on an ABI that inlined functions never meet.
$(BUILD)/obj/tests/unit/test_kernel.%: FILE_CFLAGS = -Wno-psabi
$(BUILD)/obj/tests/%: SP_CPPFLAGS += -Itests
# The term-by-term equations are the tests' oracle and the benchmark's baseline: plain -O2.
$(BUILD)/obj/src/bench/oracle/%: TUNING = -O2 \
    $(filter-out -O% -march=% -mtune=% -mcpu=% -mavx% -mfma -ftree-% -funroll% -flto%,$(CFLAGS))

# The library is everything but the commands, their tables and the benchmark.
SOURCES := $(wildcard src/*/*.c src/*/*/*.c)
LIBRARY_SOURCES := $(filter-out src/cli/% src/typeset/% src/bench/%,$(SOURCES))
CLI_SOURCES := $(filter-out src/cli/main.c $(LIBRARY_SOURCES),$(SOURCES))
objects = $(patsubst %.c,$(BUILD)/obj/%.o,$(1))
LIBRARY := $(BUILD)/libscriplus.a

$(BUILD)/obj/%.o: %.c $(CONFIG)/compiler $(CONFIG)/includes | $(VERSION_HEADER)
	@mkdir -p $(@D)
	$(call show,CC,$<) $(COMPILE) -MMD -MP -c $< -o $@

$(LIBRARY): $(call objects,$(LIBRARY_SOURCES))
$(BUILD)/libcli.a: $(call objects,$(CLI_SOURCES))
$(BUILD)/%.a:
	$(call show,AR,$@) rm -f $@ && $(AR) rcs $@ $^

$(BUILD)/scriplus: $(call objects,src/cli/main.c) $(BUILD)/libcli.a $(LIBRARY) $(LINK_SETTINGS)
	$(call show,LD,$@) $(LINK)

# Open MPI otherwise refuses to start as root, or with more ranks than cores.
demo: $(BUILD)/scriplus ## run campaigns/demo.yaml on two MPI ranks
	@rm -rf $(BUILD)/demo.h5*
	@OMPI_ALLOW_RUN_AS_ROOT=1 OMPI_ALLOW_RUN_AS_ROOT_CONFIRM=1 OMPI_MCA_rmaps_base_oversubscribe=1 \
	    PRTE_MCA_rmaps_default_mapping_policy=:oversubscribe OMP_NUM_THREADS=1 \
	    $(MPIRUN) -np 2 $< run campaigns/demo.yaml -o $(BUILD)/demo.h5

include $(wildcard tools/make/*.mk)
-include $(wildcard $(BUILD)/obj/*/*/*.d $(BUILD)/obj/*/*/*/*.d)
