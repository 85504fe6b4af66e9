# `make portability` builds the library with other compilers and for other machines, and runs it.
# `make size` measures it on microcontrollers. .ci/run lists the Debian packages that they need.

PORT = $(BUILD)/portability
PORT_SOURCE = tests/portability
PORT_FLAGS = $(WARNINGS) -Werror -I.

.PHONY: portability size check-warnings check-hashes check-paths check-names check-threads \
    check-msvc check-instruction-sets check-newest check-newest-installed

portability: check-hashes check-paths check-warnings check-names check-threads check-firmware \
    check-msvc check-instruction-sets check-newest

size:
	@$(PYTHON) -B $(PORT_SOURCE)/size.py $(BUILD)/size

# == Warnings ======================================================================================
# A build is named COMPILER/LEVEL/SWITCH. gcc finds more when it optimises, which takes time, so it
# does so only for the switches that change the code most. clang finds all without generating code.

# Engines turn these on.
CXX_WARNINGS = -Wold-style-cast -Wzero-as-null-pointer-constant

compiler.gcc = gcc -std=c99 -Wcast-align=strict
compiler.g++ = g++ -std=c++11 -x c++ -Wcast-align=strict $(CXX_WARNINGS)
compiler.g++20 = g++ -std=c++20 -x c++ -Wcast-align=strict $(CXX_WARNINGS)
compiler.clang = clang -std=c99 -Wcast-align
compiler.clang++ = clang++ -std=c++11 -x c++ -Wcast-align $(CXX_WARNINGS)
compiler.tcc = tcc
compiler.mingw = x86_64-w64-mingw32-gcc-win32 -std=c99 -include windows.h
compiler.mingw++ = x86_64-w64-mingw32-g++-win32 -std=c++11 -x c++

# Machines for which clang only parses the header.
FOREIGN = x86_64-pc-windows-msvc arm64-apple-macos i386-linux-gnu armv7a-none-eabihf riscv32 msp430
$(foreach target,$(FOREIGN),$(eval compiler.$(target) = clang -std=c99 -ffreestanding --target=$(target)))

SWITCHES = default THIN_NO_2D THIN_NO_3D THIN_NO_2D+THIN_NO_3D THIN_NO_MESH THIN_NO_TRACE \
    THIN_NO_MEDIAL THIN_NO_REFINE THIN_NO_WORKERS THIN_STATIC THIN_NO_SIMD THIN_NO_MALLOC OWN_MALLOC \
    ASSERTING
builds = $(foreach compiler,$(1),$(foreach level,$(2),$(3:%=$(PORT)/warnings/$(compiler)/$(level)/%)))

# $(call combinations,A B) is default, default+A, default+B and default+B+A.
combinations = $(if $(1),$(foreach others,$(call combinations,$(wordlist 2,99,$(1))), \
    $(others) $(others)+$(firstword $(1))),default)
# tcc builds and runs every combination. gcc and clang, which warn, get those that cut out sections.
CUTTING_SWITCHES = $(addprefix THIN_NO_,2D 3D MESH TRACE)
OTHER_SWITCHES = THIN_STATIC $(addprefix THIN_NO_,MEDIAL REFINE WORKERS SIMD MALLOC)
ALL_COMBINATIONS := $(call combinations,$(OTHER_SWITCHES) $(CUTTING_SWITCHES))
COMBINATIONS := $(filter-out default,$(call combinations,$(CUTTING_SWITCHES)))

RUN_BUILDS = $(call builds,g++ clang clang++,O0,$(SWITCHES)) \
    $(call builds,tcc,O0,OWN_MALLOC $(ALL_COMBINATIONS)) \
    $(call builds,gcc,O0,$(SWITCHES) $(COMBINATIONS)) \
    $(call builds,gcc clang,O0,WITHOUT_3D_HEADER) $(call builds,g++20,O0,default) \
    $(call builds,gcc g++,O2 Os,default) $(call builds,gcc,O2,THIN_NO_SIMD) \
    $(call builds,gcc,O2,THIN_NO_3D+THIN_NO_MESH+THIN_NO_TRACE) $(call builds,gcc,O3,THIN_STATIC)
