"""What the limit load judges, reports and refuses."""

import json
import math

import pytest
import pyvista
from assemblies import STEEL, assembly, force, joint, plane
from collapse import (
    HELD,
    PLASTIC_MOMENT,
    SHEAR,
    asking,
    beam,
    clamped_plate,
    grooved_shaft,
    judged,
    moment,
    tip_load,
)
from helpers import LEVER_FACES, PLANES, SYMMETRY, YIELD, E, block_study, study, verification_study

import bogiefem
from bogiefem.pipeline.plan import make_plan
from bogiefem.solver.plastic import equilibrium

BOTH_ENDS = [*HELD, {"on": "x1", "kind": "held"}]
WARM = STEEL | {"expansion": 12e-6}


def bent(load, **tables):
    ends = [moment(face, y=way * load * PLASTIC_MOMENT) for face, way in (("x0", 1), ("x1", -1))]
    return beam(supports=[], loads=ends, **tables)


def spring(face, rate):
    return {"on": face, "kind": "elastic", "stiffness": [0, 0, rate], "swivel": True}


@pytest.mark.parametrize(
    ("factor", "verdict"), [(1.4, "fail"), (1.49, "inconclusive"), (1.6, "pass")]
)
def test_the_factor_takes_the_place_of_the_elastic_peak(factor, verdict):
    result = bogiefem.run(bent(1 / factor))
    (check,) = result.checks
    assert (check.kind, check.limit, result.verdict) == ("limit_load", 1.5, verdict)
    assert result.limit_load[0].peak_von_mises_mpa == pytest.approx(1.5 * YIELD / factor, rel=0.01)
    assert any("neither fatigue" in warning for warning in result.warnings)


def test_first_yield_and_permanent_set():
    """A rectangle's curvature is that of first yield over √(3 − 2·M/My)."""
    entry, _ = judged(bent(0.9, size=5))
    added = 2 * YIELD / E / 20 * ((3 - 2 * 1.35) ** -0.5 - 1.35)
    assert entry.first_yield_factor == pytest.approx(1 / 1.35, rel=0.02)
    # About its centroid, the ends of an arc move by two thirds of its rise.
    assert entry.permanent_set_mm == pytest.approx(added * 200**2 / 12, rel=0.15)


def test_there_is_no_set_below_yield_and_none_to_state_beyond_collapse():
    assert [judged(bent(load))[0].permanent_set_mm for load in (0.5, 1.2)] == [0, None]


@pytest.mark.parametrize(
    "imposed", [{"loads": [{"kind": "temperature", "change": 60}]}, {"move": {"x1": [0, 0, 0.3]}}]
)
def test_what_is_imposed_is_not_scaled(imposed):
    """A beam that is clamped at both ends collapses under 16·Mp/L."""
    loads = [force("z1", z=8 * PLASTIC_MOMENT / 200), *imposed.get("loads", ())]
    case = imposed | {"name": "case", "loads": loads}
    entry, _ = judged(beam(supports=BOTH_ENDS, material=WARM, cases=[case]))
    assert entry.factor == pytest.approx(2, rel=0.05)
    assert 0 < entry.first_yield_factor < 0.9  # the forces alone give 1


def test_first_yield_counts_a_temperature_once():
    """The bar's stress is 126 MPa from its warmth, and the force adds half of itself over A."""
    pull = {"kind": "acceleration", "acceleration": [20_000 / 0.314, 0, 0]}  # 20 kN
    loads = [pull, {"kind": "temperature", "change": 50}]
    entry, _ = judged(beam(supports=BOTH_ENDS, material=WARM, loads=loads))
    assert entry.first_yield_factor == pytest.approx((YIELD - 126) / 50, rel=0.03)


def test_a_case_without_forces_keeps_its_elastic_check():
    result = bogiefem.run(
        beam(supports=BOTH_ENDS, cases=[{"name": "a", "move": {"x1": [0, 0, 9]}}])
    )
    assert [(c.kind, c.verdict) for c in result.checks] == [("stress", "fail")]
    assert any("no limit load" in warning for warning in result.warnings)


def test_a_move_that_tears_the_part_gets_no_pass():
    case = {"name": "a", "move": {"x1": [12, 0, 0]}, "loads": [force("z1", z=100)]}
    _, check = judged(beam(supports=BOTH_ENDS, cases=[case]))
    assert (check.verdict, "strains the plastic zone" in check.note) == ("inconclusive", True)


