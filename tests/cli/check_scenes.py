"""PLY, OFF and glTF: each face comes to lie where its file says, and nothing else is read."""
import base64
import json
import resource
import struct
from pathlib import Path

import meshio
import nibabel
import numpy as np
from scipy.spatial import cKDTree
from scipy.spatial.transform import Rotation

from common import case, figure, finish, refuses, run, thin
from drawn import box

TRIANGLES = np.arange(36, dtype=np.int32).reshape(-1, 3)
ON_THE_MAP = np.array([500000.123, 5000000.456, 78.9])  # where floats are half a metre apart


def lies_at(name, points, slack=1e-5):
    thin(name, "out.obj", "--sheet", "--anchors", name)
    read = meshio.read("out.obj").points
    assert max(cKDTree(a).query(b)[0].max() for a, b in ((read, points), (points, read))) <= slack


def reads_from_meshio(name, options):
    meshio.write(name, meshio.Mesh(box().astype(float), [("triangle", TRIANGLES)]), **options)
    assert "inside of 12 faces" in thin(name, "out.obj", "--resolution", 30)


def keeps_map_coordinates(name, options):
    points = 0.1 * box().astype(float) + ON_THE_MAP
    meshio.write(name, meshio.Mesh(points, [("triangle", TRIANGLES)]), **options)
    lies_at(name, points, 0)
    assert "precision" in run(name, "out.stl", "--sheet").stderr
    for output in "out.nii", "out.nrrd":
        thin(name, output, "--resolution", 30)
    assert np.allclose(nibabel.load("out.nii").affine[:3, 3], ON_THE_MAP, 0, 0.03)


def reads_strips_and_odd_ply():
    """The faces come first, z comes before x, and an element of no interest lies between."""
    points = np.array([(x, y, x * y) for x in range(3) for y in range(3)])
    Path("in.ply").write_text("""ply\nformat ascii 1.0\ncomment element vertex 1
element tristrips 1\nproperty list int int vertex_indices
element camera 1\nproperty float x\nproperty list uchar int vertex_indices
element vertex 9\nproperty short z\nproperty double x\nproperty float y\nend_header
13 0 3 1 4 2 5 -1 3 6 4 7 5 8\n99 3 0 2 8\n""" + "".join(f"{z} {x} {y}\n" for x, y, z in points))
    assert "8 faces, 9 points" in thin("in.ply")
    lies_at("in.ply", points)


def reads_a_large_face():
    points = np.array([(np.cos(a), np.sin(a), 0) for a in np.arange(12) / 2])
    Path("in.off").write_text("OFF\n12 1 0\n" + "".join(f"{x} {y} {z}\n" for x, y, z in points) +
                              "12 " + " ".join(map(str, range(12))))
    lies_at("in.off", points, 0)


def scene(*arrays, **attributes):
    """The box, with an accessor for each further array."""
    made = {"asset": {"version": "2.0"}, "scene": 0, "scenes": [{"nodes": [0]}],
            "nodes": [{"mesh": 0}], "accessors": [], "bufferViews": [],
            "meshes": [{"primitives": [{"attributes": {"POSITION": 0, **attributes}}]}]}
    data = b""
    for number, array in enumerate((box(), *arrays)):
        made["accessors"].append({"bufferView": number, "count": len(array),
                                  "componentType": 5121 if array.itemsize == 1 else 5126,
                                  "type": {3: "VEC3", 4: "VEC4", 16: "MAT4"}[array[0].size]})
        made["bufferViews"].append({"buffer": 0, "byteOffset": len(data),
                                    "byteLength": array.nbytes})
        data += array.tobytes()
    uri = "data:application/octet-stream;base64," + base64.b64encode(data).decode()
    return {**made, "buffers": [{"byteLength": len(data), "uri": uri}]}


def saved(gltf, name="in.gltf", **changes):
    Path(name).write_text(json.dumps({**gltf, **changes}))
    return name


