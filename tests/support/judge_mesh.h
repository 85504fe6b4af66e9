/* Judges the topology of a mesh by homology over GF(2). Of the library it uses only the names of
   shapes and connectivities. */
#ifndef JUDGE_MESH_H
#define JUDGE_MESH_H

#include "pool.h"
#include "thin.h"

/* == Shapes ==================================================================================== */

enum { MOST_CORNERS = 32, MOST_ELEMENTS = 64, DIMENSIONS = 5 };

/* The boundary elements of a cell, in the bit order of a contact. */
typedef struct shape {
    unsigned dimension, element_count, first_facet;
    unsigned char dimensions[MOST_ELEMENTS], sizes[MOST_ELEMENTS], corners[MOST_ELEMENTS][4];
    uint64_t faces[MOST_ELEMENTS]; /* the elements of one dimension less in each one's boundary */
    uint64_t closures[MOST_ELEMENTS];
} shape;

static inline void shape_add(shape *s, unsigned dimension, const unsigned char *corners,
                             size_t size) {
    const unsigned added = s->element_count++;
    s->dimensions[added] = (unsigned char)dimension;
    s->sizes[added] = (unsigned char)size;
    memcpy(s->corners[added], corners, size);
    for (unsigned e = 0; e <= added; e++) {
        uint64_t inside = 1;
        for (unsigned i = 0; i < s->sizes[e]; i++)
            inside &= memchr(corners, s->corners[e][i], size) != NULL;
        s->closures[added] |= inside << e;
        s->faces[added] |= (s->dimensions[e] + 1u == dimension ? inside : 0) << e;
    }
    if (s->dimension <= dimension) {
        s->dimension = dimension + 1;
        s->first_facet = added;
    }
}

/* Commas part the dimensions. The corners of a four-sided face go round. */
static inline void shape_parse(shape *s, const char *text) {
    unsigned char corners[4];
    size_t size = 0;
    for (unsigned dimension = 1; *text; text++)
        if (*text == ' ' || *text == ',') {
            shape_add(s, dimension, corners, size);
            dimension += *text == ',';
            size = 0;
        } else
            corners[size++] = (unsigned char)(*text - '0');
}

static inline const shape *shape_of(unsigned cell, size_t corner_count) {
    static const char cube[] = "01 03 04 12 15 23 26 37 45 47 56 67,0123 0154 0374 1265 2376 4567,";
    static const char simplex4[] = "01 02 03 04 12 13 14 23 24 34,"
                                   "012 013 014 023 024 034 123 124 134 234,"
                                   "0123 0124 0134 0234 1234,";
    static const char *const texts[] = {
        [THIN_TRIANGLE] = "01 02 12,",
        [THIN_PIXEL] = "01 02 13 23,",
        [THIN_QUAD] = "01 03 12 23,",
        [THIN_TETRAHEDRON] = "01 02 03 12 13 23,012 013 023 123,",
        [THIN_VOXEL] = cube,
        [THIN_HEXAHEDRON] = cube,
        [THIN_WEDGE] = "01 02 03 12 14 25 34 35 45,012 0143 0253 1254 345,",
        [THIN_PYRAMID] = "01 03 04 12 14 23 24 34,0123 014 034 124 234,",
        [THIN_SIMPLEX4] = simplex4,
        [THIN_POLYGON] = ""};
    static shape known[THIN_POLYGON + MOST_CORNERS + 1];
    shape *s = &known[cell == THIN_POLYGON ? cell + corner_count : cell];
    if (s->element_count)
        return s;
    for (size_t i = 0; i < corner_count; i++)
        shape_add(s, 0, (const unsigned char[]){(unsigned char)i}, 1);
    shape_parse(s, texts[cell]);
    for (size_t i = 0; cell == THIN_POLYGON && i < corner_count; i++) {
        const unsigned char ends[] = {(unsigned char)i, (unsigned char)((i + 1) % corner_count)};
        shape_add(s, 1, ends, 2);
    }
    return s;
}

/* Whether a closed set of elements has the homology of a point. Its Betti numbers add up to the
   elements less twice the rank of the boundary operator. */
