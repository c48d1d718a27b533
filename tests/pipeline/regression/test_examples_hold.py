"""The shipped examples against their baseline. To accept a change, from the repository's root:

bogiefem run src/bogiefem/examples -o results/examples --no-report
bogiefem baseline results/examples -o tests/pipeline/regression/examples.json
"""

import json
import re
import subprocess
import sys
from pathlib import Path

import pytest

from bogiefem.pipeline import examples

BASELINE = Path(__file__).with_name("examples.json")
STUDIES = json.loads(BASELINE.read_bytes())["studies"]


def test_every_example_is_in_the_baseline_and_the_sized_ones_pass():
    assert STUDIES.keys() == examples.titles().keys()
    for name in ("axle-beam-light", "link-sized", "pallet-sized"):
        assert {check.get("verdict", "pass") for check in STUDIES[name]["checks"].values()} == {
            "pass"
        }


@pytest.mark.slow
@pytest.mark.parametrize("name", examples.titles())
def test_no_check_is_worse(name, tmp_path):
    command = [sys.executable, "-m", "pytest", "-p", "bogiefem.pipeline.pytest_plugin", "-q"]
    command += [examples.path_of(name), f"--bogiefem-baseline={BASELINE}"]
    command += ["-o", f"cache_dir={tmp_path}"]
    done = subprocess.run(command, capture_output=True, encoding="utf-8")
    assert done.returncode == 0, done.stdout


@pytest.mark.slow
def test_a_thinner_eye_fails_the_links_baseline(run):
    done = run(examples.path_of("link"), "--baseline", BASELINE, "--set", "part.eye_wall=5.4")
    assert done.status == 1
    assert re.search(r"link: Eye, von Mises, maximum: rose from 265.1 MPa to 2\d\d", done.out)
