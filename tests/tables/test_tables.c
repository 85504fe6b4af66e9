/* The acyclicity tables, against known counts, collapses and the topological numbers. */
#define THIN_IMPLEMENTATION
#define THIN_STATIC
#include "thin.h"

#include "../support/check.h"
#include "hexagon_table.h"
#include "../support/judge_grid.h"

enum { MAX_CLOSED = 16000, MAX_NODES = 1024 };

/* Counts from a separate computation over GF(2). */
typedef struct counts {
    long elements, closed, acyclic, acyclic_masks;
    long euler_fooled;     /* Euler number 1, yet not acyclic */
    long connected_fooled; /* also connected */
} counts;

static const struct {
    const thin_table *table;
    counts expected;
} cells[] = {
    {&thin__triangle_table, {6, 18, 9, 39, 0, 0}},
    {&thin__pixel_table, {8, 47, 16, 116, 0, 0}},
    {&thin__quad_table, {8, 47, 16, 116, 0, 0}},
    {&hexagon_table, {12, 322, 36, 750, 0, 0}},
    {&thin__tetrahedron_table, {14, 166, 64, 9340, 4, 0}},
    {&thin__pyramid_table, {18, 745, 204, 115349, 41, 0}},
    {&thin__wedge_table, {20, 1607, 351, 495226, 95, 0}},
    {&thin__voxel_table, {26, 15935, 2062, 25985144, 1022, 0}},
    {&thin__simplex4_table, {30, 7579, 1465, 553037885, 390, 195}},
};
#define CELL_COUNT (sizeof cells / sizeof *cells)

static uint32_t bit(unsigned place) {
    return UINT32_C(1) << place;
}

static uint32_t closure(const thin_table *table, uint32_t contact) {
    for (unsigned element = 0; element < table->element_count; element++)
        if (contact & bit(element))
            contact |= table->closures[element];
    return contact;
}

static unsigned dimension_of(const thin_table *table, unsigned element) {
    unsigned dimension = 0;
    for (unsigned lower = element; lower--;)
        if (table->closures[element] & bit(lower)) {
            element = lower;
            dimension++;
        }
    return dimension;
}

static size_t list_closed(const thin_table *table, uint32_t *closed) {
    size_t count = 1;
    closed[0] = 0;
    for (unsigned element = 0; element < table->element_count; element++)
        for (size_t i = count; i-- && CHECK(count < MAX_CLOSED);)
            if ((table->closures[element] & ~closed[i]) == bit(element))
                closed[count++] = closed[i] | bit(element);
    return count;
}

static long euler_number(const thin_table *table, uint32_t closed) {
    long euler = 0;
    for (unsigned element = 0; element < table->element_count; element++)
        if (closed & bit(element))
            euler += dimension_of(table, element) % 2 ? -1 : 1;
    return euler;
}

static long count_pieces(const thin_table *table, uint32_t closed) {
    long pieces = 0;
    for (uint32_t left = closed; left; pieces++) {
        uint32_t piece = left & (0 - left);
        for (unsigned round = 0; round < table->vertex_count; round++)
            for (unsigned element = 0; element < table->element_count; element++)
                if ((left & bit(element)) && (table->closures[element] & piece))
                    piece |= table->closures[element];
        left &= ~piece;
    }
    return pieces;
}

/* Counts over all masks at once: each node passes half of the masks that reach it to either side.
   That needs links that lead forwards only. */
static long count_acyclic_masks(const thin_table *table) {
    long reaching[THIN__ANSWERS + 3 * MAX_NODES] = {0};
    reaching[THIN__ANSWERS] = 1L << table->element_count;
    for (unsigned place = THIN__ANSWERS; place < THIN__ANSWERS + 3 * MAX_NODES; place += 3)
        for (unsigned side = 1; reaching[place] && side <= 2; side++) {
            const unsigned next = table->nodes[place - THIN__ANSWERS + side];
            if (CHECK(next < THIN__ANSWERS || (next > place && next < 3 * MAX_NODES)))
                reaching[next] += reaching[place] / 2;
        }
    return reaching[THIN__ACYCLIC];
}

