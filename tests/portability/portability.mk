# `make portability` builds the library with other compilers and for other machines, and runs it.
# `make size` measures it on microcontrollers. .ci/run lists the Debian packages that they need.

PORT = $(BUILD)/portability
PORT_SOURCE = tests/portability
PORT_FLAGS = $(WARNINGS) -Werror -I.

.PHONY: portability size check-warnings check-hashes check-paths check-names check-threads

portability: check-hashes check-paths check-warnings check-names check-threads check-firmware

size:
	@$(PYTHON) -B $(PORT_SOURCE)/size.py $(BUILD)/size

# == Warnings ======================================================================================
# A build is named COMPILER/LEVEL/SWITCH. gcc finds more when it optimises, which takes time, so it
# does so only for the switches that change the code most. clang finds all without generating code.

compiler.gcc = gcc -std=c99
compiler.g++ = g++ -std=c++11 -x c++
compiler.g++20 = g++ -std=c++20 -x c++
compiler.clang = clang -std=c99
compiler.clang++ = clang++ -std=c++11 -x c++
compiler.tcc = tcc
compiler.mingw = x86_64-w64-mingw32-gcc-win32 -std=c99 -include windows.h
compiler.mingw++ = x86_64-w64-mingw32-g++-win32 -std=c++11 -x c++

# Machines for which clang only parses the header.
FOREIGN = x86_64-pc-windows-msvc arm64-apple-macos i386-linux-gnu armv7a-none-eabihf riscv32 msp430
$(foreach target,$(FOREIGN),$(eval compiler.$(target) = clang -std=c99 -ffreestanding --target=$(target)))

SWITCHES = default THIN_NO_2D THIN_NO_3D THIN_NO_2D+THIN_NO_3D THIN_STATIC THIN_NO_SIMD \
    THIN_NO_MALLOC OWN_MALLOC
builds = $(foreach compiler,$(1),$(foreach level,$(2),$(3:%=$(PORT)/warnings/$(compiler)/$(level)/%)))

RUN_BUILDS = $(call builds,gcc g++ clang clang++ tcc,O0,$(SWITCHES)) \
    $(call builds,gcc clang,O0,WITHOUT_3D_HEADER) $(call builds,g++20,O0,default) \
    $(call builds,gcc g++,O2 Os,default) $(call builds,gcc,O2,THIN_NO_SIMD) \
    $(call builds,gcc,O3,THIN_STATIC)
LINK_BUILDS = $(call builds,mingw,O2,default) $(call builds,mingw++,O0,default)
PARSE_BUILDS = $(call builds,clang clang++,O2 Os,$(SWITCHES)) \
    $(call builds,$(FOREIGN),O2,THIN_NO_MALLOC)

field = $(word $(1),$(subst /, ,$*))
BUILD_USERS = $(compiler.$(call field,1)) -$(call field,2) $(USER_INCLUDE) $(WARNINGS) -Werror \
    $(addprefix -D,$(filter-out default,$(subst +, ,$(call field,3)))) $(filter %.c,$^)
USER_INCLUDE = -I.

$(RUN_BUILDS) $(LINK_BUILDS) $(PARSE_BUILDS): $(PORT_SOURCE)/user.c $(PORT_SOURCE)/other_user.c $(HEADERS)

$(RUN_BUILDS): $(PORT)/warnings/%:
	@mkdir -p $(@D) && $(BUILD_USERS) -o $@ && $@

$(LINK_BUILDS): $(PORT)/warnings/%:
	@mkdir -p $(@D) && $(BUILD_USERS) -o $@.exe && touch $@

$(PARSE_BUILDS): $(PORT)/warnings/%:
	@mkdir -p $(@D) && $(BUILD_USERS) -fsyntax-only && touch $@

$(filter %/WITHOUT_3D_HEADER,$(RUN_BUILDS)): USER_INCLUDE = -I$(PORT)/2d
$(filter %/WITHOUT_3D_HEADER,$(RUN_BUILDS)): $(PORT)/2d/thin.h

$(PORT)/2d/thin.h: thin.h thin_tables_2d.h
	@mkdir -p $(@D) && cp $^ $(@D)

check-warnings: $(RUN_BUILDS) $(LINK_BUILDS) $(PARSE_BUILDS)
	@echo "ok no warning in $(words $^) builds"

# == Hashes ========================================================================================
# Each target has a compiler, and where it differs from the host, a board and a way to run. The GNU
# dialect lets gcc fuse multiplications and additions, as it does in most users' builds.

TARGETS = x87 tcc aarch64 s390x wasm32 avr cortex-m0
SMALL_TARGETS = avr cortex-m0

