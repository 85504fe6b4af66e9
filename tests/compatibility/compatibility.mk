# `make check-compatibility` holds today's code to releases 1.0.0 and 1.1.0, from git's history.
# It needs libpng, zlib, and Debian's NumPy, SciPy, scikit-image and Pillow.

FIRST_RELEASE = f21b74373ae14b1b29fca9d535835754a80f362b
SECOND_RELEASE = 4cd2a4b0f109bf500832d6bdc2502e36782acb67
FULL_CHECKS += check-compatibility

.PHONY: check-compatibility
check-compatibility: $(BUILD)/thin $(BUILD)/libthin.so
	@CC='$(CC)' PYTHON='$(PYTHON)' sh tests/compatibility/check.sh $(FIRST_RELEASE) $(BUILD) \
	    $(SECOND_RELEASE)

tidy/tests/compatibility/table.c: $(BUILD)/hexagon_table.h
tidy/tests/compatibility/table.c: TIDY_FLAGS += -include $(BUILD)/hexagon_table.h -DTABLE=hexagon_table
