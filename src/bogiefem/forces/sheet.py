"""The calculation sheet: the one record from which tables and JSON are made."""

from dataclasses import dataclass, replace
from typing import Any, TypeVar

from bogiefem.core.charts import Chart
from bogiefem.core.errors import InputError
from bogiefem.core.tables import Symbol, Table, Unit
from bogiefem.core.verdicts import Check, Limit, Verdict, worst
from bogiefem.forces.terms import Term, formula

_TableT = TypeVar("_TableT", bound=Table)
_SHARED = ("E",)  # what a force model and the part's material may both state


@dataclass(frozen=True)
class Line:
    """One input or result. An input has no formula, and only a check has a limit."""

    section: str
    name: str
    symbol: str
    formula: str
    values: str  # the formula with the numbers put in
    value: float
    unit: str
    limit: Limit | None
    doubt: str = ""  # why the check cannot pass, even within its limit

    @property
    def check(self) -> Check | None:
        if self.limit is None:
            return None
        check = Check.against(self.limit, self.name, None, self.value, self.unit)
        if not self.doubt:
            return check
        return replace(check, verdict=worst((check.verdict, Verdict.INCONCLUSIVE)), note=self.doubt)

    def to_dict(self) -> dict[str, Any]:
        keys = ("section", "name", "symbol", "formula", "values", "value", "unit")
        entry = {key: getattr(self, key) for key in keys}
        if check := self.check:
            entry |= {
                "limit": check.limit,
                "limit_is": check.limit_is,
                "utilisation": check.utilisation,
                "verdict": check.verdict,
            }
        return entry


class Sheet:
    """The lines of a hand calculation in their order. `sheet["Q_heavy"]` finds one by symbol."""

    def __init__(self) -> None:
        self._lines: dict[str, Line] = {}
        self._section = ""
        self.charts: list[Chart] = []
        self.warnings: list[str] = []

    def __getitem__(self, symbol: str) -> Line:
        return self._lines[symbol]

    def term(self, symbol: str) -> float:
        """A recorded value, as its symbol."""
        return Term(self[symbol].value, symbol)

    @property
    def lines(self) -> tuple[Line, ...]:
        return tuple(self._lines.values())

    @property
    def checks(self) -> tuple[Check, ...]:
        return tuple(check for line in self.lines if (check := line.check))

    @property
    def verdict(self) -> Verdict:
        return worst(check.verdict for check in self.checks)

    def section(self, title: str) -> None:
        self._section = title

    def add(
        self,
        name: str,
        symbol: str,
        value: float,
        unit: str = "",
        *,
        at_most: float | None = None,
        at_least: float | None = None,
        doubt: str = "",
    ) -> float:
        """Records a value with the formula that gave it, and returns it as its symbol.

        A `doubt` says why the check is beyond its data or method. It is then inconclusive at best.
        """
        if (known := self._lines.get(symbol)) and symbol in _SHARED:
            if value != known.value:
                raise InputError(
                    f"{name} is {known.value:g} {unit} under [forces], but {value:g} {unit} under "
                    "[material]. Make them the same."
                )
            return Term(value, symbol)
        if known:
            raise ValueError(f"the symbol {symbol} is already on the sheet")
        limit = None
        if at_most is not None:
            limit = Limit(float(at_most))
        elif at_least is not None:
            limit = Limit(float(at_least), is_minimum=True)
        derived = isinstance(value, Term)
        written = (formula(value), formula(value, with_values=True)) if derived else ("", "")
        self._lines[symbol] = Line(
            self._section, name, symbol, *written, float(value), unit, limit, doubt
        )
        if doubt:
            self.warnings.append(f"{name}: {doubt}")
        return Term(value, symbol)

    def given(self, table: _TableT, label: str = "", suffix: str = "") -> _TableT:
        """Records the fields that have a symbol, and returns the table with them as symbols."""
        symbols = {}
        for key, field in type(table).model_fields.items():
            marks = {type(m): m.name for m in field.metadata if isinstance(m, Symbol | Unit)}
            if Symbol in marks:
                name = f"{label} {key.replace('_', ' ')}".strip()
                name = name[0].upper() + name[1:]
                symbols[key] = self.add(
                    name, marks[Symbol] + suffix, getattr(table, key), marks[Unit]
                )
        return table.model_copy(update=symbols)
