"""Patches of faces, and supports that only push, against statics."""

import math

import numpy as np
import pytest
from assemblies import force
from helpers import LEVER_FACES, E, block_study, study

import bogiefem

BLOCK = (100, 20, 20)


def patch(*near, within=6):
    return {"near": near, "within": within}


def test_a_beam_rests_on_two_patches_of_one_face():
    feet = [
        {"on": "z0", "kind": "held", "motions": ["z"], "patch": patch(x, 10, 0)} for x in (10, 90)
    ]
    load = force("z1", z=-800, patch=patch(30, 10, 20))
    probes = [{"name": "cut", "kind": "section", "plane": {"x": 60}}]
    (case,) = bogiefem.run(
        block_study(BLOCK, supports=feet, loads=[load], probes=probes, size=10)
    ).cases
    assert case.reactions["z0"].force_n[2] == pytest.approx(800)
    assert case.sections[0].bending_moment_nmm == pytest.approx(200 * 30, rel=0.01)


def test_a_patch_ends_with_its_face():
    quarter = {"on": "z1", "kind": "pressure", "pressure": 10, "patch": patch(0, 0, 20)}
    supports = [{"on": "z0", "kind": "sliding"}]
    (case,) = bogiefem.run(block_study(BLOCK, supports=supports, loads=[quarter], size=10)).cases
    assert case.applied.force_n[2] == pytest.approx(-10 * math.pi * 36 / 4, rel=0.001)


def test_a_patch_follows_a_bore():
    """The part of a cylinder within a ball on it, seen along the radius, by quadrature."""
    load = {"on": "far", "kind": "pressure", "pressure": 10, "patch": patch(190, 5, 0, within=4)}
    supports = [{"on": "near", "kind": "held"}]
    lever = study("lever", faces=LEVER_FACES, supports=supports, loads=[load], size=15)
    angles = np.linspace(-0.5, 0.5, 20_001)
    lengths = 2 * np.sqrt(np.maximum(16 - (20 * np.sin(angles / 2)) ** 2, 0))
    area = np.trapezoid(lengths * 10 * np.cos(angles), angles)
    assert bogiefem.run(lever).cases[0].applied.force_n[0] == pytest.approx(10 * area, rel=0.002)


def test_a_patch_beside_its_face_is_refused():
    load = force("z1", z=-800, patch=patch(30, 10, 0))
    with pytest.raises(bogiefem.InputError, match="patch"):
        bogiefem.run(block_study(BLOCK, loads=[load], size=20))


def test_ground_that_sinks_lets_go_of_a_bar():
    supports = [{"on": "x0", "kind": "sliding"}, {"on": "x1", "kind": "sliding", "lifts": True}]
    cases = [{"name": str(move), "move": {"x1": [move, 0, 0]}} for move in (-0.05, 0.05)]
    pushed, left = bogiefem.run(block_study(BLOCK, supports=supports, cases=cases, size=20)).cases
    assert pushed.peak_von_mises_mpa == pytest.approx(E * 0.05 / 100, rel=1e-4)
    assert left.peak_von_mises_mpa == pytest.approx(0, abs=1e-6)
    assert (pushed.lifting[0].open_share, left.lifting[0].open_share) == (0, 1)


def test_a_combination_is_solved_and_not_summed():
    bed = [{"on": "z0", "kind": "elastic", "stiffness": 1e4, "lifts": True}]
    cases = [{"name": str(x), "loads": [force("z1", z=-500, at=[x, 10, 20])]} for x in (10, 90)]
    cases.append({"name": "both", "combine": {"10": 1, "90": 1}})
    one, _, both = bogiefem.run(block_study(BLOCK, supports=bed, cases=cases, size=6)).cases
    assert one.lifting[0].open_share == pytest.approx(0.7, abs=0.05)
    assert both.lifting[0].open_share == 0


def test_a_block_that_tips_is_refused():
    ground = [{"on": "z0", "kind": "sliding", "lifts": True}]
    load = force("z1", z=-500, at=[110, 10, 20])
    with pytest.raises(bogiefem.InputError, match="the part is free to lift off or tip over"):
        bogiefem.run(block_study(BLOCK, supports=ground, loads=[load], size=10))
