BENCHES += bench-process
.PHONY: bench-process
bench-process: $(B)/lcdsim
	$(Q)test/bench/process.sh "$(abspath $<)"
