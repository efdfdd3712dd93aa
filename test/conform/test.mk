# The tests of `make conform`, and its evidence. docs/conform.md has the results.

.PHONY: conform-assumed conform-mutants lint-conform

$(eval $(call bats_suite,conform,$(B)/lcdsim $(CONFORM) $(CONFORM_RUNTIME)))

conform-assumed: $(CONFORM) $(CONFORM_RUNTIME) ## Check that make conform judges no assumed point
	+$(Q)test/conform/assumed.sh $(B)/conform/assumed $(CONFORM_MAKE)

# witness.c, not conform, decides which mutants count. To save time they are built for 500 kHz, and
# get 12 MHz only while the bus is active.
SEG40_MUTANTS = $(B)/conform/mutants.$(MUTANTS).$(MUTANT_SEED)

$(SEG40_MUTANTS)/dut.o: rtl_ref/mutate/mutants.sh test/conform/seg40.v test/conform/seg40.ports | $(CONFORM)
	$(Q)rtl_ref/mutate/mutants.sh seg40 $(MUTANTS) $(MUTANT_SEED) $(@D) test/conform/seg40.v \
	  'chparam -set CLK_HZ 500000 seg40'
	+$(Q)$(CONFORM_MAKE) $@ OUT=$(@D) RTL=$(@D)/mutants.v TOP=mutants CHIP=pcf8553 \
	  PORTS=test/conform/seg40.ports OPTIMIZE='-O2 -Dconform_dut=full_speed_dut'

SEG40_PARTS = $(SEG40_MUTANTS)/dut.o $(call objects,test/conform/idle_clock.c) $(CONFORM_RUNTIME)

$(SEG40_MUTANTS)/dut.so: $(SEG40_PARTS)
	$(Q)$(LINK) -shared $^ -lstdc++ -pthread -o $@

$(SEG40_MUTANTS)/witness: $(call objects,test/conform/witness.c) $(SEG40_PARTS)
	$(Q)$(LINK) $^ -lstdc++ -pthread -lm -o $@

conform-mutants: $(SEG40_MUTANTS)/dut.so $(SEG40_MUTANTS)/witness $(CONFORM) ## Count the faults in a design that make conform catches
	$(Q)test/conform/mutants.sh $(SEG40_MUTANTS) $(CONFORM) $(JOBS)

LINTS += lint-conform
lint-conform:
	$(Q)$(VERILATOR_LINT) $(RTL_PACKAGE) test/conform/pcf8553_clocked.sv
	$(Q)$(VERILATOR_LINT) --timescale 1ns/1ps -Wno-DECLFILENAME -GPins=40 test/conform/styles.sv \
	  test/conform/seg40.v