static inline int shape_is_acyclic(const shape *s, uint64_t contact) {
    uint64_t basis[MOST_ELEMENTS];
    unsigned elements = 0, rank = 0;
    for (unsigned e = 0; e < s->element_count; e++)
        if (contact >> e & 1) {
            uint64_t chain = s->faces[e];
            for (unsigned i = 0; i < rank; i++)
                chain = (chain ^ basis[i]) < chain ? chain ^ basis[i] : chain;
            if (chain)
                basis[rank++] = chain;
            elements++;
        }
    return elements == 2 * rank + 1;
}

/* == The elements of a mesh ==================================================================== */

typedef struct mesh {
    size_t cell_count, vertex_count;
    unsigned char *shapes;
    uint32_t *offsets, *indices;
    float *positions;
    size_t cell_room, index_room, vertex_room; /* for those who build it */
} mesh;

static inline size_t mesh_corner_count(const mesh *m, size_t cell) {
    return m->offsets[cell + 1] - m->offsets[cell];
}

static inline const shape *mesh_shape(const mesh *m, size_t cell) {
    return shape_of(m->shapes[cell], mesh_corner_count(m, cell));
}

/* List i runs from items[starts[i]] to just before items[starts[i + 1]]. */
typedef struct lists {
    uint32_t *starts, *items;
} lists;

#define foreach(item, table, list) \
    for (const uint32_t *(item) = (table).items + (table).starts[list]; \
         (item) < (table).items + (table).starts[(list) + 1]; (item)++)

static inline lists lists_transposed(lists from, size_t list_count, size_t item_limit) {
    const lists to = {TAKE(uint32_t, item_limit + 2), TAKE(uint32_t, from.starts[list_count])};
    for (size_t i = 0; i < from.starts[list_count]; i++)
        to.starts[from.items[i] + 2]++;
    for (size_t i = 0; i < item_limit; i++)
        to.starts[i + 2] += to.starts[i + 1];
    for (uint32_t list = 0; list < list_count; list++)
        foreach (item, from, list)
            to.items[to.starts[*item + 1]++] = list;
    return to;
}

/* The cells are the first elements. "Attached" means that the chosen facets count as object. */
typedef struct judge {
    const mesh *mesh;
    size_t element_count;
    unsigned dimension;
    unsigned char *dimensions;
    lists faces, cofaces; /* of each element, one dimension down and up */
    lists boundaries;     /* of each cell, in bit order */
    lists stars;          /* the cells round each boundary element */

    unsigned char *kept;  /* per cell */
    uint32_t *holders;    /* per element: how many kept cells it lies in */
    unsigned char *marks; /* per element: GLUED; per fan: the others */
    int attached;

    /* The fans of the object, in the places of `boundaries`. One fan of each element has that
       element's number, and any more come after all elements. */
    uint32_t *fans;
    size_t fan_count;
    int on_grid; /* cells that meet in a corner also meet through the background beside it */
} judge;

enum { EXTERIOR = 1, EXTERIOR_WHEN_ATTACHED = 2, GLUED = 4 };

typedef struct judge_slot {
    uint32_t vertices[4], element;
} judge_slot;

/* The slot of a cell's boundary element, in a hash table keyed by sorted vertices. */
static inline judge_slot *judge_find(const mesh *m, size_t cell, unsigned e, judge_slot *slots,
                                     size_t slot_count) {
    const shape *s = mesh_shape(m, cell);
    uint32_t key[4] = {0}, hash = 0;
    for (unsigned i = 0; i < s->sizes[e]; i++) {
        const uint32_t vertex = m->indices[m->offsets[cell] + s->corners[e][i]] + 1;
        unsigned place = i;
        for (; place && key[place - 1] > vertex; place--)
            key[place] = key[place - 1];
        key[place] = vertex;
    }
    for (unsigned i = 0; i < 4; i++)
        hash = (hash ^ hash >> 15 ^ key[i]) * UINT32_C(2654435761);
    size_t place = (size_t)((uint64_t)hash * slot_count >> 32);
    while (slots[place].element && memcmp(slots[place].vertices, key, sizeof key) != 0)
        place = place + 1 < slot_count ? place + 1 : 0;
    memcpy(slots[place].vertices, key, sizeof key);
    return &slots[place];
}

