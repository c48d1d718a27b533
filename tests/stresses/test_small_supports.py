"""A thick block whose support or load is a small patch of its base, where statics gives 100 MPa."""

import math

import numpy as np
import pytest
from helpers import NU, E, study

import bogiefem

RADIUS, HEIGHT = 1.5, 20
ROUND_MODULUS = math.pi * RADIUS**3 / 4
SQUARE = [[-1.5, -1.5], [1.5, -1.5], [1.5, 1.5], [-1.5, 1.5]]
TRIANGLE = [[-2, -3], [4, 0], [-2, 3]]
FIXED = [{"on": "pad", "kind": "fixed"}]


def cone(rise):
    solids = [
        ["Cone", 0, 0, 0, 0, 0, rise, RADIUS, 15],
        ["Cylinder", 0, 0, rise, 0, 0, HEIGHT - rise, 15],
    ]
    return "union", {"solids": solids}


def pad(outline, **rest):
    return "block_with_pad", {"outline": outline, **rest}


def run(shape, load, allowable=95, faces=None, supports=FIXED, checks=None, **mesh):
    own = {"pad": {"near": [0.1, 0.1, shape[1].get("depth", 0)]}, "top": {"plane": {"z": HEIGHT}}}
    return bogiefem.run(
        study(
            *shape,
            faces=own | (faces or {}),
            supports=supports,
            loads=[{"on": "top", "kind": "force"} | load],
            material={"E": E, "nu": NU, "density": 7850, "yield_strength": 1.5 * allowable},
            checks={"singular": "structural", "guided": True} | (checks or {}),
            **{"size": 7} | mesh,
        )
    )


def slow_but(quick, names):
    return [pytest.param(name, marks=[pytest.mark.slow] * (name != quick)) for name in names]


def bending(modulus, lever=HEIGHT):
    return {"force": [100 * modulus / lever, 0, 0]}


BENT = {
    "round": (pad(RADIUS), bending(ROUND_MODULUS)),
    "square": (pad(SQUARE), bending(4.5)),
    "triangle": (pad(TRIANGLE), bending(9)),
    "sunk triangle": (pad(TRIANGLE, depth=0.1), bending(9, HEIGHT - 0.1)),
    "cone of 2°": (cone(0.4), bending(ROUND_MODULUS)),
    "cone of 6°": (cone(1.4), bending(ROUND_MODULUS)),
}


@pytest.mark.parametrize("name", BENT)
def test_one_coarse_mesh_gives_no_pass(name):
    assert run(*BENT[name]).verdict != "pass"


@pytest.mark.parametrize("name", slow_but("square", BENT))
def test_it_is_refined_to_the_stress_of_statics(name):
    check = run(*BENT[name], refine=True).checks[0]
    assert check.verdict == "fail"
    assert check.value == pytest.approx(100, rel=0.04)


@pytest.mark.slow
def test_it_passes_where_statics_does():
    assert run(*BENT["round"], allowable=110, refine=True).verdict == "pass"


def test_a_sliding_pad_carries_its_share_of_a_quarter_model():
    quarter = pad([[0, 0], [3, 0], [0, 3]], corner=[0, 0])
    faces = {axis: {"plane": {axis: 0}} for axis in "xy"}
    supports = [{"on": face, "kind": "sliding"} for face in ("pad", "x", "y")]
    result = run(quarter, {"force": [0, 0, -450]}, faces=faces, supports=supports, refine=True)
    assert result.verdict == "fail"
    assert result.checks[0].value == pytest.approx(100, rel=0.1)


def test_a_pad_on_a_round_bar():
    faces = {"top": {"plane": {"y": 15}}}
    force = {"force": [0, 100 * 4.5 / 15, 0]}
    result = run(("bar_with_pad", {"half": 1.5}), force, faces=faces, refine=True)
    assert result.verdict == "fail"
    assert result.checks[0].value == pytest.approx(100, rel=0.1)


@pytest.mark.slow
@pytest.mark.parametrize("shape", [pad(RADIUS), cone(0.4)])
def test_its_deflection_is_refined_until_it_fails(shape):
    """A flat punch rocks on a half space (Borowicka 1943). A bonded one is up to 6 % stiffer."""
    stiffness = 1.06 * 4 * E * RADIUS**3 / (3 * (1 - NU**2))
    deflection = 10 * HEIGHT / stiffness * np.hypot(HEIGHT, 15)
    checks = {"max_deflection": 0.9 * deflection}
    check = run(shape, {"force": [10, 0, 0]}, 1e4, checks=checks, refine=True).checks[1]
    assert check.verdict == "fail"
    assert check.value == pytest.approx(deflection, rel=0.06)


BLOCK = ["Box", -15, -15, 0, 30, 30, HEIGHT]
SHEAR = 100 / math.sqrt(3)
AREA, POLAR_MODULUS = math.pi * RADIUS**2, 2 * ROUND_MODULUS
ON_PAD = {
    "shear": {"kind": "force", "force": [SHEAR * AREA, 0, 0]},
    "torque": {"kind": "moment", "moment": [0, 0, SHEAR * POLAR_MODULUS]},
}


@pytest.mark.parametrize("name", ON_PAD)
def test_a_load_on_a_pad_fails_by_its_shear_traction_on_any_mesh(name):
    supports = [{"on": "top", "kind": "held"}]
    check = run(pad(RADIUS), {"on": "pad"} | ON_PAD[name], supports=supports).checks[0]
    assert check.verdict == "fail"
    assert check.value > 98


@pytest.mark.parametrize("name", ON_PAD)
def test_so_does_an_elastic_pad(name):
    supports = [{"on": "pad", "kind": "elastic", "stiffness": [1e4, 1e4, 1e4]}]
    at = {"at": [0, 0, 0]} if name == "shear" else {}
    check = run(pad(RADIUS), ON_PAD[name] | at, supports=supports).checks[0]
    assert check.verdict == "fail"
    assert check.value > 98


def twisted(modulus):
    return {"kind": "moment", "moment": [0, 0, SHEAR * modulus]}


def sphere(centre):
    return ["Sphere", 0, 0, centre, math.hypot(RADIUS, centre)]


STUD = {"solids": [BLOCK, ["Cylinder", 0, 0, -2, 0, 0, 2, RADIUS]]}
# The shape, a point on its fixed face, and the load. The root has 100 MPa.
CURVED = {
    "twisted dome": ({"solids": [BLOCK, sphere(1)]}, [0.3, 0, -0.7], twisted(POLAR_MODULUS)),
    "twisted hemisphere": ({"solids": [BLOCK, sphere(0)]}, [1, 0, -1], twisted(POLAR_MODULUS)),
    "twisted stud": (STUD, [RADIUS, 0, -1], twisted(POLAR_MODULUS)),
    "pulled stud": (STUD, [RADIUS, 0, -1], {"force": [0, 0, 100 * AREA]}),
    # A ball socket's polar modulus is 4πr³/3 if the shear grows with the radius.
    "twisted dimple": (
        {"solids": [BLOCK], "holes": [sphere(0)]},
        [1, 0, 1],
        twisted(4 * math.pi * RADIUS**3 / 3),
    ),
}


@pytest.mark.parametrize("name", slow_but("pulled stud", CURVED))
def test_a_curved_support_is_refined_until_it_fails(name):
    shape, near, load = CURVED[name]
    check = run(("union", shape), load, faces={"pad": {"near": near}}, refine=True).checks[0]
    assert check.verdict == "fail"
    assert check.value == pytest.approx(100, rel=0.04)
