/* Judges a glTF's JSON, and readies it for assimp. */
#include "formats.h"

#ifdef HAVE_ASSIMP

#include "../support/files.h"
#include "gltf.h"

#include <stdlib.h>
#include <string.h>

static const char draco[] = "KHR_draco_mesh_compression";
enum { FLOAT_COMPONENTS = 5126 }; /* the "componentType" of an accessor of floats */

/* A vertex of a surface has six indices. This allows Draco to pack one into a fifth of a bit. */
#define MAX_DRACO_ITEMS_A_BYTE 240.0

static text string_of(const json_t *value) {
    return text_of(json_is_string(value) ? json_string_value(value) : "");
}

/* A new array of the items of a list, which in version 1 is an object. Like all that is made here,
   it lasts until the importing process ends. */
static json_t *items_of(json_t *list) {
    json_t *const items = json_array();
    json_array_extend(items, list);
    for (void *at = json_object_iter(list); at; at = json_object_iter_next(list, at))
        json_array_append(items, json_object_iter_value(at));
    return items;
}

static void remove_keys(json_t *object, const char *const keys[]) {
    for (; *keys; keys++)
        json_object_del(object, *keys);
}

/* == The container ============================================================================= */

/* A GLB is its JSON and then its binary data, which version 2 puts into a chunk of its own. */
static text split_glb(text file, text *binary) {
    enum { VERSION_AT = 4, JSON_SIZE_AT = 12, JSON_AT = 20, CHUNK_HEADER_SIZE = 8 };
    const size_t json_size = integer_at(file, JSON_SIZE_AT, 4, false);
    require_bytes(file, JSON_AT + (double)json_size);
    const text json = {file.at + JSON_AT, file.at + JSON_AT + json_size, NULL};
    const size_t padding = (4 - json_size % 4) % 4;
    const bool chunked = integer_at(file, VERSION_AT, 4, false) != 1;
    *binary = (text){json.end, file.end, NULL};
    binary->at = first_bytes(*binary, padding + (chunked ? CHUNK_HEADER_SIZE : 0)).end;
    return json;
}

static json_t *parse_json(text source) {
    json_error_t error;
    json_t *const json =
        json_loadb(source.at, length_of(source), JSON_DISABLE_EOF_CHECK | JSON_ALLOW_NUL, &error);
    if (!json_is_object(json))
        fail("the file is damaged or cut short: line %d of its JSON: %s", error.line, error.text);
    return json;
}

/* == Extensions ================================================================================ */

static bool concerns_only_looks(text extension) {
    static const char *const starts[] = {"KHR_materials_", "KHR_texture_",   "EXT_texture_",
                                         "MSFT_texture_",  "KHR_lights_",    "EXT_lights_",
                                         "KHR_technique",  "KHR_animation_", "KHR_xmp"};
    for (size_t i = 0; i < COUNT_OF(starts); i++)
        if (starts_with(extension, starts[i]))
            return true;
    return false;
}

/* An extension that is not required has a fallback in the file, so it may be ignored. */
static void check_extensions(json_t *json) {
    const json_t *const required = json_object_get(json, "extensionsRequired");
    for (size_t i = 0; i < json_array_size(required); i++) {
        const text name = string_of(json_array_get(required, i));
        if (!is_word(name, draco) && !concerns_only_looks(name))
            fail("it requires the extension %s, which thin does not read; export it without",
                 quote(name));
    }
    json_t *const used = json_object_get(json, "extensionsUsed");
    for (size_t i = json_array_size(used); i-- > 0;) {
        const text name = string_of(json_array_get(used, i));
        if (is_word(name, "EXT_mesh_gpu_instancing"))
            note("its extension %s is ignored, so each such mesh stands only once", quote(name));
        if (!is_word(name, draco))
            json_array_remove(used, i);
    }
}

/* == Buffers =================================================================================== */

/* In a URI a space is "%20". The result is never longer, and is to be released. */
static char *decode_uri(const char *uri) {
    char *const decoded = allocate(strlen(uri) + 1, 1);
    for (char *next = decoded; *uri; uri++) {
        const bool escaped = *uri == '%' && strspn(uri + 1, "0123456789ABCDEFabcdef") >= 2;
        *next++ = (char)(escaped ? strtol((char[]){uri[1], uri[2], '\0'}, NULL, 16) : *uri);
        uri += escaped ? 2 : 0;
    }
    return decoded;
}

/* Some programs do not encode the name, so it is tried as it stands first. */
static gltf_source find_source(const char *uri, const char *input, size_t *size) {
    char *const decoded = decode_uri(uri);
    char *path = find_in_folder_of(input, uri, size);
    if (!path)
        path = find_in_folder_of(input, decoded, size);
    if (!path)
        fail("its data file %s is missing, or lies outside its folder; put it beside the scene",
             decoded);
    release(decoded);
    return (gltf_source){.path = path};
}

