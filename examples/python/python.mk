# `make python` builds the library that thin.py loads, and `make picture` redraws the README's.

RUN_PYTHON = PYTHONDONTWRITEBYTECODE=1 PYTHONPATH=examples/python \
    THIN_LIBRARY=$(abspath $(BUILD))/libthin.so $(PYTHON)

.PHONY: python picture
python: $(BUILD)/libthin.so

$(BUILD)/libthin.so: $(BUILD)/thin.o examples/python/threads.c examples/python/routes.c \
    examples/python/library.h examples/thread_pool.h examples/router.h
	$(COMPILE) -Iexamples -fPIC -shared -pthread $(filter-out %.h,$^) $(LDFLAGS) -lm -o $@

tidy/examples/python/%: TIDY_FLAGS += -Iexamples

picture: $(BUILD)/libthin.so
	$(RUN_PYTHON) examples/python/picture.py examples/picture.png
	$(RUN_PYTHON) examples/python/picture_uses.py examples
