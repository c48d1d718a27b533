"""How each side of a toe is read."""

import numpy as np
import pytest
from weld_studies import standing, strip, toes_of, welded

from bogiefem.stresses.toes.gauges import Rule

PLATE = [0, -30, -10], [200, 30, 0]


def gauges_of(shape, parameters, **tables):
    return toes_of(strip(shape, parameters, pull=1, **tables)).gauges


def boxes(*listed, **tables):
    faces = {"root": {"plane": {"x": 0}}}
    supports = [{"on": "root", "kind": "held"}]
    return toes_of(
        welded(
            "solids",
            {"boxes": [[*box] for box in listed]},
            faces=faces,
            supports=supports,
            size=20,
            fatigue={"between": ["unloaded", "any"]},
            **tables,
        )
    ).gauges


def facing(gauges, normal):
    return gauges.flanks.normals @ normal > 0.99


def rules(gauges, chosen=slice(None)):
    return set(gauges.rules[chosen].tolist())


def distances(gauges, chosen):
    return np.linalg.norm(gauges.points - gauges.flanks.origins[:, None], axis=2)[chosen]


def test_each_plate_is_read_at_its_own_thickness():
    gauges = gauges_of("ribs", {"t": 12, "rib": 6, "width": 40})
    assert rules(gauges) == {Rule.SURFACE}
    on_plate = facing(gauges, [0, 0, 1])
    assert distances(gauges, on_plate)[:, :2] == pytest.approx(
        np.tile([4.8, 12], (on_plate.sum(), 1)), abs=1e-3
    )
    assert gauges.thicknesses[~on_plate] == pytest.approx(6, abs=1e-3)


def test_the_end_of_a_gusset_is_a_plates_edge():
    gauges = gauges_of("gusset", {}, length=300)
    is_end = np.abs(gauges.flanks.normals[:, 0]) > 0.99
    assert rules(gauges, is_end) == {Rule.EDGE}
    assert np.allclose(distances(gauges, is_end), [4, 8, 12])
    assert rules(gauges, ~is_end) == {Rule.SURFACE}


@pytest.mark.parametrize("both", [False, True])
def test_the_face_of_a_bead_is_not_read(both):
    gauges = gauges_of("ribs", {"bead": 7, "both": both, "width": 40})
    is_bead = np.abs(gauges.flanks.normals).max(axis=1) < 0.9
    assert rules(gauges, is_bead) == {Rule.COVERED}
    assert rules(gauges, ~is_bead) == {Rule.SURFACE}


def test_a_tube_has_its_wall_from_inside_and_outside():
    faces, supports = {"edge": {"plane": {"x": 100}}}, [{"on": "edge", "kind": "held"}]
    fatigue = {"between": ["unloaded", "any"]}
    gauges = toes_of(
        welded("tube_on_plate", faces=faces, supports=supports, size=25, fatigue=fatigue)
    ).gauges
    assert rules(gauges) == {Rule.SURFACE}
    assert gauges.thicknesses[~facing(gauges, [0, 0, 1])] == pytest.approx(5, rel=0.01)


def test_a_web_under_a_gusset_is_not_taken_for_the_wall():
    gauges = boxes(PLATE, ([0, -5, -90], [200, 5, -10]), ([60, -5, 0], [140, 5, 40]))
    on_top = facing(gauges, [0, 0, 1])
    assert rules(gauges, on_top) == {Rule.SURFACE}
    assert gauges.thicknesses[on_top] == pytest.approx(10, abs=1e-3)


@pytest.mark.parametrize(("gap", "bead"), [(5, 0), (11, 0), (15, 5)])
def test_toes_that_are_too_near_each_other(gap, bead):
    gauges = gauges_of("ribs", {"at": [80, 88 + gap], "bead": bead, "width": 40})
    x, is_plate = gauges.flanks.origins[:, 0], facing(gauges, [0, 0, 1])
    is_between = (x > 87) & (x < 89 + gap)
    assert rules(gauges, is_plate & is_between) == {Rule.TOO_NEAR}
    assert not gauges.is_unreadable[~is_between].any()


def test_a_shoulder_has_no_wall():
    assert gauges_of_bar().is_unreadable.all()


def gauges_of_bar():
    faces, supports = {"root": {"plane": {"x": 0}}}, [{"on": "root", "kind": "held"}]
    fatigue = {"between": ["unloaded", "any"]}
    return toes_of(
        welded("stepped_bar", faces=faces, supports=supports, size=15, fatigue=fatigue)
    ).gauges


