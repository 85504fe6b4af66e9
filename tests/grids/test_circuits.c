/* The boolean circuits of grids, against the tables, on every neighbourhood, and
   the portable path that is made of them. */
#define THIN_IMPLEMENTATION
#define THIN_STATIC
#define THIN_NO_SIMD
#include "../support/plain_thinning.h"

/* == Pixels ==================================================================================== */

/* A block has bit (dx + 1) + 3 (dy + 1) for each of its nine pixels. */
static int pixel_is_simple(unsigned block, int connectivity) {
    static const unsigned char neighbor_of_element[8] = {0, 2, 6, 8, 1, 3, 5, 7};
    uint32_t contact = 0;
    for (int e = 0; e < 8; e++)
        contact |= (block >> neighbor_of_element[e] & 1) << e;
    return (!(connectivity & THIN_TOUCHING) || thin_is_acyclic(THIN_PIXEL, contact)) &&
           (!(connectivity & THIN_FACETS) || thin_is_acyclic(THIN_PIXEL, ~contact));
}

static int pixel_is_marked(unsigned block, thin__pass pass) {
    unsigned char bytes[64] = {0}, marks[8];
    const thin__planes planes = {.object = bytes + 24, .marks = marks, .slice = 16, .strip = 16};
    for (size_t k = 0; k < 9; k++)
        if (block >> k & 1)
            thin__set(planes.object, k % 3 * 8 + k / 3);
    thin__base_mark_pixels(&planes, &pass, 0, 1);
    return thin__is_set(marks, 9);
}

static void the_pixel_circuit_is_the_table(void) {
    for (int connectivity = THIN_TOUCHING; connectivity <= THIN_BOTH; connectivity++)
        for (unsigned block = 0; block < 512; block++) {
            const thin__pass all = {
                .kind = THIN__BY_ALL, .connectivity = connectivity, .takes_ends = 1};
            CHECK(pixel_is_marked(block, all) ==
                  (block >> 4 & 1 && pixel_is_simple(block, connectivity)));
        }
}

static void the_circuit_of_guo_and_hall_is_their_rule(void) {
    for (unsigned side = 0; side < 2; side++)
        for (unsigned block = 0; block < 512; block++) {
            const thin__pass pass = {.kind = THIN__BY_GUO_HALL, .side = side};
            CHECK(pixel_is_marked(block, pass) ==
                  (block >> 4 & 1 && plain_guo_hall(NULL, (uint32_t)block << 9, (int)side)));
        }
}

/* The block round (x, y) in a window that is five pixels wide. */
static unsigned block_in(uint32_t window, int x, int y) {
    window >>= 5 * (y - 1) + x - 1;
    return (window & 7) | (window >> 5 & 7) << 3 | (window >> 10 & 7) << 6;
}

/* Each marked pixel is still simple when the marked ones before it have gone, so removing all at
   once equals a row-by-row sequence of simple removals. Four rows of five decide that. */
static void check_pixels_go_at_once(thin__pass pass) {
    unsigned char marked[512], simple[512];
    long removals = 0;
    for (unsigned block = 0; block < 512; block++) {
        marked[block] = (unsigned char)pixel_is_marked(block, pass);
        simple[block] = (unsigned char)pixel_is_simple(block, pass.connectivity);
    }
    for (uint32_t window = 0; window < UINT32_C(1) << 20; window++) {
        unsigned block = block_in(window, 2, 2);
        if (!marked[block])
            continue;
        for (int k = 0; k < 4; k++)
            block &= ~((unsigned)marked[block_in(window, 1 + k % 3, 1 + k / 3)] << k);
        removals += CHECK(simple[block]);
    }
    CHECK(removals > 10000);
}

static void marked_pixels_can_go_at_once(void) {
    for (unsigned side = 0; side < 4; side++) {
        check_pixels_go_at_once((thin__pass){
            .kind = THIN__BY_GUO_HALL, .connectivity = THIN_TOUCHING, .side = side % 2});
        for (int connectivity = THIN_TOUCHING; connectivity <= THIN_BOTH; connectivity++)
            check_pixels_go_at_once(
                (thin__pass){.kind = THIN__BY_SIDE, .connectivity = connectivity, .side = side});
    }
}

/* == Voxels ==================================================================================== */

