"""Reads the TOML files that users write, and words what is wrong with their values."""

import re
import tomllib
from pathlib import Path
from typing import Any

from pydantic import ValidationError
from pydantic_core import ErrorDetails

from bogiefem.core import units
from bogiefem.core.errors import InputError
from bogiefem.core.input_files import decode, read_bounded

_MOST_PROBLEMS = 8
_MOST_MEGABYTES = 10


def read_text(path: Path, cure: str) -> str:
    """As any editor may have saved it. A code page will do if it does not matter which it is."""
    content = read_bounded(path, _MOST_MEGABYTES, cure)
    text, code_page = decode(content)
    for number, line in enumerate(content.splitlines() if code_page else (), 1):
        pages = (code_page or "", "cp1250", "cp1252")
        if len({line.partition(b"#")[0].decode(page, "replace") for page in pages}) > 1:
            raise InputError(f"line {number} is not UTF-8 text. Save the file as UTF-8.")
    return text


def read(path: Path, cure: str) -> dict[str, Any]:
    """`cure` is for a file that cannot be opened."""
    text = read_text(path, cure)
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


def peek(path: Path) -> dict[str, Any] | None:
    """Only to tell what kind of file it is, so any code page will do. None if it is no TOML."""
    try:
        return tomllib.loads(decode(read_bounded(path, _MOST_MEGABYTES, ""))[0])
    except (InputError, ValueError, RecursionError):
        return None


def problems(error: ValidationError) -> list[str]:
    return [_describe(problem) for problem in error.errors()[:_MOST_PROBLEMS]]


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
