# make bench-medial DATA=folder. `make bench` runs it first, unless BENCH asks for something.

.PHONY: bench-medial
bench: $(if $(BENCH),,bench-medial)

bench-medial: PYTHON := $(if $(PEERS),$(PEERS)/bin/python,$(PYTHON))
bench-medial: $(BUILD)/bench/libthin.so | $(PEERS:%=%/bin/python)
	$(if $(DATA),,$(error name the folder of inputs: make bench-medial DATA=folder))
	@CC="$(CC)" OMP_NUM_THREADS=1 OPENBLAS_NUM_THREADS=1 \
		$(RUN_PYTHON) tests/bench/bench_medial.py $(DATA) $(BUILD)/bench
