/* glTF and GLB in: the faces of the whole scene, each where it stands. gltf.h has the plan.

   On a damaged file assimp may crash or never return. So it runs in a child process with a budget
   of processor time, and sends the mesh back through a pipe. */
#include "formats.h"

#ifdef HAVE_ASSIMP

#include "gltf.h"

#include <assimp/cfileio.h>
#include <assimp/cimport.h>
#include <assimp/postprocess.h>
#include <errno.h>
#include <signal.h>
#include <stdlib.h>
#include <string.h>
#include <sys/resource.h>
#include <sys/wait.h>
#include <unistd.h>

/* The child's budget: a sound file takes about a twentieth of it. */
enum { FIRST_SECONDS = 2, BYTES_A_SECOND = 1 << 20 };

static const char scene_name[] = "scene.gltf";

/* The files that assimp may open: the JSON as `scene_name`, and each source by its number. */
typedef struct file_system {
    struct aiFileIO calls;
    const gltf *document;
    text json;
    size_t loaded; /* bytes in all */
} file_system;

typedef struct open_file {
    struct aiFile calls;
    text content;
    size_t place;
    char *owned;
} open_file;

static void set_limit(int resource, rlim_t value) {
    struct rlimit limit;
    if (getrlimit(resource, &limit) == 0 && value <= limit.rlim_max) {
        limit.rlim_cur = value;
        setrlimit(resource, &limit);
    }
}

static void extend_budget(file_system *files, size_t size) {
    files->loaded += size;
    set_limit(RLIMIT_CPU, FIRST_SECONDS + files->loaded / BYTES_A_SECOND);
}

static size_t on_size(struct aiFile *handle) {
    return length_of(((open_file *)handle)->content);
}

static size_t on_tell(struct aiFile *handle) {
    return ((open_file *)handle)->place;
}

static size_t on_read(struct aiFile *handle, char *data, size_t size, size_t wanted) {
    open_file *const file = (open_file *)handle;
    const size_t left = size ? (on_size(handle) - file->place) / size : 0;
    const size_t count = wanted < left ? wanted : left;
    memcpy(data, file->content.at + file->place, count * size);
    file->place += count * size;
    return count;
}

static enum aiReturn on_seek(struct aiFile *handle, size_t offset, enum aiOrigin origin) {
    const size_t place = origin == aiOrigin_SET   ? offset
                         : origin == aiOrigin_CUR ? on_tell(handle) + offset
                                                  : on_size(handle) - offset;
    if (place > on_size(handle))
        return aiReturn_FAILURE;
    ((open_file *)handle)->place = place;
    return aiReturn_SUCCESS;
}

static struct aiFile *on_open(struct aiFileIO *handle, const char *path, const char *mode) {
    file_system *const files = (file_system *)handle;
    const char *const slash = strrchr(path, '/'), *const name = slash ? slash + 1 : path;
    const size_t number = is_digit(*name) ? strtoul(name, NULL, 10) : SIZE_MAX;
    (void)mode;
    if (number >= files->document->source_count && strcmp(name, scene_name) != 0)
        return NULL;
    const gltf_source source =
        number == SIZE_MAX ? (gltf_source){.part = files->json} : files->document->sources[number];
    open_file *const file = allocate(1, sizeof *file);
    file->calls = (struct aiFile){
        .ReadProc = on_read, .TellProc = on_tell, .FileSizeProc = on_size, .SeekProc = on_seek};
    file->content = source.part;
    if (source.path) {
        const bytes data = load_data_file(source.path);
        file->content = (text){data.data, data.data + data.size, NULL};
        file->owned = data.data;
        extend_budget(files, data.size);
    }
    return &file->calls;
}

static void on_close(struct aiFileIO *handle, struct aiFile *file) {
    (void)handle;
    release(((open_file *)file)->owned);
    release(file);
}

/* assimp drops a glTF's face whose vertex does not exist, and says so only in its log. */
static void on_log(const char *message, char *context) { /* NOLINT(*-non-const-parameter) */
    (void)context;
    if (strstr(message, "out-of-range indices"))
        fail("the file is damaged: a face refers to a vertex that is out of range");
}

static void *allocate_json(size_t size) {
    return resize(NULL, size, 1);
}

