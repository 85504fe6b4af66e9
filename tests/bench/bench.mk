# make bench DATA=folder [BENCH="images volumes --only page"]; BENCH=--help lists the choices.

# The peers are the current releases on conda-forge, which micromamba installs into PEERS. Without
# it they are those that PYTHON has. Leptonica and tetgen are the system's.
PEERS ?= $(if $(shell command -v micromamba),$(abspath $(BUILD))/bench/peers)

.PHONY: bench
bench: PYTHON := $(if $(PEERS),$(PEERS)/bin/python,$(PYTHON))
bench: $(addprefix $(BUILD)/bench/,libthin.so libthin-no-simd.so libloops.so) $(BUILD)/thin \
    | $(PEERS:%=%/bin/python)
	$(if $(DATA),,$(error name the folder of inputs: make bench DATA=folder))
	$(if $(PEERS),,@echo "== no micromamba, so the peers are those of $(PYTHON), and may be old")
	@CC="$(CC)" OMP_NUM_THREADS=1 OPENBLAS_NUM_THREADS=1 NUMBA_NUM_THREADS=1 \
		$(RUN_PYTHON) tests/bench/bench.py --data $(DATA) --build $(BUILD)/bench $(BENCH)

$(PEERS:%=%/bin/python):
	micromamba create -qy -p $(PEERS) --override-channels -c conda-forge scikit-image skan py-opencv

# CFLAGS is left out: the figures are those of plain -O2.
BENCH_COMPILE = $(CC) -O2 -fPIC -shared -I.

$(BUILD)/bench/libthin-no-simd.so: BENCH_COMPILE += -DTHIN_NO_SIMD
$(BUILD)/bench/libthin.so $(BUILD)/bench/libthin-no-simd.so: $(HEADERS)
	@mkdir -p $(@D)
	$(BENCH_COMPILE) -DTHIN_IMPLEMENTATION -x c thin.h -o $@

$(BUILD)/bench/libloops.so: $(wildcard tests/bench/*.c) examples/thread_pool.h thin.h
	@mkdir -p $(@D)
	$(BENCH_COMPILE) $(WARNINGS) -pthread $(filter %.c,$^) -o $@ $$(pkg-config --libs lept libpng)
