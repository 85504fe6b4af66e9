# `make check-compatibility` holds today's code to release 1.0.0, which it takes from git's history.
# It needs libpng, zlib, and Debian's NumPy, SciPy, scikit-image and Pillow.

FIRST_RELEASE = f21b74373ae14b1b29fca9d535835754a80f362b
FULL_CHECKS += check-compatibility

.PHONY: check-compatibility
check-compatibility: $(BUILD)/thin $(BUILD)/libthin.so
	@CC='$(CC)' PYTHON='$(PYTHON)' sh tests/compatibility/check.sh $(FIRST_RELEASE) $(BUILD)

tidy/tests/compatibility/table.c: $(BUILD)/hexagon_table.h
tidy/tests/compatibility/table.c: TIDY_FLAGS += -include $(BUILD)/hexagon_table.h -DTABLE=hexagon_table
