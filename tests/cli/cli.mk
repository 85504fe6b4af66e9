# The tool's tests. `make test` runs test_*.sh; check-cli needs the data folder, every optional
# library, and the programs that judge the tool's files, which .ci/run installs.

CLI_TESTS = $(wildcard tests/cli/test_*.sh)
CLI_CHECKS = $(patsubst tests/cli/check_%.py,check-cli-%,$(wildcard tests/cli/check_*.py))
TESTS += $(CLI_TESTS) $(BUILD)/cli/plot_by_hand
FULL_CHECKS += check-cli

$(CLI_TESTS): | $(BUILD)/thin $(BUILD)/cli/bare $(BUILD)/cli/samples

$(BUILD)/cli/samples: tests/cli/samples.sh
	rm -rf $@ $@.new && sh $< $@.new && mv $@.new $@

# The tool as it is built where every library is missing.
$(BUILD)/cli/bare: $(filter-out $(CLI_OPTIONAL:examples/%.c=$(BUILD)/%.o),$(CLI_OBJECTS)) \
    $(BUILD)/thin.o $(CLI_OPTIONAL)
	$(COMPILE) -O0 $(CLI_FLAGS) $^ $(LDFLAGS) -lm -o $@

$(BUILD)/cli/plot_by_hand: tests/cli/plot_by_hand.c tests/support/check.h \
    $(patsubst %,$(BUILD)/cli/%.o,plot/chain plot/order plot/nearest support/base support/mesh)
	$(COMPILE) $(filter-out %.h,$^) $(LDFLAGS) -lm -o $@

.PHONY: check-cli $(CLI_CHECKS)
check-cli: $(CLI_CHECKS)

$(CLI_CHECKS): check-cli-%: $(BUILD)/thin $(BUILD)/cli/samples
	$(PYTHON) -B tests/cli/check_$*.py $^ $(DATA)
