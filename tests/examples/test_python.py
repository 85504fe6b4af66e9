"""Tests examples/python. `make check-python` runs it from the top of the project."""

import ctypes
import gc
import os
import pickle
import re
import shlex
import signal
import subprocess
import sys
import tempfile
import threading
import unittest
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

import networkx
import numpy as np
from numpy.testing import assert_allclose, assert_array_equal
from PIL import Image
from scipy import ndimage
from skimage import measure, morphology

import thin


def blobs(*shape):
    noise = np.random.default_rng(len(shape)).normal(size=shape)
    return ndimage.gaussian_filter(noise, 2) > 0


def topology(cells):
    """Pieces, pieces of the background, and the Euler number."""
    padded = np.pad(cells != 0, 1)
    return (measure.label(padded).max(), ndimage.label(~padded)[1],
            measure.euler_number(padded, cells.ndim))


def cross():
    image = np.zeros((41, 61), bool)
    image[12:17, 3:58] = image[3:38, 38:43] = True
    return image


def frame_of_triangles():
    """A square of 9 by 9 squares without its middle 3 by 3, each cut in two."""
    corners = np.array([10 * y + x for y, x in np.ndindex(9, 9) if (x // 3, y // 3) != (1, 1)])
    indices = (corners[:, None, None] + [[0, 1, 11], [0, 11, 10]]).reshape(-1, 3)
    return indices, np.array([(x, y, 0) for y, x in np.ndindex(10, 10)], float)


GRIDS = blobs(45, 70), blobs(14, 19, 23)


class Declarations(unittest.TestCase):
    def test_structures_and_constants_are_those_of_the_header(self):
        facts = {f"THIN_{name.upper().replace('-', '_')}": value for name, value in
                 [*thin.SKELETONS.items(), *thin.CONNECTIVITIES.items(),
                  *((name, shape) for name, (shape, _) in thin.CELLS.items())] if name}
        facts.update(THIN_BITS_MSB=thin._BITS_MSB, THIN_ALL_SIDES=thin._ALL_SIDES,
                     THIN_ERROR_MEMORY=thin._ERROR_MEMORY)
        for kind in vars(thin).values():
            if isinstance(kind, type) and issubclass(kind, ctypes.Structure):
                name = "thin" + re.sub("_?([A-Z])", r"_\1", kind.__name__).lower()
                facts[f"sizeof({name})"] = ctypes.sizeof(kind)
                for member, _ in kind._fields_:
                    facts[f"offsetof({name}, {member})"] = getattr(kind, member).offset
                    facts[f"sizeof((({name} *)0)->{member})"] = getattr(kind, member).size
        self.assertIn("offsetof(thin_grid_desc, priority)", facts)
        source = '#include "thin.h"\n' + "".join(
            f'_Static_assert({text} == {value}, "{text}");\n' for text, value in facts.items())
        subprocess.run([*shlex.split(os.environ.get("CC", "cc")), "-I.", "-fsyntax-only", "-xc",
                        "-"], input=source, text=True, check=True)


class Grids(unittest.TestCase):
    def test_skeletons_keep_topology_and_leave_the_input_alone(self):
        for cells in GRIDS:
            given = cells.copy()
            skeleton = thin.skeletonize(given)
            assert_array_equal(given, cells)
            self.assertEqual((skeleton.dtype, skeleton.shape), (bool, cells.shape))
            self.assertFalse((skeleton & ~cells).any())
            self.assertLess(3 * skeleton.sum(), cells.sum())
            self.assertEqual(topology(skeleton), topology(cells))

    def test_any_dtype_and_memory_order_give_the_same_skeleton(self):
        for cells in GRIDS:
            wide = np.repeat(cells, 2, axis=-1)
            for given in (cells * np.int8(-1), cells * np.uint16(256), cells * 2**40, cells * 0.25,
                          cells.astype(">i4"), cells.astype(np.float16), cells * 1j, cells.tolist(),
                          np.asfortranarray(cells), wide[..., ::2], cells[::-1].copy()[::-1],
                          np.broadcast_to(cells, cells.shape)):
                assert_array_equal(thin.skeletonize(given), thin.skeletonize(cells))

    def test_threads_are_used_and_change_nothing(self):
        def count_threads(*_):
            seen.add(len(os.listdir("/proc/self/task")))

        for cells in np.tile(GRIDS[0], (20, 20)), np.tile(GRIDS[-1], (5, 5, 5)):
            seen, before = set(), len(os.listdir("/proc/self/task"))
            expected = thin.skeletonize(cells)
            assert_array_equal(thin.skeletonize(cells, threads=3, progress=count_threads), expected)
            self.assertGreaterEqual(max(seen), before + 2)
            assert_array_equal(thin.skeletonize(cells, threads=0), expected)

    def test_calls_written_for_scikit_image_run(self):
        assert_array_equal(thin.skeletonize(GRIDS[0], method="lee"), thin.skeletonize(GRIDS[0]))
        assert_array_equal(thin.skeletonize(GRIDS[0], skeleton="guo-hall"),
                           morphology.thin(GRIDS[0]))

    def test_medial_axis_has_the_topology_and_the_distances_of_scikit_image(self):
        for cells in GRIDS:
            line, distances = thin.medial_axis(cells, return_distance=True)
            assert_array_equal(line, thin.medial_axis(cells * 0.5))
            assert_array_equal(line, thin.skeletonize(cells, skeleton="medial"))
            self.assertEqual((line.dtype, topology(line)), (bool, topology(cells)))
            assert_array_equal(distances, ndimage.distance_transform_edt(cells))
        cut = GRIDS[0][len(GRIDS[0]) // 2:]
        mask = np.indices(cut.shape)[1] > cut.shape[1] // 3
        assert_array_equal(thin.medial_axis(cut, mask=mask, return_distance=True, rng=1)[1],
                           morphology.medial_axis(cut, mask=mask, return_distance=True)[1])
        self.assertEqual(thin.medial_axis(np.ones((5, 5)), True)[1].max(), 3)
        self.assertEqual(thin.medial_axis(np.ones((0, 5)), True)[1].shape, (0, 5))

    def test_medial_axis_takes_its_arguments_by_place(self):
        image, mask = GRIDS[0], np.indices(GRIDS[0].shape)[1] > 20
        masked, whole = (thin.medial_axis(cells, return_distance=True)
                         for cells in (image & mask, image))
        assert_array_equal(thin.medial_axis(image, mask), masked[0])
        assert_array_equal(thin.medial_axis(image, mask, True), masked)
        assert_array_equal(thin.medial_axis(image, mask, return_distance=True), masked)
        assert_array_equal(thin.medial_axis(image, True, mask=mask), masked)
        assert_array_equal(thin.medial_axis(image, None, True, random_state=1), whole)
        assert_array_equal(thin.medial_axis(image, None, return_distance=True), whole)
        assert_array_equal(thin.medial_axis(image, np.True_), whole)
        assert_array_equal(thin.medial_axis(image, False), whole[0])
        self.assertRaises(TypeError, thin.medial_axis, image, mask, mask=mask)
        self.assertRaises(TypeError, thin.medial_axis, image, mask, True, 1)

    def test_medial_axis_takes_the_common_keywords(self):
        image = GRIDS[0] * (1 + np.arange(70) // 24)
        for options in ({"threads": 2}, {"connectivity": "facets"}, {"max_layers": 1},
                        {"anchors": np.eye(45, 70)}, {"keep_border": True}, {"spacing": (1, 3)},
                        {"labels": True}, {"attach": np.ones((45, 70))}, {"skeleton": "kernel"}):
            expected = thin.skeletonize(image, **{"skeleton": "medial", **options})
            assert_array_equal(thin.medial_axis(image, **options), expected)
            assert_array_equal(thin.medial_axis(image, None, True, **options)[0], expected)
        self.assertRaises(thin.Error, thin.medial_axis, image, progress=lambda *_: True)

    def test_distances_follow_spacing_and_labels(self):
        for cells in GRIDS:
            labels = cells * (1 + np.arange(cells.shape[-1]) // 9)
            for spacing in (2, 2, 2)[:cells.ndim], (1.5, 0.4, 2)[:cells.ndim]:
                assert_allclose(thin.medial_axis(cells, True, spacing=spacing)[1],
                                ndimage.distance_transform_edt(cells, spacing))
                assert_allclose(thin.medial_axis(labels, True, spacing=spacing, labels=True)[1],
                                sum(ndimage.distance_transform_edt(labels == value, spacing)
                                    for value in range(1, labels.max() + 1)))
        self.assertEqual(thin.medial_axis(np.ones((5, 5)), True, spacing=(2, 3))[1].max(), 6)

    def test_empty_and_single_cell_arrays(self):
        for shape in (0, 5), (5, 0), (0, 3, 3), (3, 0, 3), (1, 1), (1, 1, 1):
            assert_array_equal(thin.skeletonize(np.ones(shape)), np.ones(shape, bool))
            self.assertEqual(thin.trace(np.ones(shape), prune=True).piece_count, min(shape))

    def test_views_are_thinned_in_place_and_nothing_round_them(self):
        for cells in GRIDS:
            whole = np.pad(cells * np.uint16(300), 2, constant_values=7)
            view = whole[(slice(2, -2),) * cells.ndim][::-1]
            expected = np.pad(thin.skeletonize(view)[::-1] * 300, 2, constant_values=7)
            thin.thin_in_place(view)
            assert_array_equal(whole, expected)

    def test_packed_rows(self):
        for cells in GRIDS:
            packed = np.packbits(cells, -1)
            thin.thin_in_place(packed, packed_width=cells.shape[-1])
            assert_array_equal(packed, np.packbits(thin.skeletonize(cells), -1))

    def test_labels_of_any_dtype_are_thinned_alone(self):
        labels = GRIDS[0] * (1 + np.arange(70) // 24)
        expected = sum(value * thin.skeletonize(labels == value) for value in (1, 2, 3))
        for scale in np.uint8(1), np.int16(-1), 1, 2**40, 0.5:
            dtype = np.asarray(scale).dtype
            skeleton = thin.skeletonize((labels * scale).astype(dtype), labels=True)
            self.assertEqual(skeleton.dtype, dtype)
            assert_array_equal(skeleton, expected * scale)

    def test_keywords_reach_the_library(self):
        solid, anchors, ridge = np.ones((9, 30), bool), np.zeros((9, 30)), np.zeros((9, 30))
        anchors[0, 7] = ridge[2] = 1
        attach = np.zeros(solid.shape, int)
        attach[4, 0] = 1
        assert_array_equal(thin.skeletonize(solid, skeleton="kernel", anchors=anchors), anchors)
        self.assertTrue(thin.skeletonize(solid, skeleton="kernel", attach=attach)[:, 0].any())
        self.assertTrue(thin.skeletonize(solid, priority=ridge)[2, 8:22].all())
        self.assertTrue(thin.skeletonize(solid, max_layers=1)[2:7, 2:28].all())
        self.assertFalse(thin.skeletonize(solid)[:, 0].any())
        band = np.pad(solid, ((2, 2), (0, 0)))
        self.assertTrue(thin.skeletonize(band, keep_border=True)[6].all())
        for connectivity, pieces in ("touching", 1), ("facets", 5):
            kernel = thin.skeletonize(np.eye(5), skeleton="kernel", connectivity=connectivity)
            self.assertEqual(kernel.sum(), pieces)


class Graphs(unittest.TestCase):
    def test_positions_and_spacing_follow_the_axes_of_the_array(self):
        graph = thin.trace(cross(), prune=True)
        self.assertEqual(sorted(graph.degrees), [1, 1, 1, 1, 4])
        assert_allclose(graph.positions[graph.degrees == 4], [[14, 40]], atol=1)
        rod = np.zeros((40, 9, 13), bool)
        rod[2:38, 3:6, 7:10] = True
        graph = thin.trace(rod, prune=True, spacing=(2, 1, 1))
        assert_allclose(graph.positions[:, 1:], [[4, 8], [4, 8]])
        assert_allclose(graph.lengths, [68], atol=4)

    def test_radii_are_those_of_the_distance_transform(self):
        for cells in GRIDS:
            cells, spacing = np.pad(cells, 1), (1.5, 1, 2)[:cells.ndim]
            graph = thin.trace(cells, spacing=spacing)
            distances = ndimage.distance_transform_edt(cells, spacing)
            assert_allclose(graph.cell_radii, distances * graph.skeleton, rtol=1e-5)

    def test_nodes_and_links_have_their_labels(self):
        values = np.array([7, -3, 2**40])[np.arange(70) // 24]
        for image in np.asfortranarray(GRIDS[0] * values), GRIDS[0] * values * 0.5:
            for refine in False, True:
                traced = thin.trace(image, labels=True, refine=refine)
                graph = traced.to_networkx()
                self.assertEqual(list(dict(graph.nodes(data="label")).values()),
                                 traced.node_labels.tolist())
                for _, _, link, label in graph.edges(keys=True, data="label"):
                    self.assertEqual(label, traced.link_labels[link])
                    middle = np.rint(np.median(traced.polyline(link)[0][:, 1])).astype(int)
                    self.assertEqual(label, image[GRIDS[0][:, middle], middle][0])
                self.assertEqual(len(set(traced.node_labels)), 3)
        self.assertIsNone(thin.trace(GRIDS[0]).node_labels)
        self.assertEqual(thin.trace(np.zeros((3, 3)), labels=True).link_labels.size, 0)

    def test_a_refined_bar_has_its_width_and_its_whole_length(self):
        bar = np.pad(np.ones((6, 50), bool), 3)
        graph = thin.trace(bar, prune=True, refine=True)
        assert_allclose(graph.clearances, [3], atol=0.05)
        assert_allclose(graph.positions[:, 0], 5.5, atol=0.05)
        assert_allclose(thin.trace(bar, prune=True, refine=True, extend=True).lengths, 50, atol=0.1)

    def test_polylines_join_their_nodes_and_outlive_the_graph(self):
        graph = thin.trace(GRIDS[0], tolerance=0.5)
        pieces, background, _ = topology(GRIDS[0])
        self.assertEqual((graph.piece_count, graph.loop_count), (pieces, background - 1))
        lines = [graph.polyline(link) for link in range(len(graph.links))]
        ends = graph.positions[graph.links]
        self.assertRaises(TypeError, pickle.dumps, graph)
        del graph
        gc.collect()
        assert_array_equal([points[[0, -1]] for points, _ in lines], ends)
        self.assertTrue(all(len(points) == len(radii) for points, radii in lines))

    def test_an_allocator_gets_every_block_back(self):
        blocks = {}

        def allocate(_context, size):
            block = np.empty(size, np.uint8)
            blocks[block.ctypes.data] = block
            return block.ctypes.data

        graph = thin.trace(cross(), allocator=thin.Allocator(
            thin.Allocate(allocate), thin.Release(lambda _, address, __: blocks.pop(address).size)))
        gc.collect()
        self.assertEqual(len(blocks), 1)
        del graph
        gc.collect()
        self.assertEqual(blocks, {})


class Meshes(unittest.TestCase):
    def test_a_frame_becomes_a_ring(self):
        indices, positions = frame_of_triangles()
        kept = thin.skeletonize_mesh(indices, "triangle", skeleton="kernel")
        self.assertTrue(20 <= kept.sum() < len(indices) / 2)
        graph = thin.trace_mesh(indices, "triangle", positions, prune=True)
        self.assertEqual((graph.piece_count, graph.loop_count, list(graph.degrees)), (1, 1, [2]))
        assert_allclose(graph.lengths, [22], atol=4)
        self.assertIsNone(thin.trace_mesh(indices, "triangle").cell_radii)

    def test_keep_chooses_the_object(self):
        indices, _ = frame_of_triangles()
        keep = np.arange(len(indices)) < 54
        kept = thin.skeletonize_mesh(indices, "triangle", keep=keep, skeleton="kernel")
        self.assertEqual((kept.sum(), (kept & keep).sum(), keep.sum()), (1, 1, 54))


class Failures(unittest.TestCase):
    def test_bad_arguments_name_their_cause(self):
        image = GRIDS[0]
        for cause, call in {
            "2D or 3D": lambda: thin.skeletonize(np.ones(4)),
            "skeleton must": lambda: thin.skeletonize(image, skeleton="bones"),
            "threads must": lambda: thin.skeletonize(image, threads=-1),
            "max_layers must be at most": lambda: thin.skeletonize(image, max_layers=2**64 + 1),
            "keep_border must be at": lambda: thin.skeletonize(image, keep_border=2**32 + 1),
            "attach must fit 8": lambda: thin.skeletonize(image, attach=image * 257),
            "attach must fit 32": lambda: thin.skeletonize_mesh([[0, 1, 2]], "triangle",
                                                                attach=[2**32]),
            "too small": lambda: thin.skeletonize(image, spacing=(1e-60, 3e-60)),
            "method must": lambda: thin.skeletonize(image, method="other"),
            "anchors must": lambda: thin.skeletonize(image, anchors=image.T),
            "spacing must": lambda: thin.skeletonize(image, spacing=(1, 1, 1)),
            "argument.*spacing": lambda: thin.skeletonize(image, spacing=(1, -1)),
            "contiguous": lambda: thin.thin_in_place(image.copy().T),
            "writable": lambda: thin.thin_in_place(np.ones((3, 3))),
            "packed_width": lambda: thin.thin_in_place(np.ones((3, 3), np.uint8), packed_width=25),
            "between 0": lambda: thin.skeletonize_mesh([[0, 1, -2]], "triangle"),
            "indices must have": lambda: thin.skeletonize_mesh([[0, 1, 2]], "quad"),
        }.items():
            with self.subTest(cause), self.assertRaisesRegex(ValueError, cause):
                call()

    def test_a_bad_cell_is_numbered(self):
        with self.assertRaises(thin.Error) as caught:
            thin.skeletonize_mesh([[0, 1, 2], [1, 3, 3]], "triangle")
        self.assertEqual(caught.exception.cell, 1)

    def test_progress_cancels_by_its_result_or_an_exception(self):
        with self.assertRaisesRegex(thin.Error, "cancelled"):
            thin.skeletonize(GRIDS[0], progress=lambda removed, total: True)
        with self.assertRaises(ZeroDivisionError):
            thin.skeletonize(GRIDS[0], progress=lambda removed, total: 1 / 0)

    def test_no_memory(self):
        allocator = thin.Allocator(thin.Allocate(lambda *_: None), thin.Release(lambda *_: None))
        self.assertRaises(MemoryError, thin.skeletonize, GRIDS[1], allocator=allocator)


class Signals(unittest.TestCase):
    """The library's first allocation raises the signal, from C, and so always in mid-call."""

    @classmethod
    def setUpClass(cls):
        source = """
            #include <signal.h>
            #include <stdlib.h>
            int armed;
            static void *signal_and_allocate(size_t size) {
                if (armed)
                    raise(armed);
                armed = 0;
                return malloc(size);
            }
            #define THIN_MALLOC(size) signal_and_allocate(size)
            #define THIN_FREE(block) free(block)
            #define THIN_IMPLEMENTATION
            #define THIN_NO_SIMD
            #include "thin.h"
            """
        with tempfile.TemporaryDirectory() as folder:
            subprocess.run([*shlex.split(os.environ.get("CC", "cc")), "-I.", "-shared", "-fPIC",
                            "-xc", "-", "-o", f"{folder}/signals.so"], input=source, text=True,
                           check=True)
            cls.library = thin.load(f"{folder}/signals.so")
        cls.addClassCleanup(thin.load)
        cls.addClassCleanup(signal.signal, signal.SIGINT,
                            signal.signal(signal.SIGINT, signal.default_int_handler))

    def arm(self, number):
        ctypes.c_int.in_dll(self.library, "armed").value = number

    def test_ctrl_c_cancels_before_the_result_is_written(self):
        for side, options in ((3000, {}), (3000, {"skeleton": "kernel"}), (9, {"progress": min}),
                              (300, {"skeleton": "medial"}), (300, {"labels": True})):
            cells = np.ones((side, side), bool)
            self.arm(signal.SIGINT)
            self.assertRaises(KeyboardInterrupt, thin.thin_in_place, cells, **options)
            self.assertTrue(cells.all())
            self.assertIs(signal.getsignal(signal.SIGINT), signal.default_int_handler)

    def test_ctrl_c_cancels_tracing_and_meshes(self):
        statuses = []
        for name in "thin_grid_trace", "thin_mesh":
            function = getattr(self.library, name)
            self.addCleanup(setattr, self.library, name, function)
            setattr(self.library, name, lambda *arguments, function=function: (
                self.arm(signal.SIGINT), statuses.append(function(*arguments)), statuses[-1])[-1])
        self.assertRaises(KeyboardInterrupt, thin.trace, blobs(300, 300), refine=True)
        strip = np.arange(70000)[:, None] + [0, 1, 2]
        self.assertRaises(KeyboardInterrupt, thin.skeletonize_mesh, strip, "triangle")
        self.assertEqual([self.library.thin_status_string(status) for status in statuses],
                         [b"cancelled"] * 2)

    def test_other_handlers_run_and_may_raise(self):
        image, seen = blobs(300, 300), []
        self.addCleanup(signal.signal, signal.SIGALRM,
                        signal.signal(signal.SIGALRM, lambda number, _: seen.append(number)))
        self.arm(signal.SIGALRM)
        assert_array_equal(thin.medial_axis(image), thin.medial_axis(image))
        self.assertEqual(seen, [signal.SIGALRM])
        signal.signal(signal.SIGALRM, lambda *_: 1 / 0)
        self.arm(signal.SIGALRM)
        self.assertRaises(ZeroDivisionError, thin.medial_axis, image)

    def test_other_threads_may_make_long_calls(self):
        image, results = blobs(300, 300), []
        thread = threading.Thread(target=lambda: results.append(thin.medial_axis(image)))
        thread.start()
        thread.join()
        assert_array_equal(results, [thin.medial_axis(image)])


class Routes(unittest.TestCase):
    def test_a_route_runs_down_the_middle_in_the_order_of_the_axes(self):
        way = thin.route(cross(), (13, 5), (35, 40), 1.5)
        assert_array_equal(way.points[[0, -1]], [(13, 5), (35, 40)])
        self.assertEqual((way.radii[0], way.clearance), (1.5, 1.5))
        self.assertGreater(way.radii[1:-1].min(), 2.2)
        self.assertAlmostEqual(way.length, np.hypot(*np.diff(way.points, axis=0).T).sum(), 3)
        self.assertAlmostEqual(way.length, 35 + 21, delta=2)

    def test_a_volume_with_spacing(self):
        router = thin.Router(np.stack([cross()] * 3), spacing=(4, 2, 1))
        way = router.route((4, 28, 8), (4, 68, 40), 2.5)
        assert_array_equal(way.points[[0, -1]], [(4, 28, 8), (4, 68, 40)])
        self.assertAlmostEqual(way.clearance, 2.5, 5)
        self.assertEqual(router.graph.piece_count, 1)

    def test_it_says_why_there_is_none(self):
        image = cross()
        image[[12, 16], 20] = False
        router = thin.Router(image)
        for reason, start, goal in [("start outside", (0, 0), (14, 50)),
                                    ("goal outside", (14, 8), (14, 1e9)),
                                    ("start near wall", (12, 8), (14, 50)),
                                    ("goal near wall", (14, 8), (16, 50)),
                                    ("too narrow", (14, 8), (14, 50))]:
            with self.assertRaises(thin.NoRoute) as raised:
                router.route(start, goal, 2)
            self.assertEqual(raised.exception.reason, reason)
        self.assertEqual(router.route((14, 8), (14, 50), 1.5).clearance, 1.5)

    def test_a_point_passes_between_corners_only_if_they_touch(self):
        self.assertRaises(thin.NoRoute, thin.route, np.eye(9), (1, 1), (7, 7))
        way = thin.route(np.eye(9), (1, 1), (7, 7), connectivity="touching")
        self.assertAlmostEqual(way.length, np.hypot(6, 6), 5)

    def test_bad_arguments(self):
        router = thin.Router(cross())
        self.assertRaisesRegex(ValueError, "each axis", router.route, (14, 8, 0), (14, 50))
        self.assertRaisesRegex(ValueError, "radius", router.route, (14, 8), (14, 50), -1)
        self.assertRaisesRegex(ValueError, "one object", thin.Router, cross(), labels=True)
        self.assertRaises(TypeError, pickle.dumps, router)
        self.assertRaises(thin.NoRoute, thin.route, np.zeros((0, 4)), (0, 0), (0, 0))

    def test_threads_may_share_a_router(self):
        image = ndimage.binary_dilation(blobs(300, 300), iterations=2)
        pieces = ndimage.label(image)[0]
        cells = np.argwhere(pieces == np.bincount(pieces[image]).argmax())
        router, ends = thin.Router(image), np.random.default_rng(0).choice(cells, (200, 2))

        def points(pair):
            return router.route(*pair).points.tolist()

        with ThreadPoolExecutor(4) as pool:
            self.assertEqual(list(pool.map(points, ends)), list(map(points, ends)))


class Windows(unittest.TestCase):
    def test_the_dll_exports_what_the_module_calls_and_needs_only_the_system(self):
        with tempfile.TemporaryDirectory() as folder:
            subprocess.run(["x86_64-w64-mingw32-gcc-win32", "-std=c99", "-Wall", "-Wextra",
                            "-Wconversion", "-Werror", "-I.", "-shared", "-o", f"{folder}/thin.dll",
                            "-Wl,--exclude-all-symbols",  # as with MSVC, only what is marked
                            "-Iexamples", *Path("examples/python").glob("*.c")], check=True)
            tables = subprocess.check_output(["x86_64-w64-mingw32-objdump", "-p",
                                              f"{folder}/thin.dll"], text=True)
        called = set(re.findall(r'(?:library\.|")(thin_\w+)', Path(thin.__file__).read_text()))
        self.assertLessEqual({"thin_mesh", "thin_py_open_workers"}, called)
        self.assertLessEqual(called | {"thin_grid_trace", "thin_mesh_trace"},
                             set(re.findall(r"\] (thin_\w+)", tables)))
        self.assertEqual(re.findall(r"DLL Name: (\S+)", tables), ["KERNEL32.dll", "msvcrt.dll"])


class OtherLibraries(unittest.TestCase):
    def test_bools_whose_bytes_are_255(self):
        image = np.asarray(Image.fromarray(cross()))
        self.assertEqual(image.view(np.uint8).max(), 255)
        mixed = image.view(np.uint8).copy()
        mixed[:, :20] //= 255
        expected = thin.skeletonize(cross()).view(np.uint8)
        for bools in (image, mixed.view(bool)):
            for labels in (False, True):
                assert_array_equal(thin.skeletonize(bools, labels=labels).view(np.uint8), expected)
                assert_array_equal(thin.trace(bools, labels=labels).skeleton.view(np.uint8),
                                   expected)

    def test_networkx_gets_loops_double_links_and_lone_nodes(self):
        image = np.zeros((30, 40), bool)
        image[2:9, 2:9] = image[15:22, 10:20] = image[18, 2:35] = image[27, 37] = True
        image[3:8, 3:8] = image[16:21, 11:19] = False
        traced = thin.trace(image)
        graph = traced.to_networkx()
        self.assertIsInstance(graph, networkx.MultiGraph)
        self.assertEqual(sorted(degree for _, degree in graph.degree), [0, 1, 1, 2, 3, 3])
        self.assertEqual(dict(graph.degree), dict(graph.nodes(data="degree")))
        self.assertEqual(networkx.number_of_selfloops(graph), 1)
        self.assertAlmostEqual(graph.size("length"), traced.lengths.sum(), places=3)
        for _, _, link, data in graph.edges(keys=True, data=True):
            assert_array_equal(data["radii"], traced.polyline(link)[1])
            self.assertEqual(data["points"][0], graph.nodes[data["start"]]["position"])


class Documents(unittest.TestCase):
    def test_snippets_run(self):
        text = "".join(Path(name).read_text() for name in
                       ("README.md", "examples/README.md", "examples/python/README.md"))
        snippets = re.findall(r"^```python\n(.*?)^```", text, re.M | re.S)
        self.assertTrue(snippets)
        for snippet in snippets:
            subprocess.run([sys.executable, "-c", snippet], check=True, stdout=subprocess.DEVNULL)

    def test_the_picture_is_drawn(self):
        with tempfile.TemporaryDirectory() as folder:
            subprocess.run([sys.executable, "examples/python/picture.py", f"{folder}/picture.png"],
                           check=True)
            self.assertGreater(Path(folder, "picture.png").stat().st_size, 10000)


if __name__ == "__main__":
    unittest.main()
