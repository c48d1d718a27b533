import numpy as np
import pytest

from bogiefem.meshes.size_field import GROWTH, REACH, SizeField


def along_x(*places):
    return np.outer(places, [1.0, 0, 0])


def test_a_size_holds_near_its_point_and_grows_from_there_until_another_is_smaller():
    field = SizeField(along_x(0), np.array([2.0])) + SizeField(along_x(100), np.array([4.0]))
    sizes = field.sizes_at(along_x(0, 2 * REACH, 2 * REACH + 10, 100))
    assert sizes == pytest.approx([2, 2, 2 + 10 * GROWTH, 4])


def test_an_empty_field_asks_for_nothing():
    assert SizeField().rounded().sizes_at(along_x(0)).tolist() == [np.inf]


def test_rounding_keeps_one_point_of_each_size_in_a_cube_of_that_size():
    field = SizeField(along_x(0.1, 0.2, 1.5, 0.3), np.array([1.02, 0.98, 1, 1.21])).rounded()
    kept = {size: points[:, 0].tolist() for size, points in field.points_by_size().items()}
    assert kept == {1: [0.1, 1.5], 1.2: [0.3]}
