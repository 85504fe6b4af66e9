"""The cells of an image's skeleton, before pruning, are those of the release."""
import itertools
import unittest

import numpy as np
from numpy.testing import assert_array_equal

import thin
from releases import blobs, noise, old_module

OLD = old_module()
# Widths on both sides of a word and of a vector, thick and thin shapes, and plain noise.
IMAGES = [*(blobs((50, width), 2, width) for width in (7, 63, 64, 65, 130, 530)),
          blobs((200, 300), 12), *(noise((60, 90), 1) < share for share in (0.3, 0.6, 0.9)),
          np.ones((40, 70), bool), np.ones((1, 30), bool), np.ones((30, 1), bool)]


def option_sets(shape):
    anchors = noise(shape, 2) < 0.01
    return [{}, {"keep_border": True}, {"keep_border": 5}, {"anchors": anchors}, {"max_layers": 2},
            {"spacing": (1, 2.5)}, {"priority": noise(shape, 3)}, {"attach": anchors * 6},
            {"anchors": anchors, "keep_border": True, "spacing": (3, 1)}]


def outcome(module, image, options):
    try:
        return module.skeletonize(image, **options)
    except module.Error:
        return None


class Skeletons(unittest.TestCase):
    def test_every_skeleton_connectivity_and_option(self):
        compared = 0
        for number, mask in enumerate(IMAGES):
            labels = mask * (1 + np.arange(mask.shape[1]) // 11 % 3)
            for skeleton, connectivity, options, labelled in itertools.product(
                    OLD.SKELETONS, OLD.CONNECTIVITIES, option_sets(mask.shape), (False, True)):
                image = labels if labelled else mask
                given = dict(options, skeleton=skeleton, connectivity=connectivity, labels=labelled)
                expected = outcome(OLD, image, given)
                if expected is not None:
                    compared += 1
                    with self.subTest((number, skeleton, connectivity, labelled, *options)):
                        assert_array_equal(thin.skeletonize(image, **given), expected)
        self.assertGreater(compared, 200 * len(IMAGES))

    def test_packed_rows(self):
        for mask in IMAGES:
            packed = np.packbits(mask, -1)
            thin.thin_in_place(packed, packed_width=mask.shape[1])
            assert_array_equal(packed, np.packbits(OLD.skeletonize(mask), -1))


if __name__ == "__main__":
    unittest.main()
