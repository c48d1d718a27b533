"""What a batch is asked to do."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any

from bogiefem.core.errors import InputError

DEFAULT_OUTPUT = Path("results")
DEFAULT_TIME_LIMIT = 7200.0  # s


@dataclass(frozen=True)
class Job:
    """One study file, with some values replaced, to be run into a folder."""

    name: str
    path: Path
    folder: Path
    overrides: Mapping[str, Any] = field(default_factory=dict)


@dataclass(frozen=True)
class BatchOptions:
    report: bool = True
    fresh: bool = False  # reuse nothing
    at_once: int | None = None  # by default one study a core
    memory: float | None = None  # for the whole batch [GB]
    time_limit: float = DEFAULT_TIME_LIMIT  # for each study [s]
    scheduler: str | None = None  # the address of a Dask scheduler

    def __post_init__(self) -> None:
        limits = {"--jobs": self.at_once, "--memory": self.memory, "--timeout": self.time_limit}
        for option, value in limits.items():
            if value is not None and not value > 0:
                raise InputError(f"{option} is {value:g}. Give a number above 0.")


def is_study(path: Path, but: Path | None = None) -> bool:
    """Whether a file in a folder of studies is taken for one."""
    # Imported here, or --help would wait for them.
    from bogiefem.materials import is_grade_table
    from bogiefem.pipeline.batch.tool_settings import is_tool_settings

    if path.suffix.lower() != ".toml" or path.name.startswith("."):
        return False
    is_left_out = but is not None and path.resolve() == but.resolve()
    return not (is_left_out or is_tool_settings(path) or is_grade_table(path))


def find_studies(paths: Sequence[Path], but: Path | None = None) -> list[Path]:
    """The files among `paths` and the studies in its folders, each once."""
    found: dict[Path, Path] = {}
    for path in paths:
        studies = [path]
        if path.is_dir():
            studies = [file for file in path.glob("*") if is_study(file, but)]
            studies.sort(key=lambda file: file.stem)
        if not studies:
            raise InputError(f"there is no .toml file in {path}. `bogiefem init` writes one.")
        found |= {study.absolute(): study for study in studies}
    return list(found.values())


def jobs_in(output: Path, studies: Sequence[Path], overrides: Mapping[str, Any]) -> list[Job]:
    """Gives each study the folder `output`/NAME."""
    names: set[str] = set()
    for study in studies:
        if study.stem.casefold() in names:
            raise InputError(
                f"two studies are named '{study.stem}' and would share a folder. Rename one."
            )
        names.add(study.stem.casefold())
    return [Job(study.stem, study, output / study.stem, overrides) for study in studies]
