# The bitmap entries and the firmware example.
#   make check-bitmap-data DATA=folder   on the real prints; leaves pictures in build/bitmap
#   make bench-bitmap DATA=folder        instruction counts under QEMU; part of `make bench`

BITMAP = $(BUILD)/bitmap
METER = tests/bitmap/meter.c tests/bitmap/meter.h $(BOARD)/cortex_m.c $(BOARD)/memory.c \
    $(BOARD)/microbit.ld
METER_FLAGS = -std=c99 $(WARNINGS) -Werror -I. -Wl,--defsym=systick=0xe000e010
CORTEX_M4 = arm-none-eabi-gcc -mcpu=cortex-m4 -mthumb $(BARE_METAL)

.PHONY: bench-bitmap

# The library is compiled apart, so that it cannot learn its caller's constants.
.PRECIOUS: $(BITMAP)/thin-%.o
$(BITMAP)/thin-%.o: $(HEADERS)
	@mkdir -p $(@D)
	@$(CORTEX_M4) -$* -DTHIN_NO_MALLOC -DTHIN_NO_3D -DTHIN_NO_MESH -DTHIN_NO_TRACE \
	    -DTHIN_IMPLEMENTATION -x c -c thin.h -o $@

# The MPS2 has memory wherever the micro:bit has, and more behind it, where the input goes.
$(BITMAP)/library-%.elf: $(addprefix tests/bitmap/,count_library.c zhang_suen.c zhang_suen.h mps2.c) \
    $(METER) $(BITMAP)/thin-%.o
	@$(CORTEX_M4) -$* $(METER_FLAGS) $(filter %.c %.o,$^) $(MICROBIT_LINK) \
	    -Wl,--defsym=meter_input=0x20010000,--defsym=mps2_uart=0x40004000 -o $@
