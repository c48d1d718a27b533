import numpy as np
import pytest
from helpers import LEVER_FACES, study

import bogiefem
from bogiefem import InputError, RunError
from bogiefem.solver.contact.complementarity import Complementarity

PULL = {"on": "end", "kind": "force", "force": [2000, 0, 0]}
PIN = {"name": "pin", "on": "near", "kind": "pin", "clearance": 0.005}
HELD = [{"on": "pin_ends", "kind": "fixed"}]


def run(contact=PIN, supports=HELD, loads=(PULL,)):
    tables = {"faces": LEVER_FACES, "contacts": [contact], "supports": supports}
    return bogiefem.run(study("lever", **tables, loads=list(loads), size=10, per_circle=16))


@pytest.mark.parametrize("seed", range(5))
def test_forces_push_only_where_the_gap_is_closed(seed):
    draw = np.random.default_rng(seed)
    root, gaps, motions = (
        draw.normal(size=(30, 40)),
        draw.normal(size=30),
        draw.normal(size=(30, 2)),
    )
    flexibility, drives = root @ root.T, draw.normal(size=2)
    forces, moves = Complementarity(flexibility, motions).solve(gaps, drives)
    left = gaps + flexibility @ forces + motions @ moves
    assert min(forces.min(), left.min()) > -1e-8
    assert forces @ left == pytest.approx(0, abs=1e-8)
    assert motions.T @ forces == pytest.approx(-drives)


def test_guesses_that_go_round_in_a_circle_still_settle():
    draw = np.random.default_rng(140)  # one of the few seeds for which block pivots alone cycle
    root, gaps = draw.normal(size=(6, 6)), draw.normal(size=6)
    forces, _ = Complementarity(root @ root.T, np.zeros((6, 0))).solve(gaps, np.zeros(0))
    left = gaps + root @ root.T @ forces
    assert min(forces.min(), left.min(), -abs(forces @ left)) > -1e-8


def test_a_gap_that_spreads_from_point_to_point_settles():
    """Each of forty taut strings lies under 1 N a point, and 15.5 N lift its end."""
    to_anchor = np.arange(20, 0, -1.0)
    flexibility = np.kron(np.eye(40), np.minimum.outer(to_anchor, to_anchor))
    lifts = np.tile(np.r_[15.5, np.zeros(19)] - 1, 40)
    search = Complementarity(flexibility, np.zeros((800, 0)))
    forces, _ = search.solve(flexibility @ lifts, np.zeros(0))
    np.testing.assert_allclose(forces, np.tile([0] * 15 + [0.5] + [1] * 4, 40), atol=1e-8)


def test_a_soft_spring_in_series_costs_no_accuracy_or_is_refused():
    """The gaps are made from the answer."""
    draw = np.random.default_rng(0)
    root, along, is_open = draw.normal(size=(60, 120)), draw.normal(size=60), np.arange(60) < 15
    forces = (1 + draw.random(60)) * ~is_open

    def search(compliance):
        flexibility = root @ root.T + compliance * np.outer(along, along)
        gaps = 100 * is_open - flexibility @ forces
        return Complementarity(flexibility, np.zeros((60, 0))).solve(gaps, np.zeros(0))[0]

    for compliance in 10.0 ** np.arange(12):
        np.testing.assert_allclose(search(compliance), forces, atol=1e-3)
    with pytest.raises(RunError, match="far softer than the rest"):
        search(1e14)


def test_a_loose_pin_carries_the_load_on_one_side():
    result = run()
    (case,), x = result.cases, result.mesh.nodes[:, 0]
    assert case.contacts[0].force_n == pytest.approx((-2000, 0, 0), abs=0.01)
    assert case.reactions["pin_ends"].force_n == pytest.approx((-2000, 0, 0), abs=0.01)
    assert case.contacts[0].open_share > 0.5
    assert not case.contact_pressure[x > 21].any()
    # A close pin presses about as a half cosine, which peaks at 4/π of the mean bearing stress.
    assert case.contacts[0].max_pressure_mpa > 2000 / (20 * 10)


def test_a_tolerance_gives_each_case_at_both_ends():
    fit = {"name": "pin", "on": "near", "kind": "pin", "interference": ["10 µm", "30 µm"]}
    least, greatest = run(fit, supports=[], loads=[]).cases
    assert (least.name, greatest.name) == ("case_min_fit", "case_max_fit")
    assert greatest.von_mises == pytest.approx(3 * least.von_mises, rel=1e-4, abs=1e-4)


@pytest.mark.parametrize(
    ("change", "message"),
    [
        ({"supports": []}, "free to"),
        ({"loads": [PULL | {"force": [2000, 0, 50]}]}, "free to"),  # no friction holds it
        ({"contact": PIN | {"on": "top"}}, "not one cylinder"),
        ({"contact": PIN | {"kind": "bush", "bore": 20}}, "leaves no wall"),
        ({"contact": PIN | {"clearance": None, "interference": 40}}, "Bare numbers are mm"),
    ],
)
def test_refusals(change, message):
    with pytest.raises(InputError, match=message):
        run(**change)
