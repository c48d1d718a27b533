"""The grades that a study can name: the built-in ones, and those of a company's table."""

import re
import unicodedata
from collections.abc import Mapping
from dataclasses import dataclass
from pathlib import Path
from typing import Annotated, Self

from pydantic import Field, ValidationError

from bogiefem.core import toml_files
from bogiefem.core.errors import InputError, naming, suggest
from bogiefem.core.tables import Name, Table
from bogiefem.materials.grade import Grade


class _GradeFile(Table):
    grades: Annotated[dict[Name, Grade], Field(min_length=1)]


@dataclass(frozen=True)
class Entry:
    spelling: str  # the name, or one of the aliases
    name: str
    grade: Grade
    table: str | None  # the file's name, unless the grade is built in

    @property
    def label(self) -> str:
        return self.name if self.spelling == self.name else f"{self.spelling} as {self.name}"

    @property
    def source(self) -> str:
        return self.grade.source + (f", in {self.table}" if self.table else "")


@dataclass(frozen=True)
class Catalogue:
    entries: Mapping[str, Entry]  # by their plain spellings

    @classmethod
    def of(cls, table: Path | None = None) -> Self:
        """The built-in grades, and those of the table."""
        if table is None:
            return cls(_BUILT_IN)
        with naming(table.name):
            own = _read(table, table.name)
            replaced = set()
            for key in own.keys() & _BUILT_IN.keys():
                if not own[key].grade.replaces_built_in:
                    raise InputError(
                        f"'{own[key].spelling}' is also the built-in grade {_BUILT_IN[key].name}. "
                        "Rename yours, or add replaces_built_in = true to it."
                    )
                replaced.add(_BUILT_IN[key].name)
        # With all its aliases, or another spelling would still get the built-in figures.
        return cls({key: e for key, e in _BUILT_IN.items() if e.name not in replaced} | own)

    @property
    def grades(self) -> list[Entry]:
        """Each once, by its own name."""
        return [entry for entry in self.entries.values() if entry.spelling == entry.name]

    def find(self, written: str) -> Entry:
        if found := self.entries.get(plain := _plain(written)):
            return found
        longer = {e.name: e for key, e in self.entries.items() if len(plain) > 2 and plain in key}
        if longer:
            raise InputError(
                f"'{written}' is not a whole grade: the strength depends on the rest, such as the "
                f"heat treatment. Choose from: {', '.join(longer)}."
            )
        # With another number it is another metal, however alike the names look.
        alike = [e.spelling for key, e in self.entries.items() if _number(key) == _number(plain)]
        hint = f"{suggest(written, alike)} " if alike else ""
        raise InputError(f"unknown grade '{written}'. {hint}`bogiefem materials` lists the grades.")


def is_grade_table(path: Path) -> bool:
    try:
        return toml_files.read(path, "").keys() == {"grades"}
    except InputError:
        return False


def _read(path: Path, table: str | None) -> dict[str, Entry]:
    try:
        grades = _GradeFile.model_validate(toml_files.read(path, "Check the file's name.")).grades
    except ValidationError as error:
        raise InputError(" ".join(toml_files.problems(error))) from None
    entries: dict[str, Entry] = {}
    for name, grade in grades.items():
        for spelling in (name, *grade.aliases):
            if not (key := _plain(spelling)):
                raise InputError(f"the name '{spelling}' has no letter or digit. Change it.")
            first = entries.setdefault(key, Entry(spelling, name, grade, table))
            if first.name != name:
                raise InputError(
                    f"'{spelling}' could mean {name} or {first.name}, as letter case, spaces and "
                    "signs do not count. Rename one."
                )
    return entries


def _plain(grade: str) -> str:
    """Lets "CSN 12060" and "12 060" both find ČSN 12 060. The point of 1.2060 stays."""
    letters = unicodedata.normalize("NFKD", grade).casefold().replace(",", ".")
    return re.sub(r"[^\w.]|_", "", letters).removeprefix("csn")


def _number(plain: str) -> list[str]:
    return re.findall(r"[\d.]+", plain)[:1]


_BUILT_IN = _read(Path(__file__).with_name("grades.toml"), None)
GRADES = {entry.name: entry.grade for entry in _BUILT_IN.values()}
