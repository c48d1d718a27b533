"""No notch passes because the mesh is coarse there. The allowable is 200 MPa."""

import math
import re
import tomllib

import pytest
from helpers import block_faces, block_study, study
from notches import STRUCTURAL, arc, groove, notched, on_ends, strip, turned, vee

import bogiefem
from bogiefem.meshes.queries.profiles import Profile
from bogiefem.stresses.structural import section_finder

# A neck of Ø20 with a fillet has the highest finite stress, about 100 MPa under PULL.
NECK = [[0, -40], [10, -40], [10, -25], [14, -21, 14, -25], [15, -21]]
PULL = [
    {"on": "top", "kind": "pressure", "pressure": -24},
    {"on": "bottom", "kind": "pressure", "pressure": -54},
]


def necked(notch, loads=PULL, **rest):
    return bogiefem.run(turned([*NECK, *notch, [15, 20], [0, 20]], 10, loads=loads, **rest))


def offered(note):
    """The lines of a note that go under [checks]."""
    return [tomllib.loads(line) for line in note.splitlines()[1:]]


@pytest.mark.parametrize("size", [6, 2, 0.8])
def test_a_slit_gives_no_pass_on_any_mesh(size):
    """With a tip of 0.05 mm, Inglis' formula gives 24 · (1 + 2·√(2/0.05)) = 330 MPa."""
    (check,) = necked(vee(15, 2, 0.1), size=size).checks
    assert (check.verdict, "sharp inside corner" in check.note) == ("inconclusive", True)


def test_each_cure_for_two_notches_settles_the_check():
    notches = [[x, z + shift] for shift in (-8, 8) for x, z in vee(15, 1, 1)]
    cures = offered(necked(notches, size=3, refine=True).checks[0].note)
    assert [len(cure.get("exclude", ())) for cure in cures] == [0, 2]
    for cure in cures:
        assert necked(notches, size=3, refine=True, checks=cure).verdict == "pass"


def test_a_corner_that_carries_nothing_is_let_be():
    """It lies at the rim of a wide flange, whose root has fillets."""
    flange = [
        [10, -6],
        [14, -2, 14, -6],
        [60, -2],
        [60, 0],
        [58, 0],
        [58, 2],
        [14, 2],
        [10, 6, 14, 6],
    ]
    loads = on_ends("pressure", -100)
    result = bogiefem.run(turned(notched(10, flange), 10, loads=loads, size=3, refine=True))
    assert (result.verdict, result.cases[0].structural_stress_mpa < 5) == ("pass", True)


def test_a_notch_on_a_plane_of_symmetry_is_a_notch():
    """A quarter of the strip with opposed notches: 10 MPa on 20 mm leave 40 on the ligament."""
    quarter = strip(
        [[0, 0], [2.5, 0], [10, 4.33], [10, 25], [0, 25]],
        2,
        faces={"middle": {"plane": {"x": 0}}},
        supports=[{"on": on, "kind": "sliding"} for on in ("bottom", "middle")],
        loads=[{"on": "top", "kind": "pressure", "pressure": -10}],
        size=2,
    )
    result = bogiefem.run(quarter)
    assert result.cases[0].structural_stress_mpa == pytest.approx(40, rel=0.05)
    assert (result.verdict, "give the corner" in result.checks[0].note) == ("inconclusive", True)


def test_a_slight_corner_passes_only_with_room_for_its_peak():
    """A V that turns by 8° raises the stress by some 40 % at a hundredth of a millimetre."""

    def run(stress, **checks):
        outline, loads = notched(10, vee(10, 0.05, 1.43)), on_ends("pressure", -stress)
        return bogiefem.run(turned(outline, 10, loads=loads, size=3, checks=checks)).checks[0]

    near = run(160)
    assert (run(80).verdict, near.verdict) == ("pass", "inconclusive")
    assert [run(160, **cure).verdict for cure in offered(near.note)] == ["pass"]


def test_no_cure_is_offered_that_would_hide_a_weak_section():
    """The net section has 200 MPa, which is the allowable."""
    loads = on_ends("pressure", -200 * 0.8**2)
    (check,) = bogiefem.run(turned(notched(10, groove(10, 2, 1)), 10, loads=loads, size=2)).checks
    assert (check.verdict, offered(check.note)) == ("inconclusive", [])


def test_no_zone_is_offered_whose_stress_may_grow():
    """A grooved strut at 40 % of Euler's load: the neck's 177 MPa become over 210."""
    strut = turned(
        [[0, 0], [5, 0], [5, 10], [4, 10], [4, 11], [5, 11], [5, 200], [0, 200]],
        supports=[{"on": "bottom", "kind": "held"}],
        loads=[{"on": "top", "kind": "force", "force": [33.6, 0, -2500]}],
        size=4,
        refine=True,
    )
    assert offered(bogiefem.run(strut).checks[0].note) == [STRUCTURAL]


