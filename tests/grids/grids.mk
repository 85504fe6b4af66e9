# The grid checks that need real data, scikit-image or much memory.

FULL_CHECKS += check-grid-data check-grid-huge
.PHONY: check-grid-data check-grid-huge

check-grid-data: $(BUILD)/grid_data $(BUILD)/libthin.so
	$(PYTHON) tests/grids/grid_data.py $(DATA) $^

check-grid-huge: $(BUILD)/grid_huge
	$<

$(BUILD)/grid_data $(BUILD)/grid_huge: $(BUILD)/%: tests/grids/%.c $(TEST_HEADERS) $(ASSERTING_LIBRARY)
	$(COMPILE) $< $(ASSERTING_LIBRARY) $(LDFLAGS) -lm -o $@