/* Returns the URI by which assimp finds it. */
static json_t *add_source(gltf *document, gltf_source source) {
    document->sources = grow(document->sources, document->source_count, sizeof source);
    document->sources[document->source_count] = source;
    return json_sprintf("%zu", document->source_count++);
}

/* Returns the most bytes that one buffer can really have. */
static size_t link_buffers(gltf *document, text file, text binary, const char *path) {
    json_t *const list = json_object_get(document->json, "buffers");
    if (document->first_version && binary.at) /* whose buffer has this name, listed or not */
        json_object_set_new(list, "binary_glTF",
                            json_pack("{sI}", "byteLength", (json_int_t)length_of(binary)));
    const json_t *const buffers = items_of(list);
    size_t most = length_of(file);
    for (size_t i = 0; i < json_array_size(buffers); i++) {
        json_t *const buffer = json_array_get(buffers, i);
        const char *const uri = json_string_value(json_object_get(buffer, "uri"));
        const bool embedded = document->first_version
                                  ? buffer == json_object_get(list, "binary_glTF")
                                  : i == 0 && !uri;
        const bool in_binary = embedded && binary.at;
        if (!uri && !in_binary)
            continue; /* it has no data, and assimp refuses it if it is used */
        size_t size = length_of(in_binary ? binary : file);
        if (in_binary || !starts_with(text_of(uri), "data:")) {
            const gltf_source source =
                in_binary ? (gltf_source){.part = binary} : find_source(uri, path, &size);
            json_object_set_new(buffer, "uri", add_source(document, source));
        }
        const double claimed = json_number_value(json_object_get(buffer, "byteLength"));
        if (claimed > (double)size)
            fail("the file is damaged or cut short: buffer %zu lacks some of its %.0f bytes", i,
                 claimed);
        most = size > most ? size : most;
    }
    return most;
}

/* == Meshes ==================================================================================== */

/* An accessor that is sparse, or has no data, may claim any count, and assimp would allocate it. */
static void check_count(const gltf *document, const json_t *reference, size_t most_bytes,
                        bool packed) {
    const json_t *const accessor = gltf_item(document, "accessors", reference);
    const bool from_draco = packed && !json_object_get(accessor, "sparse");
    const double most = (double)most_bytes * (from_draco ? MAX_DRACO_ITEMS_A_BYTE : 1);
    const double count = json_number_value(json_object_get(accessor, "count"));
    if (!(count >= 0 && count <= most))
        fail("the file is damaged: an accessor claims %.0f items, and there is no data for so many",
             count);
}

static void keep_shaping_attributes(json_t *attributes) {
    for (void *at = json_object_iter(attributes); at;) {
        const char *const name = json_object_iter_key(at);
        at = json_object_iter_next(attributes, at);
        if (!is_word(text_of(name), "POSITION|JOINTS_0|WEIGHTS_0"))
            json_object_del(attributes, name);
    }
}

/* assimp takes a skin's weights for floats, and only the first four of each vertex. */
static bool has_readable_weights(const gltf *document, const json_t *attributes) {
    const json_t *const weights =
        gltf_item(document, "accessors", json_object_get(attributes, "WEIGHTS_0"));
    return !json_object_get(attributes, "WEIGHTS_1") &&
           (!weights ||
            json_integer_value(json_object_get(weights, "componentType")) == FLOAT_COMPONENTS);
}

/* Returns whether its weights were dropped. */
static bool ready_primitive(const gltf *document, json_t *primitive, size_t most_bytes) {
    json_t *const attributes = json_object_get(primitive, "attributes");
    const json_t *const packed = json_object_get(json_object_get(primitive, "extensions"), draco);
    json_t *const packed_attributes = json_object_get(packed, "attributes");
    const bool unreadable = !has_readable_weights(document, attributes);
    remove_keys(primitive, (const char *[]){"material", "targets", NULL});
    for (size_t i = 0; i < 2; i++) {
        json_t *const list = i ? packed_attributes : attributes;
        keep_shaping_attributes(list);
        if (unreadable)
            remove_keys(list, (const char *[]){"JOINTS_0", "WEIGHTS_0", NULL});
    }
    check_count(document, json_object_get(primitive, "indices"), most_bytes, packed);
    for (void *at = json_object_iter(attributes); at; at = json_object_iter_next(attributes, at))
        check_count(document, json_object_iter_value(at), most_bytes, packed);
    return unreadable;
}

