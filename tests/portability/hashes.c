/* Thins seeded shapes in every way and prints a hash of each result, for comparison between
   platforms. It needs only a board. With SMALL it fits 16 kB of RAM, has no mesh or volume, and
   prints only the "small" lines. Those have three parts, each of which fits 128 kB of AVR code:
   with PART it prints only the lines of "small PART". */
#include "thin.h"

#include "examples/firmware/board.h"

#ifndef PART
#define PART 0
#endif

#define COUNT(array) (sizeof(array) / sizeof *(array))

typedef struct scene {
    const char *group;
    size_t width, height, depth; /* the depth of an image is 0 */
} scene;

/* == Memory, random numbers and output ========================================================= */

#ifdef SMALL
static uint64_t pool[1250];
#else
static uint64_t pool[2000000];
#endif

static size_t pool_used;
static uint32_t seed, hash;
static int failures;

/* Zeroed memory, until the next case starts. */
static void *take(size_t size) {
    uint64_t *const block = pool + pool_used;
    for (size_t i = 0; i < (size + 7) / 8; i++)
        pool[pool_used++] = 0;
    return block;
}

/* Options whose workspace is the rest of the pool, at an odd address. */
static thin_options with_workspace(thin_options options) {
    options.workspace = (unsigned char *)(pool + pool_used) + 1;
    options.workspace_size = (COUNT(pool) - pool_used) * sizeof *pool - 1;
    return options;
}

static size_t random_below(size_t limit) {
    seed = seed * UINT32_C(1664525) + UINT32_C(1013904223);
    return (size_t)((seed >> 8) % limit);
}

static void mix(uint32_t value) {
    hash = (hash ^ value) * UINT32_C(16777619);
    hash ^= hash >> 15;
}

static void mix_bytes(const unsigned char *bytes, size_t count) {
    for (size_t i = 0; i < count; i++)
        mix(bytes[i]);
}

static void start_case(void) {
    pool_used = 0;
    seed += UINT32_C(0x9e3779b9);
}

static void expect_ok(thin_status status) {
    if (status != THIN_OK) {
        failures++;
        board_print(thin_status_string(status));
        board_print(": ");
    }
}

static void print_hash(const scene *where, const char *name) {
    char digits[] = " 00000000\n";
    for (size_t i = 8; i; i--, hash >>= 4)
        digits[i] = "0123456789abcdef"[hash & 15];
    board_print(where->group);
    board_print(name);
    board_print(digits);
}

/* == Shapes and options ======================================================================== */

static size_t slices(const scene *where) {
    return where->depth ? where->depth : 1;
}

static size_t cells_in(const scene *where) {
    return where->width * where->height * slices(where);
}

static uint32_t squared_gap(size_t a, size_t b) {
    const uint32_t gap = (uint32_t)(a > b ? a - b : b - a);
    return gap * gap;
}

static void draw_ball(const scene *where, unsigned char *cells, size_t radius, size_t value) {
    const size_t cx = random_below(where->width), cy = random_below(where->height);
    const size_t cz = random_below(slices(where));
    for (size_t z = 0; z < slices(where); z++)
        for (size_t y = 0; y < where->height; y++, cells += where->width)
            for (size_t x = 0; x < where->width; x++)
                if (squared_gap(x, cx) + squared_gap(y, cy) + squared_gap(z, cz) <= radius * radius)
                    cells[x] = (unsigned char)value;
}

/* Balls of the values 1 to 3 that overlap, then specks and pinholes. */
static unsigned char *draw(const scene *where) {
    const size_t count = cells_in(where);
    unsigned char *const cells = take(count);
    for (size_t i = 0; i < 4 * where->width / where->height + 2 * where->depth / 3; i++) {
        const size_t radius = 1 + where->height / 8 + random_below(where->height / 4);
        draw_ball(where, cells, radius, 1 + i % 3);
    }
    for (size_t i = 0; i < count / 64; i++)
        cells[random_below(count)] ^= 1;
    return cells;
}

static unsigned char *copy_of(const unsigned char *bytes, size_t count) {
    unsigned char *const copy = take(count);
    for (size_t i = 0; i < count; i++)
        copy[i] = bytes[i];
    return copy;
}

