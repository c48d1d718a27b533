"""A part that the user's own Python function builds with gmsh."""

import functools
import runpy
import sys
import traceback
from pathlib import Path
from typing import Literal

from pydantic import JsonValue

from bogiefem.core.errors import InputError
from bogiefem.core.tables import File, Table
from bogiefem.geometry.blueprint import Blueprint
from bogiefem.geometry.kernel import gmsh


class Script(Table):
    kind: Literal["script"]
    file: File
    function: str = "build"
    parameters: dict[str, JsonValue] = {}  # noqa: RUF012 (pydantic copies it)


def blueprint(script: Script, forces: object) -> Blueprint:
    build = functools.partial(_run, script.file, script.function, script.parameters)
    return Blueprint(build, may_write_files=True)


def _run(file: Path, function: str, parameters: dict[str, JsonValue]) -> None:
    sys.path.insert(0, str(file.parent))  # as `python file` would, for the modules beside it
    try:
        namespace = runpy.run_path(str(file))
        if function not in namespace:
            raise InputError(f"{file} has no function '{function}'. Add it, or set part.function.")
        namespace[function](**parameters)
    except InputError:
        raise
    except (Exception, SystemExit) as error:  # whatever a user's code raises is bad input
        frames = [f for f in traceback.extract_tb(error.__traceback__) if f.filename == str(file)]
        place = f"{file}, line {frames[-1].lineno}" if frames else str(file)
        raise InputError(
            f"{place}: {type(error).__name__}: {error}. Correct the script or part.parameters."
        ) from error
    if not gmsh().isInitialized():
        raise InputError(
            f"{file} calls gmsh.finalize(), which discards the solid. Remove the call."
        )