static void tables_reproduce_the_known_counts(void) {
    static uint32_t closed[MAX_CLOSED];
    for (size_t i = 0; i < CELL_COUNT; i++) {
        const thin_table *table = cells[i].table;
        counts found = {table->element_count, 0, 0, count_acyclic_masks(table), 0, 0};
        found.closed = (long)list_closed(table, closed);
        for (long k = 0; k < found.closed; k++) {
            const int acyclic = thin__acyclic(table, closed[k]);
            const int fooled = !acyclic && euler_number(table, closed[k]) == 1;
            found.acyclic += acyclic;
            found.euler_fooled += fooled;
            found.connected_fooled += fooled && count_pieces(table, closed[k]) == 1;
        }
        CHECK(!memcmp(&found, &cells[i].expected, sizeof found));
    }
}

static void for_each_closed_contact(void (*check)(const thin_table *table, uint32_t closed)) {
    static uint32_t closed[MAX_CLOSED];
    for (size_t i = 0; i < CELL_COUNT; i++)
        for (size_t k = list_closed(cells[i].table, closed); k--;)
            check(cells[i].table, closed[k]);
}

/* Removes an element that lies in exactly one other, with that other, for as long as there is one.
 */
static uint32_t collapse(const thin_table *table, uint32_t closed) {
    for (uint32_t before = 0; before != closed;) {
        before = closed;
        for (unsigned element = table->element_count; element--;) {
            uint32_t star = 0;
            for (unsigned other = element; other < table->element_count; other++)
                if ((closed & bit(other)) && (table->closures[other] & bit(element)))
                    star |= bit(other);
            if (thin__count_bits(star) == 2)
                closed &= ~star;
        }
    }
    return closed;
}

static void check_collapse(const thin_table *table, uint32_t closed) {
    CHECK(thin__acyclic(table, closed) == (thin__count_bits(collapse(table, closed)) == 1));
}

static void exactly_the_acyclic_contacts_collapse_to_a_point(void) {
    for_each_closed_contact(check_collapse);
}

/* Below four dimensions, the loops follow from the pieces and the Euler number. */
static void check_answer(const thin_table *table, uint32_t closed) {
    const unsigned answer = thin__homology(table->nodes, closed);
    const long pieces = count_pieces(table, closed);
    const int whole = closed == thin__all_elements(table);
    CHECK(!!(answer & THIN__EMPTY) == (pieces == 0));
    CHECK(!!(answer & THIN__PIECES) == (pieces > 1));
    CHECK((answer >> table->dimension) == (unsigned)whole);
    if (table->dimension < 4 && !whole)
        CHECK(!!(answer & THIN__LOOPS) == (pieces > euler_number(table, closed)));
}

static void answers_tell_empty_from_pieces_from_loops(void) {
    for_each_closed_contact(check_answer);
}

/* On every mask of up to 18 elements, and on a sample of sparse and dense ones for the rest. */
static void a_mask_stands_for_its_closure(void) {
    uint64_t seed = 1;
    for (size_t i = 0; i < CELL_COUNT; i++) {
        const thin_table *table = cells[i].table;
        const uint32_t limit = bit(table->element_count);
        CHECK(!table->acyclic == (table->element_count > 14));
        for (uint32_t round = 0; round < bit(18) && round < limit; round++) {
            uint32_t mask = limit > bit(18) ? limit - 1 : round;
            for (uint32_t k = 0; limit > bit(18) && k <= round % 4; k++)
                mask &= random_below(&seed, limit);
            const unsigned answer = thin__homology(table->nodes, closure(table, mask));
            CHECK(thin__homology(table->nodes, mask) == answer);
            CHECK(thin__acyclic(table, mask) == (answer == THIN__ACYCLIC));
        }
    }
}

static void vertices_come_first_and_facets_last(void) {
    for (size_t i = 0; i < CELL_COUNT; i++) {
        const thin_table *table = cells[i].table;
        for (unsigned element = 0; element < table->element_count; element++) {
            const unsigned dimension = dimension_of(table, element);
            CHECK((dimension == 0) == (element < table->vertex_count));
            CHECK((dimension + 1 == table->dimension) ==
                  (element + table->facet_count >= table->element_count));
        }
    }
}

