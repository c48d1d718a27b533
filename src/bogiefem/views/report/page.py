"""Fills the report's templates. Jinja escapes every value, so a user's text stays text."""

import base64
import datetime
import functools
import hashlib
import itertools
from collections.abc import Iterable, Sequence
from importlib.resources import files

import jinja2
import tomlkit
from markupsafe import Markup

from bogiefem.checks.display import Block, ChecksOf
from bogiefem.core.charts import Chart
from bogiefem.core.verdicts import Check, Verdict, governing
from bogiefem.forces.sheet import Line
from bogiefem.results.fields import SHAPES
from bogiefem.results.many_cases import ranked_cases
from bogiefem.results.result import Result
from bogiefem.views import plots
from bogiefem.views.pictures import Pictures, pictured_cases
from bogiefem.views.report import figures, inputs
from bogiefem.views.report.convergence import convergence_charts
from bogiefem.views.report.model import model_of
from bogiefem.views.report.typeset import symbol, typeset


def render(result: Result, pictures: Pictures) -> str:
    cases = pictured_cases(result)
    is_abridged = len(cases) < len(result.cases)
    script = (files(__package__) / "templates" / "view.js").read_text(encoding="utf-8")
    template = _templates().get_template("page.html")
    return template.render(
        result=result,
        pictures=pictures,
        sections=_sections(result, is_abridged),
        of_kinds={section.key: section for section in result.sections},
        shown_apart=[block.quantity for block in result.blocks(ChecksOf)],
        shapes=[layer.name for layer in result.layers if layer.arrays.keys() & SHAPES],
        governing=governing(result.checks),
        cases=cases,
        first_case=next(iter(ranked_cases(result)), None),
        is_abridged=is_abridged,
        checks=_worst_of_each(result.checks) if is_abridged else result.checks,
        limits=_worst_of_each(result.checks),
        convergence_charts=convergence_charts(result),
        model=model_of(result, cases),
        script=Markup(script),
        script_hash=base64.b64encode(hashlib.sha256(script.encode()).digest()).decode(),
        study_text=tomlkit.dumps(result.study),
        today=datetime.date.today().isoformat(),
    )


def _sections(result: Result, is_abridged: bool) -> dict[str, tuple[int, str]]:
    """The number and title of each section that this result has, by its key."""
    has_part = result.mesh is not None
    offered = (
        ("checks", "Checks", True),
        ("inputs", "Inputs and material" if has_part else "Inputs", True),
        ("sheet", "Hand calculation", result.calculation.lines),
        ("loading", "Supports and loads", result.loading),
        ("cases", "Stress and deflection", has_part),
        *((section.key, section.title, True) for section in result.sections),
        ("convergence", "Mesh and convergence", has_part),
        ("balance", "Balance of loads and reactions", has_part),
        ("assumptions", "Assumptions, exclusions and warnings", True),
        ("all_checks", "The checks of every case", is_abridged),
        ("record", "Versions and the study", True),
    )
    present = [(key, title) for key, title, is_present in offered if is_present]
    return {key: (number, title) for number, (key, title) in enumerate(present, 1)}


def _worst_of_each(checks: Sequence[Check]) -> list[Check]:
    """Of the checks that differ only in their case, the worst."""
    alike: dict[tuple[str, float, str], list[Check]] = {}
    for check in checks:
        alike.setdefault((check.name, check.limit, check.unit), []).append(check)
    return [
        max(group, key=lambda check: (list(Verdict).index(check.verdict), check.utilisation))
        for group in alike.values()
    ]


def _sheet_sections(lines: Iterable[Line]) -> Iterable[tuple[str, Iterable[Line]]]:
    return itertools.groupby(lines, lambda line: line.section)


def _given_or_worked(lines: Iterable[Line]) -> Iterable[tuple[bool, Iterable[Line]]]:
    return itertools.groupby(lines, lambda line: bool(line.formula or line.limit))


def _block_type(block: Block) -> str:
    return type(block).__name__


def _embedded(content: bytes, file_format: str = "webp") -> str:
    return f"data:image/{file_format};base64,{base64.b64encode(content).decode()}"


def _chart(chart: Chart) -> str:
    return _embedded(plots.draw(chart), "svg+xml")


def _css_string(text: str) -> Markup:
    return Markup('"' + "".join(f"\\{ord(character):06x}" for character in text) + '"')


@functools.cache
def _templates() -> jinja2.Environment:
    templates = jinja2.Environment(
        loader=jinja2.PackageLoader(__package__),
        autoescape=True,
        undefined=jinja2.StrictUndefined,
        trim_blocks=True,
        lstrip_blocks=True,
    )
    numbers = figures.number, figures.fixed, figures.vector, figures.percent, figures.exponent_above
    words = typeset, symbol, inputs.entries, inputs.limit_origin, _css_string
    filters = (
        *numbers,
        figures.cell,
        _block_type,
        *words,
        _sheet_sections,
        _given_or_worked,
        _embedded,
        _chart,
    )
    templates.filters |= {each.__name__.lstrip("_"): each for each in filters}
    return templates
