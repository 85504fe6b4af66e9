# `make test` runs the C examples and the documents' snippets. check-python needs Debian's NumPy,
# SciPy, scikit-image and Pillow, and mingw-w64.

TESTS += tests/examples/test_examples.sh tests/examples/test_snippets.sh
FULL_CHECKS += check-python

tests/examples/test_examples.sh: | $(EXAMPLES)
tests/examples/test_snippets.sh: | $(BUILD)/hexagon_table.h $(BUILD)/thin.o

.PHONY: check-python
check-python: $(BUILD)/libthin.so
	@CC='$(CC)' $(RUN_PYTHON) tests/examples/test_python.py

# This needs Debian's arduino-builder, arduino-core-avr, simavr, zip and unzip.
.PHONY: check-arduino
portability: check-arduino
check-arduino: $(BUILD)/thin-arduino.zip
	@sh tests/examples/check_arduino.sh $< $(abspath $(BUILD))/arduino/check $(VERSION)