static inline void judge_add_element(judge *j, unsigned dimension) {
    j->dimensions[j->element_count] = (unsigned char)dimension;
    j->faces.starts[j->element_count + 1] = j->faces.starts[j->element_count];
    j->element_count++;
}

/* Numbers the boundary elements of a cell, and lists the faces of those that are new. */
static inline void judge_number(judge *j, size_t cell, judge_slot *slots, size_t slot_count) {
    const shape *s = mesh_shape(j->mesh, cell);
    uint32_t *boundary = j->boundaries.items + j->boundaries.starts[cell];
    for (unsigned e = 0; e < s->element_count; e++) {
        judge_slot *slot = judge_find(j->mesh, cell, e, slots, slot_count);
        if (!slot->element) {
            slot->element = (uint32_t)j->element_count;
            judge_add_element(j, s->dimensions[e]);
            for (unsigned face = 0; face < e; face++)
                if (s->faces[e] >> face & 1)
                    j->faces.items[j->faces.starts[j->element_count]++] = boundary[face];
        }
        boundary[e] = slot->element;
        if (e >= s->first_facet)
            j->faces.items[j->faces.starts[cell] + e - s->first_facet] = slot->element;
    }
}

static inline judge *judge_new(const mesh *m) {
    const size_t cells = m->cell_count;
    judge *j = TAKE(judge, 1);
    j->mesh = m;
    j->boundaries.starts = TAKE(uint32_t, cells + 1);
    for (size_t c = 0; c < cells; c++)
        j->boundaries.starts[c + 1] = j->boundaries.starts[c] + mesh_shape(m, c)->element_count;
    const size_t most = cells + j->boundaries.starts[cells];
    j->boundaries.items = TAKE(uint32_t, most);
    j->dimensions = TAKE(unsigned char, most);
    j->faces = (lists){TAKE(uint32_t, most + 1), TAKE(uint32_t, 4 * most)};
    for (size_t c = 0; c < cells; c++) {
        const shape *s = mesh_shape(m, c);
        j->dimension = s->dimension;
        judge_add_element(j, s->dimension);
        j->faces.starts[c + 1] += s->element_count - s->first_facet;
    }
    const size_t mark = pool_count;
    judge_slot *slots = TAKE(judge_slot, most + 1);
    for (size_t c = 0; c < cells; c++)
        judge_number(j, c, slots, most + 1);
    pool_shrink(mark);

    j->cofaces = lists_transposed(j->faces, j->element_count, j->element_count);
    j->stars = lists_transposed(j->boundaries, cells, j->element_count);
    j->kept = TAKE(unsigned char, cells);
    j->holders = TAKE(uint32_t, j->element_count);
    j->marks = TAKE(unsigned char, most);
    j->fans = TAKE(uint32_t, most);
    return j;
}

static inline uint32_t judge_facet(const judge *j, size_t cell, unsigned facet) {
    return j->faces.items[j->faces.starts[cell] + facet];
}

static inline unsigned judge_facet_count(const judge *j, size_t cell) {
    return j->faces.starts[cell + 1] - j->faces.starts[cell];
}

/* == Fans ====================================================================================== */

/* The interior is made of the cells, glued along their facets and nowhere else. What the gluing
   makes of an element is a fan. An element that it makes several fans of is a pinch. */

static inline uint32_t judge_root(uint32_t *parents, uint32_t place) {
    while (parents[place] != place)
        place = parents[place] = parents[parents[place]];
    return place;
}

static inline void judge_glue(const judge *j, size_t cell, unsigned facet, size_t other,
                              uint32_t *parents) {
    const shape *s = mesh_shape(j->mesh, cell);
    const uint32_t *items = j->boundaries.items;
    for (uint32_t e = 0, own = j->boundaries.starts[cell]; e < s->element_count; e++, own++)
        if (s->closures[s->first_facet + facet] >> e & 1)
            foreach (theirs, j->boundaries, other)
                if (*theirs == items[own]) {
                    const uint32_t root = judge_root(parents, own);
                    parents[root] = judge_root(parents, (uint32_t)(theirs - items));
                }
}