/* In the child, which leaves its memory to the system. */
static mesh import_scene(text file, const char *path) {
    file_system files = {.calls = {.OpenProc = on_open, .CloseProc = on_close}};
    set_limit(RLIMIT_CORE, 0);
    extend_budget(&files, length_of(file));
    json_set_alloc_funcs(allocate_json, release);
    const gltf document = check_gltf(file, path);
    const char *const json = json_dumps(document.json, JSON_COMPACT);
    if (!json)
        fail("the file is damaged: its JSON cannot be written out for assimp");
    files.document = &document;
    files.json = text_of(json);
    aiAttachLogStream(&(struct aiLogStream){.callback = on_log});
    /* Version 1 has no skins that assimp reads, and assimp places its meshes. */
    const struct aiScene *const scene = aiImportFileEx(
        scene_name, document.first_version ? aiProcess_PreTransformVertices : 0, &files.calls);
    if (!scene)
        fail("the file is damaged or cut short; assimp says: %s", aiGetErrorString());
    return place_meshes(&document, scene);
}

/* The number of points and the points; then each face, as its size and its corners; then a 0. */
static void send_mesh(FILE *pipe, const mesh *m) {
    fwrite(&m->point_count, sizeof m->point_count, 1, pipe);
    if (m->point_count)
        fwrite(m->points, sizeof *m->points, m->point_count, pipe);
    for (size_t cell = 0; cell < m->cell_count; cell++) {
        const size_t count = corner_count(m, cell);
        fwrite(&count, sizeof count, 1, pipe);
        fwrite(corners_of(m, cell), sizeof *m->indices, count, pipe);
    }
    fwrite(&(size_t){0}, sizeof(size_t), 1, pipe);
}

/* Returns whether all of it came. */
static bool receive_mesh(FILE *pipe, mesh *m) {
    size_t count = 0;
    double point[3];
    uint32_t corner;
    bool sound = fread(&count, sizeof count, 1, pipe);
    while (sound && m->point_count < count && (sound = fread(point, sizeof point, 1, pipe)))
        add_point(m, point);
    while (sound && (sound = fread(&count, sizeof count, 1, pipe)) && count) {
        while (count-- && (sound = fread(&corner, sizeof corner, 1, pipe)))
            add_corner(m, corner);
        end_cell(m, THIN_POLYGON, m->cell_count);
    }
    return sound;
}

/* Parts that meet in the scene differ by the rounding of their transforms. Back in floats, as they
   were stored, their vertices mostly coincide again. */
static void round_to_floats(mesh *m) {
    for (size_t i = 0; i < 3 * m->point_count; i++)
        m->points[i / 3][i % 3] = (float)m->points[i / 3][i % 3];
    m->float_points = true;
}

void read_gltf(text file, const char *path, shape *s) {
    int ends[2], status = 0;
    const pid_t child = pipe(ends) == 0 ? fork() : -1;
    if (child < 0)
        fail("cannot start a process for assimp: %s", strerror(errno));
    close(ends[child != 0]);
    FILE *const pipe = fdopen(ends[child == 0], child ? "rb" : "wb");
    if (!pipe)
        fail("cannot open a pipe to assimp: %s", strerror(errno));
    if (child == 0) {
        const mesh imported = import_scene(file, path);
        send_mesh(pipe, &imported);
        _exit(fclose(pipe) != 0);
    }
    const bool complete = receive_mesh(pipe, &s->mesh);
    fclose(pipe);
    waitpid(child, &status, 0);
    if (!complete && WIFEXITED(status) && WEXITSTATUS(status) == 1)
        _exit(1); /* the child has said why, and no output is open yet */
    if (!complete)
        fail("the file is damaged: assimp %s", WIFSIGNALED(status) && WTERMSIG(status) == SIGXCPU
                                                   ? "does not get to its end"
                                                   : "crashes on it");
    if (fits_floats(&s->mesh))
        round_to_floats(&s->mesh);
}

#else

void read_gltf(text file, const char *path, shape *s) {
    (void)file;
    (void)path;
    (void)s;
    lack_library("glTF", "assimp and Jansson", "libassimp-dev and libjansson-dev");
}

#endif
