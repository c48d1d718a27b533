"""Reads a study from its TOML file."""

import codecs
import copy
import os
import tomllib
from collections.abc import Mapping
from pathlib import Path
from typing import Any

from pydantic import ValidationError
from pydantic_core import ErrorDetails

from bogiefem.errors import InputError
from bogiefem.pipeline.plan import make_plan
from bogiefem.pipeline.study import Study

_MOST_PROBLEMS = 8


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
        return tomllib.loads(f"value = {text}")["value"]
    except tomllib.TOMLDecodeError:
        return text.strip()


def read_text(path: Path, cure: str = "Give a study file; `bogiefem init` writes one.") -> str:
    """As any editor on any system may have saved it, short of a code page."""
    try:
        content = path.read_bytes()
    except OSError as error:
        raise InputError(f"{error.strerror}. {cure}") from None
    is_utf16 = content.startswith((codecs.BOM_UTF16_LE, codecs.BOM_UTF16_BE))
    try:
        return content.decode("utf-16" if is_utf16 else "utf-8-sig")
    except UnicodeDecodeError as error:
        line = content.count(b"\n", 0, error.start) + 1
        raise InputError(f"line {line} is not UTF-8 text. Save the file as UTF-8.") from None


def _read_toml(path: Path) -> dict[str, Any]:
    try:
        return tomllib.loads(read_text(path))
    except tomllib.TOMLDecodeError as error:
        raise InputError(
            f"this is not valid TOML: {error}. "
            'Put text, and numbers with a unit or a decimal comma, in straight quotes: "8,33 kN·m".'
        ) from None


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
