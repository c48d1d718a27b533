"""The files that a study needs, as far as that can be told without running it."""

import ast
import os
from collections.abc import Iterator
from pathlib import Path
from typing import Any

from bogiefem.meshes.files.includes import included_files
from bogiefem.meshes.files.part import MeshFile
from bogiefem.pipeline.study import Study
from bogiefem.runtime import fingerprints
from bogiefem.runtime.fingerprints import Digests


def input_files(study: Study) -> Digests:
    """Those that it names, those that a deck includes, and a script's modules and files."""
    files = set(named_files(study).values())
    if isinstance(study.part, MeshFile) and study.part.is_deck:
        files |= included_files(study.part.file)
    parameters = [value for _, value in _leaves(getattr(study.part, "parameters", {}))]
    for script in [file for file in files if file.suffix == ".py"]:
        files.update(_files_named(parameters, script.parent))
        _follow(script, script.parent, files)
    return {str(file): fingerprints.of_file(file) for file in sorted(files)}


def table_files(study: Study) -> set[str]:
    """Those that hold only loads or a catalogue, and so have no say in the first mesh."""
    return {str(file) for key, file in named_files(study).items() if not key.startswith("part.")}


def named_files(study: Study) -> dict[str, Path]:
    """By their keys, such as "part.file"."""
    return {key: value for key, value in _leaves(study.model_dump()) if isinstance(value, Path)}


def _leaves(data: Any, *place: object) -> Iterator[tuple[str, Any]]:
    if isinstance(data, dict | list | tuple):
        for step, item in data.items() if isinstance(data, dict) else enumerate(data):
            yield from _leaves(item, *place, step)
    else:
        yield ".".join(map(str, place)), data


def _follow(module: Path, home: Path, files: set[Path]) -> None:
    try:
        nodes = list(ast.walk(ast.parse(module.read_bytes())))
    except (OSError, SyntaxError, ValueError):
        return  # running the script says what is wrong with it
    constants = [node.value for node in nodes if isinstance(node, ast.Constant)]
    files.update(_files_named(constants, home, module.parent))
    for imported in (found for node in nodes for found in _imported(node, module, home)):
        if imported not in files:
            files.add(imported)
            _follow(imported, home, files)


def _imported(node: ast.AST, module: Path, home: Path) -> Iterator[Path]:
    if isinstance(node, ast.Import):
        names = [alias.name for alias in node.names]
    elif isinstance(node, ast.ImportFrom):
        names = [f"{node.module or ''}.{alias.name}" for alias in node.names]
        home = module.joinpath(*[os.pardir] * node.level) if node.level else home
    else:
        return
    for name in names:
        place = _tidy(home)
        for step in filter(None, name.split(".")):
            place /= step
            yield from filter(os.path.isfile, (place.with_suffix(".py"), place / "__init__.py"))


def _files_named(values: list[Any], *folders: Path) -> Iterator[Path]:
    places = (
        _tidy(folder / text)
        for text in values
        if isinstance(text, str)
        for folder in (*folders, Path.cwd())
    )
    return filter(os.path.isfile, places)  # unlike Path.is_file, this takes any text


def _tidy(path: Path) -> Path:
    return Path(os.path.normpath(path))
