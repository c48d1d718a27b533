"""Fatigue and modes in the folder, the report, the viewer and the baseline."""

import json

import meshio
import numpy as np
import pytest
from bars import strut

import bogiefem
from bogiefem.pipeline.regression.baseline import Tolerances
from bogiefem.pipeline.regression.compare import compare
from bogiefem.pipeline.regression.records import record_of
from bogiefem.views.viewer.launch import view_result

CYCLE = "<b id=cycle>$x^$"
LAYERS = ["fatigue", "mode_1", "mode_2", "buckling_1_case"]


def everything(width=10, **fatigue):
    life = {"distance": 1000, "slope": 5, "knee_cycles": 1e6}
    cycles = [{"name": CYCLE, "between": ["unloaded", "case"], "count": 1e6}]
    fatigue = {"limit": 150, "mean_stress_sensitivity": 0, "cycles": cycles, "life": life} | fatigue
    checks = {"fatigue": fatigue, "vibration": {"modes": 2}, "buckling": {}}
    return strut((400, width, 12), 2000, size=10, checks=checks)


@pytest.fixture(scope="module")
def folder(tmp_path_factory):
    folder = tmp_path_factory.mktemp("result")
    bogiefem.run(everything(), folder)
    return folder


def test_the_files(folder):
    summary = json.loads((folder / "summary.json").read_text(encoding="utf-8"))
    assert [layer["name"] for layer in summary["layers"]] == LAYERS
    listed = {"summary.json", *summary["files"], *summary["cases"][0]["files"]}
    assert listed == {path.name for path in folder.iterdir()} > {"haigh.png", "mode_2.png"}
    damage = meshio.read(folder / "fatigue.vtu").point_data["damage"]
    assert damage.max() == pytest.approx(summary["fatigue"]["life"]["damage"], rel=1e-5)
    column = meshio.read(folder / "buckling_1_case.vtu")
    sine = np.sin(np.pi * column.points[:, 0] / 400)
    assert np.abs(column.point_data["mode_shape"][:, 1]) == pytest.approx(sine, abs=0.01)


def test_the_report(folder):
    page = (folder / "report.html").read_text(encoding="utf-8")
    for text in ('id="fatigue"', 'id="vibration"', 'id="buckling"', "Haigh diagram", "Miner"):
        assert text in page
    assert CYCLE not in page
    assert "&lt;b id=cycle&gt;" in page


def test_the_viewer_opens_on_a_mode_and_on_a_field_of_fatigue(folder, tmp_path):
    shots = {"mode.png": ("mode_2", "von_mises"), "damage.png": (None, "damage")}
    for name, (case, field) in shots.items():
        view_result(folder, case, field, tmp_path / name)
    assert len({(tmp_path / name).read_bytes() for name in shots}) == 2


def test_the_baseline_sees_a_weaker_part_and_a_raised_limit(folder, tmp_path):
    def worse(changed):
        bogiefem.run(changed, tmp_path, report=False)
        findings = compare(record_of(folder, folder), record_of(tmp_path, folder), Tolerances())
        return {finding.label.split(",")[0] for finding in findings if finding.state == "failed"}

    assert worse(everything()) == set()
    assert worse(everything(limit=160)) == {"damage-equivalent amplitude"}
    new = {"damage-equivalent amplitude", "natural frequency", "buckling factor"}
    assert worse(everything(width=9.5)) > new