cc.host = gcc -O2 -ffreestanding -fno-pie -no-pie
cc.x87 = gcc -Os -mfpmath=387 -DTHIN_NO_SIMD
cc.tcc = tcc

cc.aarch64 = aarch64-linux-gnu-gcc -O2 -static -fno-pie
run.aarch64 = qemu-aarch64 $(1)

cc.s390x = s390x-linux-gnu-gcc -O2 -static
run.s390x = qemu-s390x $(1)

cc.wasm32 = clang --target=wasm32 -O2 -ffreestanding
board.wasm32 = $(BOARD)/memory.c -nostdlib -Wl,--no-entry,--export=main,--import-undefined
run.wasm32 = node $(PORT_SOURCE)/wasm.js $(1)

cc.avr = avr-gcc -mmcu=atmega1284p -Os -mcall-prologues $(BARE_METAL) -DSMALL -DTHIN_NO_3D
board.avr = $(PORT_SOURCE)/avr.c -Wl,--gc-sections
run.avr = timeout 120 simavr -m atmega1284p -f 16000000 $(1) 2>&1 >/dev/null | \
    sed -e 's/\x1b\[[0-9]*m//g' -e 's/\.*$$//' -e '/^$$/d'

cc.cortex-m0 = $(CORTEX_M0) -DSMALL
board.cortex-m0 = $(filter %.c,$(MICROBIT_FILES)) $(MICROBIT_LINK)
run.cortex-m0 = $(RUN_MICROBIT) $(1)

CROSS_COMPILE = $(cc.$*) -std=gnu99 $(PORT_FLAGS)
on_target = $(or $(call run.$*,$(1)),$(1))

.PRECIOUS: $(PORT)/%.o $(PORT)/%.hashes $(PORT)/%.paths

$(PORT)/%.o: $(HEADERS)
	@mkdir -p $(@D)
	@$(CROSS_COMPILE) -DTHIN_IMPLEMENTATION -DTHIN_NO_MALLOC -c -x c thin.h -o $@

$(PORT)/%.hashes: $(PORT_SOURCE)/hashes.c $(PORT)/%.o $(PORT_SOURCE)/avr.c $(MICROBIT_FILES)
	@$(CROSS_COMPILE) $< $(PORT)/$*.o $(or $(board.$*),$(BOARD)/host.c) -o $@

$(PORT)/expected.txt: $(PORT)/host.hashes
	@$< >$@ || { cat $@; exit 1; }

$(TARGETS:%=check-hashes-%): check-hashes-%: $(PORT)/%.hashes $(PORT)/expected.txt
	@$(call on_target,$<) >$<.txt || { cat $<.txt; exit 1; }
	@grep '^$(if $(filter $*,$(SMALL_TARGETS)),small)' $(PORT)/expected.txt | diff - $<.txt
	@echo "ok $* gives the host's $$(wc -l <$<.txt) hashes"

check-hashes: $(TARGETS:%=check-hashes-%)

# == Code paths: NEON, and big-endian words ========================================================

PATH_TARGETS = aarch64 s390x

$(PORT)/%.paths: tests/grids/test_paths.c $(TEST_HEADERS) $(HEADERS)
	@mkdir -p $(@D)
	@$(CROSS_COMPILE) $< -o $@

$(PATH_TARGETS:%=check-paths-%): check-paths-%: $(PORT)/%.paths
	@$(call on_target,$<) >$<.txt || { cat $<.txt; exit 1; }
	@sed 's/$$/ on $*/' $<.txt

check-paths: $(PATH_TARGETS:%=check-paths-%)

# == Names and threads =============================================================================

FREESTANDING_TARGETS = host aarch64 cortex-m0

$(FREESTANDING_TARGETS:%=check-names-%): check-names-%: $(PORT)/%.o
	@$(PORT_SOURCE)/names.sh object $< $(cc.$*)

check-names: $(FREESTANDING_TARGETS:%=check-names-%)
	@$(PORT_SOURCE)/names.sh source

$(PORT)/threads: $(PORT_SOURCE)/threads.c $(HEADERS)
	@mkdir -p $(@D)
	@clang -std=c99 $(PORT_FLAGS) -g -fsanitize=thread -pthread $< -DTHIN_IMPLEMENTATION -o $@

# ThreadSanitizer cannot place its shadow memory under the wider address randomisation of new kernels.
check-threads: $(PORT)/threads
	@if setarch -R true 2>/dev/null; then setarch -R $<; else $<; fi

tidy/$(PORT_SOURCE)/avr.c: TIDY_FLAGS += --target=avr -mmcu=atmega1284p -isystem /usr/lib/avr/include
