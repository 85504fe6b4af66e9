/* The grid algorithm once more, a cell at a time, with no skipping and the judge's simple cells. */
#ifndef PLAIN_THINNING_H
#define PLAIN_THINNING_H

#include "grid_samples.h"

typedef struct plain {
    judge_grid grid, locks;
    int skeleton, connectivity;
} plain;

static inline place plain_beside(judge_grid grid, place at, int k) {
    const place next = {at.x + k % 3 - 1, at.y + k / 3 % 3 - 1, at.z + k / 9 - 1, 0};
    return (place){next.x, next.y, next.z, judge_index(grid, next.x, next.y, next.z)};
}

static inline uint32_t plain_block(judge_grid grid, place at) {
    return judge_block(grid, at.x, at.y, at.z);
}

/* Algorithm A1 of Z. Guo and R. W. Hall, "Parallel thinning with two-subiteration algorithms",
   1989. The neighbours x[0] to x[7] go anticlockwise from the east. */
static inline int plain_guo_hall(const plain *p, uint32_t block, int second) {
    static const int ring[8] = {14, 11, 10, 9, 12, 15, 16, 17};
    int x[9], crossings = 0, pairs = 0, other_pairs = 0;
    (void)p;
    for (int i = 0; i < 9; i++)
        x[i] = (int)(block >> ring[(i + 4 * second) % 8] & 1);
    for (int i = 0; i < 8; i += 2) {
        crossings += !x[i] && (x[i + 1] || x[i + 2]);
        pairs += x[i] || x[i + 1];
        other_pairs += x[i + 1] || x[i + 2];
    }
    const int fewest = pairs < other_pairs ? pairs : other_pairs;
    return crossings == 1 && fewest >= 2 && fewest <= 3 && !((x[1] || x[2] || !x[7]) && x[0]);
}

/* Under facets, a pixel that stands on a wall of three is no end. */
static inline int plain_pixel_is_end(const plain *p, uint32_t block) {
    static const uint32_t walls[4] = {0x9200, 0x24800, 0xe00, 0x38000};
    for (int side = 0; side < 4 && p->connectivity != THIN_TOUCHING; side++)
        if ((block & walls[side]) == walls[side])
            return 0;
    return judge_degree(block, p->connectivity) < 2;
}

/* A neighbourhood as seen from a side: `depth` is 1 in front, and `turn` goes round in eighths. */
static inline int plain_see(uint32_t block, int side, int depth, int turn) {
    static const int steps[3] = {1, 3, 9}, circle[8] = {1, 1, 0, -1, -1, -1, 0, 1};
    const int axis = side / 2, front = side % 2 ? steps[axis] : -steps[axis];
    const int across = turn < 0 ? 0
                                : circle[turn % 8] * steps[(axis + 1) % 3] +
                                      circle[(turn + 6) % 8] * steps[(axis + 2) % 3];
    return (int)(block >> (13 + depth * front + across) & 1);
}

static inline int plain_pixel_side(const plain *p, uint32_t block, int side) {
    return !plain_see(block, side, 1, -1) && judge_is_simple(block, p->connectivity) &&
           !plain_pixel_is_end(p, block);
}

/* The rings behind, beside and in front, twice round. Sides are even, and corners odd. */
typedef struct plain_rings {
    int b[16], m[16], f[16];
} plain_rings;

static inline int plain_overhangs(const plain_rings *r) {
    for (int i = 2; i < 10; i += 2) {
        int held = 0, taken = 0;
        for (int c = i - 1; c <= i + 1; c += 2) {
            const int covered = r->m[c - 1] || r->m[c] || r->m[c + 1];
            if (r->f[c] && !covered)
                return 1;
            taken += covered || (r->f[c - 1] && r->f[c + 1]);
            for (int j = c - 1; j <= c + 1; j++)
                held |= r->m[j] && r->f[j];
        }
        if (r->f[i] && !r->m[i] && (!held || taken == 2))
            return 1;
    }
    return 0;
}

