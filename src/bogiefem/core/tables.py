"""What the tables of a study file are made of: a strict base class and typed quantities."""

import re
import unicodedata
from collections.abc import Iterable, Iterator, Mapping
from dataclasses import dataclass
from pathlib import Path
from typing import Annotated, Any, Literal, TypeVar, get_args, get_origin

from pydantic import (
    AfterValidator,
    BaseModel,
    BeforeValidator,
    ConfigDict,
    Field,
    GetCoreSchemaHandler,
    ValidationInfo,
    model_validator,
)
from pydantic_core import CoreSchema, core_schema

from bogiefem.core import units
from bogiefem.core.errors import suggest


class Table(BaseModel):
    """An immutable table in which an unknown key is an error, and a choice has any letter case."""

    model_config = ConfigDict(frozen=True, extra="forbid", defer_build=True)

    @model_validator(mode="before")
    @classmethod
    def _known_keys_and_choices(cls, data: Any) -> Any:
        if not isinstance(data, Mapping):
            return data
        fields = cls.model_fields
        for key in data:
            if key not in fields:
                raise ValueError(f"unknown key '{key}'. {suggest(key, fields)}")
        return {key: _chosen(data[key], _choices(fields[key].annotation)) for key in data}


def _choices(annotation: Any) -> Iterator[Any]:
    """The fixed values that a field allows, also as the items of a list."""
    if annotation is bool:
        yield from (True, False)
    elif get_origin(annotation) is Literal:
        yield from get_args(annotation)
    else:
        for inner in get_args(annotation):
            yield from _choices(inner)


def _chosen(written: Any, choices: Iterable[Any]) -> Any:
    """The choice that a word names in any letter case. Anything else stays as it is written."""
    words = {str(choice).casefold(): choice for choice in choices}
    if words and isinstance(written, list | tuple):
        return [_chosen(item, words.values()) for item in written]
    return words.get(written.casefold(), written) if isinstance(written, str) else written


def kind_of(table: type[Table]) -> str:
    """The one value that a table's `kind: Literal[...]` allows."""
    (kind,) = get_args(table.model_fields["kind"].annotation)
    return str(kind)


def one_of(choices: Iterable[type[Table]]) -> BeforeValidator:
    """Reads a table as whichever of the choices its `kind` names."""
    tables = {kind_of(table): table for table in choices}

    def read(data: Any, info: ValidationInfo) -> Table:
        if isinstance(data, Table):
            return data
        if not isinstance(data, Mapping):
            raise ValueError("expected a table with a 'kind'")
        if "kind" not in data:
            raise ValueError(f"'kind' is missing. Choose from: {', '.join(tables)}.")
        name = _chosen(str(data["kind"]), tables)
        if name not in tables:
            raise ValueError(f"unknown kind '{name}'. {suggest(name, tables)}")
        return tables[name].model_validate(data, context=info.context)

    return BeforeValidator(read)


@dataclass(frozen=True)
class Unit:
    """Marks a field with the unit of its bare numbers, and converts any other unit to it."""

    name: str

    def __get_pydantic_core_schema__(
        self, source: Any, handler: GetCoreSchemaHandler
    ) -> CoreSchema:
        return core_schema.no_info_before_validator_function(
            lambda written: units.convert(written, self.name), handler(source)
        )


@dataclass(frozen=True)
class Symbol:
    """Marks a field with the symbol that stands for it in formulas."""

    name: str


def _three_components(written: Any) -> Any:
    if not isinstance(written, list | tuple) or len(written) != 3:
        raise ValueError(f"expected three components [x, y, z], not {written!r}")
    return written


def _not_zero(direction: tuple[float, ...]) -> tuple[float, ...]:
    if not any(direction):
        raise ValueError("the direction has no length. Write one such as [0, 1, 0]")
    return direction


def _existing_file(path: Path, info: ValidationInfo) -> Path:
    folder: Path = (info.context or {}).get("folder", Path())
    # As another system would spell it: Windows has backslashes, and macOS splits off the accents.
    slashed, normalize = str(path).replace("\\", "/"), unicodedata.normalize
    for name in (str(path), normalize("NFC", slashed), normalize("NFD", slashed)):
        if (folder / name).is_file():
            return (folder / name).resolve()
    if not str(path).isprintable():
        raise ValueError(f"there is no file {str(path)!r}. Write / for each backslash")
    raise ValueError(
        f"there is no file {(folder / path).resolve()}. Paths are relative to the study"
    )


def _printable(text: str) -> str:
    if any(unicodedata.category(character) == "Cc" for character in text):
        raise ValueError("the text has a line break or a control character. Remove it")
    return text


def _plain_word(text: str) -> str:
    if not re.fullmatch(r"[\w-]+", text):
        raise ValueError(f"'{text}' cannot be a name here. Use only letters, digits, _ and -")
    return text


Key = Annotated[str, AfterValidator(_plain_word)]  # a name that `--set` and a symbol can hold
Text = Annotated[str, AfterValidator(_printable)]
Name = Annotated[Text, Field(min_length=1)]
File = Annotated[Path, AfterValidator(_existing_file)]

_T = TypeVar("_T")
Vector = Annotated[tuple[_T, _T, _T], BeforeValidator(_three_components)]
Positive = Annotated[_T, Field(gt=0)]

Number = Annotated[float, Unit("")]
Coordinate = Annotated[float, Unit("mm")]
SignedForce = Annotated[float, Unit("N")]
SignedMoment = Annotated[float, Unit("N·mm")]
SignedStress = Annotated[float, Unit("MPa")]
Acceleration = Annotated[float, Unit("m/s²")]

Factor = Positive[Number]
Ratio = Annotated[Number, Field(ge=0)]
SafetyFactor = Annotated[Number, Field(ge=1)]
Length = Positive[Coordinate]
Force = Positive[SignedForce]
Stress = Positive[SignedStress]
Weight = Annotated[Force, BeforeValidator(units.convert_weight)]
Angle = Positive[Annotated[float, Unit("°")]]
Speed = Positive[Annotated[float, Unit("km/h")]]
Distance = Positive[Annotated[float, Unit("km")]]
Density = Positive[Annotated[float, Unit("kg/m³")]]
Stiffness = Positive[Annotated[float, Unit("N/mm")]]
Gap = Annotated[Coordinate, Field(ge=0)]
Count = Positive[Annotated[int, Unit("")]]
Mass = Positive[Annotated[float, Unit("kg")]]
Torque = Positive[SignedMoment]
Power = Positive[Annotated[float, Unit("kW")]]
Frequency = Positive[Annotated[float, Unit("Hz")]]
ShaftSpeed = Positive[Annotated[float, Unit("rpm")]]
Inertia = Positive[Annotated[float, Unit("kg·m²")]]
TorsionalStiffness = Positive[Annotated[float, Unit("N·m/rad")]]
Point = Vector[Coordinate]
Direction = Annotated[Vector[Number], AfterValidator(_not_zero)]
