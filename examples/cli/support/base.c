/* Messages and memory. */
#define _DEFAULT_SOURCE /* NOLINT(bugprone-reserved-identifier,cert-dcl37-c,cert-dcl51-cpp): madvise */
#include "base.h"

#include <stdarg.h>
#include <stdio.h>
#include <stdlib.h>
#include <sys/mman.h>
#include <unistd.h>

static const char *blamed;
static bool silent;

const char *blame(const char *name) {
    const char *const before = blamed;
    blamed = name;
    return before;
}

/* Names and quoted words come from outside, so their control characters stay off the terminal. */
static void put_plainly(const char *string) {
    for (; *string; string++)
        fputc((unsigned char)*string < ' ' || *string == 127 ? '?' : *string, stderr);
}

static void say(const char *prefix, const char *format, va_list arguments) {
    char message[1024];
    vsnprintf(message, sizeof message, format, arguments);
    fputs("thin: ", stderr);
    if (blamed) {
        put_plainly(blamed);
        fputs(": ", stderr);
    }
    fputs(prefix, stderr);
    put_plainly(message);
    fputc('\n', stderr);
}

void fail(const char *format, ...) {
    va_list arguments;
    va_start(arguments, format);
    say("", format, arguments);
    va_end(arguments);
    exit(1);
}

void fail_usage(const char *format, ...) {
    va_list arguments;
    va_start(arguments, format);
    say("", format, arguments);
    va_end(arguments);
    fputs("See 'thin --help'.\n", stderr);
    exit(2);
}

void note(const char *format, ...) {
    va_list arguments;
    va_start(arguments, format);
    if (!silent)
        say("note: ", format, arguments);
    va_end(arguments);
}

void silence_notes(void) {
    silent = true;
}

/* Faults on small pages take a tenth of the time of a run on a scan. The advice covers whole pages,
   with the allocator's header, since a mapping that it split could no longer grow in place. */
static void ask_for_huge_pages(void *block, size_t size) {
#ifdef MADV_HUGEPAGE
    enum { HUGE_PAGE = 2 << 20 }; /* bytes, on most processors: a smaller block holds none */
    if (size >= HUGE_PAGE) {
        const size_t lead = (uintptr_t)block % (uintptr_t)sysconf(_SC_PAGESIZE);
        (void)madvise((char *)block - lead, lead + size, MADV_HUGEPAGE); /* a hint may fail */
    }
#else
    (void)block;
    (void)size;
#endif
}

static void *checked(void *block, size_t count, size_t size) {
    if (!block)
        fail("not enough memory for %.0f MB more; crop or downsample the input",
             (double)count * (double)size / 1e6);
    ask_for_huge_pages(block, count * size);
    return block;
}

void *allocate(size_t count, size_t size) {
    return checked(calloc(count ? count : 1, size), count, size);
}

void *resize(void *block, size_t count, size_t size) {
    const bool fits = count <= SIZE_MAX / size;
    return checked(fits ? realloc(block, count ? count * size : 1) : NULL, count, size);
}

void release(void *block) {
    free(block);
}
