# Tests and linters.
.PHONY: programs test unit-tests validate slurm-test install-test paper-test sanitize fuzz run-fuzzers
.PHONY: conda-test lint lint-format lint-c lint-shell lint-python format

PYTHON ?= $(shell tools/make/python.sh h5py matplotlib pytest)
# `make test PYTEST_FLAGS='-k resume'` picks tests.
PYTEST = SCRIPLUS=$(abspath $(BUILD)/scriplus) $(PYTHON) -m pytest -q $(PYTEST_FLAGS)
QUICK_FOLDERS := $(wildcard tests/e2e tests/tools)

test_programs = $(patsubst tests/$(1)/%.c,$(BUILD)/$(2)/%,$(wildcard tests/$(1)/test_*.c))
UNIT_TESTS := $(call test_programs,unit,tests)
VALIDATION_TESTS := $(call test_programs,validate,validate)
TEST_LIBRARIES := $(BUILD)/libsupport.a $(BUILD)/libcli.a $(LIBRARY) $(LINK_SETTINGS)
run_each = failed=; for test in $(1); do $$test || failed="$$failed $$test"; done; \
    [ -z "$$failed" ] || { echo "FAILED:$$failed"; exit 1; }

# One target for each test program, so that `make -j` runs them side by side.
$(BUILD)/tests/%.run: $(BUILD)/tests/% FORCE
	@$< >$<.log 2>&1 && echo '  OK $<' || { cat $<.log; exit 1; }

