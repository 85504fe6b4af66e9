# The bitmap entries and the firmware examples. Beyond their part of `make test`:
#   make check-bitmap-data DATA=folder   on real images; leaves pictures in build/bitmap
#   make check-plotter                   the G-code of the emulated board; part of check-firmware
#   make check-bitmap-work               work is about linear, counted in basic blocks
#   make check-bitmap-hashes             the same results elsewhere; part of `make portability`
#   make fuzz-bitmap FUZZ_SECONDS=600    libFuzzer; check-bitmap-fuzzing is a short seeded round
#   make bench-bitmap DATA=folder        instruction counts under QEMU; a section of `make bench`

BITMAP = $(BUILD)/bitmap

TESTS += $(BUILD)/bitmap/test_firmware tests/bitmap/test_firmware.sh tests/bitmap/test_plotter.sh
FULL_CHECKS += check-bitmap-data check-bitmap-work check-bitmap-fuzzing
DATA_CHECKS += check-bitmap-data
.PHONY: check-bitmap-data check-bitmap-work check-bitmap-fuzzing fuzz-bitmap bench-bitmap \
    check-plotter

tests/bitmap/test_firmware.sh: | $(BUILD)/firmware/fingerprint

$(BITMAP)/test_firmware: tests/bitmap/firmware.c $(BOARD)/host.c $(FINGERPRINT_FILES) \
    $(TEST_HEADERS)
	@mkdir -p $(@D)
	$(COMPILE) -O1 $(ASSERTIONS) $(filter %.c,$^) $(LDFLAGS) -lm -o $@

PLOTTER_TEST_FILES = $(BITMAP)/judge_gcode $(BUILD)/firmware/plotter $(BUILD)/firmware/drawing.pbm
tests/bitmap/test_plotter.sh: | $(PLOTTER_TEST_FILES)

$(BITMAP)/judge_gcode: tests/bitmap/judge_gcode.c $(TEST_HEADERS) $(ASSERTING_LIBRARY)
	@mkdir -p $(@D)
	$(COMPILE) -O1 $< $(ASSERTING_LIBRARY) $(LDFLAGS) -lm -o $@

check-plotter: $(BUILD)/firmware/plotter.elf $(PLOTTER_TEST_FILES)
	@$(FEED_MICROBIT) $< <$(DRAWING) >$<.gcode
	@$(BITMAP)/judge_gcode $(DRAWING) <$<.gcode
	@$(BUILD)/firmware/plotter <$(DRAWING) | cmp - $<.gcode
	@echo "ok the board's G-code draws the skeleton, and is the host's"

$(BUILD)/test_strips $(BUILD)/quality/test_strips.o: examples/strips.c

check-bitmap-data: $(BUILD)/libthin.so $(BUILD)/firmware/fingerprint $(PLOTTER_TEST_FILES)
	@$(RUN_PYTHON) tests/bitmap/check_prints.py $(DATA) $(BUILD)

check-bitmap-work: $(BITMAP)/work
	@$<

$(BITMAP)/work: tests/bitmap/bitmap_work.c $(TEST_HEADERS) $(HEADERS)
	@mkdir -p $(@D)
	@clang -std=c99 $(WARNINGS) -I. -O1 $(ASSERTIONS) -fsanitize-coverage=trace-pc -c $< -o $@.o
	@clang $@.o -lm -o $@

# == Hashes ========================================================================================
# The targets and their compilers are those of portability.mk, which is read after this file.
# The stand-in for MSVC is linked in a way of its own, and is left out. One AVR is enough.

.PHONY: check-bitmap-hashes
.PRECIOUS: $(BITMAP)/%.hashes

portability: check-bitmap-hashes
check-bitmap-hashes: check-hashes
	@$(MAKE) --no-print-directory $(addprefix check-bitmap-hashes-,$(filter-out msvc avr2 avr3,$(TARGETS)))

$(BITMAP)/%.hashes: tests/bitmap/bitmap_hashes.c $(BUILD)/portability/%.o $(MICROBIT_FILES)
	@mkdir -p $(@D)
	@$(CROSS_COMPILE) $< $(filter %.o,$^) $(or $(board.$*),$(BOARD)/host.c) -o $@

