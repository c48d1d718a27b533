import dataclasses
import json
import sys

import meshio
import numpy as np
import pytest
import pyvista
from helpers import block_study
from PIL import Image

import bogiefem
from bogiefem.pipeline.output import write_result
from bogiefem.results import folder

NAME = "../[b]$x^$ | tah č.1"


@pytest.fixture(scope="module")
def result():
    shear = [
        {"on": "x1", "kind": "force", "force": [0, 0, 1000]},
        {"on": "x0", "kind": "force", "force": [0, 0, -1000]},
        {"on": "z1", "kind": "force", "force": [3000, 0, 0]},
        {"on": "z0", "kind": "force", "force": [-3000, 0, 0]},
    ]
    return bogiefem.run(block_study((30, 10, 10), cases=[{"name": NAME, "loads": shear}], size=5))


def names_in(path):
    return sorted(entry.name for entry in path.iterdir())


def test_vtk_reads_the_elements_and_the_tensor_as_they_are_meant(result, tmp_path):
    write_result(result, tmp_path, report=False)
    (path,) = tmp_path.glob("*.vtu")
    grid = pyvista.read(path)
    assert set(grid.celltypes) == {pyvista.CellType.QUADRATIC_TETRA}
    assert grid.compute_cell_sizes()["Volume"].sum() == pytest.approx(3000)
    for edge in grid.get_cell(0).edges:
        np.testing.assert_allclose(edge.points[2], edge.points[:2].mean(axis=0), atol=1e-9)
    assert np.abs(grid["stress"] - [0, 0, 0, 0, 0, 10]).max() < 1e-4  # VTK's last component is xz
    assert {"displacement", "von_mises", "utilisation"} <= set(meshio.read(path).point_data)


def test_the_summary_and_the_picture(result, tmp_path):
    assert write_result(result, tmp_path / "out", report=True).warnings == result.warnings
    assert names_in(tmp_path) == ["out"]
    summary = json.loads((tmp_path / "out" / "summary.json").read_text(encoding="utf-8"))
    (case,) = summary["cases"]
    assert (summary["format"], summary["verdict"], case["name"]) == (1, "pass", NAME)
    assert case["peak_von_mises_mpa"] == pytest.approx(10 * 3**0.5)
    assert names_in(tmp_path / "out") == sorted([*case["files"], "report.html", "summary.json"])
    pixels = np.asarray(Image.open(tmp_path / "out" / case["files"][1]))
    assert (np.ptp(pixels[120:700], axis=2) > 30).mean() > 0.1, "the part should fill it in colour"


@pytest.mark.skipif(sys.platform != "linux", reason="takes OpenGL away as only Linux can")
def test_without_opengl_all_but_the_pictures_is_written(result, tmp_path, monkeypatch):
    for library in ("libOSMesa.so.8", "libOSMesa.so.6", "libOSMesa.so", "libEGL.so.1", "libEGL.so"):
        (tmp_path / library).touch()
    monkeypatch.setenv("LD_LIBRARY_PATH", str(tmp_path))
    monkeypatch.delenv("DISPLAY", raising=False)
    warning = write_result(result, tmp_path / "out", report=True).warnings[-1]
    assert warning.startswith("No pictures")
    assert "libosmesa6" in warning
    assert [name.rpartition(".")[2] for name in names_in(tmp_path / "out")] == [
        "vtu",
        "html",
        "json",
    ]
    for name in ("report.html", "summary.json"):
        assert "libosmesa6" in (tmp_path / "out" / name).read_text(encoding="utf-8")


def test_a_run_without_a_report_removes_the_earlier_one(result, tmp_path):
    by_hand = dataclasses.replace(result, mesh=None, cases=(), loading=None, checks=())
    write_result(by_hand, tmp_path, report=True)
    assert names_in(tmp_path) == ["report.html", "summary.json"]
    write_result(by_hand, tmp_path, report=False)
    assert names_in(tmp_path) == ["summary.json"]


def test_a_new_result_replaces_the_old_files_and_no_others(result, tmp_path):
    (tmp_path / "mine.vtu").write_text("mine")
    write_result(result, tmp_path, report=False)
    renamed = dataclasses.replace(result.cases[0], name="new")
    write_result(dataclasses.replace(result, cases=(renamed,)), tmp_path, report=False)
    assert names_in(tmp_path) == ["mine.vtu", "new.vtu", "summary.json"]


def test_a_failed_write_leaves_the_old_result_whole(result, tmp_path, monkeypatch):
    write_result(result, tmp_path, report=False)
    before = {path: path.read_bytes() for path in tmp_path.iterdir()}

    def full(*arguments):
        raise OSError(28, "No space left on device")

    monkeypatch.setattr(folder, "write_vtu", full)
    with pytest.raises(bogiefem.RunError, match="No space left"):
        write_result(result, tmp_path, report=False)
    assert {path: path.read_bytes() for path in tmp_path.iterdir()} == before


def test_a_foreign_summary_or_a_file_in_the_way_is_refused(tmp_path):
    (tmp_path / "summary.json").write_text("[1]")
    with pytest.raises(bogiefem.InputError, match="not a result of bogiefem"):
        folder.require_usable(tmp_path)
    with pytest.raises(bogiefem.InputError, match="cannot write"):
        folder.require_usable(tmp_path / "summary.json" / "below")


def test_file_names_are_safe_and_distinct():
    names = ["pull", "Pull", "a/b", "a b", "..", "NUL", "brzdění"]
    assert folder.file_stems(names) == ["pull", "Pull_2", "a_b", "a_b_2", "case", "NUL_", "brzdění"]
