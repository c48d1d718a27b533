import math
import re

import pytest
from helpers import example

import bogiefem
from bogiefem.forces.terms import Term, format_number, formula, sqrt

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
        "asin": lambda ratio: math.degrees(math.asin(ratio)),
    }
    return eval(python, {"sqrt": math.sqrt, "cbrt": math.cbrt, "pi": math.pi} | in_degrees)


@pytest.mark.parametrize("name", ["axle-beam", "link", "pallet"])
def test_every_printed_formula_gives_its_printed_result(name):
    lines = [line for line in bogiefem.calculate(example(name)).lines if line.formula]
    assert len(lines) > 30
    for line in lines:
        assert evaluate(line.values) == pytest.approx(line.value, rel=1e-3), line.name


@pytest.mark.parametrize("name", ["axle-beam", "link", "pallet"])
def test_every_check_has_a_formula_and_a_name_of_its_own(name):
    checked = [line for line in bogiefem.calculate(example(name)).lines if line.limit]
    assert all(line.formula for line in checked)
    assert len({line.name for line in checked}) == len(checked) > 4