LINK_BUILDS = $(call builds,mingw,O2,default) $(call builds,mingw++,O0,default)
PARSE_BUILDS = $(call builds,clang clang++,O2 Os,$(SWITCHES)) \
    $(call builds,clang,O2,$(COMBINATIONS) $(COMBINATIONS:%=%+THIN_STATIC+THIN_NO_SIMD+THIN_NO_MALLOC)) \
    $(call builds,clang,O2,$(COMBINATIONS:%=%+THIN_NO_MEDIAL+THIN_NO_WORKERS+ASSERTING)) \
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

TARGETS = x87 tcc no-builtins aarch64 s390x wasm32 msvc $(SMALL_TARGETS)
SMALL_TARGETS = $(AVR_TARGETS) cortex-m0
AVR_TARGETS = avr1 avr2 avr3
X86_TARGETS = avx2-alone dispatch
NEWEST_TARGETS = new-gcc new-clang emcc emcc-simd emcc-sse2
ALL_TARGETS = $(TARGETS) $(X86_TARGETS) $(NEWEST_TARGETS)

# The library is built without a heap, but for these. They choose their instructions at run time.
DISPATCH_TARGETS = dispatch no-builtins new-gcc new-clang

cc.host = gcc -O2 -ffreestanding -fno-pie -no-pie
cc.x87 = gcc -Os -mfpmath=387 -DTHIN_NO_SIMD
cc.tcc = tcc
cc.no-builtins = clang -O2 '-DTHIN__HAS_BUILTIN(name)=0'

cc.aarch64 = aarch64-linux-gnu-gcc -O2 -static -fno-pie
run.aarch64 = qemu-aarch64 $(1)

cc.s390x = s390x-linux-gnu-gcc -O2 -static
run.s390x = qemu-s390x $(1)

cc.wasm32 = clang --target=wasm32 -O2 -ffreestanding
board.wasm32 = $(BOARD)/memory.c -nostdlib -Wl,--no-entry,--export=main,--import-undefined
run.wasm32 = node $(PORT_SOURCE)/wasm.js $(1)

