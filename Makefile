# Each folder keeps its rules in a .mk file. Everything is built into build/.

CFLAGS ?= -O2
WARNINGS = -Wall -Wextra -Wpedantic -Wconversion -Wsign-conversion -Wshadow -Wundef
BUILD ?= build
PYTHON ?= /usr/bin/python3
HEADERS = thin.h thin_tables_2d.h thin_tables_3d.h
COMPILE = $(CC) -std=c99 $(WARNINGS) -I. $(CPPFLAGS) $(CFLAGS)

# Tests turn the library's assertions on, and link with this copy of it.
ASSERTIONS = -include tests/support/safety_net.h
ASSERTING_LIBRARY = $(BUILD)/thin-asserting.o

PREFIX ?= /usr/local
VERSION = $(shell sed -n 's/^.define THIN_VERSION_STRING "\(.*\)"/\1/p' thin.h)
ARCHIVE = $(BUILD)/thin-$(VERSION).tar.gz
ROOT = $(DESTDIR)$(PREFIX)

.PHONY: all clean install uninstall dist
.DELETE_ON_ERROR:

all: $(BUILD)/thin

# Compiled once, for programs and for the shared library alike.
$(BUILD)/thin.o: $(HEADERS)
	@mkdir -p $(@D)
	$(COMPILE) -fPIC -DTHIN_IMPLEMENTATION -x c -c thin.h -o $@

clean:
	rm -rf $(BUILD)

install: $(BUILD)/thin
	$(if $(filter-out /%,$(firstword $(PREFIX))),$(error PREFIX must be an absolute path))
	install -d "$(ROOT)/bin" "$(ROOT)/include" "$(ROOT)/share/pkgconfig" "$(ROOT)/share/cmake/thin"
	install -m 755 $(BUILD)/thin "$(ROOT)/bin"
	install -m 644 $(HEADERS) "$(ROOT)/include"
	install -m 644 .packaging/thin-config.cmake "$(ROOT)/share/cmake/thin"
	sed 's/@VERSION@/$(VERSION)/' .packaging/thin-config-version.cmake.in \
	    >"$(ROOT)/share/cmake/thin/thin-config-version.cmake"
	{ echo "prefix=$(PREFIX)" | sed 's/ /\\ /g'; sed 's/@VERSION@/$(VERSION)/' .packaging/thin.pc.in; } \
	    >"$(ROOT)/share/pkgconfig/thin.pc"
	chmod 644 "$(ROOT)/share/cmake/thin/thin-config-version.cmake" "$(ROOT)/share/pkgconfig/thin.pc"

uninstall:
	rm -f "$(ROOT)/bin/thin" $(HEADERS:%="$(ROOT)/include/%") "$(ROOT)/share/pkgconfig/thin.pc"
	rm -rf "$(ROOT)/share/cmake/thin"

# The archive holds the last commit.
dist:
	@mkdir -p $(BUILD)
	git archive --prefix=thin-$(VERSION)/ -o $(ARCHIVE) HEAD

# .ci comes last, because it reads the lists that the others add to.
include $(wildcard examples/*.mk examples/*/*.mk tests/*.mk tests/*/*.mk .ci/*.mk)