static inline void judge_find_fans(judge *j) {
    const size_t mark = pool_count, cells = j->mesh->cell_count;
    const uint32_t *starts = j->boundaries.starts;
    memcpy(j->fans, j->boundaries.items, starts[cells] * sizeof *j->fans);
    j->fan_count = j->element_count;
    if (j->on_grid)
        return;
    uint32_t *parents = TAKE(uint32_t, starts[cells]);
    unsigned char *has_a_fan = TAKE(unsigned char, j->element_count);
    for (uint32_t place = 0; place < starts[cells]; place++)
        parents[place] = place;
    for (size_t c = 0; c < cells; c++)
        for (unsigned f = 0; j->kept[c] && f < judge_facet_count(j, c); f++)
            foreach (other, j->stars, judge_facet(j, c, f))
                if (*other != c && j->kept[*other]) {
                    judge_glue(j, c, f, *other, parents);
                    break;
                }
    for (size_t c = 0; c < cells; c++)
        for (uint32_t place = starts[c]; j->kept[c] && place < starts[c + 1]; place++)
            if (parents[place] == place && has_a_fan[j->fans[place]])
                j->fans[place] = (uint32_t)j->fan_count++;
            else if (parents[place] == place)
                has_a_fan[j->fans[place]] = 1;
    for (uint32_t place = 0; place < starts[cells]; place++)
        j->fans[place] = j->fans[judge_root(parents, place)];
    pool_shrink(mark);
}

static inline const uint32_t *judge_fans_of(const judge *j, size_t cell) {
    return j->fans + j->boundaries.starts[cell];
}

static inline int judge_has_a_pinch(const judge *j) {
    return j->fan_count > j->element_count;
}

/* == An object and its simple cells ============================================================ */

static inline void judge_mark_facet(judge *j, size_t cell, unsigned facet, unsigned char mark) {
    const shape *s = mesh_shape(j->mesh, cell);
    for (unsigned e = 0; e < s->element_count; e++)
        if (s->closures[s->first_facet + facet] >> e & 1) {
            j->marks[j->boundaries.items[j->boundaries.starts[cell] + e]] |= mark & GLUED;
            j->marks[judge_fans_of(j, cell)[e]] |= mark & (unsigned char)~GLUED;
        }
}

/* Starts from an object. `attach` is NULL, or has a bit for each facet of each cell. */
static inline void judge_load(judge *j, const unsigned char *object, const uint32_t *attach) {
    memset(j->holders, 0, j->element_count * sizeof *j->holders);
    j->attached = attach != NULL;
    for (size_t c = 0; c < j->mesh->cell_count; c++) {
        j->holders[c] = j->kept[c] = object[c] != 0;
        if (object[c])
            foreach (e, j->boundaries, c)
                j->holders[*e]++;
    }
    judge_find_fans(j);
    memset(j->marks, 0, j->fan_count);
    for (size_t c = 0; c < j->mesh->cell_count; c++)
        for (unsigned f = 0; object[c] && f < judge_facet_count(j, c); f++)
            if (j->holders[judge_facet(j, c, f)] == 1) {
                const int glued = attach && attach[c] >> f & 1;
                judge_mark_facet(j, c, f, EXTERIOR | (glued ? GLUED : EXTERIOR_WHEN_ATTACHED));
            }
}

static inline void judge_remove(judge *j, size_t cell) {
    j->holders[cell] = j->kept[cell] = 0;
    foreach (e, j->boundaries, cell) {
        j->holders[*e]--;
        j->marks[j->fans[e - j->boundaries.items]] |= EXTERIOR | EXTERIOR_WHEN_ATTACHED;
    }
}

static inline void judge_keep_only(judge *j, const unsigned char *keep) {
    for (size_t c = 0; c < j->mesh->cell_count; c++)
        if (j->kept[c] && !keep[c])
            judge_remove(j, c);
}

/* The spaces whose homology a connectivity keeps. */
enum { UNION, INTERIOR, ATTACHED_UNION, ATTACHED_INTERIOR, VIEWS };

static inline int judge_keeps(const judge *j, int connectivity, int view) {
    return connectivity != (view % 2 ? THIN_TOUCHING : THIN_FACETS) && (view < 2 || j->attached);
}

