/* A second file that uses the header. Under THIN_STATIC it has a whole library of its own. */
#ifdef THIN_STATIC
#define THIN_IMPLEMENTATION
#endif
#include "thin.h"

int other_user(void) {
    static thin_job *no_job;
    const int width = 100;
    return thin_step(no_job, 1) == THIN_ERROR_ARGUMENT && THIN_BITMAP_SCRATCH(width) > 0;
}
