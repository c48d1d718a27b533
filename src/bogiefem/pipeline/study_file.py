"""Reads a study from its TOML file."""

import copy
import os
import tomllib
from collections.abc import Mapping
from pathlib import Path
from typing import Any

from pydantic import ValidationError

from bogiefem.core import toml_files, units
from bogiefem.core.errors import InputError
from bogiefem.pipeline.plan import make_plan
from bogiefem.pipeline.study import Study

_CURE = "Give a study file; `bogiefem init` writes one."


def load_study(path: str | os.PathLike[str], overrides: Mapping[str, Any] | None = None) -> Study:
    """Reads and checks a study. `overrides` replaces values, as in {"part.eye_wall": 8}.

    Raises InputError with the file, the key and the cure.
    """
    path = Path(path)
    try:
        data = {"title": path.stem} | toml_files.read(path, _CURE)
        for key, value in (overrides or {}).items():
            set_value(data, key, copy.deepcopy(value))
        study = Study.model_validate(data, context={"folder": path.parent})
        make_plan(study)  # refuses dimensions that cannot be built
    except ValidationError as error:
        problems = toml_files.problems(error)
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
    return toml_files.read_text(path, _CURE)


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
