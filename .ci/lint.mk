# `make lint` checks every source file, and `make lint FILES="a.c b.py"` only those. A folder whose
# C needs more flags says so in its own rules:  tidy/examples/cli/%: TIDY_FLAGS += -DWITH_PNG

FILES = thin.h .ci/run $(sort $(shell find examples tests -name '*.[ch]' -o -name '*.py' -o -name '*.sh'))
C_FILES = $(filter %.c %.h,$(FILES))
PYTHON_FILES = $(filter %.py,$(FILES))
TYPED_FILES = $(filter examples/% tests/bench/% tests/bitmap/% tests/portability/% tests/structure/%,$(foreach file,$(PYTHON_FILES), \
                  $(if $(filter test_%,$(notdir $(file))),,$(file))))
SHELL_FILES = $(wildcard $(filter .ci/run %.sh,$(FILES)))
TIDY_TARGETS = $(addprefix tidy/,$(filter thin.h %.c,$(FILES)))

.PHONY: lint lint-format lint-python lint-shell $(TIDY_TARGETS)

lint: lint-format lint-python lint-shell $(TIDY_TARGETS)

lint-format:
	$(if $(C_FILES),@clang-format --dry-run -Werror $(C_FILES))

lint-python:
	$(if $(PYTHON_FILES),@$(PYTHON) -m flake8 $(PYTHON_FILES))
	$(if $(TYPED_FILES),@$(PYTHON) -m mypy --cache-dir $(BUILD)/mypy $(TYPED_FILES))

lint-shell:
	$(if $(SHELL_FILES),@shellcheck -x $(SHELL_FILES))

# The implementation is analysed once, as thin.h. Other files see it only if they name its insides.
IMPLEMENTATION_FLAG = $(if $(shell grep -l thin__ $*),,-DTHIN__IMPLEMENTED)
tidy/thin.h: IMPLEMENTATION_FLAG = -DTHIN_IMPLEMENTATION

# The analyser's default budget of paths per function takes minutes on thin.h.
ANALYSER_BUDGET = -Xclang -analyzer-config -Xclang max-nodes=20000

$(TIDY_TARGETS): tidy/%:
	@clang-tidy --quiet $* -- -x c -std=c99 $(WARNINGS) -fno-caret-diagnostics -I. \
	    $(ANALYSER_BUDGET) $(IMPLEMENTATION_FLAG) $(TIDY_FLAGS)
