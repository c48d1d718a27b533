"""Studs and necks whose roots lie in no plane, or whose neck no plane cuts."""

import math

import pytest
from helpers import study

import bogiefem

RADIUS, SEAT, LENGTH = 8, 30, 60
CROWN = SEAT - math.sqrt(SEAT**2 - RADIUS**2)  # the height of the lowest whole section
FORCE = 100 * math.pi * RADIUS**3 / 4 / (LENGTH - CROWN)


@pytest.mark.parametrize("is_half", [False, True])
def test_a_boss_in_a_hollow_seat_is_judged_at_its_root(is_half):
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


VEE, STEP = [[-20, -8], [0, 0], [20, -8]], [[-20, 3], [-3, 3], [3, -3], [20, -3]]
ROUND, SQUARE = ["Cylinder", 0, 0, -16, 0, 0, 30, 8], ["Box", -7, -7, -16, 14, 14, 30]
RIB = ["Box", -5, -14, -16, 10, 28, 30]  # from side to side, so its root is two open curves
# The moments that give a von Mises stress of 100 MPa [N·mm]. The factors are Saint-Venant's.
BENDS_ROUND = 100 * math.pi * 8**3 / 4
TWISTS_SQUARE, TWISTS_RIB = (100 / math.sqrt(3) * w for w in (0.208 * 14**3, 0.263 * 28 * 10**2))


def run(shape, parameters, load, mirror=None, kind="moment"):
    faces = {"bottom": {"plane": {"z": -22}}, "top": {"plane": {"z": 18}}}
    supports = [{"on": "bottom", "kind": "held"}]
    if mirror:
        faces["mirror"] = {"plane": {mirror: 0}}
        supports.append({"on": "mirror", "kind": "sliding"})
        half = ["Box", -50, -50, -50, *(50 if axis == mirror else 99 for axis in "xyz")]
        parameters = parameters | {"holes": [half]}
    return bogiefem.run(
        study(
            shape,
            parameters,
            faces=faces,
            supports=supports,
            loads=[{"on": "top", "kind": kind, kind: load}],
            checks={"singular": "structural", "guided": True},
            size=6,
        )
    )


def structural_stress(*arguments):
    return run(*arguments).cases[0].structural_stress_mpa


def neck_stress(base, necks, moment, mirror=None, gap=1):
    parameters = {"base": base, "necks": necks, "gap": gap}
    return structural_stress("neck_in_gap", parameters, moment, mirror)


@pytest.mark.parametrize("base", [20, VEE, STEP], ids=["cylinder", "vee", "step"])
def test_a_neck_in_a_narrow_gap_is_judged_by_its_section_modulus(base):
    assert neck_stress(base, [ROUND], [BENDS_ROUND, 0, 0]) == pytest.approx(100, rel=0.015)


@pytest.mark.parametrize(("mirror", "axis"), [("x", [1, 0, 0]), ("y", [0, 1, 0])])
def test_half_of_it_is_judged_as_the_whole(mirror, axis):
    moment = [BENDS_ROUND / 2 * component for component in axis]
    assert neck_stress(20, [ROUND], moment, mirror, gap=0.3) == pytest.approx(100, rel=0.015)


@pytest.mark.parametrize(("neck", "torque"), [(SQUARE, TWISTS_SQUARE), (RIB, TWISTS_RIB)])
def test_a_twisted_neck_in_a_curved_gap_has_saint_venants_shear(neck, torque):
    assert 100 <= neck_stress(20, [neck], [0, 0, torque]) <= 106


def test_a_wire_beside_a_compact_neck_does_not_lower_its_torsion_stress():
    wire = [["Box", 14, -0.5, z, 25, 1, 1] for z in (-20, 15)] + [["Box", 38, -0.5, -20, 1, 1, 36]]
    flat = [[-20, 0], [20, 0]]
    assert 100 <= neck_stress(flat, [SQUARE, *wire], [0, 0, TWISTS_SQUARE]) <= 106


@pytest.mark.parametrize(
    ("stud", "mirror", "moment"),
    [("round", "x", 100 * math.pi * 3**3 / 8), ("diamond", None, 100 * 4**3 / 6 / math.sqrt(2))],
)
def test_a_short_leaning_stud_is_judged_square_to_its_axis(stud, mirror, moment):
    """No edge of its root is square to the lean, or the plane of symmetry hides that edge."""
    lean, flat = math.radians(40), [[-20, 0], [20, 0]]
    axis = [0, 20 * math.sin(lean), 20 * math.cos(lean)]
    neck = ["Cylinder", 0, -axis[1] / 2, 2 - axis[2] / 2, *axis, 3]
    if stud == "diamond":
        neck = ["Diamond", *neck[1:-1], 4 / math.sqrt(2)]
    assert neck_stress(flat, [neck], [moment, 0, 0], mirror, gap=4) == pytest.approx(100, rel=0.015)


def test_a_cut_that_strays_from_its_footprint_gives_no_false_high():
    """The valley of the upper block's vee ends on the rib, and bounds no footprint."""
    assert neck_stress(VEE, [RIB], [100 * 10 * 28**2 / 6, 0, 0]) == pytest.approx(100, rel=0.03)


def test_a_neck_in_a_gap_with_a_square_jog():
    lower = [["Box", -10, -10, -22, 20, 20, 22], ["Box", -10, -10, 0, 10, 20, 1.5]]
    upper = [["Box", -10, -10, 2.5, 20, 20, 15.5], ["Box", 1, -10, 1, 9, 20, 2]]
    stress = structural_stress("union", {"solids": [*lower, *upper, ROUND]}, [BENDS_ROUND, 0, 0])
    assert stress == pytest.approx(100, rel=0.015)


def test_crossed_bars_that_are_sunk_a_little_into_each_other():
    bars = [["Box", -20, -7, -22, 40, 14, 22.25], ["Box", -7, -20, -0.25, 14, 40, 18.25]]
    assert 100 <= structural_stress("union", {"solids": bars}, [0, 0, TWISTS_SQUARE]) <= 106


def test_a_stud_in_a_steep_valley_is_judged_on_its_last_whole_section():
    """Its fibres along the valley's floor are relieved, so the mesh shows less than that."""
    valley = [[-20, -5], [-9, -5], [0, -20], [9, -5], [20, -5]]
    stud = ["Cylinder", 0, 0, -21, 0, 0, 35, 4]
    moment = [0, 100 * math.pi * 4**3 / 4, 0]
    assert neck_stress(valley, [stud], moment, gap=22) == pytest.approx(100, rel=0.015)
    # Under a side force no other section has that moment.
    parameters, lever = {"base": valley, "necks": [stud], "gap": 22}, 18 + 20 - 4 * 15 / 9
    stress = structural_stress("neck_in_gap", parameters, [moment[1] / lever, 0, 0], None, "force")
    assert stress == pytest.approx(100, rel=0.015)


def test_the_short_outside_edge_between_two_roots_has_no_peak_of_its_own():
    parameters = {"base": 20, "necks": [SQUARE]}
    result = run("neck_in_gap", parameters, [100 * 14**3 / 6, 0, 0])
    assert result.checks[0].value == pytest.approx(100, rel=0.03)
