"""The [[load_tables]] of a study: cases from a CSV file or a workbook."""

import re
from collections import defaultdict
from collections.abc import Collection, Iterator

import numpy as np

from bogiefem.core.arrays import Floats
from bogiefem.core.errors import InputError, naming
from bogiefem.core.spreadsheets.cells import Cell, Column
from bogiefem.core.spreadsheets.numbers import DecimalMark
from bogiefem.core.spreadsheets.source import TableFile
from bogiefem.core.tables import Direction, Name, Point, SafetyFactor
from bogiefem.loadcases.cases import Case
from bogiefem.loadcases.load_tables.case_names import check_names
from bogiefem.loadcases.load_tables.columns import EXAMPLE, UNITS, Meaning, meaning_of, meanings
from bogiefem.loadcases.load_tables.faces import Spelling, check_faces_above
from bogiefem.loadcases.load_tables.repeats import is_new, notes_on_repeats
from bogiefem.loadcases.loads import (
    Acceleration,
    Bearing,
    Force,
    Load,
    Moment,
    Pressure,
    Rotation,
    Temperature,
)

_MOST_ROWS = 20_000
_NOTHING = ("", "-", "–", "—")


class LoadTable(TableFile):
    on: Name | None = None  # the face of the loads for which the table names none
    bearing: tuple[Name, ...] = ()  # the faces whose forces are bearing loads
    axis: Direction | None = None  # of its rotations
    through: Point | None = None
    safety_factor: SafetyFactor | None = None  # of its cases

    def cases(self, faces: Collection[str]) -> tuple[tuple[Case, ...], list[str]]:
        """With notes for the checker. A face is spelt as in `faces`, whatever its letter case."""
        with naming(self.file.name):
            table = self.read(lambda name: meaning_of(name) is not None, EXAMPLE, shows_notes=True)
            if len(table.rows) > _MOST_ROWS:
                raise InputError(f"the table has over {_MOST_ROWS} rows. Split it among studies.")
            columns = meanings([column for column in table.columns if not self.ignores(column)])
            notes = [*table.notes, *check_faces_above(table, columns, faces, self.on)]
            notes += check_names(table, columns, faces)
            numeric = [column for column in columns if columns[column].quantity in UNITS]
            mark = self.decimal or table.decimal_mark(numeric)
            cases = self._cases(table.rows, columns, mark, Spelling(faces))
            used = {getattr(load, "on", "") for case in cases for load in case.loads}
            named = {m.face for m in columns.values()} | {self.on or ""} | used
            for face in self.bearing:
                if face.casefold() not in map(str.casefold, named):
                    raise InputError(f"bearing names '{face}', but the table does not. Correct it.")
        notes = [f"{self.file.name}: {note}" for note in (*notes, *notes_on_repeats(cases))]
        names = [case.name for case in cases if not case.name.isascii()]
        if names and table.grid.code_page:
            notes.append(
                f"{self.file.name} is not Unicode, and was read as {table.grid.code_page}. If a "
                f"name such as '{names[0]}' looks wrong, give the table's encoding."
            )
        return cases, notes

    def _cases(
        self,
        rows: list[list[Cell]],
        columns: dict[Column, Meaning],
        mark: DecimalMark | None,
        spelling: Spelling,
    ) -> tuple[Case, ...]:
        loads: dict[str, list[Load]] = {}
        moves = defaultdict[str, dict[str, Floats]](dict)
        places, name = {}, ""
        earlier: dict[str, list[Cell]] = defaultdict(list)  # the loaded cells of each case
        for number, row in enumerate(rows, 1):
            cells = {columns[cell.column]: cell for cell in row if cell.column in columns}
            label, face = cells.pop(Meaning("case"), None), cells.pop(Meaning("face"), None)
            # With a column of faces a case has several rows, and may be named in the first only.
            name = f"case {number}" if label is None else label.text or (name if face else "")
            if not name or re.search(r"[\x00-\x1f\x7f-\x9f]", name):
                raise (label or row[0]).error("the case has no name that can be printed. Add one.")
            if label and name in loads and face is None:
                raise label.error(f"'{name}' is there twice. Rename one.")
            values: dict[tuple[str, str], dict[int, float]] = defaultdict(dict)
            for meaning, cell in cells.items():
                if cell.text not in _NOTHING and is_new(cell, meaning, earlier[name]):
                    earlier[name].append(cell)
                    on = spelling(meaning.face or (face.text if face else "") or self.on or "")
                    on = meaning.face if meaning.quantity == "temperature" else on
                    if not on and not meaning.is_body_load:
                        raise cell.error(
                            f"the load has no face. Head the column 'FACE {cell.column.name}', "
                            'or give the table on = "FACE".'
                        )
                    value = cell.convert(UNITS[meaning.quantity], mark)
                    values[on, meaning.quantity][meaning.axis] = value
            places[name] = row[0].place
            for on, quantity in [key for key in values if key[1] == "move"]:
                shift = np.array(_vector(values.pop((on, quantity))))
                if shift.any():
                    moves[name][on] = moves[name].get(on, 0) + shift
            with naming(row[0].place):
                loads.setdefault(name, []).extend(self._loads(values))
        for name, place in places.items():
            if not (loads[name] or moves[name]):
                raise InputError(f"{place}: the case '{name}' has no load. Remove the row.")
        return tuple(
            Case(
                name=name,
                loads=tuple(found),
                move={on: tuple(shift.tolist()) for on, shift in moves[name].items()} or None,
                safety_factor=self.safety_factor,
            )
            for name, found in loads.items()
        )

    def _loads(self, given: dict[tuple[str, str], dict[int, float]]) -> Iterator[Load]:
        values = {key: _vector(v) for key, v in given.items()}
        for (on, quantity), value in values.items():
            at = values.get((on, "at"))
            if quantity == "at" and (on, "force") not in values and any(value):
                raise InputError(f"'{on}' has a point but no force. Correct the headings.")
            if quantity == "at" and len(given[on, "at"]) < 3:
                raise InputError(f"the point of '{on}' lacks a coordinate. Give x, y and z.")
            if quantity == "at" or not any(value):
                continue
            if quantity == "acceleration":
                yield Acceleration(acceleration=value)
            elif quantity == "rotation":
                yield self._rotation(value[0])
            elif quantity == "temperature":
                yield Temperature(change=value[0], body=on or None)
            elif quantity == "pressure":
                yield Pressure(on=on, pressure=value[0])
            elif quantity == "moment":
                yield Moment(on=on, moment=value)
            elif on.casefold() not in map(str.casefold, self.bearing):
                yield Force(on=on, force=value, at=at)
            elif at is None:
                yield Bearing(on=on, force=value)
            else:
                raise InputError(f"a bearing load acts in its bore. Remove the point of '{on}'.")

    def _rotation(self, speed: float) -> Rotation:
        if self.axis is None or self.through is None:
            raise InputError(
                "a rotation needs its axis. Give the table an `axis`, and a point `through` "
                "which that runs."
            )
        return Rotation(speed=abs(speed), axis=self.axis, through=self.through)


def _vector(by_axis: dict[int, float]) -> tuple[float, float, float]:
    return by_axis.get(0, 0.0), by_axis.get(1, 0.0), by_axis.get(2, 0.0)
