# `make arduino` writes build/thin-arduino.zip, for "Add .ZIP Library" in the Arduino IDE. It needs
# zip. The IDE names the library after the one folder in the archive.

ARDUINO_ZIP = $(BUILD)/thin-arduino.zip
ARDUINO_FOLDER = $(BUILD)/arduino/thin
ARDUINO_SKETCH = examples/arduino/Lines/Lines.ino

.PHONY: arduino
arduino: $(ARDUINO_ZIP)

$(ARDUINO_ZIP): $(HEADERS) LICENSE $(ARDUINO_SKETCH) examples/arduino/library.properties.in
	rm -rf $@ $(ARDUINO_FOLDER)
	mkdir -p $(ARDUINO_FOLDER)/src $(ARDUINO_FOLDER)/examples/Lines
	cp LICENSE $(ARDUINO_FOLDER)
	cp $(HEADERS) $(ARDUINO_FOLDER)/src
	cp $(ARDUINO_SKETCH) $(ARDUINO_FOLDER)/examples/Lines
	sed 's/@VERSION@/$(VERSION)/' examples/arduino/library.properties.in \
	    >$(ARDUINO_FOLDER)/library.properties
	cd $(dir $(ARDUINO_FOLDER)) && zip -qrX ../$(@F) thin
