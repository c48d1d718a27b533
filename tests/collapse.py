"""Studies whose loads are their exact collapse loads, times `load`."""

import math

from assemblies import force, plane
from helpers import YIELD, block_study, study

import bogiefem

SHEAR = YIELD / math.sqrt(3)
PLASTIC_MOMENT = YIELD * 10 * 20**2 / 4  # of `beam`
HELD = [{"on": "x0", "kind": "held"}]


def moment(on, x=0, y=0, z=0):
    return {"on": on, "kind": "moment", "moment": [x, y, z]}


def sliding(*faces):
    return [{"on": face, "kind": "sliding"} for face in faces]


def asking(tables, **keys):
    return tables | {"checks": {"limit_load": keys} | tables.get("checks", {})}


def beam(**tables):
    """200 × 10 × 20, along x."""
    return block_study((200, 10, 20), **asking({"size": 8, "supports": HELD} | tables))


def tip_load(load):
    return [force("x1", z=load * PLASTIC_MOMENT / 200)]


def grooved_shaft(load=1, root=12, width=1.6, beyond=((15, 30),), **tables):
    """Ø30, in torsion. `beyond` is its outline above the groove."""
    half, top = width / 2, beyond[-1][1]
    outline = [(0, -30), (15, -30), (15, -half), (root, -half), (root, half), (15, half)]
    torque = load * 2 * math.pi / 3 * root**3 * SHEAR
    return study(
        "swept",
        {"outline": [list(p) for p in (*outline, *beyond, (0, top))], "degrees": 360},
        faces={"a": plane(z=-30), "b": plane(z=top)},
        loads=[moment("a", z=-torque), moment("b", z=torque)],
        **asking({"size": 7} | tables),
    )


def clamped_plate(thickness, load=1, **tables):
    """A quarter of a square of 200 mm under pressure. Thin-plate theory gives 44.2·Mp/L²."""
    pressure = load * 44.2 * YIELD * thickness**2 / 4 / 200**2
    return block_study(
        (100, 100, thickness),
        supports=[*sliding("x0", "y0"), *({"on": f, "kind": "fixed"} for f in ("x1", "y1"))],
        loads=[{"on": "z1", "kind": "pressure", "pressure": pressure}],
        **asking(tables),
    )


def judged(of_study):
    """The one case's entry in the summary, and its check."""
    result = bogiefem.run(of_study)
    (entry,), (check,) = result.limit_load, [c for c in result.checks if c.kind == "limit_load"]
    return entry, check
