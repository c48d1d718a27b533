"""Exported assemblies."""

import calculix
import numpy as np
import pytest
from assemblies import ALUMINIUM, STEEL, force, plane, press_fit, two_bars
from helpers import block_study

import bogiefem

pytestmark = calculix.needs_calculix

METALS = {"inner": STEEL | {"expansion": 12e-6}, "outer": ALUMINIUM | {"expansion": 23e-6}}
WARM = {"kind": "temperature", "change": 30}


def bonded():
    return two_bars(materials=METALS, loads=[force("tip", 500, 30, -20), WARM], size=4)


def sprung():
    keys = {"stiffness": [2e4, 3e4, 1e4, 500, 800, 900], "axes": [[1, 1, 0], [-1, 1, 0]]}
    supports = [{"on": face, "kind": "held"} for face in ("root", "tip")]
    loads = [force("b", 500, 30, -20), WARM]
    return two_bars("spring", gap=20, keys=keys, materials=METALS, supports=supports, loads=loads)


def pressed():
    mirrors = {"end": plane(z=0)}
    return press_fit(
        fit={"interference": 0.04},
        materials={"shaft": METALS["inner"], "hub": METALS["outer"]},
        faces=mirrors,
        supports=[{"on": "end", "kind": "sliding"}],
        loads=[WARM],
        size=8,
        per_circle=40,
    )


def lifting(support):
    """The load is small, as CalculiX solves this for large deflections."""
    return block_study(
        (100, 20, 20),
        supports=[support | {"on": "z0", "lifts": True}],
        loads=[force("z1", z=-500, at=[80, 10, 20])],
        size=6,
    )


def on_a_bed():
    return lifting({"kind": "elastic", "stiffness": 1e5})


def on_the_ground():
    return lifting({"kind": "sliding"})


@pytest.mark.parametrize(
    "make", [bonded, sprung, pytest.param(pressed, marks=pytest.mark.slow), on_a_bed, on_the_ground]
)
def test_same_displacements(verify, tmp_path, make):
    """Assemblies in CalculiX.

    Two warm metals that are bonded or pressed together, two bars on a skew spring, and a block that
    lifts off. CalculiX solves the exported deck. The row is the greatest displacement,
    and no node may differ by over 0.5 % of that.
    """
    study = make()
    (case,) = bogiefem.run(study).cases
    ((theirs, _),) = calculix.solve(calculix.export(study, tmp_path))
    theirs = theirs[: len(case.displacement)]
    greatest = np.linalg.norm(theirs, axis=1).max()
    ours = np.linalg.norm(case.displacement, axis=1).max()
    verify(f"{make.__name__}: mm", ours, greatest, within=0.005)
    assert np.linalg.norm(case.displacement - theirs, axis=1).max() < 0.005 * greatest
