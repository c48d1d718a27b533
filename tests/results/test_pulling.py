"""A sliding or elastic support that has to pull is reported."""

import re

import pytest
from helpers import block_study

import bogiefem

BED = {"kind": "elastic", "stiffness": 100}


def pulls(support, force, at=20):
    """Of a stiff block of 40 × 10 mm."""
    loads = [{"on": "z1", "kind": "force", "force": [0, 0, force], "at": [at, 5, 40]}]
    block = block_study((40, 10, 40), supports=[{"on": "z0"} | support], loads=loads, size=5)
    return [warning for warning in bogiefem.run(block).warnings if "has to pull" in warning]


def test_a_bed_pulls_once_the_load_leaves_the_middle_third():
    """At the end, F/A·(1 ± 3) leaves a third of the face in tension, with a third of the force."""
    assert not pulls(BED, -1200, at=26)
    (warning,) = pulls(BED, -1200, at=40)
    found = re.search(
        r"on (\d+)% of 'z0', with (\d+) N and up to ([\d.]+) MPa at \[(.+?),", warning
    )
    *figures, x = map(float, found.groups())
    assert (figures, x < 1) == (pytest.approx([33, 400, 6], rel=0.05), True)


def test_a_sliding_face_that_only_just_pulls():
    """F/A·(1 − 6·e/b) is −0.15 MPa at 7 mm from the middle."""
    assert "and up to 0.1" in pulls({"kind": "sliding"}, -1200, at=27)[0]


@pytest.mark.parametrize("support", [{"kind": "sliding"}, BED, BED | {"swivel": True}])
def test_a_support_that_only_pushes_is_not_reported(support):
    assert not pulls(support, -800)
    assert "on 100% of 'z0', with 800 N and up to 2 MPa" in pulls(support, 800)[0]