/* The neighbour that shares each element of a voxel: vertices, edges, faces. */
static const unsigned char voxel_neighbors[26] = {
    0, 2, 8, 6, 18, 20, 26, 24, 1, 3, 9, 5, 11, 7, 17, 15, 19, 21, 23, 25, 4, 10, 12, 14, 16, 22};

/* In Gray code order, so that one element changes at a time. Masks that differ only in vertices
   come in a row, which the processor predicts well. */
static void all_voxel_masks_match_the_topological_numbers(void) {
    uint32_t mask = 0, block = 0;
    long wrong = 0, simple_count = 0;
    for (uint32_t step = 1;; step++) {
        const int simple = judge_is_simple(block, JUDGE_TOUCHING);
        wrong += thin_is_acyclic(THIN_VOXEL, mask) != simple;
        wrong += thin__homology(thin__voxel_block_nodes, block | (step & 2) << 12) != !simple;
        simple_count += simple;
        if (step == bit(26))
            break;
        mask ^= bit(thin__lowest_bit(step));
        block ^= bit(voxel_neighbors[thin__lowest_bit(step)]);
    }
    CHECK(wrong == 0);
    CHECK(simple_count == 25985144);
}

static void all_pixel_masks_match_the_topological_numbers(void) {
    static const unsigned char pixel_neighbors[8] = {0, 2, 6, 8, 1, 3, 5, 7};
    for (uint32_t block = 0; block < 512; block++) {
        const int simple = judge_is_simple(block << 9, JUDGE_TOUCHING);
        uint32_t mask = 0;
        for (unsigned element = 0; element < 8; element++)
            mask |= (block >> pixel_neighbors[element] & 1) << element;
        CHECK(thin_is_acyclic(THIN_PIXEL, mask) == simple);
        CHECK((thin__pixel_block_acyclic[block / 8] >> block % 8 & 1) == simple);
    }
}

static void the_papers_example_is_not_acyclic(void) {
    CHECK(thin_is_acyclic(THIN_TETRAHEDRON, 1215) == 0);
}

static void is_acyclic_takes_any_mask_and_any_cell(void) {
    static const unsigned elements[] = {6, 8, 8, 14, 26, 26, 20, 18, 30};
    for (int shape = THIN_TRIANGLE; shape <= THIN_SIMPLEX4; shape++) {
        const thin_cell cell = (thin_cell)shape;
        const uint32_t above = UINT32_MAX << elements[shape];
        CHECK(thin_is_acyclic(cell, 0) == 0 && thin_is_acyclic(cell, above) == 0);
        CHECK(thin_is_acyclic(cell, ~above) == 0 && thin_is_acyclic(cell, UINT32_MAX) == 0);
        CHECK(thin_is_acyclic(cell, 3) == 0);
        for (unsigned element = 0; element < elements[shape]; element++)
            CHECK(thin_is_acyclic(cell, bit(element) | above) == 1);
    }
    /* Bit 5 is the edge 02 of a pixel, and the edge 03 of a quad. */
    CHECK(thin_is_acyclic(THIN_PIXEL, bit(5) | bit(2)) == 1);
    CHECK(thin_is_acyclic(THIN_QUAD, bit(5) | bit(2)) == 0);
    CHECK(thin_is_acyclic(THIN_POLYGON, 1) == -1);
    CHECK(thin_is_acyclic((thin_cell)15, 1) == -1);
}

int main(void) {
    RUN(tables_reproduce_the_known_counts);
    RUN(exactly_the_acyclic_contacts_collapse_to_a_point);
    RUN(answers_tell_empty_from_pieces_from_loops);
    RUN(a_mask_stands_for_its_closure);
    RUN(vertices_come_first_and_facets_last);
    RUN(all_voxel_masks_match_the_topological_numbers);
    RUN(all_pixel_masks_match_the_topological_numbers);
    RUN(the_papers_example_is_not_acyclic);
    RUN(is_acyclic_takes_any_mask_and_any_cell);
    return check_status();
}
