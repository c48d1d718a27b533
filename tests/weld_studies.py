"""Studies of the specimens in welded.py."""

from pathlib import Path

from assemblies import force
from helpers import study

from bogiefem.loadcases.building import build_model
from bogiefem.pipeline.plan import require_part
from bogiefem.pipeline.start import first_mesh
from bogiefem.stresses.toes.toes import Toes

WELDED = Path(__file__).with_name("welded.py")
ALL = {"name": "all", "all": True, "fat": 100}
KNEE = 100 * 0.2 ** (1 / 3)  # of FAT 100, at ten million cycles [MPa]


def welded(shape, parameters=None, *, fatigue=None, **tables):
    """It goes from no load to that of its one case, unless `fatigue` has cycles."""
    cycle = {} if "cycles" in (fatigue or {}) else {"between": ["unloaded", "case"]}
    parent = {"limit": 200, "mean_stress_sensitivity": 0, "safety_factor": 1}
    checks = {"singular": "structural", "guided": True, "fatigue": parent | cycle | (fatigue or {})}
    defaults = {"welds": [ALL], "checks": checks, "refine": True}
    return study(shape, parameters, file=WELDED, **defaults | tables)


def strip(shape="ribs", parameters=None, *, length=200, pull=0, lift=0, **tables):
    """Held at x = 0, and loaded at its other end."""
    faces = {"root": {"plane": {"x": 0}}, "tip": {"plane": {"x": length}}} | tables.pop("faces", {})
    defaults = {
        "supports": [{"on": "root", "kind": "held"}],
        "loads": [force("tip", x=pull, z=lift)],
        "size": 20,
    }
    return welded(shape, {"length": length} | (parameters or {}), faces=faces, **defaults | tables)


def toes_of(of_study):
    part = require_part(of_study)
    mesh = first_mesh(of_study, part).mesh
    model = build_model(mesh, [*part.materials.values()], part.loading)
    return Toes.of(model.part, part.loading.welds)


def weld_checks(result):
    return [check for check in result.checks if check.kind == "weld"]


def standing(shape, parameters, height, load=(1, 0, 0), **tables):
    """On a base that is held at its end, and loaded on its top."""
    faces = {"root": {"plane": {"x": -100}}, "top": {"plane": {"z": height}}}
    supports, loads = [{"on": "root", "kind": "held"}], [force("top", *load)]
    return welded(shape, parameters, faces=faces, supports=supports, loads=loads, size=25, **tables)
