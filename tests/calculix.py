"""Runs CalculiX on an exported deck, and reads its results."""

import shutil
import subprocess
import sys

import numpy as np
import pytest
import tomlkit

needs_calculix = pytest.mark.skipif(
    not shutil.which("ccx"), reason="CalculiX is missing: sudo apt-get install calculix-ccx"
)


def export(study, folder, *options, to="calculix"):
    """By the command line. Returns the deck's path."""
    (folder / "study.toml").write_text(tomlkit.dumps(study.resolved()), encoding="utf-8")
    command = [sys.executable, "-m", "bogiefem", "export", "study.toml", "--to", to, *options]
    subprocess.run(command, cwd=folder, check=True, capture_output=True)
    return folder / "study.inp"


def solve(deck):
    """For each step, the displacements and stresses (xx, yy, zz, xy, yz, zx) of all the nodes."""
    log = subprocess.run(["ccx", deck.stem], cwd=deck.parent, capture_output=True, text=True).stdout
    assert "Job finished" in log, log[-2000:]
    steps, step, rows = {}, 0, None
    for line in deck.with_suffix(".frd").read_text().splitlines():
        if line.startswith("    1PSTEP"):
            step = int(line.split()[-1])
        elif line.startswith(" -4"):  # a later increment replaces an earlier one
            rows = steps.setdefault(step, {})[line.split()[1]] = []
        elif line.startswith(" -1") and rows is not None:
            rows.append([float(line[i : i + 12]) for i in range(13, len(line), 12)])
    return [(np.array(step["DISP"]), np.array(step["STRESS"])) for step in steps.values()]


def von_mises(tensors):
    normal, shear = tensors[:, :3], tensors[:, 3:]
    deviator = normal - normal.mean(axis=1, keepdims=True)
    return np.sqrt(1.5 * np.sum(deviator**2, axis=1) + 3 * np.sum(shear**2, axis=1))
