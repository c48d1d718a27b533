"""A contact holds a part only as long as it stays closed, and where it was drawn."""

import pytest
from assemblies import assembly, cylinder, force, joint, plane, press_fit
from helpers import block_study

import bogiefem

GROUND = {"on": "z0", "kind": "sliding", "lifts": True}


def notes_of(study):
    return " ".join(check.note for check in bogiefem.run(study).checks)


@pytest.mark.parametrize(
    ("offset", "size", "topples"), [(2, 10, False), (8.5, 10, True), (8.5, 6, True)]
)
def test_a_post_topples_once_its_sway_takes_the_load_past_its_foot(offset, size, topples):
    """By the secant formula the offset grows by a fifth, and the foot reaches to 10 mm."""
    load = force("z1", z=-980, at=[10 + offset, 10, 1000])
    post = block_study((20, 20, 1000), supports=[GROUND], loads=[load], size=size)
    assert ("topple" in notes_of(post)) == topples


@pytest.mark.parametrize(("pressed", "buckles"), [(2, True), (2000, False)])
def test_a_strip_that_only_lies_on_the_ground_may_buckle_off_it(pressed, buckles):
    """At twice Euler's load."""
    clamp = {"on": "x0", "kind": "held", "motions": ["x", "y", "rx", "ry", "rz"]}
    loads = [force("x1", -4000), force("z1", z=-pressed)]
    strip = block_study((200, 30, 4), supports=[clamp, GROUND], loads=loads, size=12)
    assert ("may buckle" in notes_of(strip)) == buckles


@pytest.mark.parametrize(("slide", "verdict"), [(0.1, "pass"), (6, "inconclusive")])
def test_a_block_that_slides_off_another_gets_no_pass(slide, verdict):
    study = assembly(
        {"lower": ["Box", 0, 0, 0, 10, 10, 10], "upper": ["Box", 0, 0, 10, 10, 10, 10]},
        faces={
            "a": plane("lower", z=10),
            "b": plane("upper", z=10),
            "foot": plane(z=0),
            "top": plane(z=20),
        },
        connections=[joint("contact")],
        supports=[
            {"on": "foot", "kind": "held"},
            {"on": "top", "kind": "held", "motions": ["x", "y", "rx", "ry", "rz"]},
        ],
        cases=[{"name": "a", "loads": [force("top", z=-10_000)], "move": {"top": [slide, 0, 0]}}],
        size=5,
    )
    assert bogiefem.run(study).verdict == verdict


@pytest.mark.parametrize(("gap", "verdict"), [(1.56, "inconclusive"), (4, "pass")])
def test_a_stop_that_only_the_second_order_sway_reaches(gap, verdict):
    """The column sways by 1.52 mm in first order, and 1.98 mm by the beam-column formula."""
    study = assembly(
        {"column": ["Box", -20, 0, 0, 20, 20, 400], "finger": ["Box", gap, 5, 398, 2, 10, 32]},
        faces={"foot": plane(z=0), "top": plane(z=400), "root": plane(z=430)}
        | {"a": plane(x=0), "b": plane(x=gap)},
        connections=[joint("contact", clearance=gap)],
        supports=[{"on": face, "kind": "held"} for face in ("foot", "root")],
        loads=[force("top", 200, 0, -10_000)],
        size=10,
    )
    assert bogiefem.run(study).verdict == verdict


def test_a_shaft_with_a_load_on_its_top_does_not_fold_in_its_bearing():
    study = press_fit(
        fit={"clearance": 0.02},
        overhang=10,
        faces={"rim": cylinder("hub", 80), "left": plane(z=-10), "right": plane(z=30)},
        supports=[{"on": "rim", "kind": "held"}],
        loads=[force(end, -500, at=[20, 0, z]) for end, z in (("left", -10), ("right", 30))],
    )
    assert "fold" not in notes_of(study)
