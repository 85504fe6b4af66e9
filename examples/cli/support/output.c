#include "files.h"

#include <errno.h>
#include <signal.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

static output outputs[MAX_OUTPUTS];
static const char temporary_name[] = ".thin-XXXXXX";
static volatile sig_atomic_t output_count;
static const int fatal_signals[] = {SIGHUP, SIGINT, SIGQUIT, SIGTERM, SIGPIPE, SIGXCPU};

static void remove_temporaries(void) {
    for (int i = 0; i < output_count; i++)
        if (outputs[i].temporary[0])
            unlink(outputs[i].temporary);
}

static void on_signal(int number) {
    remove_temporaries();
    signal(number, SIG_DFL);
    raise(number);
}

static void arrange_cleanup(void) {
    struct sigaction action = {.sa_flags = 0}, before;
    action.sa_handler = on_signal;
    sigemptyset(&action.sa_mask);
    for (size_t i = 0; i < COUNT_OF(fatal_signals); i++)
        if (sigaction(fatal_signals[i], NULL, &before) == 0 && before.sa_handler != SIG_IGN)
            sigaction(fatal_signals[i], &action, NULL);
    signal(SIGXFSZ, SIG_IGN); /* the write fails instead */
    atexit(remove_temporaries);
}

/* `how` is SIG_BLOCK or SIG_UNBLOCK. */
static void hold_signals(int how) {
    sigset_t set;
    sigemptyset(&set);
    for (size_t i = 0; i < COUNT_OF(fatal_signals); i++)
        sigaddset(&set, fatal_signals[i]);
    sigprocmask(how, &set, NULL);
}

static ENDS void fail_to_write(const char *name) {
    blame(name);
    fail("cannot write: %s", strerror(errno));
}

bool put_beside(char result[FILENAME_MAX], const char *path, const char *name) {
    const char *const slash = name[0] == '/' ? NULL : strrchr(path, '/');
    const size_t folder = slash ? (size_t)(slash + 1 - path) : 0;
    errno = ENAMETOOLONG;
    if (folder + strlen(name) >= FILENAME_MAX)
        return false;
    memmove(result, path, folder);
    memcpy(result + folder, name, strlen(name) + 1);
    return true;
}

/* A symbolic link stays, and the file that it leads to is replaced or made. */
static bool follow_links(const char *path, char target[FILENAME_MAX]) {
    char link[FILENAME_MAX];
    bool fits = put_beside(target, "", path);
    for (int hops = 0; fits && hops < 40; hops++) {
        const ssize_t length = readlink(target, link, sizeof link - 1);
        if (length < 0)
            return true;
        link[length] = '\0';
        fits = put_beside(target, target, link);
    }
    errno = fits ? ELOOP : ENAMETOOLONG;
    return false;
}

static bool same_node(const struct stat *a, const struct stat *b) {
    return a->st_dev == b->st_dev && a->st_ino == b->st_ino;
}

bool is_standard_output(const char *path) {
    return is_standard_stream(path) || strcmp(path, "/dev/stdout") == 0 ||
           strcmp(path, "/dev/fd/1") == 0;
}

bool is_stream(const char *path) {
    struct stat status;
    return is_standard_output(path) || (stat(path, &status) == 0 && !S_ISREG(status.st_mode));
}

/* Where a file is or would be: its folder, and its name, which is kept in `target`. */
static const char *locate(const char *path, char target[FILENAME_MAX], struct stat *folder) {
    char dot[FILENAME_MAX];
    if (is_stream(path) || !follow_links(path, target) || !put_beside(dot, target, ".") ||
        stat(dot, folder) != 0)
        return NULL;
    return target + strlen(dot) - 1;
}

bool is_same_file(const char *path, const char *other) {
    char targets[2][FILENAME_MAX];
    struct stat folders[2];
    const char *const a = locate(path, targets[0], &folders[0]);
    const char *const b = locate(other, targets[1], &folders[1]);
    return a && b && same_node(&folders[0], &folders[1]) && strcmp(a, b) == 0;
}

