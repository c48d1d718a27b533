"""From a user's own files to a verdict, on the command line."""

import json
import pickle
import re
from pathlib import Path

import meshio
import own_files
import pytest
from own_files import ENDS, PULLED, STEP_BAR
from projects import HAND, edit, summary, write

import bogiefem
from bogiefem.meshes.generation import cache
from bogiefem.pipeline import examples, start
from bogiefem.pipeline.batch.jobs import BatchOptions, Job
from bogiefem.pipeline.batch.running import remote
from bogiefem.pipeline.batch.task import Task
from bogiefem.results import many_cases
from bogiefem.runtime import fingerprints
from bogiefem.views.viewer.stored import StoredResult

TABLE = 'load_tables = [{ file = "loads.csv" }]\n'


def mesh_study(file):
    return f'{PULLED}part = {{ kind = "mesh", file = "{file}", unit = "mm" }}\n'


def peaks(folder):
    return [case["peak_von_mises_mpa"] for case in summary(folder)["cases"]]


def test_init_writes_a_study_that_runs_once_it_has_loads(command, run):
    Path("můj díl").mkdir()
    own_files.copy("bar.step", "můj díl/tyč 1.STP")
    assert command("init", "můj díl/tyč 1.STP", "-o", "studies/a.toml").status == 0
    done = run("studies/a.toml")
    assert (done.status, "no load cases" in done.err) == (2, True)
    text = Path("studies/a.toml").read_text(encoding="utf-8")
    root, tip = (re.search(rf"(\w+) = {{ plane = {{ x = {x} }}", text)[1] for x in (0, 20))
    text = re.sub(r"^# (\[\[supports|on|kind|\[\[cases|name|loads =)", r"\1", text, flags=re.M)
    text = text.replace('"FACE"\n', f'"{root}"\n').replace('"FACE"', f'"{tip}"')
    write("studies/a.toml", text)
    assert run("studies/a.toml", "-o", "out", "--set", "mesh.size=10").status == 0
    assert peaks("out") == pytest.approx([10])
    assert summary("out")["study"]["checks"]["singular"] == "structural"
    assert summary("out")["study"]["supports"][0]["kind"] == "held"
    assert "10 mm thick" in summary("out")["material"]["yield_origin"]


def test_faces_of_a_mesh_need_its_unit(command):
    own_files.copy("2.inp")
    assert "--unit" in command("faces", "2.inp").err
    listed = json.loads(command("faces", "2.inp", "--unit", "m", "--json").out)
    assert listed["volume_mm3"] == pytest.approx(2e12)
    assert listed["faces"][-1]["selector"] == {"plane": {"x": 20_000}}
    assert "tip" in listed["faces"][-1]["names"]


def test_a_given_mesh_says_what_is_not_confirmed(run):
    write("a.toml", mesh_study(own_files.copy("1.inp")))
    assert "mesh.size has no effect" in run("a.toml", "--set", "mesh.size=2").err
    assert run("a.toml", "-o", "out").status == 0
    assert peaks("out") == pytest.approx([100])
    assert not summary("out")["convergence"]["converged"]
    assert "Not confirmed: that the peaks have converged" in " ".join(summary("out")["warnings"])


@pytest.mark.parametrize(
    ("to", "study"),
    [
        ("step", STEP_BAR.replace("bar.step", "a.step")),
        ("msh", mesh_study("a.msh")),
        ("calculix", mesh_study("a.inp") + ENDS.replace("root", "a").replace("tip", "b")),
    ],
    ids=lambda text: text[:8],
)
def test_what_is_exported_comes_back(command, run, to, study):
    own_files.copy("bar.step")
    write("a.toml", STEP_BAR)
    assert command("export", "a.toml", "--to", to).status == 0
    write(
        "b.toml",
        study.replace('"root"', '"a"').replace('"tip"', '"b"') if to == "calculix" else study,
    )
    assert run("b.toml", "-o", "out").status == 0
    assert peaks("out") == pytest.approx([100])
    assert summary("out")["mass_kg"] == pytest.approx(2000 * 7850e-9)


def test_export_never_replaces_an_input(command):
    write("bar.toml", STEP_BAR + TABLE)
    write("loads.csv", "case,tip Fx [kN]\na,1\n")
    own_files.copy("bar.step")
    for options in ([], ["-o", "loads.csv"]):
        done = command("export", "bar.toml", "--to", "step", *options)
        assert (done.status, "is an input" in done.err) == (2, True)


def test_a_changed_table_is_run_again_on_the_same_mesh(run):
    own_files.copy("bar.step")
    write("a.toml", STEP_BAR + TABLE)
    write("loads.csv", "case;tip Fx [kN]\nmore;20,0\n")
    assert run("a.toml", "-o", "out").status == 0
    assert "unchanged" in run("a.toml", "-o", "out").out
    edit("loads.csv", "20,0", "30,0")
    assert run("a.toml", "-o", "out").status == 1
    assert peaks("out") == pytest.approx([100, 300])
    assert len(list(cache.folder().glob("*.mesh"))) == 1


