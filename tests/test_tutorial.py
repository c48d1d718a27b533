"""The tutorial gives what it prints."""

import re
import subprocess
import sys
from pathlib import Path

import pytest

import bogiefem

PAGE = (Path(__file__).parents[1] / "docs" / "tutorial.md").read_text(encoding="utf-8")


@pytest.mark.slow
def test_the_bracket(tmp_path):
    for name, language in {"bracket.py": "python", "loads.csv": "csv", "a.toml": "toml"}.items():
        block = re.search(rf"```{language}\n(.*?)```", PAGE, flags=re.DOTALL)[1]
        (tmp_path / name).write_text(block, encoding="utf-8")
    subprocess.run([sys.executable, "bracket.py"], cwd=tmp_path, check=True, capture_output=True)
    result = bogiefem.run(bogiefem.load_study(tmp_path / "a.toml"))
    assert result.convergence.converged
    printed = re.findall(r"von Mises, (\w+) +([\d.]+) +230 .* (PASS|FAIL)", PAGE)
    assert [(c.case, c.value, c.verdict.upper()) for c in result.checks if c.kind == "stress"] == [
        (case, pytest.approx(float(value), rel=0.02), verdict) for case, value, verdict in printed
    ]