static unsigned char *draw_marks(size_t count, unsigned char mark) {
    unsigned char *const marks = take(count);
    for (size_t i = 0; i <= count / 40; i++)
        marks[random_below(count)] = mark;
    return marks;
}

static float *draw_priority(size_t count) {
    float *const priority = take(count * sizeof *priority);
    for (size_t i = 0; i < count; i++)
        priority[i] = (float)random_below(64) / 4 - 8;
    return priority;
}

/* Each skeleton under each connectivity. */
enum { MODES = 12 };

static thin_options mode(int number) {
    const thin_options options = {.skeleton = number / 3, .connectivity = 1 + number % 3};
    return options;
}

static void mix_float(float value) {
    const union {
        float value;
        uint32_t bits;
    } both = {value};
    mix(both.bits);
}

static void mix_point(const thin_point *point) {
    for (size_t axis = 0; axis < 3; axis++)
        mix_float(point->position[axis]);
    mix_float(point->radius);
    mix((uint32_t)point->cell);
}

/* Every bit of every length. */
static void mix_graph(const thin_graph *graph) {
    mix((uint32_t)graph->piece_count);
    for (size_t i = 0; i < graph->node_count; i++) {
        mix((uint32_t)graph->nodes[i].degree);
        mix_point(&graph->nodes[i].point);
    }
    for (const thin_link *link = graph->links; link < graph->links + graph->link_count; link++) {
        mix((uint32_t)link->source);
        mix((uint32_t)link->target);
        mix((uint32_t)link->stroke);
        mix_float(link->length);
        mix_float(link->clearance);
        for (size_t i = 0; i < link->point_count; i++)
            mix_point(link->points + i);
    }
}

static void mix_trace(const thin_trace_desc *trace, size_t cell_count) {
    mix_graph(trace->graph);
    for (size_t i = 0; i < cell_count; i++)
        mix_float(trace->radii[i]);
}

/* == Grids ===================================================================================== */

static thin_grid_desc draw_grid(const scene *where) {
    thin_grid_desc grid = {.width = where->width, .height = where->height, .depth = where->depth};
    start_case();
    grid.cells = draw(where);
    return grid;
}

static void hash_grid(const scene *where, const thin_grid_desc *grid, thin_options options) {
    options = with_workspace(options);
    expect_ok(thin_grid(grid, &options));
    mix_bytes(grid->cells, cells_in(where));
}

static void hash_skeletons(const scene *where) {
    static const char *const names[] = {"curve", "surface", "kernel", "peel"};
    for (int number = 0; number < MODES; number++) {
        const thin_grid_desc grid = draw_grid(where);
        hash_grid(where, &grid, mode(number));
        if (number % 3 == 2)
            print_hash(where, names[number / 3]);
    }
    if (!where->depth) {
        const thin_grid_desc grid = draw_grid(where);
        hash_grid(where, &grid, (thin_options){.skeleton = THIN_GUO_HALL});
        print_hash(where, "guo-hall");
    }
}

/* A small scene has no room for the queue of unequal cells, nor for the records of labels. */
static int is_large(const scene *where) {
    return cells_in(where) > 1000;
}

static void hash_medial(const scene *where) {
    for (int connectivity = THIN_TOUCHING; connectivity <= THIN_BOTH; connectivity++) {
        thin_grid_desc grid = draw_grid(where);
        for (size_t axis = 0; connectivity == THIN_BOTH && is_large(where) && axis < 3; axis++)
            grid.spacing[axis] = axis == 1 ? 1.6f : 0.7f;
        hash_grid(where, &grid,
                  (thin_options){.skeleton = THIN_MEDIAL, .connectivity = connectivity});
    }
    print_hash(where, "medial");
}

static void hash_plain_call(const scene *where) {
    unsigned char *const cells = draw_grid(where).cells;
    const thin_options options = with_workspace(mode(0));
    expect_ok(where->depth ? thin_voxels(cells, where->width, where->height, where->depth, &options)
                           : thin_pixels(cells, where->width, where->height, &options));
    mix_bytes(cells, cells_in(where));
    print_hash(where, where->depth ? "thin_voxels" : "thin_pixels");
}

