"""A rib with sloping flanks and a sharp root, on a block that is far thicker than the rib."""

import math

import pytest
from helpers import NU, E, study

import bogiefem

HALF, DEPTH, BASE = 8, 20, 40  # of the root's width; along the rib; the block's thickness
HEIGHTS = {9: 20, 20: 12, 35: 9}  # by the flanks' slope [°]


def tip(slope):
    return HALF - HEIGHTS[slope] * math.tan(math.radians(slope))


def root_stress(slope):
    """By statics, for a unit pressure on one flank: N/A + M/W and the mean shear."""
    across, down = HEIGHTS[slope], HALF - tip(slope)
    moment, width = across**2 / 2 - down * (HALF + tip(slope)) / 2, 2 * HALF
    return math.hypot(down / width + 6 * abs(moment) / width**2, math.sqrt(3) * across / width)


def run(slope, allowable, **mesh):
    """The root has 100 MPa."""
    height = HEIGHTS[slope]
    side = [[40, -BASE], [40, 0], [HALF, 0], [tip(slope), height]]
    faces = {
        "base": {"plane": {"z": -BASE}},
        "flank": {"near": [(HALF + tip(slope)) / 2, DEPTH / 2, height / 2]},
    }
    return bogiefem.run(
        study(
            "swept",
            {"outline": side + [[-x, z] for x, z in reversed(side)], "depth": DEPTH},
            faces=faces,
            supports=[{"on": "base", "kind": "held"}],
            loads=[{"on": "flank", "kind": "pressure", "pressure": 100 / root_stress(slope)}],
            material={"E": E, "nu": NU, "density": 7850, "yield_strength": 1.5 * allowable},
            checks={"singular": "structural", "guided": True},
            **{"size": 8} | mesh,
        )
    )


@pytest.mark.parametrize("slope", HEIGHTS)
def test_its_root_fails_by_statics(slope):
    check = run(slope, 90, refine=True).checks[0]
    assert check.verdict == "fail"
    assert check.value == pytest.approx(100, rel=0.1)


@pytest.mark.parametrize("slope", HEIGHTS)
def test_one_coarse_mesh_gives_no_pass(slope):
    assert run(slope, 97).verdict != "pass"


def test_it_passes_where_statics_does():
    assert run(20, 120, refine=True).verdict == "pass"


def test_a_collar_has_no_plane_section_and_is_judged_on_its_ligament():
    """All of the axial force crosses the root in shear, whatever the hoop stress takes."""
    radius, height, slope = 30, HEIGHTS[20], 20
    side = [[0, 40], [radius, 40], [radius, HALF], [radius + height, tip(slope)]]
    force = 2 * math.pi * radius * 2 * HALF * 100 / math.sqrt(3)
    result = bogiefem.run(
        study(
            "swept",
            {"outline": side + [[x, -z] for x, z in reversed(side)], "degrees": 360},
            faces={"end": {"plane": {"z": -40}}, "flank": {"near": [radius + 6, 0, 5.8]}},
            supports=[{"on": "end", "kind": "held"}],
            loads=[{"on": "flank", "kind": "force", "force": [0, 0, -force]}],
            checks={"singular": "structural", "guided": True},
            size=10,
        )
    )
    assert result.cases[0].structural_stress_mpa > 100
