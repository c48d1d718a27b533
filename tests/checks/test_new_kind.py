"""The check of docs/architecture.md, added to a copy of the package: one folder and one line."""

import json
import os
import re
import shutil
import subprocess
import sys
from pathlib import Path

import pytest
from PIL import Image

import bogiefem

PACKAGE = Path(bogiefem.__file__).parent
PAGE = Path(__file__).parents[2] / "docs" / "architecture.md"
BAR = Path(__file__).parents[1] / "released" / "format_1" / "bar.py"
STUDY = """format = 1
part = { kind = "script", file = "bar.py", function = "bar", parameters = { length = 40 } }
material = { grade = "S355NL", thickness = 12 }
faces = { root = { plane = { x = 0 } }, tip = { plane = { x = 40 } } }
supports = [{ on = "root", kind = "held" }]
cases = [{ name = "pull", loads = [{ on = "tip", kind = "pressure", pressure = -50 }] }]
mesh = { size = 10 }
checks = { max_tension = "0.08 GPa" }
"""


@pytest.fixture(scope="module")
def home(tmp_path_factory):
    home = tmp_path_factory.mktemp("new_kind")
    checks = shutil.copytree(PACKAGE, home / "bogiefem") / "checks"
    files = re.findall(r"```python\n(.*?)```", PAGE.read_text(encoding="utf-8"), flags=re.DOTALL)
    (checks / "tension").mkdir()
    for name, code in zip(("__init__", "kind", "assessment"), ("", *files), strict=True):
        (checks / "tension" / f"{name}.py").write_text(code, encoding="utf-8")
    registry, last = checks / "registry.py", '    "buckling_screen",\n'
    registry.write_text(registry.read_text().replace(last, f'{last}    "tension",\n'))
    shutil.copy(BAR, home)
    (home / "bar.toml").write_text(STUDY)
    return home


def cli(home, *arguments):
    done = subprocess.run(
        [sys.executable, "-m", "bogiefem", *arguments],
        cwd=home,
        env=os.environ | {"PYTHONPATH": str(home), "BOGIEFEM_CACHE": str(home / "cache")},
        capture_output=True,
        encoding="utf-8",
    )
    assert done.returncode in (0, 1), done.stderr
    return done


def summary_in(folder):
    return json.loads((folder / "summary.json").read_text(encoding="utf-8"))


def test_it_shows_in_the_summary_the_terminal_the_report_the_viewer_and_the_baseline(home):
    printed = cli(home, "run", "bar.toml", "-o", "out").stdout
    summary = summary_in(home / "out")
    assert summary["tension_mpa"] == pytest.approx(50)
    assert [(c["kind"], c["limit"], c["verdict"]) for c in summary["checks"]][-1] == (
        "tension",
        80,
        "pass",
    )
    assert summary["convergence"]["history"][0]["further"]["tension"]["value"] == pytest.approx(50)
    assert re.search(r"Greatest, MPa\W+50\b", printed)

    page = (home / "out" / "report.html").read_text(encoding="utf-8")
    section = page.partition('<section id="tension">')[2].partition("</section>")[0]
    assert '<td class="n">50</td>' in section
    assert "data:image/webp" in section

    cli(home, "view", "out", "--field", "tension", "--screenshot", "view.png")
    assert len(Image.open(home / "view.png").getcolors(1 << 24)) > 10

    cli(home, "baseline", "out", "--tolerance", "tension=1%")
    more = "--set", "cases.0.loads.0.pressure=-50.75"  # within the tolerance of the other kinds
    worse = cli(home, "run", "bar.toml", "--no-report", "--baseline", "baseline.json", *more)
    assert worse.returncode == 1
    assert re.findall(r"bar: (.*?): rose", worse.stdout) == ["tension, all"]


@pytest.mark.slow
def test_the_refinement_follows_its_requests(home):
    """Under a high pressure the tension is slight, and no other kind needs it resolved."""
    loads = '[{on="tip", kind="pressure", pressure=100}, {on="tip", kind="force", force=[0,0,5]}]'
    settings = [f"cases.0.loads={loads}", "mesh.max_unknowns=20000", "mesh.tolerance=0.05"]
    arguments = [word for setting in settings for word in ("--set", setting)]
    (home / "plain.toml").write_text(STUDY.partition("checks =")[0])
    unknowns = []
    for name in ("plain", "bar"):
        cli(home, "run", f"{name}.toml", "--no-report", "-o", name, *arguments)
        unknowns.append(summary_in(home / name)["mesh"]["dofs"])
    assert unknowns[1] > 1.5 * unknowns[0]


def test_what_walks_over_the_kinds_names_none():
    walkers = [f for p in ("results", "views", "pipeline") for f in (PACKAGE / p).rglob("*.*")]
    texts = {f.name: f.read_text(encoding="utf-8") for f in walkers if f.suffix in (".py", ".html")}
    named = re.compile(r"fatigue|vibration|buckling|checks\.(strength|deflection)", re.IGNORECASE)
    assert len(texts) > 50
    assert [name for name, text in texts.items() if named.search(text)] == []
