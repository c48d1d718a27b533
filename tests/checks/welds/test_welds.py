"""The check of welds, on a strip whose hot-spot stress is its nominal one."""

import json

import numpy as np
import pytest
from assemblies import force, joint, plane
from weld_studies import ALL, KNEE, standing, strip, toes_of, weld_checks, welded

import bogiefem
from bogiefem.core.errors import InputError

NARROW = {"width": 20}  # 200 mm², and a rib from x = 80 to 88
FRONT, BACK = [80, 0, 0], [88, 0, 0]


def pulled(stress, parameters=None, **tables):
    parameters = NARROW | (parameters or {})
    pull = stress * parameters["width"] * parameters.get("t", 10)
    return strip("ribs", parameters, pull=pull, **tables)


def weld(name="rib", fat=100, **keys):
    return {"name": name, "fat": fat, **keys}


@pytest.mark.parametrize(("share", "verdict"), [(0.9, "pass"), (1.08, "fail")])
def test_without_counts_a_range_must_stay_below_the_knee(share, verdict):
    result = bogiefem.run(
        pulled(share * KNEE / 1.25, fatigue={"safety_factor": 1.25}, tolerance=0.1)
    )
    (check,), (found,) = weld_checks(result), result.welds
    assert check.limit == pytest.approx(KNEE / 1.25)
    assert found.utilisation == check.utilisation == pytest.approx(share, rel=0.1)
    assert result.verdict == verdict
    assert any("root" in warning for warning in result.warnings)


def test_the_result_folder(tmp_path):
    bogiefem.run(pulled(30, refine=False), tmp_path)
    summary = json.loads((tmp_path / "summary.json").read_text(encoding="utf-8"))
    assert {"name", "hot_spot_range_mpa", "at_mm", "error", "utilisation"} <= {*summary["welds"][0]}
    assert {"welds.vtu", "welds.png", "worst_weld.png"} <= {*summary["files"]}
    assert "Cracks from a root" in (tmp_path / "report.html").read_text(encoding="utf-8")


def test_the_field_lies_on_the_toes_alone():
    grid = bogiefem.run(pulled(30, refine=False)).grid("welds")
    x, _, z = grid.points.T
    assert np.array_equal(
        grid["weld_utilisation"] > 0, np.isin(x.round(6), [80, 88]) & (abs(z) < 1e-6)
    )


def test_counts_give_miners_sum():
    cases = [{"name": f"{s}", "loads": [force("tip", x=200 * s)]} for s in (120, 40)]
    cycles = [
        {"name": "rare", "between": ["unloaded", "120"], "count": 1e5},
        {"name": "common", "between": ["unloaded", "40"], "count": 1e7},
    ]
    life = {"distance": 1e6, "required": 2e6, "slope": 5, "knee_cycles": 1e6}
    result = bogiefem.run(
        pulled(0, cases=cases, fatigue={"cycles": cycles, "life": life}, refine=False)
    )
    (found,) = result.welds
    high = found.hot_spot_range_mpa
    damage = 2 * (1e5 / 2e6 * (high / 100) ** 3 + (high / 3 / KNEE) ** 5)
    assert (found.damage, found.life_km) == pytest.approx((damage, 2e6 / damage), rel=0.01)
    assert found.least_life_km < found.life_km


def test_a_toe_is_read_to_its_very_end():
    """Bent in its plane, a strip has its highest stress at its edges."""
    bending = [{"on": "tip", "kind": "moment", "moment": [0, 0, 30 * 10 * 20**2 / 6]}]
    (found,) = bogiefem.run(pulled(0, loads=bending, tolerance=0.04)).welds
    assert found.hot_spot_range_mpa == pytest.approx(30, rel=0.06)


def test_a_thick_wall_bears_less():
    (found,) = bogiefem.run(
        pulled(30, {"t": 50, "width": 100, "rib": 30, "height": 60}, refine=False)
    ).welds
    assert found.utilisation == pytest.approx(found.hot_spot_range_mpa / KNEE / 0.5**0.3, rel=0.01)


def test_a_later_entry_overrides_an_earlier_one():
    result = bogiefem.run(pulled(30, welds=[ALL, weld(fat=50, near=BACK)], refine=False))
    every, rib = result.welds
    assert (every.at_mm[0], rib.at_mm[0]) == pytest.approx((80, 88))
    assert (every.toe_length_mm, rib.toe_length_mm) == pytest.approx((20, 20))
    assert rib.utilisation == pytest.approx(2 * every.utilisation, rel=0.1)


