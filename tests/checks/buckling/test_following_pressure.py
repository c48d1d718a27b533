"""Buckling under a pressure whose work depends on the path."""

import math
from pathlib import Path

import pytest
from bars import checks_of
from helpers import E, block_study, study

import bogiefem

WALLED = Path(__file__).parents[2] / "walled.py"
CLAMP = [{"on": "x0", "kind": "held"}]
EULER = math.pi**2 * E * 10**2 / 12 / 1000**2  # MPa, of the cantilever below


def cantilever(pressure, **checks):
    loads = [{"on": "x1", "kind": "pressure", "pressure": pressure}]
    return bogiefem.run(
        block_study((500, 10, 14), size=10, supports=CLAMP, loads=loads, checks=checks)
    )


def pipe(dimensions, pressures, supports=CLAMP, checks=None, **rest):
    radius, wall, length = dimensions[:3]
    faces = {
        "x0": {"plane": {"x": 0}},
        "x1": {"plane": {"x": length}},
        "outside": {"cylinder": {"diameter": 2 * radius + wall}},
        "inside": {"cylinder": {"diameter": 2 * radius - wall}},
    }
    loads = [{"on": on, "kind": "pressure", "pressure": p} for on, p in pressures.items()]
    return bogiefem.run(
        study(
            "pipe",
            dict(zip(("radius", "wall", "length", "cap"), dimensions, strict=False)),
            file=WALLED,
            faces=faces,
            supports=supports,
            loads=loads,
            checks={"buckling": {}} if checks is None else checks,
            **rest,
        )
    )


def test_pressure_on_the_end_of_a_strut_gives_eulers_load():
    (check,) = checks_of(cantilever(10, buckling={}), "buckling")
    assert check.value == pytest.approx(EULER / 10, rel=0.01)
    assert check.verdict == "fail"
    assert "keeping its direction" in check.note


def test_the_screen_takes_it_so_too():
    assert cantilever(EULER / 2).verdict == "inconclusive"


@pytest.mark.parametrize("pressure", [-10, -150])
def test_a_tie_that_a_pressure_pulls_has_no_mode(pressure):
    result = cantilever(pressure, buckling={})
    assert (result.buckling[0].factors, result.verdict) == ((), "pass")
    assert cantilever(pressure).verdict == "pass"


def test_a_ring_with_free_edges_gets_the_followers_pressure():
    """3·E·I/R³, to about the wall over the radius. A dead load would need a third more."""
    result = pipe((50, 2, 4), {"outside": 0.5}, supports=[], per_circle=80)
    assert 0.5 * result.buckling[0].factors[0] == pytest.approx(E * 2**3 / 4 / 50**3, rel=0.04)


def test_a_closed_vessel_does_not_buckle_as_a_column():
    """Under water all round, the pressure on its sides cancels the bending by that on its end."""
    euler = math.pi**2 * E * math.pi / 4 * (6**4 - 4**4) / 800**2 / (math.pi * 6**2)
    result = pipe((5, 2, 400, 4), {"outside": euler, "x1": euler}, size=8)
    assert min(result.buckling[0].factors, default=math.inf) > 10


@pytest.mark.slow
def test_the_screen_sees_that_inside_pressure_can_buckle_a_pipe():
    """With no axial force in its wall, it does at Euler's load over the area of its bore."""
    ends = [
        {"on": "x0", "kind": "held", "motions": ["x", "y", "z", "rx"]},
        {"on": "x1", "kind": "held", "motions": ["y", "z"]},
    ]
    euler = math.pi**2 * E * (5.5**4 - 4.5**4) / 4 / 1000**2 / 4.5**2
    (check,) = pipe((5, 1, 1000), {"inside": euler / 2}, ends, checks={}, size=8).checks
    assert check.verdict == "inconclusive"
    found = float(check.note.split("elastic factor is ")[1].split()[0])
    assert found == pytest.approx(2, rel=0.03)
