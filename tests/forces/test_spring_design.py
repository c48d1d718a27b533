"""The design step, against the checks that follow it and against a search by brute force."""

import random
import re

import numpy as np
import pytest
from variants import sheet_of

import bogiefem


def design(**changes):
    return sheet_of("y25-design", **changes)


def failed(sheet):
    return [check.name for check in sheet.checks if check.verdict != "pass"]


def advised(sheet, key):
    return float(re.search(rf"{key} of ([\d.]+) mm", sheet.warnings[0])[1])


def test_the_rates_are_those_that_the_thesis_wanted_but_the_springs_do_not_fit():
    sheet = design()
    assert [sheet[r].value for r in ("R_outer", "R_inner")] == pytest.approx([365, 1039], rel=2e-3)
    assert failed(sheet) == ["Outside diameter"]
    assert "the inner spring fails fatigue" in sheet.warnings[0]


def test_the_advice_cures_it():
    sheet = design(design__clearance=2)
    for key in ("outer_diameter", "empty_length"):
        cured = design(design__clearance=2, **{f"design__{key}": advised(sheet, key) + 1e-6})
        assert (cured.verdict, cured.warnings) == ("pass", [])


def test_no_slimmer_inner_spring_exists():
    sheet = design()
    rate, low, high = (sheet[s].value for s in ("R_inner", "F_low,inner", "F_high,inner"))
    wire, mean = np.meshgrid(np.arange(100, 501) / 10, np.arange(500, 2500) / 10)
    coils = 83_300 * wire**4 / (8 * mean**3 * rate)
    short = (coils + 1.2) * wire + 0.02 * coils * (mean + wire) <= sheet["L_stop,inner"].value
    stress = (mean + 0.5 * wire) / (mean - 0.75 * wire) * 8 * mean / (np.pi * wire**3)
    rows = (645, 555, 475, 405, 325), (390, 410, 440, 460, 490), (890, 830, 780, 740, 690)
    start, knee, cap = (np.interp(wire, (10, 15, 25, 35, 50), row) for row in rows)
    durable = stress * high <= np.minimum(start + (cap - start) * stress * low / knee, cap)
    assert (mean + wire)[short & durable].min() == pytest.approx(sheet["D_e,inner"].value, abs=0.05)


def test_a_free_laden_deflection_gives_the_softest_pair_that_fits():
    roomy = {"design__outer_diameter": 250}
    sheet = design(**roomy, design__laden_deflection=None)
    assert sheet.verdict == "pass"
    assert design(**roomy, design__laden_deflection=sheet["s_design"].value + 1).verdict == "fail"


@pytest.mark.parametrize("seed", range(12))
def test_the_search_and_the_checks_agree(seed):
    rng = random.Random(seed)
    frequency = rng.uniform(3.2, 4)
    sheet = design(
        wagon__tare=rng.uniform(15e3, 25e3),
        wagon__payload=rng.uniform(45e3, 70e3),
        travel__lateral=rng.uniform(0, 20),
        travel__seating_coefficient=rng.uniform(0.5, 1.5),
        design__target_frequency=frequency,
        design__laden_deflection=rng.uniform(42, 48),
        design__empty_length=rng.uniform(220, 340),
        design__outer_diameter=rng.uniform(220, 300),
        twist=None,
    )
    assert sheet["f_empty"].value == pytest.approx(frequency)
    assert sheet["s_laden"].value == pytest.approx(sheet["s_design"].value)
    assert sheet["D_i,outer"].value >= sheet["D_e,inner"].value + 2 * 8.8 - 1e-6
    assert bool(failed(sheet)) == sheet.warnings[0].startswith("No ")
    if sheet.warnings[0].startswith("No springs fit"):
        assert failed(sheet) == ["Outside diameter"]


def test_it_says_when_no_diameter_helps():
    sheet = design(design__min_active_coils=6)
    assert "No inner spring passes at any diameter" in sheet.warnings[0]
    assert "Active coils, inner" in failed(sheet)


@pytest.mark.parametrize(
    ("changes", "message"),
    [
        ({"design__target_frequency": 2.5}, "onto the inner springs"),
        ({"design__laden_deflection": 20}, "must lie between"),
        ({"wagon__payload": 0, "design__laden_deflection": None}, "must lie between"),
        ({"design__empty_length": 70}, "more than forces.travel.stop"),
    ],
)
def test_refuses(changes, message):
    with pytest.raises(bogiefem.InputError, match=message):
        design(**changes)