$(BUILD)/libsupport.a: $(call objects,$(wildcard tests/support/*.c))

$(BUILD)/tests/%: $(BUILD)/obj/tests/unit/%.o $(TEST_LIBRARIES)
	@mkdir -p $(@D)
	$(call show,LD,$@) $(LINK) -lcmocka

$(BUILD)/validate/%: $(BUILD)/obj/tests/validate/%.o $(TEST_LIBRARIES)
	@mkdir -p $(@D)
	$(call show,LD,$@) $(LINK) -lcmocka

programs: $(BUILD)/scriplus $(UNIT_TESTS) $(VALIDATION_TESTS)

unit-tests: $(addsuffix .run,$(UNIT_TESTS)) ## run the C tests alone

test: unit-tests $(BUILD)/scriplus ## run the quick tests
	@$(PYTEST) $(QUICK_FOLDERS) -m 'not slow and not slurm'

validate: $(VALIDATION_TESTS) $(BUILD)/scriplus ## run the slow checks of the physics, and the fuzzers
	@$(call run_each,$(VALIDATION_TESTS))
	@$(PYTEST) -v $(QUICK_FOLDERS) -m 'slow and not slurm'
	@$(if $(wildcard tests/validate/test_*.py),$(PYTEST) -v tests/validate)
	+@if command -v clang >/dev/null; then $(MAKE) --no-print-directory fuzz FUZZ_SECONDS=20; \
	    else echo "SKIPPED: the fuzzers need clang"; fi

.PHONY: ablation critical-test
critical-test: $(BUILD)/scriplus ## check the README's gamma and Delta against the published ones
	@$(PYTEST) tests/validate/test_thresholds.py -k published

$(BUILD)/validate/ablation: private LDFLAGS += -Wl,--wrap=sp_controller_decide,--wrap=sp_control_restart
ablation: $(BUILD)/validate/ablation ## run random pulses without each of the controller's rules
	@$< $(ABLATION)

slurm-test: $(BUILD)/scriplus ## test against a SLURM of three nodes (needs root)
	@$(PYTEST) tests/slurm

install-test: $(BUILD)/scriplus ## test the archive, the installed copy and the tutorial
	@$(PYTEST) tests/install/test_install.py

conda-test: $(FIRST) ## install with pip into environment.yml, and run the notebook (needs micromamba)
	@$(PYTEST) tests/install/test_conda.py

paper-test: $(BUILD)/scriplus ## test the report in Chromium, and the tables in pdfLaTeX
	@$(PYTEST) tests/paper

SANITIZERS := -fsanitize=address,undefined -fno-sanitize-recover=all -fno-omit-frame-pointer
# In the kernels only heap addresses and array bounds are checked. The rest would force every
# vector through memory.
KERNEL_SANITIZERS := -O2 -fno-sanitize=undefined -fsanitize=bounds --param asan-stack=0 \
    -fno-sanitize-address-use-after-scope
sanitize: $(FIRST) ## run the quick tests under ASan and UBSan
	@UBSAN_OPTIONS=print_stacktrace=1 \
	    LSAN_OPTIONS=print_suppressions=0:suppressions=$(abspath tests/support/leaks.supp) \
	    $(MAKE) --no-print-directory BUILD=$(BUILD)/sanitize CFLAGS='-O1 -g1 $(SANITIZERS)' \
	        KERNEL_EXTRA_CFLAGS='$(KERNEL_SANITIZERS)' test

# The readers never call the kernels, and instrumenting them takes many minutes.
FUZZ_SECONDS ?= 60
fuzz: $(FIRST) ## fuzz the campaign and table readers, FUZZ_SECONDS each (needs clang)
	@$(MAKE) --no-print-directory BUILD=$(BUILD)/fuzz CC=clang \
	    KERNEL_EXTRA_CFLAGS='-g0 -fno-sanitize=all' \
	    CFLAGS='-O1 -g $(SANITIZERS) -fsanitize=fuzzer-no-link' run-fuzzers

$(BUILD)/fuzzers/%: $(BUILD)/obj/tests/fuzz/%.o $(LIBRARY) $(LINK_SETTINGS)
	@mkdir -p $(@D)
	$(call show,LD,$@) $(LINK) -fsanitize=fuzzer

run-fuzzers: $(patsubst tests/fuzz/%.c,$(BUILD)/fuzzers/%,$(wildcard tests/fuzz/*.c))
	@set -e; for fuzzer in $^; do mkdir -p $$fuzzer.corpus; \
	    $$fuzzer -max_total_time=$(FUZZ_SECONDS) -timeout=20 -verbosity=0 -print_final_stats=1 \
	        -artifact_prefix=$$fuzzer- $(addprefix -dict=,$(wildcard tests/fuzz/*.dict)) \
	        $$fuzzer.corpus $(wildcard tests/fuzz/corpus) campaigns; \
	done

C_SOURCES := $(SOURCES) $(wildcard tests/*/*.c docs/*.c)
C_FILES := $(C_SOURCES) $(wildcard include/*/*.h src/*/*.h src/*/*/*.h tests/*/*.h)

lint: lint-format lint-shell lint-python lint-c ## run clang-format, shellcheck, flake8, mypy, clang-tidy

lint-format: $(FIRST)
	@clang-format --dry-run --Werror $(C_FILES)

lint-shell: $(FIRST)
	shellcheck $$(grep -rlE '^(#!.*\b(ba)?sh\b|# shellcheck shell=)' \
	    --exclude='*.py' --exclude='*.c' --exclude='*.pyc' .ci jobs tests tools)

lint-python: $(FIRST)
	flake8 .
	mypy --cache-dir $(BUILD)/mypy

# One file: `make build/obj/src/base/text.tidy`. It is checked again when its object is rebuilt.
lint-c: $(patsubst %.c,$(BUILD)/obj/%.tidy,$(C_SOURCES))
$(BUILD)/obj/%.tidy: %.c $(BUILD)/obj/%.o .clang-tidy
	$(call show,TIDY,$<) clang-tidy --quiet $< -- -fno-caret-diagnostics \
	    $(SP_CPPFLAGS) $(SP_CFLAGS) $(FILE_CFLAGS)
	@touch $@

format: $(FIRST) ## format the C sources in place
	@clang-format -i $(C_FILES)

# The release is built with its own defaults, from this repository's history.
.PHONY: bench-release
RELEASE ?= 17b71f3
bench-release: $(BUILD)/scriplus ## time runs, a search and a tail in turns with the commit RELEASE
	@rm -rf $(BUILD)/release && mkdir -p $(BUILD)/release
	@git archive $(RELEASE) | tar -x -C $(BUILD)/release
	+@$(MAKE) --no-print-directory -C $(BUILD)/release BUILD=build
	@$< bench --against $(BUILD)/release/build/scriplus