static inline int judge_is_exterior(const judge *j, uint32_t fan, int view) {
    return (j->marks[fan] & (view == INTERIOR ? EXTERIOR : EXTERIOR_WHEN_ATTACHED)) != 0;
}

static inline int judge_is_held(const judge *j, uint32_t element, int view, uint32_t own) {
    return j->holders[element] > own || (view == ATTACHED_UNION && j->marks[element] & GLUED);
}

static inline int judge_is_simple(const judge *j, size_t cell, int connectivity) {
    int simple = j->kept[cell];
    for (int view = 0; simple && view < VIEWS; view++)
        if (judge_keeps(j, connectivity, view)) {
            uint64_t contact = 0;
            unsigned bit = 0;
            foreach (e, j->boundaries, cell) {
                const int in = view % 2 ? judge_is_exterior(j, judge_fans_of(j, cell)[bit], view)
                                        : judge_is_held(j, *e, view, 1);
                contact |= (uint64_t)in << bit++;
            }
            simple = shape_is_acyclic(mesh_shape(j->mesh, cell), contact);
        }
    return simple;
}

/* Whether exactly one kept cell shares a vertex with this one, or a facet unless under touching. */
static inline int judge_is_line_end(const judge *j, size_t cell, int connectivity) {
    const lists joints = connectivity == THIN_TOUCHING ? j->boundaries : j->faces;
    size_t only = cell;
    foreach (e, joints, cell)
        foreach (other, j->stars, *e)
            if (*other != cell && *other != only && j->kept[*other]) {
                if (only != cell)
                    return 0;
                only = *other;
            }
    return only != cell;
}

static inline int judge_has_free_facet(const judge *j, size_t cell) {
    foreach (facet, j->faces, cell)
        if (j->holders[*facet] == 1)
            return 1;
    return 0;
}

/* == Homology ================================================================================== */

/* An element's only live partner in the table, or itself if it has none or several. */
static inline uint32_t judge_only_partner(lists table, const unsigned char *live, uint32_t e) {
    uint32_t only = e;
    foreach (other, table, e)
        if (live[*other]) {
            if (only != e)
                return e;
            only = *other;
        }
    return only;
}

/* Cancels each element against its only coface, or its only face. The homology stays. */
static inline void judge_cancel_pairs(const judge *j, unsigned char *live, lists up, lists down) {
    uint32_t *queue = TAKE(uint32_t, j->element_count + j->faces.starts[j->element_count]);
    size_t end = 0;
    for (uint32_t e = 0; e < j->element_count; e++)
        if (live[e])
            queue[end++] = e;
    for (size_t next = 0; next < end; next++) {
        const uint32_t e = queue[next], partner = live[e] ? judge_only_partner(up, live, e) : e;
        if (partner == e)
            continue;
        live[e] = live[partner] = 0;
        foreach (other, down, e)
            queue[end++] = *other;
        foreach (other, down, partner)
            queue[end++] = *other;
    }
}

/* The rank of the boundary operator on the live elements of one dimension. `rows` numbers the
   `row_count` live elements of the dimension below. */
static inline size_t judge_rank(const judge *j, const unsigned char *live, unsigned dimension,
                                const uint32_t *rows, size_t row_count) {
    const size_t words = row_count / 64 + 1;
    uint64_t *pivots = TAKE(uint64_t, words * row_count), *chain = TAKE(uint64_t, words);
    size_t rank = 0;
    for (size_t e = 0; e < j->element_count; e++) {
        if (!live[e] || j->dimensions[e] != dimension)
            continue;
        foreach (face, j->faces, e)
            if (live[*face])
                chain[rows[*face] / 64] ^= UINT64_C(1) << rows[*face] % 64;
        for (size_t row = 0; row < row_count; row++) {
            uint64_t *pivot = pivots + row * words;
            if (!chain[row / 64])
                row |= 63;
            if (!(chain[row / 64] >> row % 64 & 1))
                continue;
            if (!pivot[row / 64]) {
                memcpy(pivot, chain, words * sizeof *chain);
                rank++;
            }
            for (size_t word = row / 64; word < words; word++)
                chain[word] ^= pivot[word];
        }
    }
    return rank;
}

