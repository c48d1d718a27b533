import pytest

from bogiefem import InputError
from bogiefem.geometry.modelling.sketch import Circle, Line, outline, polygon


def test_a_polygon_is_rounded_outside_and_inside():
    corners = [(0, 0), (10, 2), (10 + 5j, 0), (5 + 5j, 1), (5 + 10j, 0), (10j, 0)]
    edges = polygon(corners, "")
    starts = [10j, 0, 8, 10 + 2j, 10 + 5j, 6 + 5j, 5 + 6j, 5 + 10j]
    assert [edge.start for edge in edges] == pytest.approx(starts)
    middles = [8 + 2j + 2**0.5 * (1 - 1j), 6 + 6j - (1 + 1j) / 2**0.5]
    assert [edge.via for edge in edges if edge.via] == pytest.approx(middles)


def test_a_tangent_touches_both_circles():
    first, second = Circle(0, 5), Circle(20 + 3j, 2)
    line = Line.tangent(first, second)
    for circle in (first, second):
        assert abs(line.nearest(circle.centre) - circle.centre) == pytest.approx(circle.radius)


def test_fillets_that_overlap_on_a_line_are_refused():
    with pytest.raises(InputError, match="too round"):
        polygon([(0, 6), (10, 6), (10 + 20j, 0), (20j, 0)], "too round")


def test_fillets_that_overlap_on_a_circle_are_refused():
    rim, lugs = Circle(0, 100), [Circle(128 * 1j**quarter, 20) for quarter in range(4)]
    assert len(outline([(curve, -10) for lug in lugs for curve in (lug, rim)], "")) == 16
    with pytest.raises(InputError, match="too round"):
        outline([(curve, -900) for lug in lugs for curve in (lug, rim)], "too round")