def with_buffer(uri, form="gltf"):
    """The box's bytes lie in the scene's folder, below it, and in two places outside it."""
    data = box().tobytes()
    for name in "folder/box data.bin", "folder/below/box.bin", "folder2/box.bin", "box.bin":
        Path(name).parent.mkdir(exist_ok=True)
        Path(name).write_bytes(data)
    for link, target in {"in": "below/box.bin", "out": "../box.bin", "up": "../folder2"}.items():
        Path("folder", link).unlink(missing_ok=True)
        Path("folder", link).symlink_to(target)
    gltf = scene()
    if uri != "embedded":
        gltf["buffers"] = [{"byteLength": len(data), **({"uri": uri} if uri else {})}]
    gltf["nodes"] = [{"children": [1, 2], "scale": [2, 2, 2]}, {"mesh": 0},
                     {"mesh": 0, "translation": [3, 0, 0], "rotation": [0, .5 ** .5, 0, .5 ** .5]}]
    content = json.dumps(gltf).encode()
    if form == "glb":
        content += b" " * (-len(content) % 4)
        content = (struct.pack("<4sIII4s", b"glTF", 2, 28 + len(content) + len(data), len(content),
                               b"JSON") + content + struct.pack("<I4s", len(data), b"BIN") + data)
    Path("folder/scene").write_bytes(content)
    return "folder/scene"


def applies_the_scene(*buffer):
    """One box stands twice in the scene: scaled by its parent, and once also turned and moved."""
    name = with_buffer(*buffer)
    assert figure(thin(name, "--prune", "--resolution", 40), "piece") == 2
    lies_at(name, 2 * np.vstack([box(), box()[:, ::-1] * [1, 1, -1] + [3, 0, 0]]))
    assert len(meshio.read("out.obj").points) == 16


def refuses_a_buffer_outside(*buffer):
    refuses(with_buffer(*buffer), "outside its folder")


def stream_has_no_folder():
    for name in "-", "/dev/stdin":
        with open(with_buffer("box.bin")) as stream:
            result = run(name, stdin=stream)
        assert result.returncode == 1 and "a stream has none" in result.stderr, result


def matrix(turn, move, scale=1):
    return nibabel.affines.from_matvec(Rotation.from_rotvec(turn).as_matrix() * scale, move)


def moved(transform, points):
    return nibabel.affines.apply_affine(transform, points.astype(float))


def places_on_the_map():
    outer, inner = matrix([0.3, 0.2, 1], ON_THE_MAP), matrix([1, 0, 2], [4, 5, 6], [0.1, -0.2, 0.1])
    nodes = [{"children": [1], "matrix": outer.T.ravel().tolist()},
             {"mesh": 0, "translation": [4, 5, 6], "scale": [0.1, -0.2, 0.1],
              "rotation": Rotation.from_rotvec([1, 0, 2]).as_quat().tolist()}]
    lies_at(saved(scene(), nodes=nodes), moved(outer @ inner, box()))


def follows_its_joints(bound, posed):
    """The top of the box follows one joint, and its foot lies midway between that and its parent.
    The same mesh also stands plainly on another node."""
    top = box()[:, 2:] > 0
    weights = np.float32(np.where(top, [0, 1, 0, 0], [0.5, 0.5, 0, 0]))
    root, tip = (matrix([0, 0, 0.4 * posed], [posed, 0, 0]), matrix([0.2 * posed, 0, 0], [0, 0, 3]))
    binds = np.array([np.eye(4), matrix([0, 0, 0], [0, 0, -3 * bound])])
    gltf = scene(np.tile(np.uint8([0, 1, 0, 0]), (36, 1)), weights,
                 np.float32(binds.transpose(0, 2, 1)), JOINTS_0=1, WEIGHTS_0=2)
    nodes = [{"mesh": 0, "skin": 0, "translation": [0, 50, 0]},
             {"name": "bone", "children": [2], "matrix": root.T.ravel().tolist()},
             {"name": "bone", "matrix": tip.T.ravel().tolist()},
             {"mesh": 0, "translation": [20, 0, 0]}]
    name = saved(gltf, scenes=[{"nodes": [0, 1, 3]}], nodes=nodes,
                 skins=[{"joints": [1, 2], **({"inverseBindMatrices": 3} if bound else {})}])
    skinned = (weights[:, :1] * moved(root @ binds[0], box()) +
               weights[:, 1:2] * moved(root @ tip @ binds[1], box()))
    lies_at(name, np.vstack([skinned, box() + [20, 0, 0]]))


def whole_weights_leave_the_stored_pose():
    gltf = scene(np.zeros((36, 4), np.uint8), np.tile(np.uint8([255, 0, 0, 0]), (36, 1)),
                 JOINTS_0=1, WEIGHTS_0=2)
    gltf["accessors"][2]["normalized"] = True
    name = saved(gltf, scenes=[{"nodes": [0, 1]}], skins=[{"joints": [1]}],
                 nodes=[{"mesh": 0, "skin": 0, "translation": [0, 50, 0]}, {}])
    lies_at(name, box())
    assert "pose in which it is stored" in run(name, "--sheet").stderr


