"""When the refinement goes on, and when it ends."""

import functools

import pytest
from helpers import PLANES, SYMMETRY, YIELD, E, block_study, example, study

import bogiefem
from bogiefem.meshes.size_field import SizeField

ALLOWABLE = YIELD / 1.5
KT = 0.284 + 2 / 0.6 - 0.6 * 0.6 + 1.32 * 0.6**2  # a fit to Howland's, for d/W = 0.4


@functools.cache
def plate(share, **mesh):
    """A plate with a hole. In plane stress its peak would be this share of the allowable."""
    return bogiefem.run(
        study(
            "plate_with_hole",
            {"width": 20, "diameter": 8, "thickness": 2},
            faces=PLANES | {"end": {"plane": {"x": 40}}},
            supports=SYMMETRY,
            loads=[{"on": "end", "kind": "pressure", "pressure": -share * ALLOWABLE / KT}],
            size=5,
            per_circle=6,
            refine=True,
            **mesh,
        )
    )


def test_the_history_leads_to_the_answer():
    result = plate(0.5)
    first, *_, last = result.convergence.history
    assert result.convergence.converged
    assert first.errors["case"] > 0.02 >= last.errors["case"]
    assert (last.dofs, last.stresses_mpa["case"]) == (result.mesh.dofs, result.checks[0].value)


def test_the_same_mesh_again_confirms_nothing(monkeypatch):
    monkeypatch.setattr(SizeField, "__add__", lambda first, _: first)
    convergence = plate.__wrapped__(0.5).convergence
    assert len(convergence.history) == 1
    assert convergence.was_cut_short
    assert "the same mesh again" in convergence.outcome


def test_a_band_that_straddles_its_limit_is_narrowed_and_then_left_open():
    loose = plate(0.5, tolerance=0.1)
    assert loose.cases[0].peak_error > 0.02
    to_the_limit = 0.5 / plate(0.5).checks[0].utilisation
    near = plate(0.985 * to_the_limit, tolerance=0.1)
    assert near.mesh.dofs > loose.mesh.dofs
    assert near.verdict == "pass"
    on_it = plate(to_the_limit, tolerance=0.1)
    assert on_it.verdict == "inconclusive"
    assert "too close to call" in on_it.checks[0].note


def test_a_spent_budget_is_said_and_passes_nothing_in_doubt():
    budget = plate(0.5).convergence.history[0].dofs + 30
    result = plate(0.95, max_unknowns=budget)
    assert result.mesh.dofs <= budget
    assert (result.convergence.converged, result.verdict) == (False, "inconclusive")
    assert "Raise mesh.max_unknowns" in result.checks[0].note


def test_a_deflection_has_a_band_too():
    """A clamp stiffens a cantilever of 20 depths by under 0.5 %."""
    by_hand = 100 * 200**3 / (3 * E * 10**4 / 12)

    def check(limit):
        return bogiefem.run(
            block_study(
                (200, 10, 10),
                supports=[{"on": "x0", "kind": "fixed"}],
                loads=[{"on": "x1", "kind": "force", "force": [0, 0, -100]}],
                size=10,
                checks={"max_deflection": limit * by_hand},
            )
        ).checks[1]

    assert (check(0.9).verdict, (passing := check(1.1)).verdict) == ("fail", "pass")
    assert passing.value == pytest.approx(by_hand, rel=0.005 + passing.error)
    assert check(1.0001 * passing.value / by_hand).verdict == "inconclusive"


def test_working_ahead_changes_no_answer(monkeypatch):
    def peak_with(cores):
        monkeypatch.setenv("OMP_NUM_THREADS", str(cores))
        result = bogiefem.run(example("pin"))
        return [(step.dofs, step.stresses_mpa) for step in result.convergence.history]

    alone = peak_with(1)
    assert len(alone) > 1
    assert peak_with(2) == alone