@pytest.mark.parametrize("rate", [1, 50])
def test_a_soft_spring_is_no_prop(rate):
    """A rigid one would let the cantilever bear 5.8 times as much."""
    loads = [force("z1", z=2 * PLASTIC_MOMENT / 200)]
    entry, check = judged(beam(supports=[*HELD, spring("x1", rate)], loads=loads))
    assert (check.verdict != "pass", entry.factor < 1.25) == (True, True)


def test_springs_that_statics_loads_change_nothing():
    supports, loads = [spring("x0", 100), spring("x1", 100)], [force("z1", z=PLASTIC_MOMENT / 25)]
    assert judged(beam(supports=supports, loads=loads))[0].factor == pytest.approx(1, rel=0.03)


@pytest.mark.parametrize(("kind", "share"), [("bonded", 1), ("contact", 0.5)])
def test_two_leaves_bear_as_one_only_if_they_are_bonded(kind, share):
    leaves = {"low": ["Box", 0, 0, 0, 200, 10, 10], "top": ["Box", 0, 0, 10, 200, 10, 10]}
    faces = {"a": plane("low", z=10), "b": plane("top", z=10)}
    tables = {
        "faces": faces | {"x0": plane(x=0), "x1": plane("top", x=200)},
        "supports": [{"on": "x0", "kind": "fixed"}],
        "loads": tip_load(-share),
    }
    entry, _ = judged(assembly(leaves, connections=[joint(kind)], size=7, **asking(tables)))
    assert 1 < entry.meshes[0].factor < 1.1  # the wall stops the hinge from narrowing


def test_the_weaker_body_governs():
    bars = {"inner": ["Box", 0, 0, 0, 50, 10, 10], "outer": ["Box", 50, 0, 0, 50, 10, 10]}
    faces = {"a": plane("inner", x=50), "b": plane("outer", x=50), "x0": plane(x=0)}
    tables = {"faces": faces | {"x1": plane(x=100)}, "supports": HELD, "size": 7}
    weak = {"outer": STEEL | {"yield_strength": 200}}
    pulled = assembly(
        bars, weak, connections=[joint("bonded")], loads=[force("x1", x=1e4)], **asking(tables)
    )
    assert judged(pulled)[0].factor == pytest.approx(2, rel=0.02)


def test_a_pin_only_pushes():
    """If it pulled too, the net section would carry only half the force."""
    tables = {"supports": [{"on": "near", "kind": "pinned"}], "size": 8, "per_circle": 16}
    loads = [force("end", x=YIELD * 10 * 20)]
    assert judged(study("lever", faces=LEVER_FACES, loads=loads, **asking(tables)))[0].factor < 1


@pytest.mark.parametrize("tables", [{}, {"buckling": {"min_factor": 1.5}}])
@pytest.mark.parametrize(("length", "verdict"), [(50, "pass"), (85, "inconclusive")])
def test_no_pass_near_buckling(length, verdict, tables):
    """It is squashed at 1.9. Euler's factors are 10.9 and 3.8, and 7.9 is needed."""
    loads = [force("x1", x=-YIELD * 100 / 1.9)]
    column = asking({"supports": HELD, "loads": loads, "size": 5, "checks": tables})
    _, check = judged(block_study((length, 10, 10), **column))
    assert (check.verdict, "may buckle" in check.note) == (verdict, verdict != "pass")


def test_a_deflection_leaves_room_for_the_permanent_set():
    """The tip moves by 2.71 mm elastically, and by 3.08 mm with yielding."""
    limit = {"max_deflection": 3, "safety_factor": 1}
    result = bogiefem.run(beam(loads=tip_load(0.95), checks=limit))
    (check,) = [check for check in result.checks if check.kind == "deflection"]
    assert (check.value < 2.8, check.verdict, "yields" in check.note) == (
        True,
        "inconclusive",
        True,
    )


@pytest.mark.parametrize(("thickness", "size"), [(2, 30), (0.25, 25)])
def test_a_locked_plate_gets_no_pass(thickness, size):
    plate = clamped_plate(thickness, 1 / 1.45, size=size, checks={"guided": True})
    assert judged(plate)[1].verdict != "pass"


def test_a_smooth_neck_does_not_hide_a_weaker_slit():
    """On this mesh the neck collapses first, though it bears a tenth more."""
    neck = 8 * 1.1 ** (1 / 3)
    beyond = (15, 30), (neck, 35), (neck, 65), (15, 70), (15, 80)
    entry, check = judged(grooved_shaft(1 / 1.45, 8, 0.3, beyond, size=10))
    assert (entry.factor > 1.5, check.verdict) == (True, "inconclusive")


