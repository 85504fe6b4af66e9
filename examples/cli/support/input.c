#include "files.h"

#include <errno.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>

enum { HEAD_SIZE = 1 << 16 };

/* Reads on until the file holds `size` bytes. Returns false at its end. */
static bool read_up_to(FILE *file, bytes *content, size_t size) {
    content->data = resize(content->data, size, 1);
    content->size += fread(content->data + content->size, 1, size - content->size, file);
    if (ferror(file) && errno == EISDIR)
        fail("cannot read a folder; convert a DICOM series with 'dcm2niix -z y FOLDER', or join "
             "TIFF slices with 'tiffcp FOLDER/*.tif out.tif'");
    if (ferror(file))
        fail("cannot read: %s", strerror(errno));
    return content->size == size;
}

static size_t size_of(FILE *file) {
    struct stat status;
    if (fstat(fileno(file), &status) != 0 || !S_ISREG(status.st_mode))
        return 0;
    if ((uintmax_t)status.st_size > SIZE_MAX / 2)
        fail("too large for this machine's memory");
    return (size_t)status.st_size;
}

static void read_rest(FILE *file, bytes *content) {
    size_t room = size_of(file) + 1;
    do
        room = room > content->size ? room : 2 * content->size;
    while (read_up_to(file, content, room));
}

static FILE *open_input(const char *path) {
    FILE *const file = fopen(path, "rb");
    if (!file)
        fail("cannot open: %s", strerror(errno));
    return file;
}

bytes load_data_file(const char *path) {
    struct stat status;
    if (stat(path, &status) == 0 && !S_ISREG(status.st_mode))
        fail("not a regular file");
    bytes content = {NULL, 0};
    FILE *const file = open_input(path);
    read_rest(file, &content);
    fclose(file);
    return content;
}

/* Of `name` in the folder of `path`; NULL if there is no such file. */
static char *real_path_beside(const char *path, const char *name) {
    char joined[FILENAME_MAX];
    return put_beside(joined, path, name) ? realpath(joined, NULL) : NULL;
}

char *find_in_folder_of(const char *input, const char *name, size_t *size) {
    struct stat status;
    if (is_stream(input) || starts_with(text_of(input), "/dev/stdin"))
        fail("its data file %s must lie in its folder, and a stream has none; give the file's name",
             name);
    char *const folder = real_path_beside(input, "."), *const found = real_path_beside(input, name);
    const size_t length = folder && strcmp(folder, "/") != 0 ? strlen(folder) : 0;
    const bool inside = folder && found && strncmp(found, folder, length) == 0 &&
                        found[length] == '/' && stat(found, &status) == 0 &&
                        S_ISREG(status.st_mode);
    release(folder);
    if (!inside) {
        release(found);
        return NULL;
    }
    *size = (size_t)status.st_size;
    return found;
}

/* A large file or an endless stream of the wrong type is refused by its first bytes. */
file_type load_shape(const char *path, shape *s) {
    blame(is_standard_stream(path) ? "standard input" : path);
    FILE *const file = is_standard_stream(path) ? stdin : open_input(path);
    bytes content = {NULL, 0};
    if (read_up_to(file, &content, HEAD_SIZE)) {
        check_head(content, size_of(file));
        read_rest(file, &content);
    }
    if (file != stdin)
        fclose(file);
    const file_type type = read_shape(content, path, s);
    release(content.data);
    return type;
}
