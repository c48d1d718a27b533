"""Collapse loads against exact values, and against CalculiX."""

import itertools
import math
import subprocess

import numpy as np
import pytest
from assemblies import force, plane
from calculix import needs_calculix
from collapse import (
    PLASTIC_MOMENT,
    SHEAR,
    asking,
    beam,
    clamped_plate,
    grooved_shaft,
    judged,
    moment,
    sliding,
)
from helpers import NU, PLANES, YIELD, E, study


def cylinder():
    faces = PLANES | {"z1": plane(z=20), "bore": {"cylinder": {"diameter": 100}}}
    loads = [{"on": "bore", "kind": "pressure", "pressure": 2 * SHEAR * math.log(2)}]
    tables = {"faces": faces, "supports": sliding(*PLANES, "z1"), "size": 20, "refine": True}
    shape = {"inner": 50, "outer": 100, "length": 20, "degrees": 90}
    return study("tube", shape, loads=loads, **asking(tables))


def groove():
    return grooved_shaft(refine=True)


def bending():
    ends = [moment("x0", y=PLASTIC_MOMENT), moment("x1", y=-PLASTIC_MOMENT)]
    return beam(supports=[], loads=ends, refine=True)


def hole():
    tables = {"faces": PLANES | {"end": plane(x=200)}, "supports": sliding("x0", "y0")}
    return study(
        "plate_with_hole",
        {"width": 100, "diameter": 40, "thickness": 1},
        loads=[force("end", x=YIELD * 30)],
        **asking(tables | {"size": 10, "refine": True}),
    )


def plate():
    return clamped_plate(2, size=15, refine=True, checks={"guided": True})


@pytest.mark.parametrize(
    "make",
    [cylinder, bending, hole, *(pytest.param(m, marks=pytest.mark.slow) for m in (groove, plate))],
)
def test_closed_forms(verify, make):
    """Limit load: closed forms.

    Each part is given its exact collapse load, so the factor must be 1. The thick cylinder is in
    plane strain, and collapses at (2/√3)·Re·ln(b/a). The rectangle in pure bending bears Re·b·h²/4,
    and the thin plate with a hole Re times its net section. The Ø30 shaft has a sharp groove of
    Ø24 × 1.6, and a torque of (2π/3)·a³·Re/√3. The square plate is clamped, 100 times as wide as
    thick, and under a pressure of 44.2·Mp/L², which is recalled from numerical limit analyses.
    """
    entry, _ = judged(make())
    verify(make.__name__, entry.factor, 1, within=0.05, estimate=entry.error)


@needs_calculix
@pytest.mark.slow
def test_sharp_bracket(verify, tmp_path):
    """Limit load: a sharp L-bracket against CalculiX.

    Its legs are 60 × 10 × 10 mm, and their ends are pulled apart. CalculiX has its own mesh of
    20-node bricks, of 1 mm at the corner, and incremental plasticity without hardening. Its load
    is that at 20 times the travel of first yield.
    """
    pull = 1000 / math.sqrt(2)
    loads = [force("right", x=pull, z=-pull), force("top", x=-pull, z=pull)]
    tables = {"faces": {"right": plane(x=60), "top": plane(z=60)}, "size": 5, "refine": True}
    entry, _ = judged(study("sharp_bracket", loads=loads, **asking(tables)))
    reference = _bracket_in_calculix(tmp_path) / 1000
    verify("collapse load, kN", entry.factor, reference, within=0.05, estimate=entry.error)


# The corners and then the edges of a brick, in half steps.
_BRICK = [
    *((x, y, z) for z in (0, 2) for x, y in ((0, 0), (2, 0), (2, 2), (0, 2))),
    *((x, y, z) for z in (0, 2) for x, y in ((1, 0), (2, 1), (1, 2), (0, 1))),
    *((x, y, 1) for x, y in ((0, 0), (2, 0), (2, 2), (0, 2))),
]


def _bracket_in_calculix(folder):
    """Half of it, turned so that the pull is along x. The last bricks of each leg stay elastic."""
    along = np.r_[0:16, 17.5, 20, 24, 30, 38, 48, 60]
    numbers, bricks, last = {}, {"LEGS": [], "ENDS": []}, len(along) - 2
    for cell in itertools.product(range(last + 1), range(2), range(last + 1)):
        if min(cell[0], cell[2]) < 10:
            places = (tuple(2 * np.array(cell) + corner) for corner in _BRICK)
            nodes = [numbers.setdefault(place, len(numbers) + 1) for place in places]
            bricks["ENDS" if last in (cell[0], cell[2]) else "LEGS"].append(nodes)
    lines, count = ["*NODE"], itertools.count(1)
    for (i, j, k), number in numbers.items():
        x, z = np.interp([i / 2, k / 2], range(len(along)), along)
        lines.append(f"{number},{(x - z) / 2**0.5:.8f},{1.25 * j},{(x + z) / 2**0.5:.8f}")
    for name, own in bricks.items():
        lines.append(f"*ELEMENT,TYPE=C3D20R,ELSET={name}")
        for nodes in own:
            lines += [",".join(map(str, [next(count), *nodes[:10], ""])), str(nodes[10:])[1:-1]]
        lines += [f"*MATERIAL,NAME={name}", "*ELASTIC", f"{E},{NU}"]
        lines += ["*PLASTIC", f"{YIELD},0"] * (name == "LEGS")
        lines.append(f"*SOLID SECTION,ELSET={name},MATERIAL={name}")
    end = 2 * last + 2
    for name, is_in in {
        "RIGHT": lambda i, j, k: (i, k) == (end, 10),
        "TOP": lambda i, j, k: (i, k) == (10, end),
        "MIDDLE": lambda i, j, k: j == 0,
    }.items():
        lines += [f"*NSET,NSET={name}", *(str(n) for at, n in numbers.items() if is_in(*at))]
    lines += ["*STEP,INC=500", "*STATIC", "0.05,1", "*BOUNDARY", "MIDDLE,2,2", "TOP,1,1", "TOP,3,3"]
    lines += ["RIGHT,3,3", "RIGHT,1,1,6", "*NODE PRINT,NSET=RIGHT,TOTALS=ONLY", "RF", "*END STEP"]
    (folder / "l.inp").write_text("\n".join([*lines, ""]))
    log = subprocess.run(["ccx", "l"], cwd=folder, capture_output=True, text=True).stdout
    assert "Job finished" in log, log[-2000:]
    return 2 * float((folder / "l.dat").read_text().split()[-3])
