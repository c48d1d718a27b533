"""A catalogue of cardan shafts from a CSV or xlsx file."""

import re
from typing import Annotated, Any

from pydantic import Field, TypeAdapter, ValidationError, ValidationInfo

from bogiefem.core.errors import InputError, naming, suggest
from bogiefem.core.spreadsheets.cells import Cell, Column
from bogiefem.core.spreadsheets.numbers import DecimalMark
from bogiefem.core.spreadsheets.source import TableFile
from bogiefem.forces.cardan.catalogue import Size

_EXAMPLE = "size, reversing_torque [kN·m], max_angle [°], flange_to_joint [mm]"
_UNITS = {"reversing_torque": "N·mm", "max_angle": "°"}  # the rest are lengths
_Listed = Annotated[tuple[Size, ...], Field(min_length=1)]


class CatalogueFile(TableFile):
    def sizes(self) -> tuple[Size, ...]:
        with naming(self.file.name):
            table = self.read(lambda name: _key(name) in Size.model_fields, _EXAMPLE)
            keys = _keys([column for column in table.columns if not self.ignores(column)])
            mark = self.decimal or table.decimal_mark(c for c in keys if keys[c] != "size")
            return tuple(_size(row, keys, mark) for row in table.rows)


def listed_or_filed(written: Any, info: ValidationInfo) -> Any:
    """Tells the two forms apart, so that an error speaks only of the one that was meant."""
    if isinstance(written, str):
        raise ValueError(f'write the name of a file as {{ file = "{written}" }}')
    if isinstance(written, dict | CatalogueFile):
        return CatalogueFile.model_validate(written, context=info.context)
    return written if written is None else TypeAdapter(_Listed).validate_python(written)


def _key(heading: str) -> str:
    return re.sub(r"[ -]", "_", heading.lower())


def _keys(columns: list[Column]) -> dict[Column, str]:
    keys: dict[Column, str] = {}
    for column in columns:
        if (key := _key(column.name)) not in Size.model_fields:
            raise InputError(
                f"{column.place}: the heading '{column.name}' is unknown. "
                f"{suggest(key, Size.model_fields)} To leave it out, list it under ignore."
            )
        if key in keys.values():
            raise InputError(f"{column.place}: '{column.name}' is there twice. Remove one.")
        keys[column] = key
    if missing := [key for key in Size.model_fields if key not in keys.values()]:
        raise InputError(f"the column '{missing[0]}' is missing. Add it.")
    return keys


def _size(row: list[Cell], keys: dict[Column, str], mark: DecimalMark | None) -> Size:
    values = {
        key: cell.text if key == "size" else cell.convert(_UNITS.get(key, "mm"), mark)
        for cell in row
        if (key := keys.get(cell.column))
    }
    try:
        return Size.model_validate(values)
    except ValidationError as error:
        problem = error.errors()[0]
        message = problem["msg"].removeprefix("Value error, ").replace("Input should", "must")
        key = "".join(f"{step} " for step in problem["loc"])
        raise InputError(f"the row of {row[0].place}: {key}{message}.") from None
