/* Two threads thin and trace different inputs at once, for ThreadSanitizer to watch. They make the
   program's first calls, so any set-up that the library did lazily would race. */
#include <pthread.h>
#include <string.h>

#include "../support/check.h"
#include "examples/thread_pool.h"

enum { SIDE = 16, CELLS = SIDE * SIDE * SIDE, STRIP = 500 };

typedef struct worker {
    uint64_t seed;
    unsigned char image[CELLS], volume[CELLS], bitmap[CELLS], mesh[STRIP], ring[STRIP];
    int failed;
} worker;

static void fill(uint64_t *seed, unsigned char *cells, size_t count) {
    for (size_t i = 0; i < count; i++)
        cells[i] = random_below(seed, 10) < 8;
}

static int thin_and_trace(worker *self, unsigned char *cells, size_t side, size_t depth) {
    const thin_grid_desc grid = {.cells = cells, .width = side, .height = side, .depth = depth};
    unsigned char object[CELLS];
    thin_graph graph = {0};
    const thin_trace_desc trace = {.object = object, .prune = 1, .graph = &graph};
    fill(&self->seed, cells, CELLS);
    memcpy(object, cells, CELLS);
    const int failed = thin_grid(&grid, NULL) || thin_grid_trace(&grid, &trace, NULL);
    thin_graph_free(&graph);
    return failed;
}

static int thin_strip(worker *self) {
    uint32_t indices[4 * STRIP];
    const thin_mesh_desc mesh = {.cell = THIN_TETRAHEDRON,
                                 .cell_count = STRIP,
                                 .vertex_count = STRIP + 3,
                                 .indices = indices,
                                 .keep = self->mesh};
    for (uint32_t i = 0; i < 4 * STRIP; i++)
        indices[i] = i / 4 + i % 4;
    fill(&self->seed, self->mesh, STRIP);
    return thin_mesh(&mesh, NULL) != THIN_OK;
}

static size_t ring_neighbors(void *context, size_t cell, thin_neighbor *list) {
    (void)context;
    list[0] = (thin_neighbor){(cell + STRIP - 1) % STRIP, 0x25};
    list[1] = (thin_neighbor){(cell + 1) % STRIP, 0x4a};
    return 2;
}

static int thin_ring(worker *self) {
    const thin_complex_desc ring = {.cell = THIN_PIXEL,
                                    .cell_count = STRIP,
                                    .keep = self->ring,
                                    .neighbors = ring_neighbors,
                                    .max_neighbors = 2};
    const thin_options options = {.skeleton = THIN_KERNEL};
    fill(&self->seed, self->ring, STRIP);
    return thin_complex(&ring, &options) != THIN_OK;
}

static void *work(void *context) {
    worker *const self = context;
    unsigned char scratch[THIN_BITMAP_SCRATCH(512)];
    fill(&self->seed, self->bitmap, CELLS);
    self->failed = thin_and_trace(self, self->image, 64, 0) ||
                   thin_and_trace(self, self->volume, SIDE, SIDE) || thin_strip(self) ||
                   thin_ring(self) || thin_bitmap(self->bitmap, 512, 64, 64, scratch);
    return NULL;
}

static void two_threads_give_the_results_of_one(void) {
    static worker together[2] = {{.seed = 1}, {.seed = 2}}, alone[2] = {{.seed = 1}, {.seed = 2}};
    pthread_t thread;
    if (!CHECK(pthread_create(&thread, NULL, work, together) == 0))
        return;
    work(together + 1);
    CHECK(pthread_join(thread, NULL) == 0);
    for (size_t i = 0; i < 2; i++) {
        work(alone + i);
        CHECK(!together[i].failed);
        CHECK(memcmp(together + i, alone + i, offsetof(worker, failed)) == 0);
    }
}

static void count_task(void *work, size_t i) {
    ((size_t *)work)[i]++;
}

/* Runs of any length follow each other closely, and each task's work is seen when its run ends. */
static void the_pool_runs_each_task_once(void) {
    thread_pool pool;
    const thin_workers workers = thread_pool_open(&pool, 4);
    for (size_t run = 0; run < 200; run++) {
        size_t done[16] = {0};
        const size_t count = 15 - run % 16;
        workers.run(workers.context, count_task, done, count);
        for (size_t i = 0; i < 16; i++)
            CHECK(done[i] == (i < count));
    }
    CHECK(pool.made == 3);
    thread_pool_close(&pool);
}

int main(void) {
    RUN(the_pool_runs_each_task_once);
    RUN(two_threads_give_the_results_of_one);
    return check_status();
}