/* A mask has a bit for each of the 26 neighbours, and a word holds 64 consecutive masks. */
#define WORDS (UINT32_C(1) << 20)
#define ALL_NEIGHBORS UINT32_C(0x3ffffff)

static uint32_t block_of(uint32_t mask) {
    return (mask & 0x1fff) | UINT32_C(1) << 13 | mask >> 13 << 14;
}

static uint32_t mask_of(uint32_t block) {
    return (block & 0x1fff) | block >> 14 << 13;
}

static int has(const uint64_t *set, uint32_t member) {
    return (int)(set[member / 64] >> member % 64 & 1);
}

static void spread(uint32_t word, uint64_t *n) {
    const uint32_t block = block_of(64 * word);
    for (int k = 0; k < 27; k++)
        n[k] = k < 6 ? ~(UINT64_MAX / ((UINT64_C(1) << (1 << k)) + 1))
                     : 0 - (uint64_t)(block >> k & 1);
}

/* The neighbour with which the voxel shares just this element. */
static int neighbor_of(int element) {
    static const int of_vertex[8] = {0, 2, 8, 6, 18, 20, 26, 24};
    int sum = 0, count = 0;
    for (int vertex = 0; vertex < 8; vertex++)
        if (thin__voxel_closures[element] >> vertex & 1) {
            sum += of_vertex[vertex];
            count++;
        }
    return count ? sum / count : 0;
}

/* The masks whose contact is acyclic, is in pieces, and has a loop, by the generated table. */
static uint64_t acyclic[WORDS], in_pieces[WORDS], with_loop[WORDS];

static void read_the_table(void) {
    int neighbors[26];
    for (int element = 0; element < 26; element++)
        neighbors[element] = neighbor_of(element);
    for (uint32_t word = 0; word < WORDS; word++) {
        uint64_t n[27], masks[8] = {UINT64_MAX};
        unsigned nodes[8] = {THIN__ANSWERS};
        spread(word, n);
        for (int top = 0; top >= 0; top--) {
            while (nodes[top] >= THIN__ANSWERS) {
                const uint16_t *node = thin__voxel_nodes + (nodes[top] - THIN__ANSWERS);
                const uint64_t with = masks[top] & n[neighbors[node[0]]];
                if (with && with != masks[top]) {
                    masks[top] ^= with;
                    nodes[top++] = node[1];
                    masks[top] = with;
                }
                nodes[top] = node[with ? 2 : 1];
            }
            acyclic[word] |= nodes[top] == THIN__ACYCLIC ? masks[top] : 0;
            in_pieces[word] |= nodes[top] & THIN__PIECES ? masks[top] : 0;
            with_loop[word] |= nodes[top] & THIN__LOOPS ? masks[top] : 0;
        }
    }
}

/* A word of a set, looked up by the complements of its masks. */
static uint64_t of_complements(const uint64_t *set, uint32_t word) {
    uint64_t bits = set[WORDS - 1 - word];
    for (int span = 1; span < 64; span *= 2) {
        const uint64_t low = UINT64_MAX / ((UINT64_C(1) << span) + 1);
        bits = (bits & low) << span | (bits >> span & low);
    }
    return bits;
}

static uint64_t simple_voxels(const uint64_t *n, int connectivity, uint64_t *sheet) {
    uint64_t cells = UINT64_MAX;
    thin__voxels_simple(&cells, n, connectivity, sheet);
    return cells;
}

static void the_voxel_circuit_is_the_table(void) {
    for (uint32_t word = 0; word < WORDS && !check_failures; word++) {
        const uint64_t simple[2] = {acyclic[word], of_complements(acyclic, word)};
        const uint64_t sheets[2] = {with_loop[word], of_complements(in_pieces, word)};
        uint64_t n[27], sheet;
        spread(word, n);
        CHECK(simple_voxels(n, THIN_TOUCHING, &sheet) == simple[0] && sheet == sheets[0]);
        CHECK(simple_voxels(n, THIN_FACETS, &sheet) == simple[1] && sheet == sheets[1]);
        CHECK(simple_voxels(n, THIN_BOTH, &sheet) == (simple[0] & simple[1]) &&
              sheet == (sheets[0] | sheets[1]));
    }
}