/* The homology of the live elements. Of the judge it needs only the elements and their faces. */
static inline void judge_homology(const judge *j, unsigned char *live, int reversed,
                                  size_t betti[DIMENSIONS]) {
    uint32_t *rows = TAKE(uint32_t, j->element_count);
    size_t counts[DIMENSIONS] = {0}, ranks[DIMENSIONS + 1] = {0};
    if (reversed)
        judge_cancel_pairs(j, live, j->faces, j->cofaces);
    else
        judge_cancel_pairs(j, live, j->cofaces, j->faces);
    for (size_t e = 0; e < j->element_count; e++)
        if (live[e])
            rows[e] = (uint32_t)counts[j->dimensions[e]]++;
    for (unsigned d = 1; d <= j->dimension; d++)
        ranks[d] = judge_rank(j, live, d, rows, counts[d - 1]);
    for (unsigned d = 0; d <= j->dimension; d++)
        betti[reversed ? j->dimension - d : d] = counts[d] - ranks[d] - ranks[d + 1];
}

/* Room for elements that are added one by one, with `face_count` faces in all. */
static inline judge *judge_of_elements(unsigned dimension, size_t count, size_t face_count) {
    judge *j = TAKE(judge, 1);
    j->dimension = dimension;
    j->dimensions = TAKE(unsigned char, count);
    j->faces = (lists){TAKE(uint32_t, count + 1), TAKE(uint32_t, face_count)};
    return j;
}

static inline void judge_add_face(judge *j, uint32_t face) {
    j->faces.items[j->faces.starts[j->element_count]++] = face;
}

/* The same cells, with the fans for elements. */
static inline const judge *judge_of_fans(const judge *j) {
    const size_t cells = j->mesh->cell_count;
    judge *apart =
        judge_of_elements(j->dimension, j->fan_count, j->faces.starts[cells] + 4 * j->fan_count);
    uint32_t *holder = TAKE(uint32_t, j->fan_count);
    for (uint32_t c = 0; c < cells; c++)
        for (unsigned e = 0; j->kept[c] && e < mesh_shape(j->mesh, c)->element_count; e++)
            holder[judge_fans_of(j, c)[e]] = c;
    for (uint32_t fan = 0; fan < j->fan_count; fan++) {
        const size_t cell = fan < cells ? fan : holder[fan];
        const shape *s = mesh_shape(j->mesh, cell);
        uint64_t faces = fan < cells ? UINT64_MAX << s->first_facet : 0;
        unsigned dimension = j->dimension;
        for (unsigned e = 0; e < s->element_count; e++)
            if (judge_fans_of(j, cell)[e] == fan) {
                faces = s->faces[e];
                dimension = s->dimensions[e];
            }
        judge_add_element(apart, dimension);
        for (unsigned e = 0; e < s->element_count; e++)
            if (faces >> e & 1)
                judge_add_face(apart, judge_fans_of(j, cell)[e]);
    }
    apart->cofaces = lists_transposed(apart->faces, j->fan_count, j->fan_count);
    return apart;
}

static inline int judge_is_interior(const judge *j, uint32_t fan, int view) {
    return (fan >= j->element_count || j->holders[fan]) && !judge_is_exterior(j, fan, view);
}

/* The interior is an open set. With its fans apart it is a manifold, so by duality the homology of
   its elements is its own, reversed. That is quick; judge_interior_directly holds it to account. */
static inline void judge_betti(const judge *j, int view, size_t betti[DIMENSIONS]) {
    const size_t mark = pool_count;
    const judge *elements = view % 2 && judge_has_a_pinch(j) ? judge_of_fans(j) : j;
    unsigned char *live = TAKE(unsigned char, elements->element_count);
    for (uint32_t e = 0; e < elements->element_count; e++)
        live[e] = (unsigned char)(view % 2 ? judge_is_interior(j, e, view)
                                           : judge_is_held(j, e, view, 0));
    judge_homology(elements, live, view % 2, betti);
    pool_shrink(mark);
}

/* == The interior, without duality ============================================================= */