def test_the_weakest_of_very_many_edges_is_judged():
    """Shallow slots have some hundreds of edges. The deep one leaves 6 of 10 mm."""
    slots = [[x, -1, 9.5, 1, 32, 1] for x in range(10, 70, 4)] + [[80, -1, 6, 0.3, 32, 5]]
    faces = block_faces((100, 30, 10))
    loads = on_ends("pressure", -42, ("x0", "x1"))
    shape = {"size": [100, 30, 10], "boxes": slots}
    result = bogiefem.run(
        study("cut_block", shape, faces=faces, loads=loads, size=4, checks=STRUCTURAL)
    )
    assert result.cases[0].structural_stress_mpa > 0.995 * 70 * (1 + 6 * 2 / 6)
    assert result.verdict == "fail"


def test_a_fillet_beside_a_sharp_edge_keeps_its_peak():
    """A plane model gives Kt = 3.07 for this shoulder, whose R1 ends 12° short of its face."""
    top = [16 - math.sin(math.radians(12)), 1 - math.cos(math.radians(12))]
    outline = [[0, -30], [20, -30], [20, top[1]], top, [15, 1, 16, 1], [15, 30], [0, 30]]
    result = bogiefem.run(
        strip(
            outline,
            1,
            faces={"middle": {"plane": {"x": 0}}},
            supports=[{"on": on, "kind": "sliding"} for on in ("bottom", "middle")],
            loads=[{"on": "top", "kind": "pressure", "pressure": -70}],
            checks=STRUCTURAL,
            size=3,
            refine=True,
        )
    )
    assert result.checks[0].value == pytest.approx(3.07 * 70, rel=0.03)
    assert result.verdict == "fail"


def test_a_wedge_has_the_stress_of_its_section():
    """A short neck, whose section is a triangle of 10 × 9 mm with W = 33.75 mm³ at its tip."""
    ends = {"top": {"plane": {"y": 20.5}}, "bottom": {"plane": {"y": -19.5}}}
    loads = on_ends("moment", [3375, 0, 0])
    neck = study("triangular_neck", faces=ends, loads=loads, size=6, checks=STRUCTURAL, refine=True)
    assert bogiefem.run(neck).cases[0].structural_stress_mpa == pytest.approx(100, rel=0.02)


def test_a_leaning_rod_has_the_stress_of_its_last_whole_section():
    """That lies one radius along it, so the lever is 27 mm."""
    faces = {"back": {"plane": {"x": -15}}, "end": {"near": [30 / 2**0.5, 0, 30 / 2**0.5]}}
    loads = [{"on": "end", "kind": "force", "force": [0, 100, 0]}]
    supports = [{"on": "back", "kind": "held"}]
    rod = study("leaning_rod", faces=faces, loads=loads, supports=supports, size=8, refine=True)
    statics = 100 * 27 / (math.pi * 6**3 / 32)
    assert bogiefem.run(rod).cases[0].structural_stress_mpa == pytest.approx(statics, rel=0.02)


def test_bars_that_are_butted_crosswise_share_only_their_overlap():
    """Slots from both pairs of sides leave 6 × 6 mm in the plane where they meet."""
    slots = [[19, y, -1, 1, 8, 22] for y in (-1, 13)] + [[20, -1, z, 1, 22, 8] for z in (-1, 13)]
    cases = [
        {"name": kind, "loads": on_ends(kind, load, ("x1", "x0"))}
        for kind, load in (("force", [3600, 0, 0]), ("moment", [0, 3600, 0]))
    ]
    shape, faces = {"size": [40, 20, 20], "boxes": slots}, block_faces((40, 20, 20))
    result = bogiefem.run(study("cut_block", shape, faces=faces, cases=cases, size=4))
    assert [c.structural_stress_mpa for c in result.cases] == pytest.approx([100] * 2, rel=0.03)


def test_the_wall_under_a_keyway_is_not_taken_for_a_strip_in_torsion():
    """That would give over twice Bredt's 364 MPa. The wall does bend a little as well."""
    ends = {"top": {"plane": {"z": 20}}, "bottom": {"plane": {"z": 0}}}
    shaft = study("hollow_keyway", faces=ends, loads=on_ends("moment", [0, 0, 2e5]), size=2)
    assert 1 < bogiefem.run(shaft).cases[0].structural_stress_mpa / 364 < 1.5


