import math
import re

import pytest
from helpers import example

import bogiefem
from bogiefem.forces import terms
from bogiefem.pipeline import examples
from bogiefem.views.report import figures
from bogiefem.views.report.formulas import parse
from bogiefem.views.report.typeset import typeset


def as_python(html):
    """Reads the typeset formula as the eye would: by its bars, roots and raised places."""
    closings, text = [], ""
    spans = {"fraction": "(", "root": "(", "bars": "abs(", "tall": "(", "": "("}
    html = re.sub(r"<svg.*?</svg><b>3</b><span>", "cbrt<span>", html)
    html = re.sub(r"<svg.*?</svg>", "sqrt", html).replace("</span></span><span><span>", "))/((")
    for tag, kind, words in re.findall(r'<(/?\w+)(?: class="(\w+)")?>|([^<]+)', html):
        if tag in ("span", "sup"):
            text += "**(" if tag == "sup" else spans.get(kind, "")
            closings.append(")" if kind in spans else "")
        text += closings.pop() if tag in ("/span", "/sup") else words
    return text.replace("&nbsp;", " ").translate(str.maketrans("−·", "-*", "\u202f"))


@pytest.mark.parametrize("name", examples.titles())
def test_every_typeset_line_of_the_examples_works_out_as_its_text_does(name):
    study = example(name)
    if study.forces is None:
        pytest.skip("it has no hand calculation")
    names = vars(terms) | {"π": math.pi}
    plain = {"·": "*", "−": "-", "^": "**", "²": "**2", "³": "**3", "⁴": "**4"}
    for line in bogiefem.calculate(study).lines:
        if line.formula:
            parse(line.formula)
            text = line.values.translate(str.maketrans(plain | {"√": "sqrt", "∛": "cbrt"}))
            expected = eval(re.sub(r"\|([^|]+)\|", r"abs(\1)", text), names)
            assert eval(as_python(str(typeset(line.values))), names) == pytest.approx(expected)


@pytest.mark.parametrize(
    ("text", "value"),
    [
        ("8/2/2", 2),
        ("8/2·3/4", 3),
        ("2·(6/3)²", 8),
        ("−(1 + 2)·3", -9),
        ("8^(1/3)", 2),
        ("||1 − 4| − |−5||", 2),
        ("8/(4/2)", 4),
        ("8/(4/(6/(1 + 2)))", 4),
        ("1/(1/(8/(4/2)·(3/6)))", 2),
        ("2^(6/(1 + 2))", 4),
        ("1 − (2 − 3)", 2),
    ],
)
def test_brackets_are_dropped_only_where_the_layout_says_the_same(text, value):
    assert eval(as_python(str(typeset(text)))) == pytest.approx(value)


def test_a_comma_in_a_subscript_parts_no_arguments():
    tree = parse("atan(F_L,heavy, x_a_b)")
    assert [operand.label for operand in tree.operands] == ["F_L,heavy", "x_a_b"]
    assert typeset("F_L,heavy") == "<var>F</var><sub>L,heavy</sub>"


@pytest.mark.parametrize("text", ["F_<b>", "F_<b> x", "(<b>", "<b>)", "<b> +", "<b>(1)"])
def test_odd_text_stays_text(text):
    assert "&lt;b&gt;" in typeset(text)


def test_numbers():
    assert figures.percent(1.00001).startswith("100.1")
    assert figures.percent(math.inf) == "∞"
    assert figures.number(-1234567.8) == "−1\u202f234\u202f568"
    assert figures.vector((1500.0, -1e-12, 2.50)) == "[1500, 0, 2.5]"