@pytest.mark.parametrize(
    ("keys", "low", "high"),
    [
        ({"near": [80.5, 3, 0.5]}, [80, -10], [80, 10]),
        ({"between": ["top", "back"]}, [88, -10], [88, 10]),
        ({"box": [[70, 0, -5], [95, 20, 5]]}, [80, 0], [88, 10]),
    ],
)
def test_the_ways_to_choose_toes(keys, low, high):
    faces = {"top": {"plane": {"z": 0}}, "back": {"plane": {"x": 88}}}
    origins = toes_of(pulled(1, welds=[weld(**keys)], faces=faces)).gauges.flanks.origins[:, :2]
    assert origins.min(axis=0) == pytest.approx(low, abs=2.1)
    assert origins.max(axis=0) == pytest.approx(high, abs=2.1)


def test_a_corner_that_is_no_weld_keeps_the_parent_metal_open():
    result = bogiefem.run(pulled(20, welds=[weld(near=FRONT)], refine=False))
    (parent,) = (check for check in result.checks if check.kind == "fatigue")
    assert parent.verdict == "inconclusive"
    assert "[88," in parent.note
    assert "[[welds]]" in parent.note


def test_the_parent_metal_is_still_judged():
    result = bogiefem.run(pulled(30, fatigue={"limit": 5}, refine=False))
    assert {check.kind: check.verdict for check in result.checks}["fatigue"] == "fail"


def test_a_toe_that_cannot_be_read_is_listed_until_a_zone_excludes_it():
    twins = {"at": [80, 92]}
    result = bogiefem.run(pulled(10, twins, refine=False))
    (check,), (found,) = weld_checks(result), result.welds
    assert check.verdict == "inconclusive"
    assert "too near" in check.note
    assert sorted(round(toe.at_mm[0]) for toe in found.unread) == [88, 92]
    zone = {"exclude": [{"box": [[87, -11, -1], [93, 11, 1]]}]}
    assert (
        weld_checks(bogiefem.run(pulled(10, twins, fatigue=zone, refine=False)))[0].verdict
        == "pass"
    )


def test_a_zone_does_not_excuse_a_toe_that_can_be_read():
    zone = {"exclude": [{"box": [[70, -11, -11], [100, 11, 11]]}]}
    assert weld_checks(bogiefem.run(pulled(100, fatigue=zone, tolerance=0.2)))[0].verdict == "fail"


def test_the_static_check_has_the_hot_spot_stress():
    (case,) = bogiefem.run(pulled(150, {"both": True}, tolerance=0.04)).cases
    assert case.structural_stress_mpa == pytest.approx(150, rel=0.1)


@pytest.mark.parametrize(
    "welds", [[ALL], [weld(near=FRONT), weld("back", between=["top", "back"])]]
)
def test_bonded_bodies_have_toes_too(welds):
    bodies = [{"name": "plate", "solid": 1}, {"name": "rib", "solid": 2}]
    faces = {"top": plane("plate", z=0), "foot": plane("rib", z=0), "back": plane("rib", x=88)}
    tables = {"bodies": bodies, "faces": faces, "connections": [joint("bonded", ("top", "foot"))]}
    result = bogiefem.run(pulled(25, {"fuse": False}, welds=welds, tolerance=0.1, **tables))
    assert [(w.body, w.unread) for w in result.welds] == [("plate", ())] * len(welds)
    assert result.welds[0].hot_spot_range_mpa == pytest.approx(25, rel=0.08)
    assert result.verdict == "pass"


@pytest.mark.parametrize(
    ("tables", "message"),
    [
        (
            {"welds": [weld(near=[150, 0, 0])]},
            r"weld 'rib': no sharp inside edge runs by.*\[88, 0, 0\]",
        ),
        ({"welds": [weld(near=[84, 0, 0])]}, "as near to two edges"),
        ({"welds": [weld(between=["root", "tip"])]}, "takes no sharp inside edge"),
        ({"welds": [weld(between=["root", "top"])]}, "no face named 'top'"),
        ({"welds": [ALL, ALL]}, "two welds are named 'all'"),
        ({"checks": {}}, r"Add \[checks.fatigue\]"),
    ],
)
def test_bad_welds_are_refused(tables, message):
    with pytest.raises(InputError, match=message):
        bogiefem.run(pulled(1, **tables))


