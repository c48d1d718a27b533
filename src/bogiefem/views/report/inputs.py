"""The study's values with their units, and where each limit comes from."""

from collections.abc import Iterator
from dataclasses import dataclass
from pathlib import Path
from typing import Any, get_args

from bogiefem.checks.registry import QUANTITIES
from bogiefem.core.tables import Symbol, Table, Unit
from bogiefem.core.verdicts import Check
from bogiefem.results.result import Result
from bogiefem.views.report.figures import number, vector

_UNMARKED_UNITS = {"stiffness": "N/mm"}  # one rate or three, so its field has no single type


@dataclass(frozen=True)
class Entry:
    key: str  # as `--set` takes it, within its table
    value: Any
    unit: str
    is_default: bool
    has_symbol: bool

    @property
    def text(self) -> str:
        return f"{_written(self.value)} {self.unit}".replace(" °", "°").strip()


def entries(table: Table | None, *leave_out: str) -> list[Entry]:
    """Every value of a table and of those within it."""
    found = [] if table is None else [e for e in _walk(table, "") if e.key not in leave_out]
    return sorted(found, key=lambda entry: entry.key != "kind")


def limit_origin(check: Check, result: Result) -> str:
    """A check keeps only its limit's number, so this names the one input or line that has it."""
    if check.kind in QUANTITIES:
        return QUANTITIES[check.kind].limit_origin
    if (check.limit, check.unit) == (result.allowable_mpa, "MPa"):
        return "the allowable stress"
    forces = entries(getattr(result.inputs, "forces", None))
    equal = [e for e in forces if e.value == check.limit and e.unit == check.unit]
    # An input that no formula uses is there to be a limit.
    equal = [e for e in equal if not e.has_symbol] or [e for e in equal if e.unit]
    if len(equal) == 1 and not isinstance(equal[0].value, bool):
        source = "by default" if equal[0].is_default else "in the study"
        return f"equal to forces.{equal[0].key} {source}"
    worked = [
        line
        for line in result.calculation.lines
        if line.formula and line.unit and (line.value, line.unit) == (check.limit, check.unit)
    ]
    if len(worked) == 1 and not equal and not worked[0].limit:
        return f"equal to “{worked[0].name}” under “{worked[0].section}”"
    return "set by the hand calculation"


def _walk(table: Table, prefix: str) -> Iterator[Entry]:
    for key, field in type(table).model_fields.items():
        marks = list(_marks(field.annotation, *field.metadata))
        units = dict.fromkeys(mark.name for mark in marks if isinstance(mark, Unit))
        unit = " and ".join(units) or _UNMARKED_UNITS.get(key, "")
        has_symbol = any(isinstance(mark, Symbol) for mark in marks)
        for name, value in _leaves(prefix + key, getattr(table, key)):
            if isinstance(value, Table):
                yield from _walk(value, f"{name}.")
            else:
                yield Entry(name, value, unit, key not in table.model_fields_set, has_symbol)


def _leaves(key: str, value: Any) -> Iterator[tuple[str, Any]]:
    if isinstance(value, list | tuple) and all(isinstance(item, Table) for item in value):
        value = dict(enumerate(value))
    if isinstance(value, dict):
        for name, item in value.items():
            yield from _leaves(f"{key}.{name}", item)
    elif value is not None:
        yield key, value


def _marks(*annotations: Any) -> Iterator[Any]:
    for annotation in annotations:
        yield annotation
        yield from _marks(*get_args(annotation))


def _written(value: Any) -> str:
    if isinstance(value, bool):
        return "yes" if value else "no"
    if isinstance(value, int | float):
        return number(value, 6)
    if isinstance(value, list | tuple):
        is_vector = len(value) == 3 and all(isinstance(item, float) for item in value)
        return vector(value, 6) if is_vector else f"[{', '.join(map(_written, value))}]"
    return value.name if isinstance(value, Path) else str(value)
