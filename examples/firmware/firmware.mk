# `make firmware` runs the fingerprint example on an emulated Cortex-M0, and `make -s plotter
# [DRAWING=file.pbm]` the plotter. `make check-firmware` compares their output with the host's. All
# need Debian's gcc-arm-none-eabi and qemu-system-arm.
# `make firmware-host` builds both for this machine, as build/firmware/fingerprint and plotter, and
# `make firmware-picture` redraws picture.png.

BOARD = examples/firmware
BARE_METAL = -ffreestanding -ffunction-sections -fdata-sections
CORTEX_M0 = arm-none-eabi-gcc -mcpu=cortex-m0 -mthumb -Os $(BARE_METAL)
MICROBIT_FILES = $(addprefix $(BOARD)/,board.h cortex_m.c memory.c microbit.c microbit.ld)
MICROBIT_LINK = -nostdlib -Wl,--gc-sections -T $(BOARD)/microbit.ld -lgcc
MICROBIT = timeout 120 qemu-system-arm -machine microbit -nodefaults -display none \
    -serial stdio -semihosting
RUN_MICROBIT = $(MICROBIT) </dev/null -kernel
# QEMU looks for input only when a timer wakes it, and -icount starts one.
FEED_MICROBIT = $(MICROBIT) -icount shift=auto -kernel

FINGERPRINT_FILES = $(addprefix $(BOARD)/,fingerprint.h numbers.h steps.h fingerprint.c ridges.c \
    minutiae.c synthetic.c) $(HEADERS)
LINK_FIRMWARE = $(CORTEX_M0) -std=c99 $(WARNINGS) -Werror -I. $(filter %.c,$^) \
    -Wl,--defsym=stack_size=1024 $(MICROBIT_LINK) -o $@

PLOTTER_FILES = $(addprefix $(BOARD)/,plotter.c numbers.h board.h) $(HEADERS)
DRAWING = $(BUILD)/firmware/drawing.pbm

.PHONY: firmware plotter firmware-host firmware-picture check-firmware

$(BUILD)/firmware/fingerprint.elf: $(BOARD)/main.c $(FINGERPRINT_FILES) $(MICROBIT_FILES)
	@mkdir -p $(@D)
	$(LINK_FIRMWARE)

$(BUILD)/firmware/fingerprint: $(BOARD)/host_main.c $(BOARD)/host.c $(FINGERPRINT_FILES)
	@mkdir -p $(@D)
	$(COMPILE) -O1 $(filter %.c,$^) $(LDFLAGS) -o $@

$(BUILD)/firmware/plotter.elf: $(PLOTTER_FILES) $(MICROBIT_FILES)
	@mkdir -p $(@D)
	$(LINK_FIRMWARE)

$(BUILD)/firmware/plotter: $(PLOTTER_FILES) $(BOARD)/host.c
	@mkdir -p $(@D)
	$(COMPILE) -O1 $(filter %.c,$^) $(LDFLAGS) -o $@

$(BUILD)/firmware/drawing.pbm: $(BOARD)/drawing.c
	@mkdir -p $(@D)
	$(COMPILE) $< $(LDFLAGS) -lm -o $(@D)/drawing
	$(@D)/drawing >$@

plotter: $(BUILD)/firmware/plotter.elf $(DRAWING)
	$(FEED_MICROBIT) $< <$(DRAWING)

firmware: $(BUILD)/firmware/fingerprint.elf
	$(RUN_MICROBIT) $<

firmware-host: $(BUILD)/firmware/fingerprint $(BUILD)/firmware/plotter

firmware-picture: $(BUILD)/firmware/fingerprint
	$< --synthetic >$<.pgm
	$< $<.pgm | $(PYTHON) $(BOARD)/draw.py $<.pgm $(BOARD)/picture.png

check-firmware: $(BUILD)/firmware/fingerprint $(BUILD)/firmware/fingerprint.elf check-plotter
	@$< >$<.host.txt
	@$(RUN_MICROBIT) $<.elf >$<.board.txt
	@test -s $<.host.txt && cmp $<.host.txt $<.board.txt
	@echo "ok the firmware lists the host's minutiae"

tidy/$(BOARD)/cortex_m.c: TIDY_FLAGS += --target=thumbv6m-none-eabi -ffreestanding
tidy/$(BOARD)/memory.c: TIDY_FLAGS += -ffreestanding
tidy/$(BOARD)/fingerprint.c tidy/$(BOARD)/plotter.c: TIDY_FLAGS += -Wno-undefined-internal