@pytest.mark.parametrize("keys", [{}, {"near": FRONT, "all": True}, {"all": False}])
def test_a_weld_chooses_its_toes_in_one_way(keys):
    with pytest.raises(ValueError, match=r"one of near|should be True"):
        pulled(1, welds=[weld(**keys)])


def test_a_short_peg_on_a_thick_plate_has_its_bending_stress():
    result = bogiefem.run(
        standing("on_base", {"t": 40, "peg": [20, 38]}, 38, (1400, 0, 0), tolerance=0.1)
    )
    assert result.welds[0].hot_spot_range_mpa == pytest.approx(1400 * 38 / (np.pi * 250), rel=0.12)
    assert result.verdict == "fail"


def test_a_weld_without_any_wall_is_inconclusive(tmp_path):
    faces = {"root": plane(x=0), "tip": plane(x=160)}
    held, loads = [{"on": "root", "kind": "held"}], [force("tip", x=1000)]
    result = bogiefem.run(
        welded("stepped_bar", faces=faces, supports=held, loads=loads, refine=False, size=15),
        tmp_path,
    )
    (check,) = weld_checks(result)
    assert check.verdict == "inconclusive"
    assert "no wall under it" in check.note
    assert "Toes that cannot be read" in (tmp_path / "report.html").read_text(encoding="utf-8")


def test_a_weld_at_its_limit_is_too_close_to_call():
    (check,) = weld_checks(bogiefem.run(pulled(0.99 * KNEE)))
    assert check.verdict == "inconclusive"
    assert "too close to call" in check.note


def test_beads_may_be_bodies_of_their_own():
    names = ["plate", "rib", "front", "back"]
    faces = {
        "top": plane("plate", z=0),
        **{f"{name}_foot": plane(name, z=0) for name in names[1:]},
        **{f"rib_{name}": plane("rib", x=x) for name, x in (("front", 80), ("back", 88))},
        **{f"{name}_side": plane(name, x=x) for name, x in (("front", 80), ("back", 88))},
    }
    pairs = [("top", f"{n}_foot") for n in names[1:]] + [
        (f"rib_{n}", f"{n}_side") for n in names[2:]
    ]
    tables = {
        "bodies": [{"name": name, "solid": number} for number, name in enumerate(names, 1)],
        "connections": [joint("bonded", pair, name=pair[1]) for pair in pairs],
    }
    result = bogiefem.run(
        pulled(25, {"fuse": False, "bead": 6}, faces=faces, tolerance=0.1, **tables)
    )
    assert result.welds[0].hot_spot_range_mpa == pytest.approx(25, rel=0.08)
    assert result.verdict == "pass"


@pytest.mark.parametrize(("radius", "room"), [(3, 1), (12, 0.2), (3, 4)])
def test_a_tight_bend_beside_a_toe_gives_no_pass_over_the_limit(radius, room):
    faces = {"top": {"plane": {"z": 25}}, "foot": {"plane": {"z": -50}}}
    tables = {"faces": faces, "supports": [{"on": "top", "kind": "held"}], "refine": True}
    welds = [{"name": "all", "all": True, "fat": 100}]
    push = force("foot", x=1.12 * KNEE / (47 / (16 * 6**2 / 6) - 1 / (16 * 6)))
    study = welded("bent", {"radius": radius, "room": room}, loads=[push], welds=welds, **tables)
    assert [check.verdict for check in bogiefem.run(study).checks if check.kind == "weld"] != [
        "pass"
    ]


def test_a_wall_that_thickens_from_the_toe_reads_its_stress_there():
    faces = {"root": plane(x=-20), "tip": plane(x=40)}
    tables = {"faces": faces, "supports": [{"on": "root", "kind": "held"}], "size": 8}
    (weld,) = bogiefem.run(
        welded("thickening", {"slope": 14}, loads=[force("tip", z=300)], **tables)
    ).welds
    assert 0.92 < weld.hot_spot_range_mpa / (300 * 40 / (30 * 6**2 / 6)) < 1.25