def test_a_short_overhang_has_only_the_stress_along_its_toe():
    gauges = boxes(PLATE, ([0, 16, 0], [200, 24, 60]))
    is_overhang = facing(gauges, [0, 0, 1]) & (gauges.flanks.origins[:, 1] > 20)
    assert rules(gauges, is_overhang & (abs(gauges.flanks.origins[:, 0] - 100) < 85)) == {
        Rule.FREE_END
    }
    assert rules(gauges, ~is_overhang) == {Rule.SURFACE}


def test_a_short_plate_that_is_held_is_no_overhang():
    gauges = gauges_of("ribs", {"at": [6], "width": 40})
    assert rules(gauges, facing(gauges, [0, 0, 1]) & (gauges.flanks.origins[:, 0] < 7)) == {
        Rule.TOO_NEAR
    }


@pytest.mark.parametrize(("height", "rule"), [(2, Rule.COVERED), (25, Rule.NO_PLATE)])
def test_the_side_of_a_pad(height, rule):
    gauges = gauges_of("pad", {"height": height}, length=300)
    assert rules(gauges, ~facing(gauges, [0, 0, 1])) == {rule}
    assert gauges.thicknesses[gauges.is_read].max() < 27


def test_toes_that_meet_in_a_corner_are_read_up_to_it():
    gauges = boxes(PLATE, ([0, -4, 0], [200, 4, 60]), ([96, -30, 0], [104, 30, 60]))
    assert rules(gauges) == {Rule.SURFACE, Rule.COVERED}
    apart = np.abs(gauges.flanks.origins - [100, 0, 0])[~gauges.is_read]
    assert apart.max() < 12


@pytest.mark.parametrize("top", [35, 10, -40])
def test_a_sloping_edge_is_a_plates_edge_however_thick_the_base(top):
    outline = [[-45, 0], [45, 0], [top, 30], [-45, 30]]
    gauges = toes_of(standing("on_base", {"outline": outline}, 30)).gauges
    is_middle = np.abs(gauges.flanks.origins[:, 1]) < 1
    assert rules(gauges, is_middle & (gauges.flanks.normals[:, 0] > 0.1)) == {Rule.EDGE}
    assert not gauges.is_unreadable.any()


@pytest.mark.parametrize(("height", "bead"), [(38, 0), (6, 0), (38, 5)])
def test_a_loaded_peg_is_read_all_round_however_thick_the_base(height, bead):
    peg = {"t": 40, "peg": [20, height], "bead": bead}
    gauges = toes_of(standing("on_base", peg, height)).gauges
    is_peg = np.abs(gauges.flanks.normals[:, 2]) < 0.1
    assert rules(gauges, is_peg) == {Rule.NO_PLATE}
    assert is_peg.sum() >= 36
    assert not gauges.is_unreadable.any()


def test_a_round_bead_is_a_bead():
    outline = [[-5, 0], [5, 0], [5, 50], [-5, 50]]
    rib = {"t": 10, "outline": outline, "thickness": 90, "bead": 6, "round_beads": True}
    assert rules(toes_of(standing("on_base", rib, 50)).gauges) == {Rule.SURFACE, Rule.COVERED}


def test_a_short_neck_is_no_bead():
    gauges = toes_of(standing("neck", {}, 18)).gauges
    assert gauges.is_unreadable[np.abs(gauges.flanks.normals[:, 2]) < 0.1].all()


def test_a_thick_bar_has_its_size_effect():
    gauges = gauges_of("ribs", {"t": 60, "width": 60, "rib": 10})
    assert gauges.thicknesses[facing(gauges, [0, 0, 1])] == pytest.approx(60, abs=0.01)


def test_a_flange_that_folds_away_is_no_free_end():
    gauges = boxes(PLATE, ([195, -30, -70], [200, 30, -10]), ([171, -30, 0], [191, 30, 40]))
    is_heel = facing(gauges, [0, 0, 1]) & (gauges.flanks.origins[:, 0] > 190)
    assert rules(gauges, is_heel) == {Rule.SURFACE}
    assert distances(gauges, is_heel).max() <= 9


@pytest.mark.parametrize("angle", [8, 14, 45])
@pytest.mark.parametrize("room", [2, 4])
def test_a_plate_is_neither_read_beyond_a_fold_nor_skipped(angle, room):
    gauges = toes_of(standing("folded", {"angle": angle, "room": room}, 30)).gauges
    own = facing(gauges, [0, 0, 1]) & (np.abs(gauges.flanks.origins[:, 0]) < 0.1)
    assert not rules(gauges, own) & {Rule.COVERED, Rule.FREE_END}
    assert distances(gauges, own & gauges.is_read).max(initial=0) <= room + 0.01