static void ready_meshes(const gltf *document, size_t most_bytes) {
    const json_t *const meshes = items_of(json_object_get(document->json, "meshes"));
    bool unposed = false;
    for (size_t i = 0; i < json_array_size(meshes); i++) {
        const json_t *const primitives = json_object_get(json_array_get(meshes, i), "primitives");
        json_object_del(json_array_get(meshes, i), "weights");
        for (size_t k = 0; k < json_array_size(primitives); k++)
            unposed |= ready_primitive(document, json_array_get(primitives, k), most_bytes);
    }
    if (unposed)
        note("a skin has weights that are integers, or over four for a vertex, which assimp does "
             "not read; its mesh is taken in the pose in which it is stored");
}

/* == Nodes and skins, in version 2 ============================================================= */

static json_t *append_item(const gltf *document, const char *list, json_t *item) {
    json_t *const items = json_object_get(document->json, list);
    json_array_append_new(items, item);
    return json_integer((json_int_t)json_array_size(items) - 1);
}

/* Returns the number of a new accessor of so many identity matrices. */
static json_t *add_identities(gltf *document, size_t count) {
    enum { ITEMS = 16, DIAGONAL_STEP = 5, MATRIX_SIZE = ITEMS * sizeof(float) };
    float *const items = allocate(count, MATRIX_SIZE);
    for (size_t i = 0; i < count * ITEMS; i++)
        items[i] = i % ITEMS % DIAGONAL_STEP ? 0.0f : 1.0f;
    reorder_bytes(items, TYPE_FLOAT, count * ITEMS, false);
    const json_int_t size = (json_int_t)count * MATRIX_SIZE;
    const text data = {(const char *)items, (const char *)items + size, NULL};
    json_t *const uri = add_source(document, (gltf_source){.part = data});
    json_t *const buffer =
        append_item(document, "buffers", json_pack("{so sI}", "uri", uri, "byteLength", size));
    json_t *const view = append_item(document, "bufferViews",
                                     json_pack("{so sI}", "buffer", buffer, "byteLength", size));
    return append_item(document, "accessors",
                       json_pack("{so si ss sI}", "bufferView", view, "componentType",
                                 FLOAT_COMPONENTS, "type", "MAT4", "count", (json_int_t)count));
}

/* Inverse bind matrices are identities by default, but assimp crashes unless they are given. */
static void ready_skins(gltf *document, size_t most_bytes) {
    const json_t *const skins = json_object_get(document->json, "skins");
    for (size_t i = 0; i < json_array_size(skins); i++) {
        json_t *const skin = json_array_get(skins, i);
        const json_t *const matrices = json_object_get(skin, "inverseBindMatrices");
        const size_t joints = json_array_size(json_object_get(skin, "joints"));
        check_count(document, matrices, most_bytes, false);
        if (!matrices)
            json_object_set_new(skin, "inverseBindMatrices", add_identities(document, joints));
    }
}

static void ready_nodes(gltf *document) {
    const json_t *const nodes = json_object_get(document->json, "nodes");
    const size_t count = json_array_size(nodes);
    document->parents = make_singletons(count);
    for (size_t i = 0; i < count; i++) {
        json_t *const node = json_array_get(nodes, i);
        const json_t *const children = json_object_get(node, "children");
        for (size_t k = 0; k < json_array_size(children); k++) {
            const size_t child = (size_t)json_integer_value(json_array_get(children, k));
            if (child >= count || child == i || document->parents[child] != child)
                fail("the file is damaged: the children of node %zu do not fit a tree", i);
            document->parents[child] = i;
        }
        json_object_set_new(node, "name", json_sprintf("%zu", i));
        remove_keys(node, (const char *[]){"camera", "extensions", "extras", "weights", NULL});
        /* assimp stores the joints with the mesh, which nodes of different skins may share. */
        json_t *const shared = gltf_item(document, "meshes", json_object_get(node, "mesh"));
        if (shared && json_object_get(node, "skin"))
            json_object_set_new(node, "mesh", append_item(document, "meshes", json_incref(shared)));
    }
}

gltf check_gltf(text file, const char *path) {
    text binary = {0};
    gltf document = {.json =
                         parse_json(starts_with(file, "glTF") ? split_glb(file, &binary) : file)};
    document.first_version = json_is_object(json_object_get(document.json, "meshes"));
    check_extensions(document.json);
    remove_keys(document.json, (const char *[]){"animations", "extensions", "images", "materials",
                                                "samplers", "textures", NULL});
    const size_t most_bytes = link_buffers(&document, file, binary, path);
    ready_meshes(&document, most_bytes);
    ready_skins(&document, most_bytes);
    ready_nodes(&document);
    return document;
}

#endif
