/* Puts the meshes of a glTF where they stand in its scene. The vertices are floats, but a node may
   move them to map coordinates, so the transforms are taken from the JSON, in doubles. */
#include "formats.h"

#ifdef HAVE_ASSIMP

#include "gltf.h"

#include <stdlib.h>

/* The first three rows of a 4 x 4 matrix. */
typedef struct transform {
    double m[3][4];
} transform;

static const transform identity = {{{1, 0, 0, 0}, {0, 1, 0, 0}, {0, 0, 1, 0}}};

/* First `inner`, then `outer`. */
static transform compose(const transform *outer, const transform *inner) {
    transform both;
    for (int row = 0; row < 3; row++)
        for (int column = 0; column < 4; column++) {
            both.m[row][column] = column == 3 ? outer->m[row][3] : 0;
            for (int k = 0; k < 3; k++)
                both.m[row][column] += outer->m[row][k] * inner->m[k][column];
        }
    return both;
}

static void apply(const transform *t, struct aiVector3D vertex, double point[3]) {
    for (int k = 0; k < 3; k++)
        point[k] =
            t->m[k][0] * vertex.x + t->m[k][1] * vertex.y + t->m[k][2] * vertex.z + t->m[k][3];
}

static bool mirrors(const transform *t) {
    double normal[3];
    triangle_area((double[3]){0}, t->m[0], t->m[1], normal);
    return normal[0] * t->m[2][0] + normal[1] * t->m[2][1] + normal[2] * t->m[2][2] < 0;
}

static double number_of(const json_t *node, const char *key, int index, double absent) {
    const json_t *const value = json_array_get(json_object_get(node, key), (size_t)index);
    return json_is_number(value) ? json_number_value(value) : absent;
}

/* A matrix, stored column by column; or else a scale, a unit quaternion and a translation. */
static transform own_transform(const json_t *node) {
    double q[4];
    for (int k = 0; k < 4; k++)
        q[k] = number_of(node, "rotation", k, k == 3);
    const double x = q[0], y = q[1], z = q[2], w = q[3];
    transform t = {{{1 - 2 * (y * y + z * z), 2 * (x * y - z * w), 2 * (x * z + y * w)},
                    {2 * (x * y + z * w), 1 - 2 * (x * x + z * z), 2 * (y * z - x * w)},
                    {2 * (x * z - y * w), 2 * (y * z + x * w), 1 - 2 * (x * x + y * y)}}};
    for (int row = 0; row < 3; row++)
        for (int column = 0; column < 4; column++) {
            const double part = column == 3
                                    ? number_of(node, "translation", row, 0)
                                    : t.m[row][column] * number_of(node, "scale", column, 1);
            t.m[row][column] = number_of(node, "matrix", 4 * column + row, part);
        }
    return t;
}

/* The node that assimp knows by this name, or NULL for the root that it puts above several. */
static const json_t *find_node(const gltf *document, const struct aiString *name, size_t *number) {
    *number = is_digit(name->data[0]) ? strtoul(name->data, NULL, 10) : SIZE_MAX;
    return json_array_get(json_object_get(document->json, "nodes"), *number);
}

/* assimp has refused nodes that are their own ancestors. */
static transform world_transform(const gltf *document, const struct aiString *name) {
    size_t number;
    const json_t *const node = find_node(document, name, &number);
    transform world = own_transform(node);
    while (node && document->parents[number] != number) {
        number = document->parents[number];
        const transform parent =
            own_transform(json_array_get(json_object_get(document->json, "nodes"), number));
        world = compose(&parent, &world);
    }
    return world;
}

static transform inverse_bind_matrix(const struct aiBone *joint) {
    const struct aiMatrix4x4 *const b = &joint->mOffsetMatrix;
    return (transform){
        {{b->a1, b->a2, b->a3, b->a4}, {b->b1, b->b2, b->b3, b->b4}, {b->c1, b->c2, b->c3, b->c4}}};
}

/* A skinned vertex lies at the weighted mean of where its joints carry it. One that has no weight
   stays as it is stored. */
