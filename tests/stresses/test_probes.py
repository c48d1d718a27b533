import pytest
from helpers import E, block_study

import bogiefem
from bogiefem import InputError


def read(*probes):
    """A bar of 100 × 10 × 10 with 30 MPa of tension, and 60 MPa of bending about y."""
    loads = [
        {"on": "x1", "kind": "force", "force": [3000, 0, 0]},
        {"on": "x1", "kind": "moment", "moment": [0, 10_000, 0]},
    ]
    supports = [{"on": "x0", "kind": "sliding"}]
    study = block_study((100, 10, 10), supports=supports, loads=loads, size=6, probes=probes)
    return bogiefem.run(study).cases[0]


def test_each_kind_against_beam_theory():
    case = read(
        {"name": "top", "kind": "point", "at": [41, 3, 10]},
        {"name": "axis", "kind": "point", "at": [70, 5, 5]},
        {"name": "cut", "kind": "section", "plane": {"x": 33}},
        {"name": "wall", "kind": "line", "start": [50, 4, 0], "end": [50, 4, 10]},
    )
    (top, axis), (cut,), (wall,) = case.points, case.sections, case.lines
    assert top.stress_mpa == pytest.approx((90, 0, 0, 0, 0, 0), abs=1e-4)
    assert axis.displacement_mm[0] == pytest.approx(30 * 70 / E)
    assert (cut.normal_force_n, cut.bending_moment_nmm) == pytest.approx((3000, 10_000))
    assert (cut.mean_stress_mpa, cut.bending_stress_mpa) == pytest.approx((30, 60))
    figures = wall.membrane_mpa, wall.bending_mpa, wall.membrane_plus_bending_mpa
    assert figures == pytest.approx((30, 60, 90), rel=1e-3)
    assert "z1" in case.hot_spots[0].faces


@pytest.mark.parametrize(
    ("probe", "message"),
    [
        ({"kind": "point", "at": [50, 5, 12]}, r"outside the part. Move it, to \[50, 5, 10\]"),
        ({"kind": "line", "start": [50, 5, 5], "end": [50, 5, 20]}, "leaves the part"),
        ({"kind": "section", "plane": {"x": 120}}, "plane"),
    ],
)
def test_a_probe_off_the_part_is_refused(probe, message):
    with pytest.raises(InputError, match=message):
        read({"name": "off", **probe})
