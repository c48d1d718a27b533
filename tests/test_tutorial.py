"""The tutorials give what they print."""

import re
import subprocess
import sys
from pathlib import Path

import pytest

import bogiefem

DOCS = Path(__file__).parents[1] / "docs"
PAGE, WELDED = (
    (DOCS / f"{n}.md").read_text(encoding="utf-8") for n in ("tutorial", "welded-frame")
)


def follow(page, folder, **others):
    for name, language in ({"cad.py": "python", "a.toml": "toml"} | others).items():
        block = re.search(rf"```{language}\n(.*?)```", page, flags=re.DOTALL)[1]
        (folder / name).write_text(block, encoding="utf-8")
    subprocess.run([sys.executable, "cad.py"], cwd=folder, check=True, capture_output=True)
    return bogiefem.run(bogiefem.load_study(folder / "a.toml"))


@pytest.mark.slow
def test_the_welded_frame(tmp_path):
    result = follow(WELDED, tmp_path)
    printed = re.findall(r"^(transom|all others) +\d+ +([\d.]+) ", WELDED, flags=re.MULTILINE)
    assert {weld.name: weld.hot_spot_range_mpa for weld in result.welds} == {
        name: pytest.approx(float(value), rel=0.05) for name, value in printed
    }
    assert [c.name for c in result.checks if c.verdict != "pass"] == ["weld 'transom'"]
    assert result.verdict == "fail"


@pytest.mark.slow
def test_the_bracket(tmp_path):
    result = follow(PAGE, tmp_path, **{"loads.csv": "csv"})
    assert result.convergence.converged
    printed = re.findall(r"von Mises, (\w+) +([\d.]+) +230 .* (PASS|FAIL)", PAGE)
    assert [(c.case, c.value, c.verdict.upper()) for c in result.checks if c.kind == "stress"] == [
        (case, pytest.approx(float(value), rel=0.02), verdict) for case, value, verdict in printed
    ]
