"""A small result whose stresses are known, for the tests of pictures, the report and the viewer."""

import dataclasses
import functools

import numpy as np
from helpers import block_faces, study

import bogiefem
from bogiefem.checks.comparison.summary import Comparison, section
from bogiefem.results.result import Convergence, Step
from bogiefem.stresses.case_result import ContactResult, HotSpot
from bogiefem.stresses.exclusions import Exclusion
from bogiefem.stresses.probes.readings import LineReading, PointReading, SectionReading

TITLE = '</title></style><script>alert(1)</script> "$x^$" | č {{ 7*7 }} \\'
BENDING = '../<img src=x onerror=alert(2)>$_$"'
FACE = "</td><b id=face>$|"


@functools.cache
def bar():
    """60 × 10 × 10 mm, allowed 200 MPa. `pull` gives 100 MPa, and BENDING 60·|z − 5| MPa."""

    def on_ends(kind, vector):
        return [
            {"on": FACE, "kind": kind, kind: vector},
            {"on": "x0", "kind": kind, kind: [-component for component in vector]},
        ]

    return bogiefem.run(
        study(
            "block",
            {"size": [60, 10, 10]},
            title=TITLE,
            faces=block_faces((60, 10, 10)) | {FACE: {"plane": {"x": 60}}},
            cases=[
                {"name": "pull", "loads": on_ends("force", [10_000, 0, 0])},
                {"name": BENDING, "loads": on_ends("moment", [0, 50_000, 0])},
            ],
            mesh={"size": 5, "refine": False},
        )
    )


def bar_with_everything():
    """With a made-up entry in each of a result's tables. Every name in them is FACE."""
    result, at = bar(), (30.0, 0.0, 10.0)
    extras = {
        "contact_pressure": np.where(result.mesh.nodes[:, 0] == 0, 12.0, 0),
        "peak_singular": True,
        "structural_stress_mpa": 101.1,
        "hot_spots": (
            HotSpot(300, at, (FACE,), 0.01, True, 102.2),
            HotSpot(103.3, (0.0, 0.0, 0.0), (), 0.01, False, None),
        ),
        "points": (PointReading(FACE, at, 104.4, 0.01, (1,) * 6, (0, 0, 1), 1),),
        "sections": (SectionReading(FACE, at, (1, 0, 0), 105.5, at, at, 1, 2, 3, 4, 5, 6),),
        "lines": (LineReading(FACE, at, at, 106.6, 1, 107.6, (0,) * 6, (0,) * 6),),
        "contacts": (ContactResult(FACE, 0.06, 108, 0, 50, 0.25, True, at),),
    }
    names = [case.name for case in result.cases]
    steps = [
        Step(dofs, dict.fromkeys(names, 109.9), dict.fromkeys(names, 0.01)) for dofs in (1000, 2000)
    ]
    compared = (Comparison(FACE, BENDING, 111.1, 222.2, "MPa", 2),)
    note = f"add this:\n[[zone]]\non = '{FACE}'"
    return dataclasses.replace(
        result,
        cases=tuple(dataclasses.replace(case, **extras) for case in result.cases),
        checks=tuple(dataclasses.replace(check, note=note) for check in result.checks),
        convergence=Convergence(0.02, 9000, True, FACE, tuple(steps)),
        findings={"comparisons": compared},
        sections=(section(compared),),
        exclusions=(Exclusion(FACE, FACE, 0.01, 112.2, BENDING),),
        warnings=(FACE,),
    )


def is_red(picture):
    red, green, blue = np.asarray(picture.convert("RGB"), dtype=int).transpose(2, 0, 1)
    return (red > 50) & (red > 3 * green) & (red > 1.5 * blue)


def is_coloured(picture):
    return np.ptp(np.asarray(picture.convert("RGB")), axis=2) > 30


def peak_memory_after_each_of(rounds, result):
    """Draws and reports a result again and again in one process [kB on Linux]."""
    import resource

    from bogiefem.views.drawing import renderer
    from bogiefem.views.drawing.subjects import Subject
    from bogiefem.views.pictures import Pictures
    from bogiefem.views.report.page import render

    case, peaks = result.cases[0], []
    subject = Subject(("", ""), case.peak_at_mm, case.von_mises)
    for _ in range(rounds):
        (drawn,) = renderer.draw_cases(result.mesh, [subject], {"von_mises": result.allowable_mpa})
        render(result, Pictures(envelope=drawn))
        peaks.append(resource.getrusage(resource.RUSAGE_SELF).ru_maxrss)
    return peaks
