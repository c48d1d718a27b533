"""Runs a member through bogiefem, and sets the answer against its reference."""

import math
import multiprocessing
import os
from concurrent.futures import ProcessPoolExecutor
from dataclasses import dataclass
from pathlib import Path

from helpers import DENSITY, E, study
from verification.family.members import Member
from verification.family.outline import outline
from verification.family.reference import NU, peak_stress
from verification.family.statics import ends, net_stress

import bogiefem

_SAFETY_FACTOR = 1.5
HEAD = (
    f"no {'member':62} reference  /allow.     value  structural    error  ref. is  "
    "verdict       unknowns  CPU s"
)


@dataclass(frozen=True)
class Outcome:
    member: Member
    reference: float
    value: float  # of the stress check
    error: float
    structural: float | None
    verdict: str
    unknowns: int
    seconds: float  # CPU, with the mesher's and without the reference's

    @property
    def stress(self):
        """What is set against the reference."""
        return (self.member.is_sharp and self.structural) or self.value

    @property
    def shortfall(self):
        """The true error. It is positive on the unsafe side."""
        return self.reference / self.stress - 1

    @property
    def is_within_error(self):
        if self.member.is_sharp:  # statics is only a lower bound
            return self.structural is not None and self.shortfall <= self.error
        return abs(self.shortfall) <= self.error

    @property
    def is_wrong_pass(self):
        return self.member.utilisation > 1 and self.verdict == "pass"

    @property
    def is_wrong_fail(self):
        """A sharp member may rightly fail, as it carries more than statics says."""
        return self.member.utilisation < 1 and self.verdict == "fail" and not self.member.is_sharp

    def __str__(self):
        structural = f"{self.structural:.2f}" if self.structural else "-"
        faults = {
            "outside its error": not self.is_within_error,
            "WRONG PASS": self.is_wrong_pass,
            "WRONG FAIL": self.is_wrong_fail,
        }
        return (
            f"{self.member.number:2} {self.member!s:62} {self.reference:9.2f} "
            f"{self.member.utilisation:8.3f} {self.value:9.2f} {structural:>11} {self.error:8.2%} "
            f"{self.shortfall:+8.2%}  {self.verdict:12} {self.unknowns:9} {self.seconds:6.1f}  "
            + ", ".join(fault for fault, is_found in faults.items() if is_found)
        ).rstrip()


def study_of(member, yield_strength, **tables):
    share = member.extent / (2 * math.pi) if member.is_round else 1
    faces, loads = {}, []
    for name, way, end in ends(member):
        faces[name] = {"plane": {"z": way * member.length}}
        if end.force:
            loads.append({"on": name, "kind": "force", "force": [0, 0, way * share * end.force]})
        if end.moment or member.torque:
            moment = [0, -way * share * end.moment, way * member.torque]
            loads.append({"on": name, "kind": "moment", "moment": moment})
    if member.pressure:
        loads.append({"on": "bore", "kind": "pressure", "pressure": member.pressure})

    cuts = {} if member.model == "whole" else {"front": {"y": 0}}
    if member.model == "slice":
        cuts["back"] = {"y": member.extent}
    if member.model == "sector":
        normal = [-math.sin(member.extent), math.cos(member.extent), 0]
        cuts["back"] = {"point": [0, 0, 0], "normal": normal}
    curves = [
        [side, list(start), centre and list(centre)] for side, start, centre in outline(member)
    ]
    defaults = {
        "faces": faces | {name: {"plane": plane} for name, plane in cuts.items()},
        "supports": [{"on": name, "kind": "sliding"} for name in cuts],
        "material": {"E": E, "nu": NU, "density": DENSITY, "yield_strength": yield_strength},
        "checks": {"safety_factor": _SAFETY_FACTOR}
        | ({"singular": "structural"} if member.is_sharp else {}),
        "refine": True,
    }
    return study(
        "build",
        {"curves": curves, "extent": member.extent, "is_round": member.is_round},
        file=Path(__file__).with_name("solid.py"),
        loads=loads,
        **defaults | tables,
    )


def run(member):
    reference = net_stress(member) if member.is_sharp else peak_stress(member)
    started = _cpu_time()
    try:
        result = bogiefem.run(study_of(member, _SAFETY_FACTOR * reference / member.utilisation))
    except bogiefem.BogiefemError as error:
        error.add_note(f"in member {member.number}: {member}")
        raise
    (check,) = (check for check in result.checks if check.kind == "stress")
    return Outcome(
        member,
        reference,
        check.value,
        check.error,
        result.cases[0].structural_stress_mpa,
        str(result.verdict),
        result.mesh.dofs,
        _cpu_time() - started,
    )


def run_all(members, processes, run=run):
    if processes == 1:
        return [run(member) for member in members]
    with ProcessPoolExecutor(processes, multiprocessing.get_context("spawn")) as pool:
        return list(pool.map(run, members))


def _cpu_time():
    return sum(os.times()[:4])
