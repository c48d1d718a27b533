import numpy as np
import pytest

from bogiefem.meshes.queries.profiles import Profile

SLOPE = np.radians(20)
UP = np.exp(1j * (np.pi / 2 - SLOPE))  # along the near flank, which starts at 0
TIP = [10 + 8 * -UP.conjugate(), 8 * UP]


def across(corners, sense):
    """The corners run anticlockwise from the edge. With a negative sense they are mirrored."""
    corners = np.array([0, *corners, 0])
    corners = corners if sense > 0 else corners[::-1].conj()
    points = np.interp(np.arange(0, len(corners) - 0.9, 1 / 3), np.arange(len(corners)), corners)
    count = len(points) - 1
    nothing = np.zeros(count)
    profile = Profile(points[:-1], np.diff(points), np.arange(count), nothing, nothing > 0, 1e-3)
    lines = profile.across_taper(-sense * SLOPE, sense)
    return [(line.end if sense > 0 else line.end.conjugate(), line.wedge) for line in lines]


@pytest.mark.parametrize("sense", [1, -1])
class TestAcrossTaper:
    def test_it_runs_to_the_far_root(self, sense):
        (line,) = across([-30, -30 - 40j, 40 - 40j, 40, 10, *TIP], sense)
        assert line == pytest.approx((10, 2 * SLOPE))

    def test_without_one_it_is_square_to_the_far_flank(self, sense):
        (line,) = across([-30, -30 - 40j, 10 - 40j, 10, *TIP], sense)
        assert line[0] == pytest.approx(10 * np.cos(SLOPE) * np.exp(1j * SLOPE))

    def test_a_square_step_has_none(self, sense):
        assert not across([-30, -30 - 40j, 40 - 40j, 40, 3 / UP.real, 3 * UP], sense)

    def test_nor_has_a_wall_of_even_thickness(self, sense):
        assert not across([-30, -30 - 40j, 40 - 40j, 40, 10, 10 + 8 * UP, 8 * UP], sense)