/* A new file gets the usual mode. One that replaces another gets its mode and, if allowed, owner.
   Some file systems have neither, so a refusal is no failure. */
static void inherit_permissions(int descriptor, const struct stat *old) {
    const mode_t mask = umask(0);
    umask(mask);
    mode_t mode = old ? old->st_mode & 0777 : 0666 & ~mask;
    if (old && fchown(descriptor, old->st_uid, old->st_gid) != 0 &&
        fchown(descriptor, (uid_t)-1, old->st_gid) != 0)
        mode &= ~(mode_t)S_IRWXG | (mode & S_IRWXO) << 3; /* another group gains nothing */
    fchmod(descriptor, mode);
}

static FILE *open_temporary(output *out) {
    struct stat old;
    char name[FILENAME_MAX];
    if (!follow_links(out->name, out->target) || !put_beside(name, out->target, temporary_name))
        return NULL;
    const bool exists = stat(out->target, &old) == 0;
    if (exists ? access(out->target, W_OK) != 0 : errno != ENOENT)
        return NULL;
    hold_signals(SIG_BLOCK);
    const int descriptor = mkstemp(name);
    if (descriptor < 0)
        return NULL;
    memcpy(out->temporary, name, strlen(name) + 1);
    hold_signals(SIG_UNBLOCK);
    inherit_permissions(descriptor, exists ? &old : NULL);
    return fdopen(descriptor, "wb");
}

output *open_output(const char *path) {
    if (output_count == 0)
        arrange_cleanup();
    output *const out = &outputs[output_count++];
    out->name = is_standard_output(path) ? "standard output" : path;
    out->file = is_standard_output(path) ? stdout
                : is_stream(path)        ? fopen(path, "wb")
                                         : open_temporary(out);
    if (!out->file)
        fail_to_write(out->name);
    return out;
}

/* What replaces a file must reach the disk before the rename does. */
void close_output(output *out) {
    const bool replaces = out->temporary[0] && access(out->target, F_OK) == 0;
    if (fflush(out->file) != 0 || ferror(out->file) ||
        (replaces && fsync(fileno(out->file)) != 0 && errno != EINVAL) ||
        (out->file != stdout && fclose(out->file) != 0))
        fail_to_write(out->name);
}

/* Moves the file that is to be replaced, if there is one, to a new name beside it. */
static bool set_aside(const char *target, char aside[FILENAME_MAX]) {
    struct stat status;
    if (lstat(target, &status) != 0 && errno == ENOENT)
        return true;
    const int descriptor = put_beside(aside, target, temporary_name) ? mkstemp(aside) : -1;
    if (descriptor >= 0 && close(descriptor) == 0 && rename(target, aside) == 0)
        return true;
    const int cause = errno;
    if (descriptor >= 0)
        unlink(aside);
    aside[0] = '\0';
    errno = cause;
    return false;
}

/* Undoes the outputs up to the one that has failed. */
static ENDS void restore_and_fail(char asides[][FILENAME_MAX], int failed) {
    const int cause = errno;
    for (int i = 0; i <= failed; i++)
        if (asides[i][0])
            rename(asides[i], outputs[i].target);
        else if (i < failed && outputs[i].temporary[0])
            unlink(outputs[i].target);
    errno = cause;
    fail_to_write(outputs[failed].name);
}

/* Even a rename can fail, as on another user's file in /tmp. So an old file is kept aside for as
   long as any rename is still to come. Signals stay held, since the run is as good as done. */
void replace_outputs(void) {
    char asides[MAX_OUTPUTS][FILENAME_MAX] = {""};
    int last = output_count - 1;
    while (last >= 0 && !outputs[last].temporary[0])
        last--;
    hold_signals(SIG_BLOCK);
    for (int i = 0; i <= last; i++) {
        const output *const out = &outputs[i];
        if (out->temporary[0] && ((i < last && !set_aside(out->target, asides[i])) ||
                                  rename(out->temporary, out->target) != 0))
            restore_and_fail(asides, i);
    }
    for (int i = 0; i <= last; i++) {
        if (asides[i][0])
            unlink(asides[i]);
        outputs[i].temporary[0] = '\0';
    }
}
