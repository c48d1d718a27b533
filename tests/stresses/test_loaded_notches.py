"""A stud whose side takes its load right up to a sharp root, where statics gives 100 MPa."""

import math

import pytest
from helpers import NU, E, study

import bogiefem

RADIUS, LENGTH = 5, 25
AREA, MODULUS = math.pi * RADIUS**2, math.pi * RADIUS**3 / 4
SIDE, BASE = {"cylinder": {"diameter": 10}}, {"plane": {"z": -20}}
STUD = ["Cylinder", 0, 0, 0, 0, 0, LENGTH, RADIUS]
TORQUE = {"kind": "moment", "moment": [0, 0, 100 / math.sqrt(3) * 2 * MODULUS]}
SIDEWAYS = 100 / math.hypot(LENGTH / 2 / MODULUS, math.sqrt(3) / AREA)
HELD, BED = {"kind": "held"}, {"kind": "elastic", "stiffness": [1e6, 1e6, 1e6]}
# The loaded face and its load, and the supported face and its support.
CASES = {
    "twisted": (SIDE, TORQUE, BASE, HELD),
    "pulled": (SIDE, {"kind": "force", "force": [0, 0, 100 * AREA]}, BASE, HELD),
    "bent": (SIDE, {"kind": "bearing", "force": [SIDEWAYS, 0, 0]}, BASE, HELD),
    "held by its side": (BASE, TORQUE, SIDE, HELD),
    "bedded by its side": (BASE, TORQUE, SIDE, BED),
}


@pytest.mark.parametrize("name", CASES)
def test_the_root_carries_all_of_the_load_on_a_coarse_mesh(name):
    loaded, load, supported, support = CASES[name]
    shoulder = 6 if load is TORQUE else 12  # so that the root's section governs, and no ligament
    result = bogiefem.run(
        study(
            "union",
            {"solids": [["Cylinder", 0, 0, -20, 0, 0, 20, shoulder], STUD]},
            faces={"loaded": loaded, "supported": supported},
            supports=[{"on": "supported"} | support],
            loads=[{"on": "loaded"} | load],
            material={"E": E, "nu": NU, "density": 7850, "yield_strength": 1.5 * 97},
            checks={"singular": "structural", "guided": True},
            size=3,
        )
    )
    assert result.verdict != "pass"
    assert result.checks[0].value == pytest.approx(100, rel=0.01)
