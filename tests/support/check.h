/* The harness of every C test program: cases, checks and seeded random numbers. */
#ifndef CHECK_H
#define CHECK_H

#include <stdint.h>
#include <stdio.h>

static int check_failures, check_cases_passed, check_cases_failed;

/* Evaluates to the condition, so that a loop can stop at its first failure. */
#define CHECK(condition) check_that((condition) != 0, #condition, __FILE__, __LINE__)
#define RUN(test) check_run(test, #test)

static inline int check_that(int holds, const char *text, const char *file, int line) {
    if (!holds && check_failures++ < 5)
        printf("%s:%d: failed: %s\n", file, line, text);
    return holds;
}

static inline void check_run(void (*test)(void), const char *name) {
    check_failures = 0;
    test();
    printf("%s %s\n", check_failures ? "FAIL" : "ok", name);
    fflush(stdout);
    check_cases_failed += check_failures != 0;
    check_cases_passed += check_failures == 0;
}

/* The exit status of main. */
static inline int check_status(void) {
    return check_cases_failed != 0 || check_cases_passed == 0;
}

/* A number below `limit`, from the high bits of a 64-bit linear congruential generator. */
static inline uint32_t random_below(uint64_t *seed, uint32_t limit) {
    *seed = *seed * UINT64_C(6364136223846793005) + UINT64_C(1442695040888963407);
    return (uint32_t)(((*seed >> 32) * limit) >> 32);
}

#endif
