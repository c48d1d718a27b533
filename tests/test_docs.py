"""The examples in the docs run as they are printed."""

import re
import runpy
import tomllib
from pathlib import Path

import pytest
from assemblies import ALUMINIUM, lame_pressure, ring
from helpers import PLANES, study

import bogiefem
from bogiefem.pipeline import examples

ROOT = Path(__file__).parent.parent


def code_blocks(page, language):
    text = (ROOT / "docs" / page).read_text(encoding="utf-8")
    return re.findall(rf"```{language}\n(.*?)```", text, flags=re.DOTALL)


def test_the_lug(tmp_path):
    (tmp_path / "lug.py").write_text(*code_blocks("study.md", "python"))
    (tmp_path / "lug.toml").write_text(*code_blocks("study.md", "toml"))
    assert bogiefem.run(bogiefem.load_study(tmp_path / "lug.toml")).verdict == "pass"


def test_the_motor_on_its_arm():
    motor, spinning = map(tomllib.loads, code_blocks("loads.md", "toml"))
    feet = [["Box", x, 0, 60, 40, 80, 5] for x in (220, 340)]
    faces = {f"foot_{n}": {"near": [x, 40, 65]} for n, x in ((1, 240), (2, 360))} | PLANES
    arm = study(
        "union",
        {"solids": [["Box", 0, 0, 0, 400, 80, 60], *feet]},
        faces={name: faces[name] for name in ("foot_1", "foot_2", "x0")},
        supports=[{"on": "x0", "kind": "held"}],
        masses=motor["masses"],
        cases=motor["cases"] + spinning["cases"],
        size=40,
    )
    result = bogiefem.run(arm)
    weight = 9.81 * (45 + result.mass_kg)
    shock = result.cases[2].reactions["x0"].force_n
    assert shock == pytest.approx([0, 2 * weight, 4 * weight], abs=0.01)


def test_the_hub_on_its_shaft():
    (tables,) = map(tomllib.loads, code_blocks("assemblies.md", "toml"))
    solids = [ring(0, 40, 0, 20), ring(40, 80, 0, 20)]
    material = {"grade": "S355NL"}
    result = bogiefem.run(study("apart", {"solids": solids}, material=material, size=12, **tables))
    pressures = sorted(case.contacts[0].mean_pressure_mpa for case in result.cases)
    lost = 40 * (23e-6 - 12e-6) * 40
    exact = [lame_pressure(fit - lost, 40, 80, outer=ALUMINIUM) for fit in (0.03, 0.05)]
    assert pressures == pytest.approx(exact, rel=0.01)


@pytest.mark.slow
def test_the_python_example(tmp_path, monkeypatch, capsys):
    monkeypatch.chdir(tmp_path)
    examples.write("link", Path("link.toml"))
    Path("example.py").write_text(*code_blocks("commands.md", "python"))
    runpy.run_path("example.py")
    assert capsys.readouterr().out.startswith("25242.4")


def test_every_public_name_is_documented_and_loads():
    page = (ROOT / "docs" / "commands.md").read_text(encoding="utf-8")
    for name in bogiefem.__all__:
        assert f"`{name}" in page
        assert getattr(bogiefem, name).__name__ == name


def test_the_workflow_installs_the_libraries_that_gmsh_loads():
    listed = (Path(bogiefem.__file__).parent / "geometry" / "gmsh_libraries.txt").read_text()
    packages = {line.split()[1] for line in listed.splitlines()}
    assert packages < set(" ".join(code_blocks("baseline.md", "yaml")).split())


def anchors(page):
    headings = re.findall(r"^#+ (.*)", page.read_text(encoding="utf-8"), flags=re.MULTILINE)
    return {re.sub(r"[^\w -]", "", heading).lower().replace(" ", "-") for heading in headings}


def test_every_link_leads_to_a_file_and_its_heading():
    for page in (ROOT / "README.md", *(ROOT / "docs").glob("*.md")):
        for link in re.findall(r"\]\((?!https:)([^)]+)", page.read_text(encoding="utf-8")):
            file, _, heading = link.partition("#")
            target = page.parent / file if file else page
            assert target.exists(), f"{page.name}: {link}"
            assert not heading or heading in anchors(target), f"{page.name}: {link}"