$(BITMAP)/expected.txt: $(BITMAP)/host.hashes
	@$< >$@ && test -s $@

check-bitmap-hashes-%: $(BITMAP)/%.hashes $(BITMAP)/expected.txt
	@$(call on_target,$<) >$<.txt && diff $(BITMAP)/expected.txt $<.txt
	@echo "ok $* gives the host's $$(wc -l <$<.txt) hashes of bitmaps"

# == Fuzzing =======================================================================================

# $(call run_bitmap_fuzzer,flags)
run_bitmap_fuzzer = if $< -max_len=131 -len_control=0 -artifact_prefix=$<- $(1) >$<.log 2>&1; \
    then echo "ok fuzzing bitmaps: $$(tail -n 1 $<.log)"; \
    else tail -n 60 $<.log; echo "FAIL fuzzing bitmaps"; exit 1; fi

fuzz: fuzz-bitmap
fuzz-bitmap: $(BITMAP)/fuzz
	@$(call run_bitmap_fuzzer,-max_total_time=$(FUZZ_SECONDS))

check-bitmap-fuzzing: $(BITMAP)/fuzz
	@$(call run_bitmap_fuzzer,-seed=1 -runs=3000)

# Only the library guides the fuzzer, and the judge runs at full speed.
$(BITMAP)/fuzz: tests/bitmap/fuzz_bitmap.c $(TEST_HEADERS) $(BUILD)/fuzz-library/thin.o
	@mkdir -p $(@D)
	@$(LIBRARY_FUZZ_CC) -c $< -o $@.o
	@$(LIBRARY_FUZZ_CC) $(SANITIZERS) -fsanitize=fuzzer $@.o $(filter %.o,$^) -o $@

# == Instruction counts ============================================================================

METER = tests/bitmap/meter.c tests/bitmap/meter.h $(BOARD)/cortex_m.c $(BOARD)/memory.c \
    $(BOARD)/microbit.ld
SYSTICK = -Wl,--defsym=systick=0xe000e010
CORTEX_M4 = arm-none-eabi-gcc -mcpu=cortex-m4 -mthumb $(BARE_METAL)

bench-bitmap: $(addprefix $(BITMAP)/,library-O2.elf library-Os.elf example.elf) \
    $(BUILD)/libthin.so $(BUILD)/firmware/fingerprint $(BUILD)/firmware/fingerprint.elf
	$(if $(DATA),,$(error name the folder of inputs: make $@ DATA=folder))
	@$(RUN_PYTHON) tests/bitmap/count.py $(DATA) $(BUILD)

# The library is compiled apart, so that it cannot learn its caller's constants.
.PRECIOUS: $(BITMAP)/thin-%.o
$(BITMAP)/thin-%.o: $(HEADERS)
	@mkdir -p $(@D)
	@$(CORTEX_M4) -$* -DTHIN_NO_MALLOC -DTHIN_NO_3D -DTHIN_NO_MESH -DTHIN_NO_TRACE \
	    -DTHIN_IMPLEMENTATION -x c -c thin.h -o $@

# The MPS2 has memory wherever the micro:bit has, and more behind it, where the input goes.
$(BITMAP)/library-%.elf: $(METER) $(BITMAP)/thin-%.o \
    $(addprefix tests/bitmap/,count_library.c zhang_suen.c zhang_suen.h mps2.c)
	@$(CORTEX_M4) -$* -std=c99 $(WARNINGS) -Werror -I. $(filter %.c %.o,$^) $(MICROBIT_LINK) \
	    $(SYSTICK) -Wl,--defsym=meter_input=0x20010000,--defsym=mps2_uart=0x40004000 -o $@

# The input goes into the second half of the flash.
$(BITMAP)/example.elf: tests/bitmap/count_example.c $(METER) $(FINGERPRINT_FILES) $(MICROBIT_FILES)
	@mkdir -p $(@D)
	@$(LINK_FIRMWARE) $(SYSTICK) -Wl,--defsym=meter_input=0x20000

tidy/tests/bitmap/meter.c: TIDY_FLAGS += --target=thumbv6m-none-eabi -ffreestanding
tidy/tests/bitmap/bitmap_work.c: TIDY_FLAGS += -Wno-undefined-internal