static inline int plain_rests_on_arc(const plain_rings *r) {
    int stays[16], arcs = 0, open = 0;
    for (int i = 0; i < 16; i++)
        stays[i] = r->b[i] || (r->m[i] && r->f[i]);
    for (int i = 2; i < 10; i += 2) {
        const int before = stays[i - 2] || stays[i - 1] || stays[i],
                  after = stays[i] || stays[i + 1] || stays[i + 2];
        if ((r->m[i] && !before && !after) || (r->m[i + 1] && !after))
            return 0;
        arcs += after && !stays[i];
        open += !r->b[i] && !r->m[i];
    }
    return arcs == 1 && open;
}

static inline int plain_stands(const plain_rings *r, int both) {
    int beside = 0, behind = 0;
    for (int i = 0; i < 8; i += 2) {
        const int *m = r->m + i, *b = r->b + i, *f = r->f + i;
        if ((m[0] && !b[0]) || (m[0] && m[1] && m[2] && !b[1]))
            return 0;
        if (both && ((f[0] && !m[0]) || (f[1] && !m[0] && !m[1] && !m[2])))
            return 0;
        beside += m[0];
        behind += b[0];
    }
    return beside || behind >= 2;
}

static inline int plain_voxel_side(const plain *p, uint32_t block, int side) {
    const int back = plain_see(block, side, -1, -1);
    plain_rings r;
    if (plain_see(block, side, 1, -1))
        return 0;
    for (int i = 0; i < 16; i++) {
        r.b[i] = plain_see(block, side, -1, i);
        r.m[i] = plain_see(block, side, 0, i);
        r.f[i] = plain_see(block, side, 1, i);
    }
    if (p->connectivity != THIN_TOUCHING)
        return back && plain_stands(&r, p->connectivity == THIN_BOTH);
    return judge_degree(block, THIN_TOUCHING) > 1 && !plain_overhangs(&r) &&
           (back || plain_rests_on_arc(&r));
}

typedef int plain_rule(const plain *p, uint32_t block, int side);

/* Each of these passes returns whether it removed a cell. */
static inline int plain_parallel(const plain *p, plain_rule *rule, int sides) {
    int changed = 0;
    for (int side = 0; side < sides; side++) {
        const judge_grid before = copy_of(p->grid);
        for (EACH_CELL(before))
            if (before.cells[at.index] && !p->locks.cells[at.index] &&
                rule(p, plain_block(before, at), side)) {
                p->grid.cells[at.index] = 0;
                changed = 1;
            }
    }
    return changed;
}

static inline int plain_is_stub(const plain *p, place at) {
    const uint32_t joining = p->connectivity == THIN_TOUCHING ? JUDGE_26 : JUDGE_6;
    uint32_t onward = plain_block(p->grid, at) & joining;
    for (int length = 0; length < 2 && onward; length++) {
        int k = 0;
        while (!(onward >> k & 1))
            k++;
        at = plain_beside(p->grid, at, k);
        if (judge_degree(plain_block(p->grid, at), p->connectivity) > 2)
            return 1;
        onward = plain_block(p->grid, at) & joining & ~(UINT32_C(1) << (26 - k));
    }
    return 0;
}

static inline int plain_is_free(const plain *p, place at) {
    return judge_at(p->grid, at.x, at.y, at.z) && !p->locks.cells[at.index] &&
           judge_is_simple(plain_block(p->grid, at), p->connectivity);
}

static inline void plain_chase(const plain *p, place at) {
    for (int k = 0; k < 27; k++)
        if (plain_is_free(p, plain_beside(p->grid, at, k))) {
            at = plain_beside(p->grid, at, k);
            p->grid.cells[at.index] = 0;
            k = -1;
        }
}

