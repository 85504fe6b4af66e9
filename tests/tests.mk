# `make test` runs tests/*/test_*.c and whatever other folders add to TESTS.
# `make check-all DATA=folder` runs the targets in FULL_CHECKS, which need real data or other tools.
# Both lists are read only inside recipes, when every .mk file has had its say.

JOBS ?= $(shell getconf _NPROCESSORS_ONLN 2>/dev/null || echo 2)
PARALLEL = --no-print-directory --keep-going $(if $(findstring jobserver,$(MAKEFLAGS)),,-j$(JOBS))
TEST_SOURCES := $(wildcard tests/*/test_*.c)
TEST_NAMES := $(basename $(notdir $(TEST_SOURCES)))
TEST_HEADERS := $(wildcard $(addsuffix *.h,tests/support/ $(sort $(dir $(TEST_SOURCES)))))
vpath test_%.c $(sort $(dir $(TEST_SOURCES)))

ALL_TESTS = $(sort $(TESTS) $(TEST_NAMES:%=$(BUILD)/%))
TEST_LOGS = $(ALL_TESTS:%=$(BUILD)/logs/%.log)

.PHONY: test check-all

# Everything is built before anything runs, since a test script may call make itself.
test:
	@rm -rf $(BUILD)/logs
	@-$(MAKE) -s $(PARALLEL) $(ALL_TESTS)
	@-$(MAKE) -s $(PARALLEL) $(TEST_LOGS)
	@sh tests/run.sh sum $(TEST_LOGS)

check-all:
	@test -d "$(DATA)" || { echo "usage: make check-all DATA=folder" >&2; exit 2; }
	@$(MAKE) --no-print-directory --keep-going $(FULL_CHECKS)

$(BUILD)/logs/%.log: %
	@mkdir -p $(@D)
	@BUILD='$(BUILD)' CC='$(CC)' sh tests/run.sh run $< $@

$(ASSERTING_LIBRARY): $(HEADERS) tests/support/safety_net.h
	@mkdir -p $(@D)
	$(COMPILE) $(ASSERTIONS) -DTHIN_IMPLEMENTATION -x c -c thin.h -o $@

# A test that defines THIN_IMPLEMENTATION holds its own copy of the library. -O1 saves more time in
# compiling a test than it costs in running it.
$(BUILD)/test_%: test_%.c $(TEST_HEADERS) $(ASSERTING_LIBRARY)
	$(COMPILE) -O1 $(ASSERTIONS) -I$(BUILD) $< \
	    $(if $(shell grep '^.define THIN_IMPLEMENTATION' $<),,$(ASSERTING_LIBRARY)) $(LDFLAGS) -lm -o $@
