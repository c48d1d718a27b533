"""The bogie's cases on a solid H frame, whose reactions follow from statics."""

import numpy as np
import pytest
from helpers import example, study
from weld_studies import WELDED, toes_of

import bogiefem
from bogiefem import InputError
from bogiefem.forces.bogie.roles import CORNERS
from bogiefem.pipeline.plan import require_part

G = 9.81
BOXES = [
    *([[-1100, y - 100, -100], [1100, y + 100, 100]] for y in (-900, 900)),
    [[-200, -900, -100], [200, 900, 100]],
    *([[-100, y - 100, 100], [100, y + 100, 150]] for y in (-900, 900)),
    *(
        [[1000 * x - 100, 900 * y - 100, -150], [1000 * x + 100, 900 * y + 100, -100]]
        for x, y in CORNERS.values()
    ),
]
FACES = {name: {"near": [1000 * x, 900 * y, -150]} for name, (x, y) in CORNERS.items()} | {
    "left": {"near": [0, 900, 150]},
    "right": {"near": [0, -900, 150]},
    "middle": {"near": [-200, 0, 0]},
    "motor": {"near": [200, 0, 0]},
    "outside": {"near": [500, 1000, 0]},
    "other": {"near": [500, -1000, 0]},
    "top": {"near": [600, 900, 100]},
}
ROLES = {
    "primary": {name: name for name in CORNERS},
    "secondary": {"left": "left", "right": "right"},
    "stops": {"left": "middle", "right": "middle"},
    "traction": "middle",
    "motors": [{"on": "motor", "at": [500, 0, 0]}],
}
FORCES = {
    "kind": "bogie",
    "vehicle_mass": 30_000,
    "exceptional_payload": 10_000,
    "normal_payload": 5000,
    "bogie_mass": 5000,
    "motor_mass": 300,
    "wheelbase": 2000,
    "wheel_diameter": 800,
    "spring_spacing": 1800,
    "vertical_stiffness": 30,
    "lateral_stiffness": 1000,
}


def frame(roles=None, **forces):
    forces = FORCES | {"faces": ROLES | (roles or {})} | forces
    tables = {"faces": FACES, "forces": forces, "cases": [], "checks": {"guided": True}}
    return study("solids", {"boxes": BOXES}, file=WELDED, size=250, **tables)


@pytest.fixture(scope="module")
def reactions():
    """Of each case, less those under the static load alone: (support, axis) [N]."""
    result = bogiefem.run(frame())
    found = {
        c.name: np.array([c.reactions[n].force_n for n in [*CORNERS, "middle"]])
        for c in result.cases
    }
    still = (found["lozenging_left"] + found["lozenging_right"]) / 2
    assert still[:, 2].sum() == pytest.approx(G * (26_000 / 2 + 300 + result.mass_kg))
    return {name: each - still for name, each in found.items()} | {"still": still}


def test_a_curve(reactions):
    found, vertical, lateral = reactions["curve_left_down_twist_a"], G * 26_000 / 4, G * 36_000 / 8
    sideways = lateral + 300 * 2.5 * G
    assert found.sum(axis=0) == pytest.approx([0, -sideways, 0.4 * vertical + 300 * 3 * G], abs=0.1)
    rolling = found[:4, 2] @ [1, -1, 1, -1] * 900
    assert rolling == pytest.approx(0.2 * vertical * 900 + sideways * 150, rel=1e-4)


def test_the_twist_of_a_stiff_frame_is_taken_by_its_springs(reactions):
    twisted = (reactions["curve_left_up_twist_a"] - reactions["curve_left_up_twist_b"]) / 2
    rise = 0.005 * 2000 * 1800 / 1500 / 4
    assert twisted[:4, 2] == pytest.approx(30 * rise * np.array([1, -1, -1, 1]), rel=0.01)


def test_lozenging_is_balanced_by_the_lateral_forces(reactions):
    lateral = 0.05 * G * (26_000 / 2 + 5000) * 1800 / 2000
    assert reactions["lozenging_left"][:4, 1] == pytest.approx(
        lateral * np.array([1, 1, -1, -1]), rel=1e-3
    )


def test_driving_lifts_the_front(reactions):
    found, force, inertia = (
        reactions["driving_motors_backwards"],
        0.15 * G * 36_000 / 2,
        300 * 2.5 * G,
    )
    assert found[4, 0] == pytest.approx(inertia - force)
    assert found[:4, 2] @ [1, 1, -1, -1] * 1000 == pytest.approx(-force * (400 + 150), rel=1e-4)


def test_the_traction_bracket_takes_the_whole_shunting_force(reactions):
    assert reactions["shunting_backwards"][4, 0] == pytest.approx(3 * G * 5000)


def test_the_springs_take_the_transverse_force_until_a_stop_closes():
    cases = {
        case.name: case for case in require_part(frame(lateral_spring_force=30_000)).loading.cases
    }

    def on_stop(name):
        return sum(
            load.force[1] for load in cases[name].loads if getattr(load, "on", "") == "middle"
        )

    assert on_stop("straight_right_up") == 0
    assert on_stop("curve_right_up_twist_a") == pytest.approx(30_000 - G * 36_000 / 8)


@pytest.mark.parametrize(
    ("roles", "forces", "message"),
    [
        ({"primary": dict(zip(CORNERS, reversed(CORNERS), strict=True))}, {}, "not in that corner"),
        ({"secondary": {"left": "right", "right": "left"}}, {}, "to the left of"),
        ({"stops": {"left": "outside", "right": "other"}}, {}, r"stops.left faces towards \+y"),
        ({"secondary": {"left": "top", "right": "right"}}, {}, "off the middle"),
        ({"stops": {"left": "front_left", "right": "front_right"}}, {}, "off the middle"),
        ({"motors": [{"on": "motor", "at": [0.5, 0, 0]}]}, {}, "Give `at` in mm"),
        ({"motors": [{"on": "motor", "at": [4000, 0, 0]}]}, {}, "3800 mm from that face"),
        ({"traction": "rod"}, {}, "no face named 'rod'"),
        ({}, {"wheelbase": 2500}, "forces.wheelbase is 2500"),
        ({}, {"spring_spacing": 2000}, "forces.spring_spacing is 2000"),
        ({}, {"faces": None}, r"Add \[forces.faces\]"),
    ],
)
def test_roles_that_do_not_fit_are_refused(roles, forces, message):
    with pytest.raises(InputError, match=message):
        bogiefem.run(frame(roles, **forces))


@pytest.mark.slow
def test_the_built_in_frame_names_every_toe_and_can_read_it():
    built_in = example("bogie-frame")
    toes = toes_of(built_in)
    assert len(toes.welds) == len(toes.origins)
    assert len(set(toes.welds)) == 28
    assert not toes.gauges.is_unreadable.any()