/* Locks the voxels that part the exterior around them. */
static inline void plain_lock_sheets(const plain *p) {
    for (EACH_CELL(p->grid)) {
        const uint32_t block = p->grid.cells[at.index] ? plain_block(p->grid, at) : 0,
                       outside = ~block & JUDGE_26;
        const uint32_t faces = outside & JUDGE_6;
        if ((p->connectivity & THIN_TOUCHING &&
             faces & ~judge_flood(faces, outside & JUDGE_18, 0)) ||
            (p->connectivity & THIN_FACETS && judge_flood(outside, outside, 1) != outside))
            p->locks.cells[at.index] = 1;
    }
}

enum { PLAIN_STUBS, PLAIN_SIMPLE, PLAIN_CHASE };

/* Whether a cell that is simple now goes. It had the neighbours `found` before the pass. */
static inline int plain_takes(const plain *p, place at, int what, uint32_t found) {
    const uint32_t block = plain_block(p->grid, at);
    if (what == PLAIN_CHASE)
        return judge_is_simple(found, p->connectivity);
    if (block != found)
        return 0;
    if (!p->grid.depth)
        return !plain_pixel_is_end(p, block);
    return judge_degree(block, p->connectivity) == 1 ? plain_is_stub(p, at) : what == PLAIN_SIMPLE;
}

/* By y, then z, then x. */
static inline int plain_serial(const plain *p, int what) {
    const judge_grid before = copy_of(p->grid);
    if (p->skeleton == THIN_SURFACE && before.depth)
        plain_lock_sheets(p);
    for (long i = 0; i < (long)judge_size(before); i++) {
        place at = {i % before.width, i / before.width / judge_slices(before),
                    i / before.width % judge_slices(before), 0};
        at.index = judge_index(before, at.x, at.y, at.z);
        if (!plain_is_free(p, at) || !plain_takes(p, at, what, plain_block(before, at)))
            continue;
        p->grid.cells[at.index] = 0;
        if (what == PLAIN_CHASE)
            plain_chase(p, at);
    }
    return !same_cells(before, p->grid);
}

static inline int plain_wear(const plain *p) {
    if (!p->grid.depth)
        return p->connectivity == THIN_TOUCHING ? plain_parallel(p, plain_guo_hall, 2)
                                                : plain_parallel(p, plain_pixel_side, 4);
    const int changed = plain_serial(p, PLAIN_STUBS);
    return plain_parallel(p, plain_voxel_side, 6) || changed;
}

static inline int plain_finish(const plain *p) {
    if (p->skeleton == THIN_KERNEL)
        return plain_serial(p, PLAIN_CHASE);
    if (!p->grid.depth && p->connectivity == THIN_TOUCHING)
        return p->skeleton != THIN_GUO_HALL && plain_parallel(p, plain_pixel_side, 4);
    return plain_serial(p, PLAIN_SIMPLE);
}

/* Any skeleton but THIN_PEEL, with anchors. The connectivity must be given. */
static inline judge_grid plainly_thinned(judge_grid grid, thin_options options) {
    const plain p = {copy_of(grid), blank_like(grid), options.skeleton, options.connectivity};
    if (options.anchors)
        memcpy(p.locks.cells, options.anchors, judge_size(grid));
    while (plain_wear(&p))
        ;
    while (plain_finish(&p))
        ;
    return p.grid;
}

static inline void check_against_plain(judge_grid grid, thin_options options, uint64_t *seed) {
    if (!random_below(seed, 3))
        options.anchors = add_noise(blank_like(grid), seed, 1).cells;
    if (options.skeleton != THIN_PEEL)
        CHECK(same_cells(thinned(grid, options), plainly_thinned(grid, options)));
}

/* Small random grids, and then some that span many tiles. */
static inline void gives_the_plain_result(void) {
    uint64_t seed = 23;
    on_random_grids(156, check_against_plain);
    for (int mode = 0; mode < 9 && !check_failures; mode += 2) {
        check_against_plain(add_noise(add_boxes(new_grid(600, 45, 0), &seed, 1), &seed, 1),
                            mode_options(mode), &seed);
        check_against_plain(add_boxes(new_grid(41, 19, 23), &seed, 1), mode_options(mode), &seed);
        free_samples();
    }
}

#endif
