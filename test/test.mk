# Tests, linters and benchmarks. Each folder below has a test.mk that adds its own.

.PHONY: test run-tests lint run-lints lint-format lint-tidy lint-shell format bench

# How many faults mutate, mutate-model and conform-mutants plant, and which.
MUTANTS ?= 200
MUTANT_SEED ?= 1

# $(eval $(call check_suite,NAME,SOURCES,ARCHIVES,LIBS)) makes the target unit-NAME.
define check_suite
TESTS += unit-$(1)
.PHONY: unit-$(1)
$(B)/test/$(1): $(call objects,$(2) test/support/main.c) $(3)
	$$(call say,LD)
	$$(Q)$$(LINK) $$^ $(4) $$(call pkg_libs,check) -lm -o $$@
unit-$(1): $(B)/test/$(1)
	$$(Q)timeout --foreground 600 $$<
endef

# $(eval $(call bats_suite,NAME,PREREQUISITES)) makes e2e-NAME, which runs test/NAME/*.bats.
define bats_suite
TESTS += e2e-$(1)
.PHONY: e2e-$(1)
e2e-$(1): $(2)
	$$(Q)BUILD="$(abspath $(B))" bats --print-output-on-failure test/$(1)
endef

test: deps ## Install what is missing, then run every test under ASan and UBSan
	@$(MAKE) $(PARALLEL) --output-sync=target VARIANT=san run-tests

.SECONDEXPANSION:
run-tests: $$(TESTS)
	@test -z "$(LEFT_OUT)" || { echo "Not built, so not tested: $(LEFT_OUT)" >&2; exit 1; }

sources = $(wildcard $(shell git ls-files --cached --others --exclude-standard $(1)))

lint: deps ## Run clang-format, clang-tidy, shellcheck and Verilator's lint
	@$(MAKE) $(PARALLEL) --output-sync=target run-lints

run-lints: lint-format lint-tidy lint-shell $$(LINTS)

lint-format:
	$(Q)clang-format --dry-run --Werror $(call sources,'*.c' '*.h' '*.cpp' '*.ino')

# `make lint-tidy TIDY="model/*/*.c"` checks only some files. A fragment that needs other flags
# for a file lists it in TIDY_APART, and checks it in a target of its own.
TIDY = $(filter-out $(TIDY_APART),$(call sources,'*.c'))
lint-tidy:
	@$(MAKE) $(patsubst %,$(B)/tidy/%.ok,$(wildcard $(TIDY)))

$(B)/tidy/%.c.ok: %.c .clang-tidy
	$(call say,TIDY,$<)
	$(Q)clang-tidy --quiet $< -- -std=c11 $(BASE_CPPFLAGS) $(TIDY_FLAGS) 2>$@.log || \
	  { cat $@.log; exit 1; }
	@touch $@

lint-shell:
	$(Q)shellcheck -x $(call sources,'*.sh' '*.bash' '*.bats' .ci/run)

format: ## Apply clang-format
	$(Q)clang-format -i $(call sources,'*.c' '*.h' '*.cpp' '*.ino')

bench: deps ## Print the speed ratios
	@$(MAKE) $(PARALLEL) all
	@$(MAKE) -j1 $(BENCHES)