def test_a_deck_its_includes_and_its_tables_count_and_travel(command, tmp_path, monkeypatch):
    own_files.copy("2.inp")
    write("top.inp", "*Include, input=2.inp\n")
    write("a.toml", mesh_study("top.inp") + TABLE)
    write("loads.csv", "case,tip Fx [kN]\nmore,20\n")
    task = Task.of(Job("a", Path("a.toml"), Path("out"), {}), BatchOptions())
    assert {Path(file).name for file in task.inputs} == {"top.inp", "2.inp", "loads.csv"}
    assert all(digest == fingerprints.of_file(file) for file, digest in task.inputs.items())
    contents = [Path(file).read_bytes() for file in task.inputs]
    for file in task.inputs:
        Path(file).unlink()
    monkeypatch.setattr(remote, "tell_parent", print)
    result, reads = pickle.loads(remote._in_mirror(task, tmp_path, contents, tmp_path / "worker"))
    assert [case.peak_von_mises_mpa for case in result.cases] == pytest.approx([100, 200])
    assert task.inputs.items() <= reads.items()


def test_a_catalogue_counts_by_its_content(command):
    text = examples.path_of("cardan-shaft").read_text(encoding="utf-8")
    write("a.toml", text + '\n[forces.catalogue]\nfile = "sizes.csv"\n')
    write(
        "sizes.csv",
        "Size;Reversing torque [kNm];Max angle [°];Flange to joint [mm];Tube diameter [mm];"
        "Tube wall [mm];Slip [mm];Min length [m]\n058.1;0,08;30;30;28;1,5;25;0,24\n"
        "180.5;12,5;30;96;110;6;110;0,74\n",
    )
    sizes = bogiefem.load_study("a.toml").forces.catalogue.sizes()
    assert [(s.size, s.reversing_torque, s.min_length) for s in sizes] == [
        ("058.1", pytest.approx(8e4), pytest.approx(240)),
        ("180.5", pytest.approx(12.5e6), pytest.approx(740)),
    ]
    task = Task.of(Job("a", Path("a.toml"), Path("out"), {}), BatchOptions())
    assert [Path(file).name for file in task.inputs] == ["sizes.csv"]
    assert bogiefem.Study.model_validate(task.study.resolved()) == task.study
    edit("sizes.csv", "12,5", "x")
    assert "sizes.csv: cell B3" in command("calc", "a.toml").err


def test_of_many_cases_the_worst_are_kept_with_the_envelope_of_all(run, monkeypatch):
    own_files.copy("bar.step")
    write("a.toml", STEP_BAR + TABLE)
    write("loads.csv", "case,tip Fx [N]\n" + "".join(f"c{n},{-100 * n}\n" for n in range(1, 200)))
    monkeypatch.setattr(many_cases, "_MOST_BYTES", 0)
    result = bogiefem.run(bogiefem.load_study("a.toml"), "out", report=False)
    assert [case.peak_von_mises_mpa for case in result.cases] == pytest.approx(
        [100, *range(1, 200)]
    )
    worst = [f"c{n}" for n in range(188, 200)]
    assert {file.stem for file in Path("out").glob("*.vtu")} == {*worst, "envelope"}
    assert many_cases.printed_cases(result) == set(worst)
    assert meshio.read("out/envelope.vtu").point_data["von_mises"] == pytest.approx(199)
    stored = StoredResult(Path("out"))
    assert (stored.names, stored.case_count) == (worst, 200)
    assert stored.envelope["max_principal"] == pytest.approx(100)  # of a case that has no file


def test_limits_on_cases(command, monkeypatch):
    own_files.copy("bar.step")
    write("a.toml", STEP_BAR + TABLE)
    write("loads.csv", "tip Fx [N]\n" + "1\n" * 2000)
    with pytest.raises(bogiefem.InputError, match="2001 cases, and the limit is 2000"):
        bogiefem.load_study("a.toml")
    write("loads.csv", "tip Fx [N]\n" + "1\n" * 9)
    monkeypatch.setattr(start, "MOST_UNKNOWNS_OF_ALL_CASES", 1000)
    with pytest.raises(bogiefem.InputError, match="with 10 cases the limit is 100"):
        bogiefem.run(bogiefem.load_study("a.toml"))


def test_a_damaged_file_leaves_one_message_and_no_result(run):
    write("bar.step", (own_files.folder() / "bar.step").read_text().replace("#1", "#7"))
    write("a.toml", STEP_BAR)
    done = run("a.toml", "-o", "out")
    assert (done.status, done.err.count("Error:")) == (2, 1)
    assert "bar.step" in done.err
    assert not Path("out").exists()


@pytest.mark.parametrize(
    "setting",
    [
        "checks.safety_factor=2",
        "checks.safety_factor=1.5",
        "checks.pulsating_factor=0.7",
        "checks.singular=structural",
        "checks.exclude=[{near=[0,0,0],within=1}]",
        "mesh.size=5",
        "mesh.tolerance=0.01",
    ],
)
def test_a_hand_calculation_refuses_what_only_a_part_would_use(command, setting):
    write("a.toml", HAND)
    key = setting.partition("=")[0]
    done = command("calc", "a.toml", "--set", setting)
    assert (done.status, f"{key} has no effect without a [part]" in done.err) == (2, True)


def test_a_hand_calculation_may_be_in_a_batch_of_quick_runs(command):
    write("a.toml", HAND)
    assert command("calc", "a.toml", "--set", "mesh.refine=false").status == 0
