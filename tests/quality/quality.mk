# Checks of the library that `make test` cannot afford, and of the tests themselves:
#
#   make check-sanitizers         the C tests, with the library under ASan and UBSan and gaps between
#                                 its arrays
#   make check-work               steps are bounded and work and memory are linear, without a clock
#   make check-meshes DATA=folder kernels and curves of real meshes
#   make coverage                 the share of thin.h's branches that the C tests take
#   make mutants                  breaks the library in small ways, and expects a test to fail
#
# All but the last are part of check-all.

SANITIZERS = -fsanitize=address,undefined,float-cast-overflow -fno-sanitize-recover=all
GAPS = $(ASSERTIONS) -DGAPS_BETWEEN_ARRAYS
QUALITY = $(BUILD)/quality
QUALITY_HEADERS = $(TEST_HEADERS) $(BUILD)/hexagon_table.h

FULL_CHECKS += check-sanitizers check-work check-meshes coverage
.PHONY: check-sanitizers check-work check-meshes coverage mutants

$(BUILD)/test_complex tidy/tests/cells/test_complex.c: $(BUILD)/hexagon_table.h
tidy/tests/cells/test_complex.c: TIDY_FLAGS += -I$(BUILD)

# Most tests are compiled once, and linked with each build of the library. The others hold their own
# copy of it. The slowest, which go through every mask or through large shapes, are left out.
SLOW_TESTS = test_circuits test_tables test_limits test_grid_topology test_grid_skeletons \
    test_mesh_skeletons test_trace_radii
C_TESTS = $(filter-out $(SLOW_TESTS),$(TEST_NAMES))
WHOLE_TESTS := $(filter $(C_TESTS),$(basename $(notdir \
    $(shell grep -l '^.define THIN_IMPLEMENTATION' $(TEST_SOURCES)))))
LINKED_TESTS = $(filter-out $(WHOLE_TESTS),$(C_TESTS))

$(LINKED_TESTS:%=$(QUALITY)/%.o): $(QUALITY)/%.o: %.c $(QUALITY_HEADERS) thin.h
	@mkdir -p $(@D)
	@$(COMPILE) -O1 -I$(BUILD) -c $< -o $@

# $(call instrumented_tests,folder,compiler) makes the rules for folder/test_*.log.
define instrumented_tests
$(1)/thin.o: $(HEADERS) tests/support/safety_net.h
	@mkdir -p $$(@D)
	@$(2) -std=c99 -DTHIN_IMPLEMENTATION -x c -c thin.h -o $$@

$(LINKED_TESTS:%=$(1)/%): $(1)/%: $(QUALITY)/%.o $(1)/thin.o
	@$(2) $$^ -lm -o $$@

$(WHOLE_TESTS:%=$(1)/%): $(1)/%: %.c $(QUALITY_HEADERS) $(HEADERS)
	@mkdir -p $$(@D)
	@$(2) -std=c99 -I. -I$(BUILD) $$< -lm -o $$@

.PHONY: $(1)/fresh
$(1)/fresh:
	@rm -f $(1)/*.gcda

$(C_TESTS:%=$(1)/%.log): %.log: % $(1)/fresh
	@sh tests/run.sh run $$< $$@
endef

# == Sanitizers ====================================================================================

SANITIZED_CC = clang -Os -gline-tables-only $(SANITIZERS) $(GAPS)
$(eval $(call instrumented_tests,$(QUALITY)/sanitized,$(SANITIZED_CC)))

check-sanitizers: $(C_TESTS:%=$(QUALITY)/sanitized/%.log) $(QUALITY)/sanitized/safety_net.log
	@sh tests/run.sh sum $^

# == The safety net itself =========================================================================

TESTS += tests/quality/test_safety_net.sh
tests/quality/test_safety_net.sh: | $(QUALITY)/misuse

$(QUALITY)/misuse: tests/quality/misuse.c $(ASSERTING_LIBRARY)
	@mkdir -p $(@D)
	$(COMPILE) $^ $(LDFLAGS) -o $@

$(QUALITY)/sanitized/misuse: tests/quality/misuse.c $(QUALITY)/sanitized/thin.o
	@$(SANITIZED_CC) -std=c99 $(WARNINGS) -I. $^ -o $@

.PHONY: $(QUALITY)/sanitized/safety_net.log
$(QUALITY)/sanitized/safety_net.log: tests/quality/test_safety_net.sh $(QUALITY)/sanitized/misuse
	@SANITIZED=$(@D)/misuse sh tests/run.sh run $< $@

# == Coverage ======================================================================================

# The assertions are off, since each has a branch that no test may take.
$(eval $(call instrumented_tests,$(QUALITY)/coverage,gcc -O0 --coverage -fprofile-filter-files='thin\.h'))

$(QUALITY)/coverage/%.log: export ONE_TRIAL_IN = 5
# test_trace_lines takes minutes at -O0.
coverage: $(patsubst %,$(QUALITY)/coverage/%.log,$(filter-out test_trace_lines,$(C_TESTS)))
	@sh tests/run.sh sum $^
	@$(PYTHON) tests/quality/coverage.py $(QUALITY)/coverage 95

# == Mutants =======================================================================================

CATCHING_TESTS = $(filter $(LINKED_TESTS),$(shell grep -o 'test_[a-z_]*' tests/quality/mutants.py))

mutants: $(CATCHING_TESTS:%=$(QUALITY)/%.o)
	@CC='$(CC)' $(PYTHON) tests/quality/mutants.py $(QUALITY)

# == Work ==========================================================================================

check-work: $(QUALITY)/work
	@$<

$(QUALITY)/work: tests/quality/work.c $(QUALITY_HEADERS) $(HEADERS)
	@mkdir -p $(@D)
	@$(COMPILE) -Os -fsanitize-coverage=trace-pc -DTHIN__LEAST_BAND=1 -DTHIN__LEAST_AWAKE=4 \
	    $(ASSERTIONS) -DTHIN_IMPLEMENTATION -x c -c thin.h -o $@.o
	@$(COMPILE) -O1 $< $@.o -lm -o $@

# == Real meshes ===================================================================================

check-meshes: $(QUALITY)/real_meshes
	$(PYTHON) tests/quality/dump_meshes.py $(QUALITY) $(wildcard $(DATA)/meshes/*)
	$< $(QUALITY)

$(QUALITY)/real_meshes: tests/quality/real_meshes.c $(QUALITY_HEADERS) $(ASSERTING_LIBRARY)
	@mkdir -p $(@D)
	$(COMPILE) $< $(ASSERTING_LIBRARY) -lm -o $@
