# `make firmware` runs the example on an emulated Cortex-M0, and `make check-firmware` compares its
# output with the host's. Both need Debian's gcc-arm-none-eabi and qemu-system-arm.
# `make firmware-host` builds it for this machine, as build/firmware/fingerprint, and
# `make firmware-picture` redraws picture.png with that.

BOARD = examples/firmware
BARE_METAL = -ffreestanding -ffunction-sections -fdata-sections
CORTEX_M0 = arm-none-eabi-gcc -mcpu=cortex-m0 -mthumb -Os $(BARE_METAL)
MICROBIT_FILES = $(addprefix $(BOARD)/,board.h cortex_m.c memory.c microbit.c microbit.ld)
MICROBIT_LINK = -nostdlib -Wl,--gc-sections -T $(BOARD)/microbit.ld -lgcc
RUN_MICROBIT = timeout 120 qemu-system-arm -machine microbit -nodefaults -display none \
    -serial stdio -semihosting </dev/null -kernel

FINGERPRINT_FILES = $(addprefix $(BOARD)/,fingerprint.h steps.h fingerprint.c ridges.c minutiae.c \
    synthetic.c) $(HEADERS)
LINK_FINGERPRINT = $(CORTEX_M0) -std=c99 $(WARNINGS) -Werror -I. $(filter %.c,$^) \
    -Wl,--defsym=stack_size=1024 $(MICROBIT_LINK) -o $@

.PHONY: firmware firmware-host firmware-picture check-firmware

$(BUILD)/firmware/fingerprint.elf: $(BOARD)/main.c $(FINGERPRINT_FILES) $(MICROBIT_FILES)
	@mkdir -p $(@D)
	$(LINK_FINGERPRINT)

$(BUILD)/firmware/fingerprint: $(BOARD)/host_main.c $(BOARD)/host.c $(FINGERPRINT_FILES)
	@mkdir -p $(@D)
	$(COMPILE) -O1 $(filter %.c,$^) $(LDFLAGS) -o $@

firmware: $(BUILD)/firmware/fingerprint.elf
	$(RUN_MICROBIT) $<

firmware-host: $(BUILD)/firmware/fingerprint

firmware-picture: $(BUILD)/firmware/fingerprint
	$< --synthetic >$<.pgm
	$< $<.pgm | $(PYTHON) $(BOARD)/draw.py $<.pgm $(BOARD)/picture.png

check-firmware: $(BUILD)/firmware/fingerprint $(BUILD)/firmware/fingerprint.elf
	@$< >$<.host.txt
	@$(RUN_MICROBIT) $<.elf >$<.board.txt
	@test -s $<.host.txt && cmp $<.host.txt $<.board.txt
	@echo "ok the firmware lists the host's minutiae"

tidy/$(BOARD)/cortex_m.c: TIDY_FLAGS += --target=thumbv6m-none-eabi -ffreestanding
tidy/$(BOARD)/memory.c: TIDY_FLAGS += -ffreestanding
tidy/$(BOARD)/fingerprint.c: TIDY_FLAGS += -Wno-undefined-internal