def test_a_solve_that_does_not_converge_decides_nothing(monkeypatch):
    monkeypatch.setattr(equilibrium, "_PER_FACTOR", 1)
    monkeypatch.setattr(equilibrium, "_MOST_FACTORS", 1)
    for load in (0.1, 3):
        entry, check = judged(beam(loads=tip_load(load)))
        assert (entry.factor, check.verdict) == (None, "inconclusive")
        assert "did not converge" in check.note


CASES = [
    {"name": "rare", "loads": tip_load(0.6)},
    {"name": "half", "combine": {"rare": 0.5}, "safety_factor": 2},
    {"name": "slight", "loads": [force("x1", y=0.05 * YIELD * 20 * 10**2 / 4 / 200)]},
    {"name": "usual", "loads": tip_load(0.1)},
]


def test_several_cases(tmp_path):
    checks = {"limit_load": {"cases": ["rare", "half", "slight"], "safety_factor": 1.2}}
    result = bogiefem.run(beam(cases=CASES, checks=checks), tmp_path, report=False)
    assert [(c.case, c.kind) for c in result.checks if c.kind == "stress"] == [("usual", "stress")]
    rare, half, slight = json.loads((tmp_path / "summary.json").read_text())["limit_load"]
    assert rare["factor"] == pytest.approx(1 / 0.6, rel=0.04)
    assert (half["factor"], half["layer"]) == (pytest.approx(2 * rare["factor"]), rare["layer"])
    assert [each["required"] for each in (rare, half, slight)] == [1.2, 2, 1.2]
    assert (rare["is_bound"], slight["is_bound"], 1.2 < slight["factor"] < 20) == (
        False,
        True,
        True,
    )
    grid = pyvista.read(tmp_path / f"{rare['layer']}.vtu")
    assert grid.points[grid["plastic_zone"] > 0.98, 0].max() < 80  # beam theory has 67 mm


def test_stop_early_can_be_turned_off():
    checks = {"limit_load": {"cases": ["slight", "usual"], "stop_early": False}}
    factors = [each.factor for each in bogiefem.run(beam(cases=CASES, checks=checks)).limit_load]
    assert factors == pytest.approx([20, 10], rel=0.07)


@pytest.mark.parametrize(
    "material",
    [{"grade": "EN-GJS-500-7"}, {"grade": "55Cr3+QT"}, STEEL | {"family": "other"}],
)
def test_a_brittle_material_is_refused(material):
    with pytest.raises(bogiefem.InputError, match=r"checks.limit_load.*brittle"):
        make_plan(beam(material=material))
    assert make_plan(beam(material=material | {"ductile": True})).part


def test_an_unknown_case_is_refused():
    with pytest.raises(bogiefem.InputError, match="no case named 'rate'"):
        make_plan(beam(cases=CASES, checks={"limit_load": {"cases": ["rate"]}}))


def test_an_open_singular_check_offers_it():
    fixed = {"supports": [{"on": "x0", "kind": "fixed"}], "loads": tip_load(0.35), "size": 8}
    (check,) = bogiefem.run(block_study((200, 10, 20), **fixed)).checks
    assert (check.verdict, "[checks.limit_load]" in check.note) == ("inconclusive", True)
    assert bogiefem.run(beam(**fixed)).verdict == "pass"


def twisted_on_a_patch(load):
    """A block is fixed on a circle of Ø6, on which it slips at (2π/3)·a³·Re/√3."""
    patch = {"near": [15, 15, 0], "within": 3}
    torque = moment("z1", z=load * 2 * math.pi / 3 * 3**3 * SHEAR)
    tables = {"supports": [{"on": "z0", "kind": "fixed", "patch": patch}], "size": 12}
    return block_study((30, 30, 15), loads=[torque], **asking(tables))


def on_a_narrow_bond(load):
    """Two blocks overlap by 0.5 × 20, and are sheared along that strip."""
    blocks = {"low": ["Box", 0, 0, 0, 20, 20, 20], "top": ["Box", 19.5, 0, 20, 20, 20, 20]}
    faces = {"a": plane("low", z=20), "b": plane("top", z=20), "z0": plane(z=0), "z1": plane(z=40)}
    push = force("z1", y=load * 10 * SHEAR, at=[19.75, 10, 20])
    cases = [{"name": "a", "loads": [push]}, {"name": "b", "combine": {"a": -1}}]
    tables = {"faces": faces, "supports": [{"on": "z0", "kind": "fixed"}], "cases": cases}
    return assembly(blocks, connections=[joint("bonded")], size=10, **asking(tables))


