"""From a STEP file with several solids to a report. Two of its three bars touch end to end."""

import json
import tomllib
from pathlib import Path

import meshio
import own_files
import pytest
import tomlkit
from projects import summary, write

NAMES = ("<b>hub</b> 1/2", "=rameno")


@pytest.fixture
def pulled(command):
    """What `init` writes, without the third bar, and with a support and a load."""
    assert command("init", own_files.copy("three.step"), "-o", "a.toml").status == 0
    text = Path("a.toml").read_text(encoding="utf-8")
    for number, name in enumerate(NAMES, 1):
        for key in ("name", "body"):
            text = text.replace(f'{key} = "{number}"', f'{key} = "{name}"')
    study = tomllib.loads(text)
    faces = {name: face for name, face in study["faces"].items() if face["body"] in NAMES}
    study |= tomllib.loads(own_files.PULLED) | {"mesh": {"size": 10}, "bodies": study["bodies"][:2]}
    study["faces"] = faces | {"root": {"plane": {"x": 0}}, "tip": {"plane": {"x": 40}}}
    write("a.toml", tomlkit.dumps(study))


def test_faces_lists_the_bodies_and_proposes_a_bond(command):
    listed = json.loads(command("faces", own_files.copy("three.step"), "--json").out)
    assert [body["volume_mm3"] for body in listed["bodies"]] == pytest.approx([2000] * 3)
    assert [each["kind"] for each in listed["connections"]] == ["bonded"]


@pytest.mark.usefixtures("pulled")
def test_what_init_proposes_runs_to_a_report(command):
    assert command("run", "a.toml", "-o", "out").status == 0
    (case,) = summary("out")["cases"]
    assert [body["peak_von_mises_mpa"] for body in case["bodies"]] == pytest.approx(
        [100, 100], 1e-3
    )
    assert case["connections"][0]["force_n"] == pytest.approx([10_000, 0, 0], abs=1e-3)
    assert "left out" in " ".join(summary("out")["warnings"])
    report = Path("out/report.html").read_text(encoding="utf-8")
    assert ("&lt;b&gt;hub" in report, "<b>hub" in report) == (True, False)
    for shown in ("out", "a.toml"):
        assert command("view", shown, "--screenshot", "view.png").status == 0


@pytest.mark.usefixtures("pulled")
def test_the_bodies_are_exported_apart(command):
    for to in ("step", "msh"):
        assert command("export", "a.toml", "--to", to).status == 0
    assert len(json.loads(command("faces", "a.step", "--json").out)["bodies"]) == 2
    assert set(NAMES) <= meshio.read("a.msh", "gmsh").field_data.keys()
