import math
import re

import pytest
from helpers import example

import bogiefem
from bogiefem.core.formatting import format_number
from bogiefem.forces.sheet import Sheet
from bogiefem.forces.terms import Term, formula, sqrt

a, b, c = Term(2, "a"), Term(-3, "b"), Term(5, "c")


@pytest.mark.parametrize(
    ("term", "symbols", "values"),
    [
        (a - (b - c), "a − (b − c)", "2 − (−3 − 5)"),
        (a / (b * c), "a/(b·c)", "2/((−3)·5)"),
        ((a + c) ** 2 / 4, "(a + c)²/4", "(2 + 5)²/4"),
        (1 - sqrt(b**2), "1 − √(b²)", "1 − √((−3)²)"),
        (sum([a, c]) * abs(b), "(a + c)·|b|", "(2 + 5)·|−3|"),
    ],
)
def test_formula(term, symbols, values):
    assert (formula(term), formula(term, with_values=True)) == (symbols, values)


@pytest.mark.parametrize(
    ("value", "text"), [(210800.4, "210800"), (0.0126263, "0.012626"), (-0.0, "0"), (40.0, "40")]
)
def test_format_number(value, text):
    assert format_number(value) == text


def evaluate(text):
    """What a checker with a calculator would get from a printed line."""
    spelled = {"·": "*", "−": "-", "^": "**", "²": "**2", "³": "**3", "⁴": "**4"}
    spelled |= {"√": "sqrt", "∛": "cbrt", "π": "pi"}
    python = re.sub(r"\|(.*?)\|", r"abs(\1)", text.translate(str.maketrans(spelled)))
    in_degrees = {
        "sin": lambda angle: math.sin(math.radians(angle)),
        "cos": lambda angle: math.cos(math.radians(angle)),
        "tan": lambda angle: math.tan(math.radians(angle)),
        "acos": lambda ratio: math.degrees(math.acos(ratio)),
        "atan": lambda ratio: math.degrees(math.atan(ratio)),
        "asin": lambda ratio: math.degrees(math.asin(ratio)),
    }
    return eval(python, {"sqrt": math.sqrt, "cbrt": math.cbrt, "pi": math.pi} | in_degrees)


HAND_ONLY = ["cardan-shaft", "drive-471", "drive-br120", "y25-design", "y25-light", "y25-standard"]


@pytest.mark.parametrize("name", ["axle-beam", "link", "pallet", *HAND_ONLY])
def test_every_printed_formula_gives_its_printed_result(name):
    lines = [line for line in bogiefem.calculate(example(name)).lines if line.formula]
    assert len(lines) > (10 if name.startswith("drive") else 30)
    for line in lines:
        assert evaluate(line.values) == pytest.approx(line.value, rel=1e-3), line.name


@pytest.mark.parametrize("name", ["axle-beam", "link", "pallet"])
def test_every_check_has_a_formula_and_a_name_of_its_own(name):
    checked = [line for line in bogiefem.calculate(example(name)).lines if line.limit]
    assert all(line.formula for line in checked)
    assert len({line.name for line in checked}) == len(checked) > 4


@pytest.mark.parametrize("name", HAND_ONLY)
def test_a_hand_only_study_names_each_check_once_and_has_finite_charts(name):
    sheet = bogiefem.calculate(example(name))
    assert len({check.name for check in sheet.checks}) == len(sheet.checks) > 0
    assert len(sheet.charts) >= 3
    for series in (series for chart in sheet.charts for series in chart.series):
        assert len(series.x) == len(series.y) > 0
        assert all(map(math.isfinite, series.x + series.y))


def test_a_doubt_stops_a_pass_but_excuses_no_failure():
    sheet = Sheet()
    sheet.add("Low", "l", 1, at_most=2, doubt="beyond the table.")
    sheet.add("High", "h", 3, at_most=2, doubt="beyond the table.")
    assert [check.verdict for check in sheet.checks] == ["inconclusive", "fail"]
    assert sheet.warnings[0] == "Low: beyond the table."
