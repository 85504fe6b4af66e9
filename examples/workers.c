/* Thins a volume on OpenMP's threads. Build it with -fopenmp; without, the tasks take turns. A job
   system's "parallel for" fits the same hook. */
#define THIN_IMPLEMENTATION
#include "thin.h"

#include <stdio.h>

enum { SIDE = 128, THREADS = 4 };

static unsigned char volume[SIDE][SIDE][SIDE];

static void run(void *context, void (*task)(void *work, size_t i), void *work, size_t count) {
    *(size_t *)context += count;
#ifdef _OPENMP
#pragma omp parallel for schedule(dynamic) num_threads(THREADS)
#endif
    for (size_t i = 0; i < count; i++)
        task(work, i);
}

int main(void) {
    size_t tasks = 0, before = 0, after = 0;
    for (size_t z = 0; z < SIDE; z++) /* a scaffold of bars, 5 voxels thick and 16 apart */
        for (size_t y = 0; y < SIDE; y++)
            for (size_t x = 0; x < SIDE; x++)
                before += volume[z][y][x] = (x % 16 < 5) + (y % 16 < 5) + (z % 16 < 5) >= 2;

    const thin_options options = {.workers = {run, &tasks, THREADS}};
    const thin_status status = thin_voxels(&volume[0][0][0], SIDE, SIDE, SIDE, &options);
    if (status != THIN_OK) {
        fprintf(stderr, "workers: %s\n", thin_status_string(status));
        return 1;
    }
    for (size_t i = 0; i < sizeof volume; i++)
        after += ((const unsigned char *)volume)[i];
    printf("%zu tasks left %zu of %zu voxels\n", tasks, after, before);
    return 0;
}