# With its own name taken away, clang in its MSVC mode compiles what MSVC would. Asked for an ELF
# file, it still has the types and the calls of Windows, and the program runs on Linux.
AS_MSVC = -U__clang__ -O2 -ffreestanding -isystem $(PORT_SOURCE)/msvc
$(PORT)/msvc%: PORT_FLAGS += -Wno-language-extension-token -Wno-unused-function
cc.msvc = clang --target=x86_64-pc-windows-msvc-elf $(AS_MSVC) -mno-stack-arg-probe
$(PORT)/msvc.hashes: $(PORT_SOURCE)/hashes.c $(PORT_SOURCE)/msvc/board.c $(BOARD)/memory.c $(PORT)/msvc.o
	@for file in $(filter %.c,$^); do \
	    $(cc.msvc) -std=c99 $(PORT_FLAGS) -c $$file -o $@.$${file##*/}.o || exit; done
	@ld.lld --entry=board_start $@.*.o $(PORT)/msvc.o -o $@

# The emulated processor stops at an instruction that it lacks.
cc.avx2-alone = gcc -O2 -mavx2
run.avx2-alone = qemu-x86_64 -cpu max,-bmi1,-bmi2 $(1)
cc.dispatch = gcc -O2 -masm=intel
run.dispatch = qemu-x86_64 -cpu max,-bmi2 $(1)

cc.new-gcc = $(NEWEST)/compilers/bin/gcc -O2 -Wcast-align=strict
cc.new-clang = $(NEWEST)/compilers/bin/clang -O2 -Wcast-align

# Emscripten compiles the library. To link, it would first have to build its own C library.
$(PORT)/emcc%hashes: private CROSS_COMPILE = micromamba run -p $(NEWEST)/emscripten $(cc.wasm32) -I.
cc.emcc = micromamba run -p $(NEWEST)/emscripten emcc -O2
cc.emcc-simd = $(cc.emcc) -msimd128
cc.emcc-sse2 = $(cc.emcc) -msimd128 -msse2
$(foreach target,$(filter emcc%,$(NEWEST_TARGETS)),$(eval run.$(target) = $$(run.wasm32)) \
    $(eval board.$(target) = $$(board.wasm32)))

# Its flash holds one part of the hashes at a time.
cc.avr = avr-gcc -mmcu=atmega1284p -Os -mcall-prologues $(BARE_METAL) -DSMALL -DTHIN_NO_3D
board.avr = $(PORT_SOURCE)/avr.c -Wl,--gc-sections
run.avr = timeout 120 simavr -m atmega1284p -f 16000000 $(1) 2>&1 >/dev/null | \
    sed -e 's/\x1b\[[0-9]*m//g' -e 's/\.*$$//' -e '/^$$/d'
$(foreach part,1 2 3,$(eval cc.avr$(part) = $$(cc.avr) -DPART=$(part)) $(eval part.avr$(part) = $(part)) \
    $(eval board.avr$(part) = $$(board.avr)) $(eval run.avr$(part) = $$(run.avr)))

cc.cortex-m0 = $(CORTEX_M0) -DSMALL
board.cortex-m0 = $(filter %.c,$(MICROBIT_FILES)) -Wl,--defsym=stack_size=6144 $(MICROBIT_LINK)
run.cortex-m0 = $(RUN_MICROBIT) $(1)

CROSS_COMPILE = $(cc.$*) -std=gnu99 $(PORT_FLAGS)
on_target = $(or $(call run.$*,$(1)),$(1))

.PRECIOUS: $(PORT)/%.o $(PORT)/%.hashes $(PORT)/%.paths

$(PORT)/%.o: $(HEADERS)
	@mkdir -p $(@D)
	@$(CROSS_COMPILE) -DTHIN_IMPLEMENTATION $(if $(filter $*,$(DISPATCH_TARGETS)),,-DTHIN_NO_MALLOC) \
	    -c -x c thin.h -o $@

$(PORT)/%.hashes: $(PORT_SOURCE)/hashes.c $(PORT)/%.o $(PORT_SOURCE)/avr.c $(MICROBIT_FILES)
	@$(CROSS_COMPILE) $< $(PORT)/$*.o $(or $(board.$*),$(BOARD)/host.c) -o $@

$(PORT)/expected.txt: $(PORT)/host.hashes
	@$< >$@ || { cat $@; exit 1; }

$(ALL_TARGETS:%=check-hashes-%): check-hashes-%: $(PORT)/%.hashes $(PORT)/expected.txt
	@$(call on_target,$<) >$<.txt || { cat $<.txt; exit 1; }
	@grep '^$(if $(filter $*,$(SMALL_TARGETS)),small $(part.$*))' $(PORT)/expected.txt | diff - $<.txt
	@echo "ok $* gives the host's $$(wc -l <$<.txt) hashes"

check-hashes: $(TARGETS:%=check-hashes-%)

# == MSVC, as far as clang can stand in for it =====================================================

MSVC_MACHINES = x86_64 i686 aarch64

$(PORT)/msvc-%.obj: $(HEADERS)
	@mkdir -p $(@D)
	@clang --target=$*-pc-windows-msvc $(AS_MSVC) -O0 $(PORT_FLAGS) -DTHIN_IMPLEMENTATION \
	    -DTHIN_NO_MALLOC -c -x c thin.h -o $@

# At -O0 only forced inlining takes a function away, and only an intrinsic gives a bit scan.
check-msvc: $(MSVC_MACHINES:%=$(PORT)/msvc-%.obj)
	@for object in $^; do \
	    llvm-objdump -d $$object >$$object.txt && grep -qE 'bsf|tzcnt|rbit' $$object.txt && \
	    ! grep thin__lowest_bit $$object.txt || { echo "FAIL $$object"; exit 1; }; done
	@echo "ok the path for MSVC has forced inlining and bit scans on $(MSVC_MACHINES)"

tidy/$(PORT_SOURCE)/msvc/board.c: TIDY_FLAGS += -ffreestanding

# == Instruction sets ==============================================================================
# AVX2 does not bring BMI2, nor AVX-512F BW. The emulator has no AVX-512, but a compiler refuses to
# emit what its flags lack.

$(PORT)/avx512f.o: cc.avx512f = gcc -O1 -mavx512f -DTHIN_NO_MESH -DTHIN_NO_TRACE

check-instruction-sets: $(X86_TARGETS:%=check-hashes-%) $(PORT)/avx512f.o

# == The newest compilers, from conda-forge ========================================================

NEWEST ?= $(abspath $(BUILD))/newest
packages.compilers = clang clangxx gcc gxx
packages.emscripten = emscripten

$(NEWEST)/%/conda-meta/history:
	@micromamba create -qy -p $(NEWEST)/$* --override-channels -c conda-forge $(packages.$*)

.PRECIOUS: $(NEWEST)/%/conda-meta/history
$(PORT)/new-gcc.o $(PORT)/new-clang.o: | $(NEWEST)/compilers/conda-meta/history
$(PORT)/emcc.o $(PORT)/emcc-simd.o $(PORT)/emcc-sse2.o: | $(NEWEST)/emscripten/conda-meta/history

check-newest: $(if $(shell command -v micromamba),check-newest-installed)
	$(if $^,,@echo "== no micromamba, so the newest gcc, clang and Emscripten were skipped")

check-newest-installed: $(NEWEST_TARGETS:%=check-hashes-%)
	@for compiler in g++ clang++; do \
	    $(NEWEST)/compilers/bin/$$compiler -x c++ -O2 $(PORT_FLAGS) -Wcast-align $(CXX_WARNINGS) \
	        -fsyntax-only $(PORT_SOURCE)/user.c || exit; \
	    echo "ok no warning from $$($(NEWEST)/compilers/bin/$$compiler --version | head -1)"; done
	@$(NEWEST)/emscripten/bin/llvm-objdump -d $(PORT)/emcc-simd.o | \
	    awk '/>:$$/ { inside = /mark_voxels/ } inside && /v128/ { n++ } END { exit n < 100 }'
	@echo "ok the circuits use WebAssembly's vectors"

# == Code paths: NEON, and big-endian words ========================================================

PATH_TARGETS = aarch64 s390x

$(PORT)/%.paths: tests/grids/test_paths.c $(TEST_HEADERS) $(HEADERS)
	@mkdir -p $(@D)
	@$(CROSS_COMPILE) $(ASSERTIONS) $< -o $@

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

$(PORT)/threads: $(PORT_SOURCE)/threads.c examples/thread_pool.h $(HEADERS)
	@mkdir -p $(@D)
	@clang -std=c99 $(PORT_FLAGS) $(ASSERTIONS) -g -fsanitize=thread -pthread $< \
	    -DTHIN_IMPLEMENTATION -o $@

# gcc also watches the loads and stores of 32 bytes, which clang leaves out.
$(PORT)/workers: tests/grids/test_workers.c $(TEST_HEADERS) $(HEADERS)
	@mkdir -p $(@D)
	@gcc -std=c99 $(PORT_FLAGS) $(ASSERTIONS) -O1 -g -fsanitize=thread -pthread -DREAL_THREADS \
	    $< -lm -o $@

$(PORT)/openmp: examples/workers.c $(HEADERS)
	@mkdir -p $(@D)
	@gcc -std=c99 $(PORT_FLAGS) -fopenmp $< -o $@

# ThreadSanitizer cannot place its shadow memory under the wider address randomisation of new kernels.
check-threads: $(PORT)/threads $(PORT)/workers $(PORT)/openmp $(BUILD)/examples/workers
	@for test in $(PORT)/threads $(PORT)/workers; do \
	    if setarch -R true 2>/dev/null; then setarch -R $$test; else $$test; fi || exit; done
	@test "$$($(PORT)/openmp)" = "$$($(BUILD)/examples/workers)"
	@echo "ok the example gives the same with OpenMP as without"

tidy/$(PORT_SOURCE)/avr.c: TIDY_FLAGS += --target=avr -mmcu=atmega1284p -isystem /usr/lib/avr/include
