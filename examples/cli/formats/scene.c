/* PLY, OFF, glTF and GLB in, through assimp: the faces of the whole scene, each where it stands.

   On a damaged file assimp may crash or never return. So it runs in a child process with a budget
   of processor time, and sends the mesh back through a pipe. */
#include "formats.h"

#ifdef HAVE_ASSIMP

#include <assimp/cfileio.h>
#include <assimp/cimport.h>
#include <assimp/postprocess.h>
#include <assimp/scene.h>
#include <errno.h>
#include <signal.h>
#include <stdlib.h>
#include <string.h>
#include <sys/resource.h>
#include <sys/wait.h>
#include <unistd.h>

/* The child's budget: a sound file takes about a twentieth of it. */
enum { FIRST_SECONDS = 2, BYTES_A_SECOND = 1 << 20 };

/* The files that assimp may open: the input under a name that chooses the importer, and the regular
   files that a glTF refers to. */
typedef struct file_system {
    struct aiFileIO calls;
    char name[FILENAME_MAX];
    text input;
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

/* A glTF names its files by URI, where a space is "%20", and assimp hands that on as it is. The
   folder, which the file shares with the input, is no part of the URI. */
static void decode_uri(const char *input, const char *path, char decoded[FILENAME_MAX]) {
    const char *const slash = strrchr(input, '/');
    const size_t folder = slash ? (size_t)(slash - input) : 0;
    size_t length = 0;
    for (size_t i = 0; path[i] && length + 1 < FILENAME_MAX; i++) {
        const bool escaped =
            i >= folder && path[i] == '%' && strspn(path + i + 1, "0123456789ABCDEFabcdef") >= 2;
        decoded[length++] =
            (char)(escaped ? strtol((char[]){path[i + 1], path[i + 2], '\0'}, NULL, 16) : path[i]);
        i += escaped ? 2 : 0;
    }
    decoded[length] = '\0';
}

static struct aiFile *on_open(struct aiFileIO *handle, const char *path, const char *mode) {
    file_system *const files = (file_system *)handle;
    open_file *const file = allocate(1, sizeof *file);
    (void)mode;
    file->calls = (struct aiFile){
        .ReadProc = on_read, .TellProc = on_tell, .FileSizeProc = on_size, .SeekProc = on_seek};
    file->content = files->input;
    if (strcmp(path, files->name) != 0) {
        char decoded[FILENAME_MAX];
        decode_uri(files->name, path, decoded);
        path = access(path, R_OK) == 0 ? path : decoded;
        if (access(path, R_OK) != 0)
            fail("cannot open its data file %s: %s", path, strerror(errno));
        const bytes data = load_data_file(path);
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

static void add_faces(mesh *m, const struct aiMesh *part, size_t *others) {
    const size_t first = m->point_count;
    for (size_t i = 0; i < part->mNumVertices; i++)
        add_point(m, (double[3]){part->mVertices[i].x, part->mVertices[i].y, part->mVertices[i].z});
    for (size_t i = 0; part->mFaces && i < part->mNumFaces; i++) {
        const struct aiFace *const face = &part->mFaces[i];
        *others += face->mNumIndices < 3;
        if (face->mNumIndices < 3)
            continue;
        for (size_t k = 0; k < face->mNumIndices; k++) {
            if (face->mIndices[k] >= part->mNumVertices)
                fail("face %zu refers to vertex %u, which is out of range: there are %u", i + 1,
                     face->mIndices[k], part->mNumVertices);
            add_corner(m, first + face->mIndices[k]);
        }
        end_cell(m, THIN_POLYGON, m->cell_count);
    }
}

/* In the child, which leaves its memory to the system. */
static mesh import_scene(text content, const char *extension, const char *path, bool has_nodes) {
    file_system files = {.calls = {.OpenProc = on_open, .CloseProc = on_close}, .input = content};
    snprintf(files.name, sizeof files.name, "%s.%s", path, extension);
    set_limit(RLIMIT_CORE, 0);
    extend_budget(&files, length_of(content));
    aiAttachLogStream(&(struct aiLogStream){.callback = on_log});
    const struct aiScene *const scene = aiImportFileEx(
        files.name,
        has_nodes ? aiProcess_ValidateDataStructure | aiProcess_PreTransformVertices : 0,
        &files.calls);
    if (!scene)
        fail("the file is damaged or cut short; assimp says: %s", aiGetErrorString());
    mesh m = {0};
    size_t others = 0;
    for (size_t i = 0; i < scene->mNumMeshes; i++)
        add_faces(&m, scene->mMeshes[i], &others);
    if (others && m.cell_count)
        note("only the %zu faces are thinned; %zu lines or points beside them are ignored",
             m.cell_count, others);
    return m;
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

static void import_in_child(text content, const char *extension, const char *path, mesh *m) {
    int ends[2], status = 0;
    const pid_t child = pipe(ends) == 0 ? fork() : -1;
    if (child < 0)
        fail("cannot start a process for assimp: %s", strerror(errno));
    close(ends[child != 0]);
    FILE *const pipe = fdopen(ends[child == 0], child ? "rb" : "wb");
    if (!pipe)
        fail("cannot open a pipe to assimp: %s", strerror(errno));
    if (child == 0) {
        const mesh imported = import_scene(content, extension, path, *extension == 'g');
        send_mesh(pipe, &imported);
        _exit(fclose(pipe) != 0);
    }
    const bool complete = receive_mesh(pipe, m);
    fclose(pipe);
    waitpid(child, &status, 0);
    if (!complete && WIFEXITED(status) && WEXITSTATUS(status) == 1)
        _exit(1); /* the child has said why, and no output is open yet */
    if (!complete)
        fail("the file is damaged: assimp %s", WIFSIGNALED(status) && WTERMSIG(status) == SIGXCPU
                                                   ? "does not get to its end"
                                                   : "crashes on it");
    m->float_points = true;
}

#else

static void import_in_child(text content, const char *extension, const char *path, mesh *m) {
    (void)content;
    (void)extension;
    (void)path;
    (void)m;
    lack_library("PLY, OFF or glTF", "assimp", "libassimp-dev");
}

#endif

void read_scene(text file, file_type type, const char *path, shape *s) {
    if (type == FILE_GLTF) {
        import_in_child(file, starts_with(file, "glTF") ? "glb" : "gltf", path, &s->mesh);
        return;
    }
    const bytes copy = type == FILE_PLY ? check_ply(file) : check_off(file);
    import_in_child((text){copy.data, copy.data + copy.size, NULL},
                    type == FILE_PLY ? "ply" : "off", path, &s->mesh);
    release(copy.data);
}
