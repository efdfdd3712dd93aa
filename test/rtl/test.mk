# The evidence for the RTL and the comparison. docs/rtl.md has the results.

.PHONY: cosim-vectors soak prove synthesize mutate coverage run-coverage lint-rtl bench-rtl

RTL_RUN = $(COSIM) --evidence $(B)/mismatch

# ---- make test ----

REGRESSION_EVENTS := 1000000
TESTS += cosim-vectors $(RTL_SUITES:%=cosim-random-%) prove synthesize
$(eval $(call bats_suite,rtl,$(B)/lcdsim $(COSIM) $(B)/liblcdsim.a))

cosim-vectors: $(COSIM) $(VECTOR_NEEDS)
	$(Q)$(RTL_RUN) vectors >$(B)/rtl/vectors.log || { cat $(B)/rtl/vectors.log; exit 1; }
	@tail -n 1 $(B)/rtl/vectors.log

cosim-random-%: $(COSIM)
	$(Q)rtl_ref/regress.sh $* $(REGRESSION_EVENTS) 1 $(RTL_RUN)

prove: ## Prove the RTL's properties by induction
	$(Q)$(foreach type,$(RTL_TYPES),rtl_ref/formal/prove.sh $(type) &&) true

synthesize: $(RTL_TYPES:%=synthesize-%) ## Synthesize the RTL, and check that it has no latch

synthesize-%:
	$(Q)rtl_ref/formal/synthesize.sh $*

# ---- make soak: one job for each suite (a chip on a bus; see rtl_ref/boards.txt) and seed.
# `make -j` spreads them, or give each machine its own SOAK_SEEDS. It takes about 25 minutes. ----

SOAK_SEEDS ?= 101 102 103 104 105 106 107 108 109 110
SOAK_EVENTS ?= 20000000

soak: $(foreach seed,$(SOAK_SEEDS),$(RTL_SUITES:%=soak-%.$(seed))) ## Compare 200 million random events for each chip and bus

soak-%: $(COSIM)
	$(Q)rtl_ref/regress.sh $(basename $*) $(SOAK_EVENTS) $(subst .,,$(suffix $*)) $(RTL_RUN)

# ---- make mutate ----

MUTATE = $(B)/mutate/$(MUTANTS).$(MUTANT_SEED)

mutate: $(RTL_TYPES:%=mutate-%) ## Count the faults in the RTL that the regression catches

$(MUTATE)/%/design.so: rtl_ref/mutate/mutants.sh $(RTL_SOURCES) $(RTL_HARNESS) $(RTL_RUNTIME)
	$(Q)rtl_ref/mutate/mutants.sh $* $(MUTANTS) $(MUTANT_SEED) $(@D)
	+$(Q)$(RTL_MAKE) $@ OUT=$(@D) RTL=$(@D)/mutants.v TOP=mutants CHIP=$* VFLAGS=-Wno-lint OPTIMIZE=-O1

mutate-%: $(MUTATE)/%/design.so $(COSIM)
	$(Q)rtl_ref/mutate/judge.sh $* $(<D) $(COSIM) $(REGRESSION_EVENTS) '$(filter $* $*-%,$(RTL_SUITES))'

# ---- make coverage ----

coverage: ## Measure the line coverage of the RTL and of model/
	@$(MAKE) $(PARALLEL) VARIANT=cov run-coverage

run-coverage: $(COSIM) $(VECTOR_NEEDS) $(B)/test/model
	$(Q)find $(B) -name '*.gcda' -delete && rm -rf $(B)/rtl/counts && mkdir $(B)/rtl/counts
	+$(Q)LCDSIM_RTL_COVERAGE=$(B)/rtl/counts $(MAKE) -s cosim-vectors \
	  $(RTL_SUITES:%=cosim-random-%) >$(B)/rtl/coverage.log || { cat $(B)/rtl/coverage.log; exit 1; }
	$(Q)test/rtl/coverage.sh $(B)

# ---- make lint and make bench ----

LINTS += lint-rtl
RTL_SOCKETS := $(patsubst rtl_ref/socket/%_socket.sv,%,$(wildcard rtl_ref/socket/*_socket.sv))
VERILATOR_LINT := verilator --lint-only -Wall -y rtl_ref/rtl -y rtl_ref/socket

lint-rtl:
	$(Q)$(foreach type,$(RTL_TYPES),$(VERILATOR_LINT) $(RTL_PACKAGE) rtl_ref/rtl/$(type).sv &&) true
	$(Q)$(foreach type,$(RTL_SOCKETS),$(VERILATOR_LINT) -DDESIGN=$(type) $(RTL_PACKAGE) \
	  rtl_ref/socket/$(type)_socket.sv &&) true
	$(Q)$(VERILATOR_LINT) -DDESIGN=pcf8553 -DSOCKET=pcf8553_socket $(RTL_PACKAGE) \
	  rtl_ref/formal/properties.sv
	$(Q)$(VERILATOR_LINT) --timing --timescale 1ns/1ps --top-module number_tb \
	  $(filter %.sv,$(RTL_DPI_FILES)) test/rtl/ack_monitor.sv
	$(Q)$(foreach top,part_tb parts_tb,$(VERILATOR_LINT) --timing --timescale 1ns/1ps --top-module $(top) \
	  $(filter %.sv,$(RTL_DPI_FILES)) test/rtl/parts_tb.sv test/rtl/bus_controller.sv &&) true

BENCHES += bench-rtl
comma := ,

$(B)/test/bench-rtl: $(call objects,test/rtl/bench.c) $(COSIM_OBJECTS) $(COSIM_LIBS)
	$(call say,LD)
	$(Q)$(LINK) $^ $(COSIM_LDLIBS) -o $@

bench-rtl: $(B)/test/bench-rtl
	$(Q)$< $(patsubst %-spi,%$(comma)bus=spi,$(RTL_SUITES))