/* Stores a grid of bytes anew in `format`, with padded rows at an odd address. A wide cell repeats
   its value in each byte, and so reads the same in either byte order. */
static void convert(thin_grid_desc *grid, int format, size_t rows) {
    const unsigned char *cell = grid->cells;
    const size_t size = format < THIN_BITS_MSB ? (size_t)1 << format : 0;
    const size_t stride = (size ? size * grid->width : grid->width / 8) + 3;
    unsigned char *row = (unsigned char *)take(stride * rows + 1) + 1;
    grid->cells = row;
    grid->format = format;
    grid->row_stride = (ptrdiff_t)stride;
    for (; rows--; row += stride)
        for (size_t x = 0; x < grid->width; x++, cell++) {
            const size_t bit = x + grid->bit_offset;
            const size_t shift = format == THIN_BITS_MSB ? 7 - bit % 8 : bit % 8;
            for (size_t i = 0; i < size; i++)
                row[x * size + i] = *cell;
            if (!size && *cell)
                row[bit / 8] = (unsigned char)(row[bit / 8] | 1u << shift);
        }
}

static void hash_bitmap(const scene *where) {
    thin_grid_desc grid = draw_grid(where);
    convert(&grid, THIN_BITS_MSB, grid.height);
    unsigned char *const scratch = take(THIN_BITMAP_SCRATCH(grid.width) + 1);
    const size_t stride = (size_t)grid.row_stride;
    expect_ok(thin_bitmap(grid.cells, grid.width, grid.height, stride, scratch + 1));
    mix_bytes(grid.cells, stride * grid.height);
    print_hash(where, "thin_bitmap");
}

/* Images are given bottom-up. */
static void hash_formats(const scene *where) {
    const size_t rows = where->height * slices(where);
    for (int format = THIN_UINT8; format <= THIN_BITS_LSB; format++) {
        thin_grid_desc grid = draw_grid(where);
        grid.bit_offset = format < THIN_BITS_MSB ? 0 : 5;
        grid.labels = format == THIN_UINT16;
        convert(&grid, format, rows);
        unsigned char *const start = grid.cells;
        const size_t stride = (size_t)grid.row_stride;
        if (!grid.depth) {
            grid.cells = start + (rows - 1) * stride;
            grid.row_stride = -grid.row_stride;
        }
        const thin_options options = with_workspace(mode(0));
        expect_ok(thin_grid(&grid, &options));
        mix_bytes(start, rows * stride);
    }
    print_hash(where, "formats");
}

static void hash_grid_options(const scene *where) {
    static const char *const names[] = {"anchors", "max_layers", "labels",  "keep_border",
                                        "attach",  "spacing",    "priority"};
    for (size_t i = 0; i < COUNT(names); i++) {
        thin_grid_desc grid = draw_grid(where);
        thin_options options = mode(0);
        options.anchors = i == 0 ? draw_marks(cells_in(where), 1) : NULL;
        options.max_layers = i == 1;
        grid.labels = i == 2;
        grid.keep_border = i == 3 ? THIN_ALL_SIDES : 0;
        grid.attach = i == 4 ? draw_marks(cells_in(where), THIN_X_LOW | THIN_Y_HIGH) : NULL;
        for (size_t axis = 0; i == 5 && axis < 3; axis++)
            grid.spacing[axis] = 0.7f + 0.9f * (float)(axis == 1);
        grid.priority = i == 6 ? draw_priority(cells_in(where)) : NULL;
        hash_grid(where, &grid, options);
        print_hash(where, names[i]);
    }
}

static void hash_distances(const scene *where, thin_options options) {
    thin_grid_desc grid = draw_grid(where);
    uint32_t *const squares = take(cells_in(where) * sizeof *squares);
    grid.labels = is_large(where);
    grid.keep_border = THIN_X_LOW | THIN_Y_HIGH;
    options = with_workspace(options);
    expect_ok(thin_grid_distances(&grid, squares, &options));
    for (size_t i = 0; i < cells_in(where); i++)
        mix(squares[i]);
    print_hash(where, "distances");
}

