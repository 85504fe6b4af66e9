# `make test` holds thin.h to its contents list and to the interfaces of its parts.
# `make compile-cost [ROUNDS=n]` gives its code size and compile time, beside those of release 1.0.0.

TESTS += tests/structure/test_structure.sh
ROUNDS ?= 3

.PHONY: compile-cost
compile-cost:
	@$(PYTHON) -B tests/structure/compile_cost.py $(BUILD)/compile-cost $(ROUNDS)