@pytest.mark.parametrize("make", [twisted_on_a_patch, on_a_narrow_bond])
def test_a_face_slips_though_its_elements_cannot(make):
    result = bogiefem.run(make(1 / 1.4))
    assert result.limit_load[0].factor <= 1.4 * 1.03
    assert "pass" not in {check.verdict for check in result.checks}


@pytest.mark.parametrize(("root", "half"), [(12, 0.2), (14.3, 0.2), (13.5, 1)])
def test_a_crack_that_is_smaller_than_its_elements_stays_within_the_error(root, half):
    outline = [[0, -30], [15, -30], [15, -half], [root, 0], [15, half], [15, 30], [0, 30]]
    torque = 2 * math.pi / 3 * root**3 * SHEAR
    ends = {"faces": {"a": plane(z=-30), "b": plane(z=30)}, "size": 9}
    loads = [moment("a", z=-torque), moment("b", z=torque)]
    entry, _ = judged(
        study("swept", {"outline": outline, "degrees": 360}, loads=loads, **asking(ends))
    )
    assert entry.factor / (1 + entry.error) < 1


@pytest.mark.parametrize("neck", [2, 4])
def test_a_sharp_neck_on_few_elements_gets_no_pass(neck):
    outline = [[0, -20], [10, -20], [10, -1], [neck, 0], [10, 1], [10, 20], [0, 20]]
    torque = 2 * math.pi / 3 * neck**3 * SHEAR / 1.4
    ends = {"faces": {"a": plane(z=-20), "b": plane(z=20)}, "size": 8}
    loads = [moment("a", z=-torque), moment("b", z=torque)]
    _, check = judged(
        study("swept", {"outline": outline, "degrees": 360}, loads=loads, **asking(ends))
    )
    assert check.verdict == "inconclusive"


@pytest.mark.parametrize(("factor", "verdict"), [(2.05, "inconclusive"), (3, "pass")])
def test_a_post_that_sways_as_it_yields(factor, verdict):
    """By first order it bears 6 kN. CalculiX, with large deflections, finds 0.68 of that."""
    loads = [force("z1", z=-6000 / factor, at=[17, 5, 130])]
    post = {"supports": [{"on": "z0", "kind": "held"}], "loads": loads, "size": 5}
    assert judged(block_study((10, 10, 130), **asking(post)))[1].verdict == verdict


@pytest.mark.parametrize(("lift", "verdict"), [(0.01, "pass"), (1.5, "inconclusive")])
def test_a_move_that_tilts_a_post_gives_its_load_a_lever(lift, verdict):
    """It is squashed at 1.75. At a tilt of 0.05, the lever of 0.9 mm leaves it 1.35."""
    solids = [["Box", -15, -6, -10, 30, 12, 10], ["Box", -3, -3, 0, 6, 6, 18]]
    faces = {"left": plane(x=-15), "right": plane(x=15), "top": plane(z=18)}
    feet = {"left": ["x", "y", "z", "rx"], "right": ["y", "z"]}
    supports = [{"on": on, "kind": "held", "motions": motions} for on, motions in feet.items()]
    case = {
        "name": "a",
        "loads": [force("top", z=-YIELD * 36 / 1.75)],
        "move": {"right": [0, 0, lift]},
    }
    tables = {"faces": faces, "supports": supports, "cases": [case], "size": 4, "refine": True}
    _, check = judged(study("union", {"solids": solids}, **asking(tables)))
    assert (check.verdict, "tilts" in check.note) == (verdict, verdict != "pass"), check.note


def test_a_thick_sphere_bears_more_than_a_punch_would():
    faces = PLANES | {"bore": {"near": [1.15, 1.15, 1.15]}}
    loads = [{"on": "bore", "kind": "pressure", "pressure": 2 * YIELD * math.log(10)}]
    tables = asking({"faces": faces, "supports": SYMMETRY, "size": 6, "refine": False})
    sphere = verification_study("hollow_sphere", {"inner": 2, "outer": 20}, loads=loads, **tables)
    assert judged(sphere)[0].factor == pytest.approx(1, rel=0.05)