static void hash_steps(const scene *where) {
    const thin_grid_desc grid = draw_grid(where);
    const thin_options options = with_workspace(mode(0));
    thin_job *job = NULL;
    expect_ok(thin_grid_begin(&grid, &options, &job));
    while (thin_step(job, 3) == THIN_PENDING)
        continue;
    expect_ok(thin_end(job));
    mix_bytes(grid.cells, cells_in(where));
    print_hash(where, "steps");
}

/* `style` 0 is plain. 1 is refined and extended, and 2 has a spacing too. */
static void space_for_style(thin_grid_desc *grid, int style) {
    for (size_t axis = 0; style == 2 && axis < 3; axis++)
        grid->spacing[axis] = axis == 1 ? 0.7f : 0.4f;
}

/* The cells take `size` bytes. */
/* Any values will do as a coverage. */
static const unsigned char *grey_of(const scene *where) {
    unsigned char *grey = take(cells_in(where));
    for (size_t i = 0; i < cells_in(where); i++)
        grey[i] = (unsigned char)(i * 73);
    return grey;
}

static void hash_trace(const scene *where, const thin_grid_desc *skeleton, const void *object,
                       size_t size, int style) {
    thin_graph graph;
    const thin_trace_desc trace = {.object = object,
                                   .prune = 1,
                                   .radii = take(cells_in(where) * sizeof(float)),
                                   .graph = &graph,
                                   .tolerance = style == 1 ? 0 : 0.77f,
                                   .refine = style,
                                   .extend = style,
                                   .prune_strength = style == 2 ? 1.7f : 0,
                                   .coverage = style == 1 ? grey_of(where) : NULL,
                                   .split = style == 2};
    const thin_options options = with_workspace(mode(0));
    expect_ok(thin_grid_trace(skeleton, &trace, &options));
    mix_bytes(skeleton->cells, size);
    mix_trace(&trace, cells_in(where));
    print_hash(where, "trace");
}

/* thin_bitmap leaves nearly all of a small flash to tracing. */
static void hash_bitmap_trace(const scene *where, int style) {
    thin_grid_desc grid = draw_grid(where);
    convert(&grid, THIN_BITS_MSB, grid.height);
    space_for_style(&grid, style);
    const size_t stride = (size_t)grid.row_stride;
    const unsigned char *const object = copy_of(grid.cells, stride * grid.height);
    expect_ok(thin_bitmap(grid.cells, grid.width, grid.height, stride,
                          take(THIN_BITMAP_SCRATCH(grid.width))));
    hash_trace(where, &grid, object, stride * grid.height, style);
}

/* == Complexes ================================================================================= */

/* The pixels of an image that wraps at its edges. */
static size_t torus_neighbors(void *context, size_t cell, thin_neighbor *list) {
    static const unsigned char shared[] = {0x01, 0x13, 0x02, 0x25, 0, 0x4a, 0x04, 0x8c, 0x08};
    const scene *const where = context;
    size_t count = 0;
    for (size_t i = 0; i < COUNT(shared); i++) {
        const size_t x = (cell + where->width - 1 + i % 3) % where->width;
        const size_t y = (cell / where->width + where->height - 1 + i / 3) % where->height;
        if (shared[i])
            list[count++] = (thin_neighbor){x + where->width * y, shared[i]};
    }
    return count;
}

static void hash_complex(scene where) {
    thin_complex_desc torus = {.cell = THIN_PIXEL,
                               .cell_count = cells_in(&where),
                               .neighbors = torus_neighbors,
                               .context = &where,
                               .max_neighbors = 8};
    thin_options options;
    for (int number = MODES; number--;) {
        torus.keep = draw_grid(&where).cells;
        options = with_workspace(mode(number));
        expect_ok(thin_complex(&torus, &options));
        mix_bytes(torus.keep, torus.cell_count);
    }
    print_hash(&where, "complex");

    thin_graph graph;
    const thin_trace_desc trace = {.min_branch = 2, .graph = &graph};
    expect_ok(thin_complex_trace(&torus, &trace, &options));
    mix_graph(&graph);
    print_hash(&where, "complex trace");
}

/* == Meshes ==================================================================================== */

#ifndef SMALL

