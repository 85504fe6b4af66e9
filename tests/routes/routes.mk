# examples/router.h, and the README's recipe for games. check-routes needs the data folder.

FULL_CHECKS += check-routes
DATA_CHECKS += check-routes
.PHONY: check-routes

$(BUILD)/test_routes $(BUILD)/examples/waypoints $(BUILD)/bench/libloops.so: examples/router.h

# The grids are read as the benchmark reads them.
check-routes: $(BUILD)/libthin.so
	CC='$(CC)' CXX='$(CXX)' $(subst PYTHONPATH=,PYTHONPATH=tests/bench:,$(RUN_PYTHON)) \
	    tests/routes/check_routes.py $(DATA)

# check-sanitizers instruments only thin.h, so the router gets a run of its own.
check-sanitizers: $(BUILD)/routes/sanitized.log

$(BUILD)/routes/sanitized.log: %.log: %
	@sh tests/run.sh run $< $@

$(BUILD)/routes/sanitized: $(wildcard tests/routes/*.[ch]) examples/router.h $(BUILD)/thin.o
	@mkdir -p $(@D)
	@clang -std=c99 -O1 -gline-tables-only $(SANITIZERS) -I. $(filter-out %.h,$^) -lm -o $@
