"""A company's table of grades, and `bogiefem materials`."""

import json
import pickle
import shutil
import subprocess
import sys
from pathlib import Path

import pytest
from projects import edit, write, write_bar

from bogiefem import InputError, load_study
from bogiefem.materials import Catalogue
from bogiefem.pipeline.batch.jobs import BatchOptions, Job, find_studies
from bogiefem.pipeline.batch.running import remote
from bogiefem.pipeline.batch.task import Task
from bogiefem.pipeline.regression.records import record_of

TABLE = """[grades."WN 355"]
family = "steel"
source = "Works standard 12"
aliases = ["09Г2С"]
thicknesses = [16, "0.07 m"]
yield_strengths = [365, "0.33 GPa"]
tensile_strengths = [490, 470]
"""
STUDY, FILE = Path("studies/bar.toml"), Path("studies/company.toml")


@pytest.fixture(autouse=True)
def _studies(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    write_bar()
    write(FILE, TABLE)
    edit(STUDY, 'grade = "S355NL"', 'table = "company.toml", grade = "wn355"')


def material(**keys):
    overrides = {f"material.{key}": value for key, value in keys.items()}
    return load_study(STUDY, overrides).material.resolve(None)


def test_a_study_takes_its_grade_from_the_table_or_else_a_built_in_one():
    own = material(thickness=70)
    assert (own.yield_strength, own.tensile_strength, own.E) == (330, 470, 210_000)
    assert "Works standard 12, in company.toml" in own.yield_origin
    assert material(grade="09г2с").yield_strength == 365
    assert material(grade="S235").yield_strength == 235
    with pytest.raises(InputError, match="unknown grade"):
        material(grade="09Г2Д")


@pytest.mark.parametrize(
    ("old", "new", "message"),
    [
        ("[16, ", "[80, ", "must ascend"),
        ("[16, ", "[70, 70, ", "2 yield_strengths and 3 thicknesses"),
        ("[490, 470]", "490", "1 tensile_strengths and 2 thicknesses"),
        ("[490, 470]", "[490, 300]", "below its band's yield strength"),
        ("0.07 m", "7 kg", "cannot be converted to mm"),
        ("[365, ", "[-365, ", "greater than 0"),
        ('"steel"', '"steel"\nE = 210', "Bare numbers are MPa"),
        ('"steel"', '"stel"', "Did you mean 'steel'"),
        ('"steel"', '"other"', "Give E, nu, density"),
        ("source", "sauce", "unknown key 'sauce'"),
        ("WN 355", "s355 j2", "also the built-in grade S355"),
        ("09Г2С", "S690QL", "also the built-in grade S690Q"),
        ("[490, 470]", "[490, 470]\n" + TABLE.replace("WN 355", "wn-355"), "could mean"),
        ("[490, 470]", "[490, 470", "not valid TOML"),
    ],
)
def test_a_faulty_table_is_refused(old, new, message):
    edit(FILE, old, new)
    with pytest.raises(InputError, match=f"material.table: company.toml: .*{message}"):
        material()


def test_a_replaced_grade_is_gone_under_all_its_spellings():
    write(FILE, TABLE.replace("WN 355", "S355J2") + "replaces_built_in = true")
    catalogue = Catalogue.of(FILE)
    assert catalogue.find("s355j2").grade.yield_strengths[0] == 365
    with pytest.raises(InputError, match="unknown grade"):
        catalogue.find("S355J2+N")


def test_the_table_is_an_input_for_reuse_workers_and_baselines(tmp_path, monkeypatch):
    def task(folder="studies"):
        job = Job("bar", Path(folder, "bar.toml"), tmp_path / "out", {})
        return Task.of(job, BatchOptions(report=False))

    def design_after(task):
        task.perform(lambda stage: None)
        return record_of(task.job.folder, tmp_path).design

    assert find_studies([Path("studies")]) == [STUDY]
    first = design_after(task())
    assert task().stored() is not None
    shutil.copytree("studies", "moved")
    edit(FILE, "365", "300")
    assert task().stored() is None
    assert design_after(task("moved")) == first != design_after(task())

    sent = task()
    files = [Path(path).read_bytes() for path in sent.inputs]
    shutil.rmtree("studies")
    monkeypatch.setattr(remote, "tell_parent", lambda stage: None)
    result, _ = pickle.loads(remote._in_mirror(sent, tmp_path, files, tmp_path / "worker"))
    assert result.material.yield_strength == 300


def test_the_command_lists_and_shows_grades_without_a_heavy_library():
    def call(*arguments):
        command = [sys.executable, "-X", "importtime", "-m", "bogiefem", "materials", *arguments]
        return subprocess.run(command, capture_output=True, encoding="utf-8")

    edit(FILE, "Works", "[/bold]")
    listed = call("--table", FILE)
    assert all(text in listed.stdout for text in ("S690Q", "WN 355", "330–365", "[/bold]"))
    imported = {line.rpartition("|")[2].strip() for line in listed.stderr.splitlines()}
    assert not imported & {"gmsh", "skfem", "pyvista", "meshio", "scipy.sparse"}
    (shown,) = json.loads(call("s690ql", "--json").stdout)["grades"]
    assert (shown["yield_strengths"], shown["E"]) == ([690, 650, 630], 210_000)
    assert "Lucefin" in call("1.4301").stdout
    assert call("42CrMo4").returncode == 2
