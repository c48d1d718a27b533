"""A spring between two bars, against its rates."""

import pytest
from assemblies import assembly, cylinder, force, joint, plane, two_bars
from helpers import E

import bogiefem

STIFF = 1e9
ROOT = {"on": "root", "kind": "held"}


def through(rates, move, motions=("x", "y", "z", "rx", "ry", "rz"), **keys):
    """The spring's force and moment, when the far end of the second bar is moved."""
    study = two_bars(
        "spring",
        gap=20,
        keys={"stiffness": rates, **keys},
        supports=[ROOT, {"on": "tip", "kind": "held", "motions": motions}],
        cases=[{"name": "moved", "move": {"tip": move}}],
    )
    return bogiefem.run(study).cases[0].connections[0]


def test_its_travel_is_not_deflection():
    study = two_bars("spring", gap=20, keys={"stiffness": [100] * 6}, loads=[force("tip", 1000)])
    (case,) = bogiefem.run(study).cases
    assert case.max_deflection_mm == pytest.approx(1000 * 100 / (E * 100), rel=0.01)
    assert case.connections[0].force_n == pytest.approx((1000, 0, 0), abs=1e-6)


def test_it_turns_about_its_centre():
    spring = through([STIFF] * 4 + [2, STIFF], [0, 0, 0.4], motions=["z"], at=[40, 5, 5])
    assert spring.moment_nmm == pytest.approx((0, -2000 * 0.4 / 80, 0), rel=0.002, abs=1e-4)


def test_it_has_axes_of_its_own():
    spring = through([1, 4, 1, 0, 0, 0], [1, 0, 0], axes=[[1, 1, 0], [-1, 1, 0]])
    assert spring.force_n == pytest.approx((2.5, -1.5, 0), abs=0.01)


def test_a_load_along_a_free_motion_is_refused():
    study = two_bars("spring", gap=20, keys={"stiffness": [0] + [9] * 5}, loads=[force("tip", 10)])
    with pytest.raises(bogiefem.InputError, match="'outer' is free to slide along x"):
        bogiefem.run(study)


def test_a_spring_that_a_plane_of_symmetry_cuts_is_refused():
    study = two_bars(
        "spring",
        gap=20,
        keys={"stiffness": [9] * 6},
        faces={"y0": {"plane": {"y": 0}}},
        supports=[{"on": "root", "kind": "fixed"}, {"on": "y0", "kind": "sliding"}],
        loads=[force("tip", 10)],
    )
    with pytest.raises(bogiefem.InputError, match="cuts the spring"):
        bogiefem.run(study)


def test_a_spring_on_two_bores_is_refused():
    plate = [["Box", 0, 0, 0, 60, 20, 5], *(["Cylinder", x, 10, 0, 0, 0, 5, 4] for x in (15, 45))]
    study = assembly(
        {"plate": plate, "block": ["Box", 0, 0, 20, 60, 20, 5]},
        faces={
            "a": cylinder("plate", 8) | {"box": [[0, 0, 0], [60, 20, 5]]},
            "b": plane(z=20),
            "top": plane(z=25),
        },
        connections=[joint("spring", stiffness=[100] * 6)],
        supports=[{"on": "top", "kind": "held"}],
        size=10,
    )
    with pytest.raises(bogiefem.InputError, match="several bores"):
        bogiefem.run(study)


@pytest.mark.parametrize(("push", "on_stop"), [(500, 0), (1500, 500)])
def test_the_travel_up_to_a_stop_is_not_deflection(push, on_stop):
    study = two_bars(
        gap=10,
        connections=[
            joint("spring", stiffness=[100] * 6),
            joint("contact", name="stop", clearance=10),
        ],
        loads=[force("tip", -push)],
    )
    (case,) = bogiefem.run(study).cases
    assert case.max_deflection_mm == pytest.approx(push * 100 / (E * 100), rel=0.01)
    assert case.connections[1].force_n[0] == pytest.approx(-on_stop, abs=0.1)


def test_an_arm_bends_from_the_stop_that_carries_it():
    """Beyond a stop at 63 mm from its hinge, the tip bends by F·a²·L/(3·E·I)."""
    study = assembly(
        {
            "arm": ["Box", 0, 0, 0, 400, 20, 10],
            "ground": ["Box", -20, 0, -10, 10, 20, 20],
            "stop": ["Box", 53, 0, -10.5, 10, 20, 10],
        },
        faces={
            "hinge": plane(x=0),
            "wall": plane(x=-10),
            "back": plane(x=-20),
            "tip": plane(x=400),
            "under": plane(z=0),
            "pad": plane(z=-0.5),
            "floor": plane(z=-10.5),
        },
        connections=[
            joint("spring", ("hinge", "wall"), stiffness=[1e6] * 4 + [0.01, 1e6], at=[0, 10, 5]),
            joint("contact", ("under", "pad"), "stop", clearance=0.5),
        ],
        supports=[{"on": face, "kind": "held"} for face in ("back", "floor")],
        loads=[force("tip", z=-20)],
        size=10,
    )
    bending = 20 * 337**2 * 400 / (3 * E * 20 * 10**3 / 12)
    assert bogiefem.run(study).cases[0].max_deflection_mm == pytest.approx(bending, rel=0.1)
