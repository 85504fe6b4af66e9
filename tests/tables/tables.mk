# `make tables` rewrites the library's table headers from the cells in tests/tables/cells.
# `make build/NAME_table.h` writes the table of cells/NAME.txt, for thin_complex_desc.table.

HOST_CC ?= $(CC)
GENERATOR = $(BUILD)/generate_tables
CELLS_2d = $(patsubst %,tests/tables/cells/%.txt,triangle pixel quad)
CELLS_3d = $(patsubst %,tests/tables/cells/%.txt,tetrahedron voxel wedge pyramid simplex4)
FRESH_TABLES = $(BUILD)/tables/thin_tables_2d.h $(BUILD)/tables/thin_tables_3d.h

.PHONY: tables
tables: $(FRESH_TABLES)
	cp $^ .

$(GENERATOR): tests/tables/generate.c $(wildcard tests/tables/*.h)
	@mkdir -p $(@D)
	$(HOST_CC) -std=c99 $(WARNINGS) -O2 $< -o $@

$(BUILD)/tables/thin_tables_%.h: $(GENERATOR) $(CELLS_2d) $(CELLS_3d)
	@mkdir -p $(@D)
	$(GENERATOR) --$* $(CELLS_$*) > $@

$(BUILD)/%_table.h: tests/tables/cells/%.txt $(GENERATOR)
	$(GENERATOR) $< > $@

TESTS += $(BUILD)/test_generator.sh tests/tables/test_without_a_table.sh

$(BUILD)/test_generator.sh: tests/tables/test_generator.sh $(FRESH_TABLES)
	cp $< $@

$(BUILD)/test_tables: $(BUILD)/hexagon_table.h
tidy/tests/tables/test_tables.c: $(BUILD)/hexagon_table.h
tidy/tests/tables/test_tables.c: TIDY_FLAGS += -I$(BUILD)
