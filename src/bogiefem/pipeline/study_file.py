"""Reads a study from its TOML file."""

import copy
import os
import re
import tomllib
from collections.abc import Mapping
from pathlib import Path
from typing import Any

from pydantic import ValidationError
from pydantic_core import ErrorDetails

from bogiefem import units
from bogiefem.errors import InputError
from bogiefem.input_files import decode, read_bounded
from bogiefem.pipeline.plan import make_plan
from bogiefem.pipeline.study import Study

_MOST_PROBLEMS = 8
_MOST_MEGABYTES = 10


def load_study(path: str | os.PathLike[str], overrides: Mapping[str, Any] | None = None) -> Study:
    """Reads and checks a study. `overrides` replaces values, as in {"part.eye_wall": 8}.

    Raises InputError with the file, the key and the cure.
    """
    path = Path(path)
    try:
        data = {"title": path.stem} | _read_toml(path)
        for key, value in (overrides or {}).items():
            set_value(data, key, copy.deepcopy(value))
        study = Study.model_validate(data, context={"folder": path.parent})
        make_plan(study)  # refuses dimensions that cannot be built
    except ValidationError as error:
        problems = [_describe(problem) for problem in error.errors()[:_MOST_PROBLEMS]]
        raise InputError("\n".join(f"{path}: {problem}" for problem in problems)) from None
    except InputError as error:
        raise InputError(f"{path}: {error}") from None
    return study


def parse_override(setting: str) -> tuple[str, Any]:
    """Reads KEY=VALUE. The value is TOML, or else text, so that 70kN needs no quotes."""
    key, equals, text = setting.partition("=")
    if not equals or not key.strip():
        raise InputError(f"'{setting}' is not KEY=VALUE. Write, say, --set part.eye_wall=8.")
    return key.strip(), parse_value(text)


def parse_value(text: str) -> Any:
    try:
        return tomllib.loads(f"value = {text}", parse_float=units.read_float)["value"]
    except tomllib.TOMLDecodeError:
        return text.strip()


def read_text(path: Path) -> str:
    """As any editor may have saved it. A code page will do if it does not matter which it is."""
    content = read_bounded(path, _MOST_MEGABYTES, "Give a study file; `bogiefem init` writes one.")
    text, code_page = decode(content)
    for number, line in enumerate(content.splitlines() if code_page else (), 1):
        pages = (code_page or "", "cp1250", "cp1252")
        if len({line.partition(b"#")[0].decode(page, "replace") for page in pages}) > 1:
            raise InputError(f"line {number} is not UTF-8 text. Save the file as UTF-8.")
    return text


def _read_toml(path: Path) -> dict[str, Any]:
    text = read_text(path)
    try:
        return tomllib.loads(text, parse_float=units.read_float)
    except (ValueError, RecursionError) as error:
        cure = (
            "In a path, write / for each backslash."
            if re.search(r"Unescaped|Invalid hex", str(error))
            else "Put text, and numbers with a unit or a decimal comma, in straight quotes: "
            '"8,33 kN·m".'
        )
        raise InputError(f"this is not valid TOML: {error}. {cure}") from None


def set_value(data: dict[str, Any], key: str, value: Any) -> None:
    *parents, last = key.split(".")
    table: Any = data
    for parent in parents:
        slot = _slot(table, parent, key)
        if isinstance(table, dict) and slot not in table:
            table[slot] = {}
        table = table[slot]
    table[_slot(table, last, key)] = value


def _slot(table: Any, step: str, key: str) -> Any:
    if isinstance(table, dict):
        return step
    if not isinstance(table, list):
        raise InputError(f"cannot set {key}: what holds '{step}' is not a table. Shorten the key.")
    if not (step.isdecimal() and int(step) < len(table)):
        raise InputError(f"cannot set {key}: '{step}' must be a place from 0 to {len(table) - 1}.")
    return int(step)


def _describe(problem: ErrorDetails) -> str:
    place, kind = ".".join(map(str, problem["loc"])), problem["type"]
    if kind == "missing":
        return f"{place} is missing. Add it{': format = 1' if place == 'format' else ''}."
    if kind == "value_error":
        message = problem["msg"].removeprefix("Value error, ")
    elif kind in ("model_type", "dict_type"):
        message = f"expected a table, not {problem['input']!r}"
    elif kind == "tuple_type":
        message = "expected a list. For a list of tables write [[double brackets]]"
    else:
        message = f"{problem['msg'].replace('Input should', 'must')}, not {problem['input']!r}"
    message += "" if message.endswith((".", "?")) else "."
    return f"{place}: {message}" if place else message
