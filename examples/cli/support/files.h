/* Reading whole files, and writing files so that a failure harms none. "-" is a standard stream. */
#ifndef FILES_H
#define FILES_H

#include "../formats/formats.h"

static inline bool is_standard_stream(const char *path) {
    return path[0] == '-' && path[1] == '\0';
}

/* The path of `name` in the folder of `path`, if it fits. The result may overwrite `path`. */
bool put_beside(char result[FILENAME_MAX], const char *path, const char *name);

/* Reads any type of file. Messages name it from then on. */
file_type load_shape(const char *path, shape *s);

/* The real path and the size of the file that `input` calls `name`. NULL unless it is a regular
   file in the folder of `input` or below it, with all links followed, so that whoever sent `input`
   cannot have another file read. Fails if `input` is a stream, which has no folder. */
char *find_in_folder_of(const char *input, const char *name, size_t *size);

typedef struct output {
    const char *name; /* for messages */
    FILE *file;
    char target[FILENAME_MAX];    /* the file to replace, past any symbolic links */
    char temporary[FILENAME_MAX]; /* empty if `file` is a device, a pipe or standard output */
} output;

bool is_standard_output(const char *path);
/* Standard output, a device or a pipe: its name says nothing of a file type. */
bool is_stream(const char *path);
/* Whether writing to `path` would replace the regular file `other`, which need not exist yet. */
bool is_same_file(const char *path, const char *other);

enum { MAX_OUTPUTS = 4 }; /* the skeleton, its graph, its strokes and its preview */

/* Until replace_outputs, an exit or a signal removes their temporary files. */
output *open_output(const char *path);
void close_output(output *out);
/* Replaces all of the files, or fails and replaces none. */
void replace_outputs(void);

#endif
