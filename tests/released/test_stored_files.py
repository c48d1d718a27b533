"""What commit 4199c55 wrote still opens. Only its paths were made relative, in format_1/."""

import json
import shutil
from pathlib import Path

import pytest
from PIL import Image

from bogiefem.views.viewer.stored import StoredResult


@pytest.fixture(autouse=True)
def _released_files(tmp_path):
    shutil.copytree(Path(__file__).with_name("format_1"), tmp_path, dirs_exist_ok=True)


def read(path):
    return json.loads(Path(path).read_text(encoding="utf-8"))


def key_paths(value, path=""):
    if isinstance(value, dict):
        return {path}.union(*(key_paths(item, f"{path}.{key}") for key, item in value.items()))
    items = value if isinstance(value, list) else ()
    return {path}.union(*(key_paths(item, path) for item in items))


def test_the_study_holds_its_baseline_and_keeps_every_key_of_its_summary(run):
    released = read("result/summary.json")
    answer = run("bar.toml", "-o", "result", "--baseline", "baseline.json")
    assert (answer.status, "Nothing is worse" in answer.out) == (0, True)
    summary = read("result/summary.json")
    assert key_paths(released) <= key_paths(summary)
    for key in ("name", "case", "kind", "limit", "unit", "limit_is", "verdict"):
        assert [c[key] for c in summary["checks"]] == [c[key] for c in released["checks"]]
    assert summary["files"] == released["files"]


def test_the_result_folder_opens_whole(tmp_path):
    stored = StoredResult(tmp_path / "result")
    assert {name: set(stored.arrays(name)) for name in (*stored.names, *stored.layers)} == {
        "push": {"displacement", "stress", "von_mises", "principal", "utilisation"},
        "fatigue": {f"fatigue_{key}" for key in ("utilisation", "amplitude", "mean", "direction")}
        | {"damage"},
        "mode_1": {"mode_shape"},
        "buckling_1_push": {"mode_shape"},
    }
    assert stored.arrays("push")["von_mises"] == pytest.approx(3000 / (10 * 12), rel=1e-4)


def test_the_viewer_shows_it(command):
    assert command("view", "result", "--field", "damage", "--screenshot", "a.png").status == 0
    assert len(Image.open("a.png").getcolors(1 << 24)) > 10


def test_it_gives_the_same_baseline(command):
    assert command("baseline", "result", "-o", "again.json").status == 0
    assert read("again.json") == read("baseline.json")
