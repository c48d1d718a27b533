import json
import subprocess
import sys

import pytest
from helpers import SHAPES

from bogiefem.pipeline import examples

BAR = f"""
format = 1
title = "[bold]Bar[/red]"
material = {{ grade = "S355NL", thickness = 10 }}
faces = {{ root = {{ plane = {{ x = 0 }} }}, tip = {{ plane = {{ x = 50 }} }} }}
supports = [{{ on = "root", kind = "sliding" }}]
cases = [{{ name = "pull", loads = [{{ on = "tip", kind = "force", force = ["10 kN", 0, 0] }}] }}]
mesh = {{ size = 4, refine = false }}
[part]
kind = "script"
file = {json.dumps(str(SHAPES))}
function = "block"
parameters = {{ size = [50, 10, 10] }}
"""


@pytest.fixture
def cli(tmp_path):
    (tmp_path / "bar.toml").write_text(BAR)

    def call(*arguments, python=()):
        command = [sys.executable, *python, "-m", "bogiefem", *arguments]
        done = subprocess.run(command, cwd=tmp_path, capture_output=True, encoding="utf-8")
        assert "Traceback" not in done.stderr
        return done

    return call


def summary(folder):
    return json.loads((folder / "summary.json").read_text(encoding="utf-8"))


def test_init_lists_writes_and_never_overwrites(cli, tmp_path):
    listed = [line.split()[0] for line in cli("init").stdout.splitlines()]
    assert listed == list(examples.titles())
    assert set(listed) > set(examples.DEMO)
    assert cli("init", "link").returncode == 0
    assert (tmp_path / "link.toml").read_bytes() == examples.path_of("link").read_bytes()
    assert cli("init", "link", "-o", "bar.toml").returncode == 2
    assert (tmp_path / "bar.toml").read_text() == BAR
    assert "Did you mean 'pallet'" in cli("init", "palet").stderr


def test_calc_prints_one_sheet_as_tables_and_as_json(cli):
    study = str(examples.path_of("link"))
    table, as_json = cli("calc", study), cli("calc", study, "--json")
    assert table.returncode == as_json.returncode == 1
    lines = {line["symbol"]: line for line in json.loads(as_json.stdout)["calculation"]}
    assert lines["F_maximum"]["values"] == "8330000/330"
    assert (lines["τ"]["unit"], lines["τ"]["limit"], lines["τ"]["verdict"]) == ("MPa", 70, "pass")
    assert f"F_maximum = {lines['F_maximum']['formula']}" in table.stdout


def test_calc_loads_no_heavy_library(cli):
    done = cli("calc", str(examples.path_of("axle-beam")), python=("-X", "importtime"))
    imported = {line.rpartition("|")[2].strip() for line in done.stderr.splitlines()}
    assert (done.returncode, "pydantic" in imported) == (0, True)
    assert not imported & {"gmsh", "skfem", "pyvista", "meshio", "scipy.sparse"}


@pytest.mark.parametrize(
    ("setting", "status", "verdict"),
    [
        ("checks.safety_factor=1.5", 0, "pass"),
        ("cases.0.loads.0.force.0=30 kN", 1, "fail"),
        ("supports.0.kind=fixed", 3, "inconclusive"),
    ],
)
def test_run_exits_with_its_verdict(cli, tmp_path, setting, status, verdict):
    done = cli("run", "bar.toml", "--no-report", "--set", setting)
    assert (done.returncode, summary(tmp_path / "results/bar")["verdict"]) == (status, verdict)
    assert "[bold]Bar[/red]" in done.stdout
    assert "bar: solving" in done.stderr


@pytest.mark.parametrize("setting", ["mesh.sise=1", "supports=[]", "supports.0.on=rot", "nonsense"])
def test_bad_input_exits_2_and_writes_nothing(cli, tmp_path, setting):
    done = cli("run", "bar.toml", "-o", "out", "--set", setting)
    assert (done.returncode, "Error: " in done.stderr) == (2, True)
    assert not (tmp_path / "out").exists()


def test_a_crash_in_gmsh_exits_4(cli, tmp_path):
    (tmp_path / "crash.py").write_text("import os\ndef block(size):\n    os._exit(11)\n")
    done = cli("run", "bar.toml", "--set", "part.file=crash.py")
    assert (done.returncode, "gmsh crashed" in done.stderr) == (4, True)


def test_several_studies_get_a_folder_each_and_one_bad_one_stops_no_other(cli, tmp_path):
    link = examples.path_of("link").read_text(encoding="utf-8")
    by_hand = "format = 1\n" + link[link.index("[forces]") : link.index("[checks]")]
    (tmp_path / "hand.toml").write_text(by_hand, encoding="utf-8")
    done = cli("run", "absent.toml", "bar.toml", "hand.toml", "-o", "out", "--no-report")
    assert done.returncode == 2
    assert summary(tmp_path / "out/bar")["cases"][0]["peak_von_mises_mpa"] == pytest.approx(100)
    hand = summary(tmp_path / "out/hand")
    assert (hand["verdict"], hand["cases"], len(hand["checks"])) == ("pass", [], 3)


@pytest.mark.slow
def test_demo(cli, tmp_path):
    assert cli("demo", "-o", "out").returncode == 0
    for name, cases in (("axle-beam", 6), ("link", 10), ("pallet", 4)):
        folder = tmp_path / "out" / name
        found = summary(folder)
        assert (len(found["cases"]), found["convergence"]["converged"]) == (cases, True)
        assert (folder / "report.html").stat().st_size < 10e6
        for case in found["cases"]:
            assert not case["peak_singular"]
            assert {(folder / file).suffix for file in case["files"]} == {".png", ".vtu"}
