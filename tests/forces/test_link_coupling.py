"""Folwarczný 2018, chapters 2.2 and 4 to 7, recomputed without its rounding and its slips."""

import math

import pytest
from helpers import example

import bogiefem
from bogiefem.forces.formulas.buckling import critical_stress
from bogiefem.forces.formulas.fits import FitLimits, fit_limits


def calculate(name, overrides=None):
    return bogiefem.calculate(example(name, overrides))


@pytest.mark.parametrize(
    ("part", "symbol", "nominal", "maximum"),
    [
        ("link", "M_", 5.95e6, 8.33e6),
        ("link", "F_", 18_030, 25_242),
        ("link", "σ_n,", 44.19, 61.87),
        ("link", "σ_eye,", 247.5, 265.1),
        ("link", "σ_shank,", 98.9, 138.5),
        ("pallet", "F_x,", 27_624, 38_674),
        ("pallet", "σ_ring,", 15.01, 21.02),
        ("pallet", "σ_eye,", 61.12 / 2, 85.56 / 2),  # the thesis leaves out the second plate
    ],
)
def test_at_both_loads(part, symbol, nominal, maximum):
    sheet = calculate(part)
    found = sheet[f"{symbol}nominal"].value, sheet[f"{symbol}maximum"].value
    assert found == pytest.approx((nominal, maximum), rel=5e-4)


@pytest.mark.parametrize(
    ("symbol", "expected"),
    [("k_eye,", (1.41, 1.32)), ("k_cr,", (4.18, 2.99)), ("k_b,", (3.54, 2.53))],
)
def test_safeties_of_the_link(symbol, expected):
    sheet = calculate("link")
    assert tuple(round(sheet[symbol + at].value, 2) for at in ("nominal", "maximum")) == expected


@pytest.mark.parametrize(
    ("part", "symbol", "expected"),
    [
        ("link", "Δφ", 25**2 / (330 * 150)),
        ("link", "δ_min", 11),
        ("link", "δ_max", 60),
        ("link", "p_max", 35.25),
        ("link", "σ_t", 183.84),
        ("link", "A", 182.25),
        ("link", "J_min", 1948),
        ("link", "λ", 45.9),
        ("link", "σ_cr", 413.7),
        ("link", "τ", 62.77),
        ("pallet", "A", 1840),
        ("pallet", "A_e", 295),
        ("pallet", "x_e", 163.5),
        ("pallet", "z_e", 78.2),
        ("pallet", "p_pin", 78.88),
        ("pallet", "J_min", 2 * (30 * 60**3 - 22 * 40**3) / 12),  # two boxes less their gaps
    ],
)
def test_figure(part, symbol, expected):
    assert calculate(part)[symbol].value == pytest.approx(expected, rel=5e-4)


def test_limits():
    sheet = calculate("pallet")
    symbols = ("p_pin", "p_eye", "τ", "F_r", "β", "D_max", "D_min", "w", "σ_ring,maximum")
    limits = [sheet[symbol].check.limit for symbol in symbols]
    assert limits == pytest.approx([110, 150, 70, 30_000, 10, 459, 229, 150, 350 * 0.7 / 1.5])


def test_the_published_eye_fails_by_hand_already():
    failed = {check.name for check in calculate("link").checks if check.verdict == "fail"}
    assert failed == {"Eye, von Mises, nominal", "Eye, von Mises, maximum"}


@pytest.mark.parametrize(
    ("key", "value", "symbol"),
    [
        ("forces.shaft_offset", 30, "β"),
        ("forces.max_wheel_load", "90 kN", "F_r"),
        ("forces.joint.axial_force", "11 kN", "F_a"),
        ("forces.pin.diameter", 14, "τ"),
        ("forces.space.outer_diameter", 400, "D_max"),
        ("forces.space.inner_diameter", 270, "D_min"),
        ("part.web_width", 36, "w_gap"),
        ("part.flange_thickness", 6, "p_pin"),
    ],
)
def test_each_check_can_fail(key, value, symbol):
    assert calculate("pallet").verdict == "pass"
    assert calculate("pallet", {key: value})[symbol].check.verdict == "fail"


def test_a_slender_strut_follows_euler():
    steel = example("link").forces.buckling
    assert critical_stress(120, 210_000, steel) == pytest.approx(math.pi**2 * 210_000 / 120**2)


@pytest.mark.parametrize(
    ("fit", "diameter", "expected"),
    [
        ("H7/r6", 56, (30, 41, 60)),
        ("H7/s6", 50, (25, 43, 59)),  # a range includes its upper end
        ("H7/s6", 20, (21, 35, 48)),
        ("H7/p6", 100, (35, 37, 59)),
        ("H8/u8", 66, (46, 102, 148)),
    ],
)
def test_fit_limits(fit, diameter, expected):
    assert fit_limits(fit, diameter) == FitLimits(*expected)


@pytest.mark.parametrize(("fit", "diameter"), [("H7/g6", 56), ("R7/h6", 56), ("H7/r6", 600)])
def test_a_fit_outside_the_tables_is_refused(fit, diameter):
    with pytest.raises(ValueError, match="tabulated"):
        fit_limits(fit, diameter)