/* The interior shrinks onto the simplices between the middles of its elements: one for each chain
   of them in which each lies in the boundary of the one before. */
typedef struct chain {
    uint32_t fans[DIMENSIONS], length;
} chain;

typedef struct chain_set {
    judge *simplices;
    chain *chains;    /* per simplex */
    uint32_t *places; /* a hash table of simplices, each plus one */
    size_t room;
} chain_set;

/* The simplex of a chain. If that is new, it adds its faces and then itself. */
/* NOLINTNEXTLINE(misc-no-recursion): a face is shorter */
static inline uint32_t chain_simplex(chain_set *set, chain c) {
    uint32_t hash = 0, faces[DIMENSIONS] = {0};
    for (unsigned i = 0; i < c.length; i++)
        hash = (hash ^ hash >> 15 ^ (c.fans[i] + 1)) * UINT32_C(2654435761);
    size_t place = (size_t)((uint64_t)hash * set->room >> 32);
    for (; set->places[place]; place = place + 1 < set->room ? place + 1 : 0)
        if (!memcmp(&set->chains[set->places[place] - 1], &c, sizeof c))
            return set->places[place] - 1;
    for (unsigned i = 0; c.length > 1 && i < c.length; i++) {
        chain face = {{0}, c.length - 1};
        for (unsigned k = 0; k < face.length; k++)
            face.fans[k] = c.fans[k + (k >= i)];
        faces[i] = chain_simplex(set, face);
    }
    while (set->places[place])
        place = place + 1 < set->room ? place + 1 : 0;
    set->chains[set->simplices->element_count] = c;
    judge_add_element(set->simplices, c.length - 1);
    for (unsigned i = 0; c.length > 1 && i < c.length; i++)
        judge_add_face(set->simplices, faces[i]);
    return (set->places[place] = (uint32_t)set->simplices->element_count) - 1;
}

/* Adds a chain, and all that go on from it through the elements `below` of a cell. */
/* NOLINTNEXTLINE(misc-no-recursion): each call is a dimension lower */
static inline void chain_extend(chain_set *set, const judge *j, size_t cell, chain c,
                                uint64_t below) {
    const shape *s = mesh_shape(j->mesh, cell);
    chain_simplex(set, c);
    c.length++;
    for (unsigned e = 0; e < s->element_count; e++)
        if (below >> e & 1 && !judge_is_exterior(j, judge_fans_of(j, cell)[e], INTERIOR)) {
            c.fans[c.length - 1] = judge_fans_of(j, cell)[e];
            chain_extend(set, j, cell, c, s->faces[e]);
        }
}

/* Slow, and true of any space. */
static inline void judge_interior_directly(const judge *j, size_t betti[DIMENSIONS]) {
    static const size_t chains_per_element[] = {0, 0, 5, 12, 37};
    const size_t mark = pool_count, cells = j->mesh->cell_count;
    const size_t most = j->boundaries.starts[cells] * chains_per_element[j->dimension];
    chain_set set = {judge_of_elements(j->dimension, most, most * DIMENSIONS), TAKE(chain, most),
                     TAKE(uint32_t, 2 * most), 2 * most};
    for (uint32_t c = 0; c < cells; c++)
        if (j->kept[c])
            chain_extend(&set, j, c, (chain){{c}, 1},
                         UINT64_MAX << mesh_shape(j->mesh, c)->first_facet);
    const size_t count = set.simplices->element_count;
    set.simplices->cofaces = lists_transposed(set.simplices->faces, count, count);
    judge_homology(set.simplices, (unsigned char *)memset(pool_take(count), 1, count), 0, betti);
    pool_shrink(mark);
}

/* == Topology ================================================================================== */

typedef struct topology {
    size_t betti[VIEWS][DIMENSIONS]; /* 0 in the views that the connectivity does not keep */
} topology;

static inline topology judge_topology(const judge *j, int connectivity) {
    topology result = {{{0}}};
    for (int view = 0; view < VIEWS; view++)
        if (judge_keeps(j, connectivity, view))
            judge_betti(j, view, result.betti[view]);
    return result;
}

static inline int same_topology(topology a, topology b) {
    return memcmp(&a, &b, sizeof a) == 0;
}

#endif
