"""A round boss in a hollow cylindrical seat: its root is a saddle, and lies in no plane."""

import math

import pytest
from helpers import study

import bogiefem

RADIUS, SEAT, LENGTH = 8, 30, 60
CROWN = SEAT - math.sqrt(SEAT**2 - RADIUS**2)  # the height of the lowest whole section
FORCE = 100 * math.pi * RADIUS**3 / 4 / (LENGTH - CROWN)


@pytest.mark.parametrize("is_half", [False, True])
def test_the_lowest_whole_section_is_judged(is_half):
    faces = {"base": {"plane": {"z": -30}}, "tip": {"plane": {"z": LENGTH}}}
    supports = [{"on": "base", "kind": "held"}]
    if is_half:
        faces["mirror"] = {"plane": {"x": 0}}
        supports.append({"on": "mirror", "kind": "sliding"})
    result = bogiefem.run(
        study(
            "boss_in_seat",
            {"radius": RADIUS, "seat": SEAT, "length": LENGTH, "is_half": is_half},
            faces=faces,
            supports=supports,
            loads=[{"on": "tip", "kind": "force", "force": [0, FORCE / (1 + is_half), 0]}],
            checks={"singular": "structural", "guided": True},
            size=6,
        )
    )
    assert result.cases[0].structural_stress_mpa == pytest.approx(100, rel=0.02)
