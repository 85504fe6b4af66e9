# libFuzzer on the library's entries, under ASan and UBSan. It needs clang and its run-time library.
#   make fuzz-library FUZZ_SECONDS=600    that long on each; fuzz-library-mesh runs just one
#   make check-library-fuzzing            the short seeded round of check-all
# An input that fails is left in $(BUILD)/fuzz-library. `ENTRY=mesh fuzz FILE` runs it again.

FUZZ_SECONDS ?= 60
FUZZED_ENTRIES = grid mesh complex
LIBRARY_FUZZ = $(BUILD)/fuzz-library
LIBRARY_FUZZ_CC = clang -std=c99 $(WARNINGS) -I. -gline-tables-only -Os

FULL_CHECKS += check-library-fuzzing
.PHONY: fuzz fuzz-library check-library-fuzzing $(FUZZED_ENTRIES:%=fuzz-library-%) \
    $(FUZZED_ENTRIES:%=check-fuzzing-%)

fuzz: fuzz-library fuzz-parsers
fuzz-library: $(FUZZED_ENTRIES:%=fuzz-library-%)
check-library-fuzzing: $(FUZZED_ENTRIES:%=check-fuzzing-%)

# $(call run_library_fuzzer,log,flags)
run_library_fuzzer = if ENTRY=$* ASAN_OPTIONS=malloc_context_size=4:quarantine_size_mb=16 $< \
        -max_len=1024 -len_control=0 -entropic_scale_per_exec_time=1 -timeout=60 \
        -artifact_prefix=$<-$*- $(2) >$(1) 2>&1; \
    then echo "ok fuzzing $*: $$(tail -n 1 $(1))"; \
    else tail -n 60 $(1); echo "FAIL fuzzing $*"; exit 1; fi

$(FUZZED_ENTRIES:%=fuzz-library-%): fuzz-library-%: $(LIBRARY_FUZZ)/fuzz
	@mkdir -p $(<D)/$*
	@$(call run_library_fuzzer,$(<D)/$*.log,-max_total_time=$(FUZZ_SECONDS) $(<D)/$*)

$(FUZZED_ENTRIES:%=check-fuzzing-%): check-fuzzing-%: $(LIBRARY_FUZZ)/fuzz
	@$(call run_library_fuzzer,$(<D)/$*-short.log,-seed=1 -runs=3000)

$(LIBRARY_FUZZ)/thin.o: $(HEADERS) tests/support/safety_net.h
	@mkdir -p $(@D)
	@$(LIBRARY_FUZZ_CC) $(SANITIZERS) -fsanitize=fuzzer-no-link -fno-sanitize-coverage=trace-cmp \
	    -DTHIN__LEAST_BAND=1 -DTHIN__LEAST_AWAKE=4 \
	    $(GAPS) -DTHIN_IMPLEMENTATION -x c -c thin.h -o $@

# Only the library guides the fuzzer, and the judge runs at full speed.
$(LIBRARY_FUZZ)/fuzz: tests/fuzz/library.c $(TEST_HEADERS) $(LIBRARY_FUZZ)/thin.o
	@$(LIBRARY_FUZZ_CC) -c $< -o $@.o
	@$(LIBRARY_FUZZ_CC) $(SANITIZERS) -fsanitize=fuzzer $@.o $(LIBRARY_FUZZ)/thin.o -lm -o $@