def requiring(extension):
    return saved(scene(), extensionsUsed=[extension], extensionsRequired=[extension])


def claim_takes_no_memory(where):
    """The address space would allow the claim, so that only the check can refuse it."""
    gltf = scene()
    primitive = gltf["meshes"][0]["primitives"][0]
    gltf["accessors"].append({"componentType": 5126, "type": "VEC3", "count": 10 ** 8})
    if where == "sparse":
        gltf["accessors"][1]["sparse"] = {"count": 1, "values": {"bufferView": 0},
                                          "indices": {"bufferView": 0, "componentType": 5125}}
    if where in ("sparse", "positions"):
        primitive["attributes"]["POSITION"] = 1
    elif where == "indices":
        gltf["accessors"][1].update(componentType=5125, type="SCALAR")
        primitive["indices"] = 1
    elif where == "skin":
        gltf["nodes"][0]["skin"] = 0
        gltf["skins"] = [{"joints": [0], "inverseBindMatrices": 1}]
    elif where == "buffer":
        gltf["buffers"][0]["byteLength"] = 10 ** 9
    else:
        primitive["attributes"]["NORMAL"] = 1
        primitive["targets"] = [{"POSITION": 1}]
    if where == "unused":
        lies_at(saved(gltf), box())
    else:
        refuses(saved(gltf), "claims 100000000 items|lacks some of its")
    assert resource.getrusage(resource.RUSAGE_CHILDREN).ru_maxrss < 400 << 10  # in kB


def reads_version_1(binary):
    gltf = scene()
    name = saved({
        "asset": {"version": "1.0"}, "scene": "s", "scenes": {"s": {"nodes": ["n"]}},
        "nodes": {"n": {"meshes": ["m"], "translation": [1, 2, 3]}},
        "meshes": {"m": {"primitives": [{"attributes": {"POSITION": "a"}}]}},
        "accessors": {"a": {**gltf["accessors"][0], "bufferView": "v"}},
        "bufferViews": {"v": {**gltf["bufferViews"][0], "buffer": "binary_glTF"}},
        "buffers": {} if binary else {"binary_glTF": gltf["buffers"][0]}})
    if binary:
        content, data = Path(name).read_bytes().ljust(999), box().tobytes()
        Path(name).write_bytes(struct.pack("<4s4I", b"glTF", 1, 1020 + len(data), 999, 0) +
                               content + b" " + data)
    lies_at(name, box() + [1, 2, 3])


for mesh_name, writing in ("in.off", {}), ("in.ply", {"binary": False}), ("in.ply", {}):
    case(reads_from_meshio, mesh_name, writing)
    case(keeps_map_coordinates, mesh_name, writing)
case(reads_strips_and_odd_ply)
case(reads_a_large_face)
for inside in ("embedded", "box data.bin", "box%20data.bin", "below/box.bin", "in",
               "../folder/below/box.bin"):
    case(applies_the_scene, inside)
case(applies_the_scene, None, "glb")
for outside in ("../box.bin", "%2e%2E%2fbox.bin", "below/../../box.bin", "../folder2/box.bin",
                "out", "up/box.bin", str(Path("box.bin").resolve())):
    case(refuses_a_buffer_outside, outside)
case(refuses_a_buffer_outside, "../box.bin", "glb")
case(stream_has_no_folder)
case(places_on_the_map)
for has_bind_matrices in False, True:
    case(follows_its_joints, has_bind_matrices, 0)
    case(follows_its_joints, has_bind_matrices, 1)
case(whole_weights_leave_the_stored_pose)
for unread in "KHR_mesh_quantization", "EXT_meshopt_compression", "EXT_mesh_gpu_instancing", "X_y":
    case(refuses, requiring(unread), f"extension {unread}")
for of_looks in "KHR_materials_unlit", "KHR_texture_basisu":
    case(lies_at, requiring(of_looks), box())
case(refuses, saved(scene(), nodes=[{"children": [1, 1]}, {"mesh": 0}]), "do not fit a tree")
case(refuses, saved(scene(), nodes=[{"children": [1]}, {"mesh": 0, "children": [0]}]), "damaged")
for claim in "sparse", "positions", "indices", "skin", "buffer", "unused":
    case(claim_takes_no_memory, claim)
case(reads_version_1, False)
case(reads_version_1, True)
finish()
