"""Each kind of support, exported and solved by CalculiX on the same mesh."""

import subprocess

import calculix
import numpy as np
import pytest
from helpers import LEVER_FACES, study

import bogiefem

SIDEWAYS = [{"on": "far", "kind": "bearing", "force": [300, 0, -500]}]
SUPPORTS = {
    "fixed": [{"on": "near", "kind": "fixed"}],
    "pinned": [
        {"on": "near", "kind": "pinned"},
        {"on": "end", "kind": "elastic", "stiffness": [0, 0, 5e4], "swivel": True},
    ],
    "bed": [{"on": "top", "kind": "elastic", "stiffness": [1e5, 2e5, 3e5]}],
    "moved": [
        {"on": "near", "kind": "sliding"},
        {"on": "end", "kind": "displacement", "y": 0, "z": 0.01},
    ],
}


def lever(supports, **rest):
    return study("lever", faces=LEVER_FACES, supports=supports, loads=SIDEWAYS, size=12, **rest)


@calculix.needs_calculix
@pytest.mark.parametrize("kind", SUPPORTS)
def test_calculix_finds_the_same_displacements(tmp_path, kind):
    (ours,) = bogiefem.run(lever(SUPPORTS[kind])).cases
    ((theirs, _),) = calculix.solve(calculix.export(lever(SUPPORTS[kind]), tmp_path))
    difference = theirs[: len(ours.displacement)] - ours.displacement
    assert np.abs(difference).max() < 1e-3 * ours.max_deflection_mm


@calculix.needs_calculix
@pytest.mark.parametrize("kind", SUPPORTS)
def test_the_deck_has_each_cases_moves_spin_and_masses(tmp_path, kind):
    spin = {"kind": "rotation", "speed": 900, "axis": [0, 1, 0], "through": [20, 0, 0]}
    move = {SUPPORTS[kind][0]["on"]: [0.02, 0, -0.03], SUPPORTS[kind][-1]["on"]: [0.01, 0, 0.04]}
    cases = [
        {"name": "moved", "move": move, "loads": SIDEWAYS},
        {"name": "spun", "loads": [spin]},
        {"name": "both", "combine": {"moved": -1, "spun": 2}},
    ]
    masses = [{"name": "lump", "on": "far", "mass": 0.5, "at": [180, 5, 30]}]
    given = lever(SUPPORTS[kind], cases=cases, masses=masses)
    solved = calculix.solve(calculix.export(given, tmp_path))
    for ours, (theirs, _) in zip(bogiefem.run(given).cases, solved, strict=True):
        difference = theirs[: len(ours.displacement)] - ours.displacement
        assert np.abs(difference).max() < 1e-3 * ours.max_deflection_mm


def test_the_abaqus_deck_differs_only_in_its_output_requests(tmp_path):
    titled = lever(SUPPORTS["pinned"], title="*STEP, páka")
    decks = [
        calculix.export(titled, tmp_path, "-o", "study.inp", to=to).read_text("ascii").splitlines()
        for to in ("calculix", "abaqus")
    ]
    assert set(decks[0]) ^ set(decks[1]) == {
        *("*NODE FILE", "U", "*EL FILE", "S"),
        "*OUTPUT,FIELD,VARIABLE=PRESELECT",
    }
    assert decks[1].count("*STEP") == 1


def test_an_unknown_case_is_refused(tmp_path):
    with pytest.raises(subprocess.CalledProcessError) as refusal:
        calculix.export(lever(SUPPORTS["fixed"]), tmp_path, "--case", "cse")
    assert (refusal.value.returncode, b"Did you mean 'case'" in refusal.value.stderr) == (2, True)
