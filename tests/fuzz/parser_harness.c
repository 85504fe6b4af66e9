/* Stands in for the tool's base.c and input.c: a failure returns to the fuzzer, every block is
   tracked, and no file is ever opened. */
#include "parser_harness.h"

#include <setjmp.h>
#include <stdarg.h>
#include <stdlib.h>
#include <string.h>

#define REQUIRE(condition) ((condition) ? (void)0 : broken(#condition))

static jmp_buf refusal;
static bool may_refuse;
static char message[1024];
static void *blocks[1 << 16];
static size_t block_count, largest_block, data_files;
static text input;

static ENDS void broken(const char *what) {
    fprintf(stderr, "failed: %s\nlast message: %s\n", what, message);
    abort();
}

/* Messages are formatted, so that the sanitizers see their arguments. */
#define FORMAT_MESSAGE(format) \
    va_list arguments; \
    va_start(arguments, format); \
    vsnprintf(message, sizeof message, format, arguments); \
    va_end(arguments)

void fail(const char *format, ...) {
    FORMAT_MESSAGE(format);
    REQUIRE(may_refuse);
    longjmp(refusal, 1);
}

void fail_usage(const char *format, ...) {
    FORMAT_MESSAGE(format);
    broken("no file is a usage error");
}

void note(const char *format, ...) {
    FORMAT_MESSAGE(format);
}

const char *blame(const char *name) {
    (void)name;
    return "input";
}

static void forget(const void *block) {
    for (size_t i = block_count; block && i-- > 0;)
        if (blocks[i] == block) {
            blocks[i] = blocks[--block_count];
            return;
        }
}

void *resize(void *block, size_t count, size_t size) {
    REQUIRE(count <= largest_block / size && block_count < COUNT_OF(blocks));
    forget(block);
    return blocks[block_count++] = realloc(block, count ? count * size : 1);
}

void *allocate(size_t count, size_t size) {
    return memset(resize(NULL, count, size), 0, count * size);
}

void release(void *block) {
    forget(block);
    free(block);
}

/* In a block of just that size, so that the sanitizers see a read past the end. */
static text copy_of(const void *data, size_t size) {
    const char *const copy = memcpy(resize(NULL, size, 1), data, size);
    return (text){copy, copy + size, copy};
}

/* The first few data files hold the input's last line, and the others do not exist. */
bytes load_data_file(const char *path) {
    text rest = input, line = input;
    if (++data_files > 4)
        fail("no such file: %s", path);
    while (!is_empty(rest))
        line = take_line(&rest);
    return (bytes){(char *)copy_of(line.at, length_of(line)).at, length_of(line)};
}

static void require_same_mesh(const mesh *a, const mesh *b) {
    REQUIRE(a->cell_count == b->cell_count && a->index_count == b->index_count);
    REQUIRE(memcmp(a->shapes, b->shapes, a->cell_count) == 0);
    for (size_t i = 0; i < a->index_count; i++)
        for (int k = 0; k < 3; k++)
            REQUIRE((float)a->points[a->indices[i]][k] == (float)b->points[b->indices[i]][k] ||
                    a->float_points != b->float_points);
}

static void require_same_object(const shape *a, shape *b) {
    object_choice choice;
    const request light = {.foreground =
                               b->grid.kind == PIXELS_BILEVEL ? FOREGROUND_DARK : FOREGROUND_LIGHT};
    REQUIRE(memcmp(a->grid.size, b->grid.size, sizeof a->grid.size) == 0);
    find_object(&b->grid, &light, &choice);
    REQUIRE(count_cells(a) == count_cells(b));
    for (int k = 0; k < 9; k++)
        REQUIRE(a->frame.axes[k / 3][k % 3] == b->frame.axes[k / 3][k % 3]);
}

static void read_back(const shape *s, void (*writer)(FILE *, const shape *)) {
    bytes written;
    shape again = {.grid = {.labels = s->grid.labels}};
    FILE *const file = open_memstream(&written.data, &written.size);
    may_refuse = false;
    writer(file, s);
    fclose(file);
    largest_block += 100 * written.size;
    read_shape(written, "", &again);
    free(written.data);
    if (is_grid(s))
        require_same_object(s, &again);
    else if (writer != write_stl || s->mesh.index_count == 3 * s->mesh.cell_count)
        require_same_mesh(&s->mesh, &again.mesh);
    release_shape(&again);
    may_refuse = true;
}

/* The input's size chooses the flags. */
static void use_shape(run *r, void (*writer)(FILE *, const shape *)) {
    shape *const s = &r->shape;
    for (size_t i = 0; i < s->mesh.index_count; i++)
        REQUIRE(s->mesh.indices[i] < s->mesh.point_count);
    if (is_grid(s))
        find_object(&s->grid, &r->request, &r->choice);
    if (writer && cell_count(s) && !(s->grid.labels && writer == write_pbm))
        read_back(s, writer);
    if (s->mesh.dimension == 2)
        prepare_surface(r);
}

int fuzz_parser(const uint8_t *data, size_t size, void (*reader)(text, shape *),
                void (*writer)(FILE *, const shape *), size_t growth) {
    static run r;
    r = (run){.input_type = size % 3 ? FILE_OBJ : FILE_STL,
              .request = {.sheet = size % 2, .resolution = size % 2 ? 0 : 6},
              .shape = {.grid = {.labels = size % 5 == 0}, .frame = unit_frame(3)}};
    largest_block = 3 * MAX_GZIP_SURPLUS + growth * size;
    data_files = 0;
    may_refuse = true;
    if (setjmp(refusal) == 0) {
        input = copy_of(data, size);
        reader(input, &r.shape);
        use_shape(&r, writer);
        release_shape(&r.shape);
        REQUIRE(block_count == 1); /* the input */
    }
    while (block_count > 0)
        release(blocks[block_count - 1]);
    return 0;
}