static void add_skinned_points(mesh *m, const struct aiMesh *part, const gltf *document) {
    struct pull {
        double sum[3], weight;
    } *const pulls = allocate(part->mNumVertices, sizeof *pulls);
    for (size_t i = 0; i < part->mNumBones; i++) {
        const struct aiBone *const joint = part->mBones[i];
        const transform world = world_transform(document, &joint->mName);
        const transform bind = inverse_bind_matrix(joint);
        const transform carry = compose(&world, &bind);
        for (size_t k = 0; k < joint->mNumWeights; k++) {
            const struct aiVertexWeight share = joint->mWeights[k];
            double point[3];
            if (share.mVertexId >= part->mNumVertices)
                fail("the file is damaged: a skin has more weights than vertices");
            apply(&carry, part->mVertices[share.mVertexId], point);
            for (int axis = 0; axis < 3; axis++)
                pulls[share.mVertexId].sum[axis] += share.mWeight * point[axis];
            pulls[share.mVertexId].weight += share.mWeight;
        }
    }
    for (size_t i = 0; i < part->mNumVertices; i++) {
        double point[3];
        apply(&identity, part->mVertices[i], point);
        for (int axis = 0; pulls[i].weight > 0 && axis < 3; axis++)
            point[axis] = pulls[i].sum[axis] / pulls[i].weight;
        add_point(m, point);
    }
    release(pulls);
}

/* A mirror turns faces inside out, which `reversed` undoes. Returns how many are lesser cells. */
static size_t add_faces(mesh *m, const struct aiMesh *part, size_t first_point, bool reversed) {
    size_t lesser_cells = 0;
    for (size_t i = 0; part->mFaces && i < part->mNumFaces; i++) {
        const struct aiFace *const face = &part->mFaces[i];
        lesser_cells += face->mNumIndices < 3;
        if (face->mNumIndices < 3)
            continue;
        for (size_t k = 0; k < face->mNumIndices; k++) {
            const unsigned vertex = face->mIndices[reversed ? face->mNumIndices - 1 - k : k];
            if (vertex >= part->mNumVertices)
                fail("face %zu refers to vertex %u, which is out of range: there are %u", i + 1,
                     vertex, part->mNumVertices);
            add_corner(m, first_point + vertex);
        }
        end_cell(m, THIN_POLYGON, m->cell_count);
    }
    return lesser_cells;
}

/* Only its joints place a skinned mesh: its node's own transform is ignored. Returns how many
   lesser cells the node has. */
static size_t add_node(mesh *m, const gltf *document, const struct aiScene *scene,
                       const struct aiNode *node) {
    size_t number, lesser_cells = 0;
    const json_t *const skin = gltf_item(
        document, "skins", json_object_get(find_node(document, &node->mName, &number), "skin"));
    const transform world =
        skin || !node->mNumMeshes ? identity : world_transform(document, &node->mName);
    for (size_t i = 0; i < node->mNumMeshes; i++) {
        const struct aiMesh *const part = scene->mMeshes[node->mMeshes[i]];
        const size_t first_point = m->point_count;
        if (!part->mVertices)
            continue;
        if (skin)
            add_skinned_points(m, part, document);
        for (size_t k = 0; !skin && k < part->mNumVertices; k++) {
            double point[3];
            apply(&world, part->mVertices[k], point);
            add_point(m, point);
        }
        lesser_cells += add_faces(m, part, first_point, mirrors(&world));
    }
    return lesser_cells;
}

mesh place_meshes(const gltf *document, const struct aiScene *scene) {
    mesh m = {0};
    size_t lesser_cells = 0, count = 1;
    const struct aiNode **queue = allocate(count, sizeof(const struct aiNode *));
    queue[0] = scene->mRootNode;
    for (size_t i = 0; i < count && queue[i]; i++) {
        lesser_cells += add_node(&m, document, scene, queue[i]);
        for (size_t k = 0; k < queue[i]->mNumChildren; k++) {
            queue = grow((void *)queue, count, sizeof(const struct aiNode *));
            queue[count++] = queue[i]->mChildren[k];
        }
    }
    release((void *)queue);
    note_lesser_cells(&m, lesser_cells);
    return m;
}

#endif