/* How to cut a square or a cube into cells. The digits of a cell are its corners, as x + 2y + 4z,
   and 8 is a vertex at the centre. */
typedef struct tiling {
    const char *name;
    thin_cell cell;
    size_t vertices, cells;
    const char *corners;
} tiling;

static const tiling flat_tilings[] = {{"triangles", THIN_TRIANGLE, 3, 2, "013023"},
                                      {"quads", THIN_QUAD, 4, 1, "0132"},
                                      {"polygons", THIN_POLYGON, 4, 1, "0132"}};

/* Vertex 2i is the low corner of cube i in a lattice that is one larger, and 2i + 1 its centre. */
static uint32_t vertex_at(const scene *where, size_t cube, size_t corner) {
    const size_t x = cube % where->width + (corner & 1);
    const size_t y = cube / where->width % where->height + (corner >> 1 & 1);
    const size_t z = cube / where->width / where->height + (corner >> 2 & 1);
    return (uint32_t)(2 * (x + (where->width + 1) * (y + (where->height + 1) * z)) + corner / 8);
}

static float *draw_positions(const scene *where, size_t count) {
    float *const positions = take(3 * count * sizeof *positions);
    for (size_t i = 0; i < count; i++) {
        const size_t row = i / 2 / (where->width + 1);
        const size_t place[] = {i / 2 % (where->width + 1), row % (where->height + 1),
                                row / (where->height + 1)};
        for (size_t axis = 0; axis < 3; axis++)
            positions[3 * i + axis] = (float)(64 * place[axis] + i % 2 * 32 + random_below(9)) / 64;
    }
    return positions;
}

static thin_mesh_desc draw_mesh(const scene *where, const tiling *tiles) {
    const unsigned char *const cubes = draw_grid(where).cells;
    const size_t count = cells_in(where) * tiles->cells, size = tiles->vertices;
    uint32_t *const indices = take(count * size * sizeof *indices);
    uint32_t *const offsets = take((count + 1) * sizeof *offsets);
    thin_mesh_desc mesh = {.cell = tiles->cell, .cell_count = count, .indices = indices};
    mesh.vertex_count = 2 * (where->width + 1) * (where->height + 1) * (where->depth + 1);
    mesh.offsets = tiles->cell == THIN_POLYGON ? offsets : NULL;
    mesh.keep = take(count);
    for (size_t i = 0; i < count; i++) {
        const char *const corners = tiles->corners + i % tiles->cells * size;
        for (size_t k = 0; k < size; k++)
            indices[i * size + k] = vertex_at(where, i / tiles->cells, (size_t)(corners[k] - '0'));
        offsets[i + 1] = (uint32_t)((i + 1) * size);
        mesh.keep[i] = cubes[i / tiles->cells];
    }
    return mesh;
}

static void hash_mesh(const thin_mesh_desc *mesh, thin_options options) {
    options = with_workspace(options);
    expect_ok(thin_mesh(mesh, &options));
    mix_bytes(mesh->keep, mesh->cell_count);
}

static void hash_tiling(const scene *where, const tiling *tiles) {
    for (int number = 0; number < MODES; number++) {
        thin_mesh_desc mesh = draw_mesh(where, tiles);
        if (number % 2)
            mesh.positions = draw_positions(where, mesh.vertex_count);
        hash_mesh(&mesh, mode(number));
    }
    thin_mesh_desc mesh = draw_mesh(where, tiles);
    mesh.priority = draw_priority(mesh.cell_count);
    hash_mesh(&mesh, (thin_options){.anchors = draw_marks(mesh.cell_count, 1)});
    print_hash(where, tiles->name);
}

static void hash_mesh_trace(const scene *where, const tiling *tiles, int refine) {
    thin_mesh_desc mesh = draw_mesh(where, tiles);
    mesh.positions = draw_positions(where, mesh.vertex_count);
    thin_graph graph;
    const thin_trace_desc trace = {.object = copy_of(mesh.keep, mesh.cell_count),
                                   .prune = 1,
                                   .radii = take(mesh.cell_count * sizeof(float)),
                                   .graph = &graph,
                                   .refine = refine,
                                   .extend = refine};
    const thin_options options = with_workspace(mode(1));
    hash_mesh(&mesh, options);
    expect_ok(thin_mesh_trace(&mesh, &trace, &options));
    mix_bytes(mesh.keep, mesh.cell_count);
    mix_trace(&trace, mesh.cell_count);
    print_hash(where, "mesh trace");
}