static int voxel_is_simple(uint32_t mask, int connectivity) {
    return (!(connectivity & THIN_TOUCHING) || has(acyclic, mask)) &&
           (!(connectivity & THIN_FACETS) || has(acyclic, mask ^ ALL_NEIGHBORS));
}

/* The at most 18 cells that a block shares with that of its neighbour k have a bit each in a key.
   keys[k][layer][cells] is what a layer of the block adds to the key. The neighbour has the same
   key for its own neighbour 26 - k. */
static uint32_t keys[27][3][512];

static void number_shared_cells(int k) {
    for (int cell = 0, bit = 0; cell < 27; cell++) {
        if (abs(cell % 3 - k % 3) > 1 || abs(cell / 3 % 3 - k / 3 % 3) > 1 ||
            abs(cell / 9 - k / 9) > 1)
            continue;
        for (unsigned cells = 0; cells < 512; cells++)
            keys[k][cell / 9][cells] |= (cells >> cell % 9 & 1) << bit;
        bit++;
    }
}

static uint32_t key_of(uint32_t block, unsigned k) {
    return keys[k][0][block & 511] | keys[k][1][block >> 9 & 511] | keys[k][2][block >> 18];
}

/* could_go[k] has the keys under which neighbour k is marked, for some cells further out. */
static uint64_t marked[WORDS], could_go[27][(1 << 18) / 64];

static void note_marked(uint32_t mask, int connectivity) {
    const uint32_t block = block_of(mask);
    (void)connectivity;
    for (uint32_t rest = block ^ UINT32_C(1) << 13; rest; rest &= rest - 1) {
        const unsigned k = thin__lowest_bit(rest);
        const uint32_t key = key_of(block, k);
        could_go[26 - k][key / 64] |= UINT64_C(1) << key % 64;
    }
}

/* The voxel is simple whichever of the neighbours go that could. It is enough to try none, all,
   each alone and all but each (G. Bertrand, "On P-simple points", 1995). */
static void check_marked(uint32_t mask, int connectivity) {
    const uint32_t block = block_of(mask);
    uint32_t going = 0;
    for (uint32_t rest = block ^ UINT32_C(1) << 13; rest; rest &= rest - 1) {
        const unsigned k = thin__lowest_bit(rest);
        going |= (uint32_t)has(could_go[k], key_of(block, k)) << k;
    }
    going = mask_of(going);
    int safe = voxel_is_simple(mask, connectivity) && voxel_is_simple(mask ^ going, connectivity);
    for (uint32_t rest = going; rest; rest &= rest - 1) {
        const uint32_t one = rest & (0 - rest);
        safe &= voxel_is_simple(mask ^ one, connectivity) &
                voxel_is_simple(mask ^ going ^ one, connectivity);
    }
    if (!CHECK(safe && mask & (mask - 1)))
        printf("connectivity %d, mask 0x%07lx\n", connectivity, (unsigned long)mask);
}

static long for_each_marked(void (*visit)(uint32_t, int), int connectivity) {
    long count = 0;
    for (uint32_t word = 0; word < WORDS && !check_failures; word++)
        for (uint64_t rest = marked[word]; rest; rest &= rest - 1, count++)
            visit(64 * word + thin__lowest_bit(rest), connectivity);
    return count;
}

static void marked_voxels_can_go_at_once(void) {
    for (int k = 0; k < 27; k++)
        number_shared_cells(k);
    for (int connectivity = THIN_TOUCHING; connectivity <= THIN_BOTH; connectivity++) {
        for (uint32_t word = 0; word < WORDS; word++) {
            uint64_t n[27];
            spread(word, n);
            thin__voxels_safe(marked + word, n, connectivity);
        }
        memset(could_go, 0, sizeof could_go);
        for_each_marked(note_marked, connectivity);
        CHECK(for_each_marked(check_marked, connectivity) > 100000);
    }
}

int main(void) {
    read_the_table();
    RUN(the_pixel_circuit_is_the_table);
    RUN(the_circuit_of_guo_and_hall_is_their_rule);
    RUN(marked_pixels_can_go_at_once);
    RUN(the_voxel_circuit_is_the_table);
    RUN(marked_voxels_can_go_at_once);
    check_run(gives_the_plain_result, "the_portable_path_gives_the_plain_result");
    return check_status();
}
