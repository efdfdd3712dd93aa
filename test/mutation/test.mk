# How many small changes to model/ its unit tests catch. mutate.py describes the run.

.PHONY: mutate-model lint-mutation

MUTATION_TESTS := $(wildcard test/model/*.[ch]) test/support/test.h test/mutation/first_failure.c

# ONLY names a file of changes to try again.
mutate-model: ## Count the small changes to model/ that its unit tests catch
	$(Q)nice python3 -B test/mutation/mutate.py --work $(B)/mutate-model \
	  --count $(MUTANTS) --seed $(MUTANT_SEED) $(if $(ONLY),--only '$(ONLY)') \
	  --harmless test/mutation/harmless.txt --always test/mutation/always.txt \
	  --compile '$(CC) -std=c11 -O1 -pipe -Werror=return-type $(BASE_CPPFLAGS)' \
	  --code $(wildcard model/*.h model/*/*.[ch] model/include/*/*.h) --tests $(MUTATION_TESTS)

$(eval $(call bats_suite,mutation,))

LINTS += lint-mutation
lint-mutation:
	$(Q)mypy --strict --cache-dir $(B)/mypy-mutation test/mutation/*.py