#endif

/* == The scenes ================================================================================ */

static void hash_words(const scene *where) {
    if (!where->depth)
        hash_bitmap(where);
    hash_plain_call(where);
    hash_skeletons(where);
    hash_formats(where);
    hash_steps(where);
}

static void hash_extras(const scene *where) {
    hash_grid_options(where);
    hash_medial(where);
    hash_distances(where, mode(0));
}

#ifndef SMALL
static void hash_grid_trace(const scene *where, int style) {
    thin_grid_desc grid = draw_grid(where);
    space_for_style(&grid, style);
    const unsigned char *const object = copy_of(grid.cells, cells_in(where));
    hash_grid(where, &grid, mode(0));
    hash_trace(where, &grid, object, cells_in(where), style);
}

static void run_backwards(void *context, void (*task)(void *work, size_t i), void *work,
                          size_t count) {
    (void)context;
    while (count--)
        task(work, count);
}

/* Workers take part from half a million cells on. */
static void hash_workers(const scene *where) {
    thin_options options = {.workers = {run_backwards, NULL, 3}};
    for (int medial = 0; medial <= 1; medial++) {
        const thin_grid_desc grid = draw_grid(where);
        options.skeleton = medial ? THIN_MEDIAL : THIN_CURVE;
        hash_grid(where, &grid, options);
    }
    print_hash(where, "workers");
    hash_distances(where, options);
}

static void hash_large_scenes(void) {
    static const tiling solid_tilings[] = {
        {"tetrahedra", THIN_TETRAHEDRON, 4, 6, "013701570237026704570467"},
        {"hexahedra", THIN_HEXAHEDRON, 8, 1, "01324576"},
        {"wedges", THIN_WEDGE, 6, 2, "013457032476"},
        {"pyramids", THIN_PYRAMID, 5, 6, "013284576801548237680264813758"},
        {"4-simplices", THIN_SIMPLEX4, 5, 6, "013780157802378026780457804678"}};
    const scene image = {"large image ", 601, 75, 0}, flat = {"large flat ", 41, 23, 0};
    const scene volume = {"large volume ", 70, 21, 18}, solid = {"large solid ", 10, 9, 8};
    hash_words(&image);
    hash_extras(&(scene){"large image ", 150, 60, 0});
    hash_grid_trace(&(scene){"large image ", 150, 60, 0}, 0);
    hash_complex((scene){"large image ", 100, 41, 0});
    hash_words(&volume);
    hash_extras(&volume);
    hash_workers(&(scene){"large shared ", 1000, 540, 0});
    for (int style = 0; style < 3; style++) {
        hash_grid_trace(&volume, style);
        hash_grid_trace(&(scene){"large image ", 90, 70, 0}, style);
    }
    for (size_t i = 0; i < COUNT(flat_tilings); i++)
        hash_tiling(&flat, flat_tilings + i);
    for (size_t i = 0; i < COUNT(solid_tilings); i++)
        hash_tiling(&solid, solid_tilings + i);
    for (int refine = 0; refine <= 1; refine++) {
        hash_mesh_trace(&flat, flat_tilings + 1, refine);
        hash_mesh_trace(&solid, solid_tilings, refine);
    }
}
#endif

/* No part depends on those before it. */
static int starts_part(int part) {
    seed = (uint32_t)part;
    return PART == 0 || PART == part;
}

int main(void) {
    if (starts_part(1)) {
        hash_words(&(scene){"small 1 image ", 70, 12, 0});
        hash_extras(&(scene){"small 1 patch ", 12, 9, 0});
    }
    if (starts_part(2))
        for (int style = 0; style < 3; style++)
            hash_bitmap_trace(&(scene){"small 2 patch ", 12, 9, 0}, style);
    if (starts_part(3))
        hash_complex((scene){"small 3 patch ", 8, 7, 0});
#ifndef SMALL
    hash_large_scenes();
#endif
    return failures != 0;
}
