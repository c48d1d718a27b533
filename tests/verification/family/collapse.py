"""The members whose collapse load is exact, whatever the shape of their notch."""

import math
from dataclasses import replace

from helpers import YIELD
from verification.family.members import draw
from verification.family.runs import study_of
from verification.family.statics import section

import bogiefem

SAFETY_FACTOR = 1.5
_SLICES = 6


def variants(seed):
    """Sharp shafts and tubes in torsion, and slices with one notch, pulled through their ligament.

    Each load is that of collapse, over the safety factor and times the member's utilisation.
    """
    members = draw(seed)
    slices = [m for m in members if m.model == "slice" and len(m.sides) == 1][:_SLICES]
    for member in (*slices, *(m for m in members if m.is_round and m.is_sharp)):
        net = section(member, is_net=True)
        shear = YIELD / math.sqrt(3) * member.utilisation / SAFETY_FACTOR
        if member.is_round:
            torque = 2 * math.pi / 3 * (net.outer**3 - net.inner**3) * shear
            yield replace(member, force=0, moment=0, torque=torque)
        else:
            force = 2 * shear * net.area
            yield replace(member, force=force, moment=force * net.centroid)


def run(member):
    """The factor, its error, and the verdict."""
    checks = {"limit_load": {"safety_factor": SAFETY_FACTOR}}
    tables = {"checks": checks, "size": (member.outer - member.inner) / 2, "max_unknowns": 100_000}
    result = bogiefem.run(study_of(member, YIELD, **tables))
    return result.limit_load[0].factor, result.limit_load[0].error, str(result.verdict)
