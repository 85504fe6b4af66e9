# `make check-install` installs the last commit from the archive and from a clone, and uses both
# through make, CMake and pip. The second is built without optimising, to save time.

INSTALL_CHECK = PYTHON=$(PYTHON) tests/install/check.sh $(1) $(VERSION) \
    $(abspath $(BUILD)/thin) $(realpath $(DATA))

.PHONY: check-install check-install-archive check-install-clone

check-install: check-install-archive check-install-clone

check-install-archive: dist $(BUILD)/thin
	@$(call INSTALL_CHECK,"$(abspath $(ARCHIVE))")

check-install-clone: $(BUILD)/thin
	@CFLAGS=-O0 $(call INSTALL_CHECK,"file://$(CURDIR)")
