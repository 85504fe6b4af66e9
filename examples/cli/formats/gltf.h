/* What the parts of the glTF reader share. Only for a build with assimp and Jansson.

   assimp decodes the meshes, of version 1 or 2 and with or without Draco. But it opens any file
   that a scene names, allocates what the scene claims, and places meshes in floats. So:

   gltf_check.c   judges the scene's JSON, and leaves in it only what has a say in the shape
   gltf_import.c  runs assimp on that, with no file but those that were judged
   gltf_place.c   puts each decoded mesh where the JSON says */
#ifndef GLTF_H
#define GLTF_H

#include "formats.h"

#include <assimp/scene.h>
#include <jansson.h>

/* The bytes of a buffer: a part of the input, or else a file in the input's folder. */
typedef struct gltf_source {
    text part;
    char *path;
} gltf_source;

/* assimp knows a node and a source only by name, so both are named by their number. */
typedef struct gltf {
    json_t *json;
    bool first_version;
    gltf_source *sources;
    size_t source_count;
    size_t *parents; /* of each node in version 2; a root is its own */
} gltf;

gltf check_gltf(text file, const char *path);
mesh place_meshes(const gltf *document, const struct aiScene *scene);

/* The item of a top-level list that another refers to: by its number, or in version 1 by its name.
   NULL if there is none, which Jansson's getters take for an empty value. */
static inline json_t *gltf_item(const gltf *document, const char *list, const json_t *reference) {
    const json_t *const items = json_object_get(document->json, list);
    return json_is_integer(reference) ? json_array_get(items, (size_t)json_integer_value(reference))
                                      : json_object_get(items, json_string_value(reference));
}

#endif
