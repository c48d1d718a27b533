import math
from pathlib import Path

import pytest
from projects import HAND, edit, rows, write, write_bar

import bogiefem

PIN = "size", "hand.toml", "--minimise", "d", "--no-report"
LEAST_PIN = math.sqrt(25_242.4 / (math.pi / 2 * 70))  # 15.15 mm
SIZED = Path("results/hand-size/hand-sized.toml")


@pytest.fixture(autouse=True)
def _hand(command):
    write("hand.toml", HAND)


@pytest.mark.parametrize(("flags", "step"), [([], 0.1), (["--step", "forces.pin.diameter=2"], 2)])
def test_the_thinnest_pin(command, flags, step):
    assert command(*PIN, "--vary", "forces.pin.diameter=10:20", *flags).status == 0
    pin = bogiefem.load_study(SIZED).forces.pin.diameter
    assert pin == pytest.approx(math.ceil(LEAST_PIN / step) * step)
    assert "# between the two links of a pair" in SIZED.read_text(encoding="utf-8")


def test_nothing_passes(command):
    done = command(*PIN, "--vary", "forces.pin.diameter=5:12")
    assert (done.status, SIZED.exists()) == (1, False)
    assert "Nothing within the bounds passes" in done.out
    assert "forces.pin.diameter = 12: Pin in double shear, at 159%" in done.out


def test_replaces_its_own_study_until_somebody_edits_it(command):
    arguments = *PIN, "--vary", "forces.pin.diameter=16:17"
    assert "at its bound" in command(*arguments).out
    assert command(*arguments).status == 0
    edit(SIZED, "adhesion = 0.35", "adhesion = 0.3")
    assert command(*arguments).status == command(*arguments, "--write", "hand.toml").status == 2


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        ([*PIN], "nothing is varied"),
        ([*PIN, "--vary", "forces.pin.diameter=9:5"], "not below"),
        ([*PIN, "--vary", "forces.pin.diameter=5:9:5"], "LOW:HIGH"),
        ([*PIN, "--vary", "forces.pin.diamter=5:9"], "Did you mean"),
        ([*PIN, "--vary", "forces.pin.diameter=5:9", "--step", "x=1"], "not varied"),
        ([*PIN[:2], "--vary", "forces.pin.diameter=5:9"], "--minimise"),
    ],
)
def test_bad_input(command, arguments, message):
    done = command(*arguments)
    assert (done.status, message in done.err, Path("results").exists()) == (2, True, False)


@pytest.mark.slow
def test_a_bar_is_sized_to_its_closed_form(command, run):
    write_bar()
    vary = "--vary", "part.parameters.width=2:6"
    assert (
        command("size", "studies/bar.toml", *vary, "--no-report", "--write", "s.toml").status == 0
    )
    study, least = bogiefem.load_study("s.toml"), 10_000 / (10 * 355 / 1.5)
    assert least <= study.part.parameters["width"] <= 1.03 * least
    assert study.mesh.refine
    assert len(rows("results/bar-size")) <= 7
    assert run("s.toml").status == 0