def test_an_edge_without_a_ligament_or_a_section_gives_no_pass(monkeypatch):
    monkeypatch.setattr(Profile, "ligaments", lambda *_: [])
    monkeypatch.setattr(section_finder.SectionFinder, "sections", lambda *_: [])
    outline, loads = notched(10, vee(10, 2, 2)), on_ends("pressure", -1)
    (check,) = bogiefem.run(turned(outline, 10, loads=loads, size=3, checks=STRUCTURAL)).checks
    assert check.verdict == "inconclusive"
    assert "No structural stress can be formed" in check.note


def cantilever(support, **checks):
    loads = [{"on": "x1", "kind": "force", "force": [0, 0, -100]}]
    supports = [{"on": "x0"} | support]
    return bogiefem.run(
        block_study(
            (50, 10, 10), supports=supports, loads=loads, size=5, refine=True, checks=checks
        )
    )


def test_a_rim_that_no_line_or_plane_is_found_for_is_judged_by_its_patch(monkeypatch):
    monkeypatch.setattr(Profile, "ligaments", lambda *_: [])
    monkeypatch.setattr(section_finder, "section_planes", lambda *_: [])
    result = cantilever({"kind": "fixed"}, **STRUCTURAL)
    assert result.verdict == "pass"
    assert result.cases[0].structural_stress_mpa >= 100 * 50 / (10**3 / 6)


def test_the_corners_of_a_clamps_rim_do_not_run_away():
    """N/A is 160 MPa, which is near enough to the allowable for the rim to be refined."""
    clamp, loads = [{"on": "x0", "kind": "fixed"}], on_ends("force", [25_600, 0, 0], ("x1", "x0"))
    tie = block_study(
        (60, 8, 20), supports=clamp, loads=loads[:1], size=5, refine=True, checks=STRUCTURAL
    )
    result = bogiefem.run(tie)
    assert result.verdict == "pass"
    assert 0.995 < result.cases[0].structural_stress_mpa / 160 < 1.15


def test_a_held_clamp_has_at_least_the_stress_of_statics():
    """A tube of Ø20 × 2 and 60 mm, with F·L/W = 207 MPa."""
    force = 207 * math.pi * (20**4 - 16**4) / (32 * 20) / 60
    tube = turned(
        [[8, 0], [10, 0], [10, 60], [8, 60]],
        supports=[{"on": "bottom", "kind": "held"}],
        loads=[{"on": "top", "kind": "force", "force": [force, 0, 0]}],
        size=3,
        refine=True,
    )
    (check,) = bogiefem.run(tube).checks
    assert (check.verdict, check.value) == ("fail", pytest.approx(207, rel=0.02))


def test_each_cure_for_a_clamps_rim_settles_the_check():
    note = cantilever({"kind": "fixed"}).checks[0].note
    assert "To settle the check, hold 'x0' with kind = \"held\", or" in note
    assert cantilever({"kind": "held"}).verdict == "pass"
    assert [cantilever({"kind": "fixed"}, **cure).verdict for cure in offered(note)] == ["pass"] * 2


def test_the_cure_for_a_displacement_stops_the_same_motions():
    note = cantilever({"kind": "displacement", "x": 0, "z": 0}).checks[0].note
    keys = re.search(r"hold 'x0' with (.*?\])", note)[1]
    cure = tomllib.loads(f"keys = {{ {keys} }}")["keys"]
    assert (cure["motions"], cantilever(cure).verdict) == (["x", "z", "rx", "ry", "rz"], "pass")
    assert "held" not in cantilever({"kind": "displacement", "x": 0, "z": 0.001}).checks[0].note


def shallow(depth, radius, **rest):
    """The neck has the peak on a coarse mesh, and the groove on a fine one."""
    outline = [[0, -40], [12, -40], [12, -24], [10, -10, 60, -10], *arc(10, depth, radius)]
    loads = [
        {"on": "top", "kind": "pressure", "pressure": -170},
        {"on": "bottom", "kind": "pressure", "pressure": -170 / 1.2**2},
    ]
    return bogiefem.run(turned([*outline, [10, 15], [0, 15]], 5, loads=loads, refine=True, **rest))


def test_a_groove_that_is_narrower_than_an_element_is_found():
    """Kt = 1 + 2·√(depth/radius) is 1.28 for an ellipse, and somewhat less for an arc."""
    result = shallow(0.02, 1, size=3)
    (case,) = result.cases
    assert (result.verdict, case.peak_at_mm[2]) == ("fail", pytest.approx(0, abs=0.1))
    assert 1.2 < case.peak_von_mises_mpa / 170 < 1.28


def test_a_smooth_peak_that_converges_late_is_not_singular():
    result = shallow(0.02, 5, size=4, tolerance=0.01)
    assert (result.verdict, result.cases[0].peak_singular) == ("pass", False)
    assert result.convergence.converged
