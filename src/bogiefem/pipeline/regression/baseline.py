"""The baseline file: JSON with a line for each check, so that a diff reads well."""

import json
import math
from pathlib import Path
from typing import TYPE_CHECKING, Annotated, Any, Literal

from pydantic import AfterValidator, Field, ValidationError, create_model

from bogiefem.checks.registry import QUANTITIES
from bogiefem.core.errors import InputError
from bogiefem.core.tables import Table
from bogiefem.core.verdicts import Verdict
from bogiefem.runtime.atomic_writes import write_whole

_Share = Annotated[float, Field(ge=0, lt=1)]


_DEFAULT_SHARES = {name: each.tolerance for name, each in QUANTITIES.items() if each.tolerance} | {
    "hand": 0.001
}

if TYPE_CHECKING:
    Tolerances = Table
else:
    Tolerances = create_model(
        "Tolerances",
        __base__=Table,
        __doc__="How far a value of each kind may move the wrong way, as a share of itself.",
        __module__=__name__,
        **{name: (_Share, share) for name, share in _DEFAULT_SHARES.items()},
    )


def _known_kind(kind: str) -> str:
    if kind not in (kinds := ["hand", *QUANTITIES]):
        raise ValueError(f"the kinds are {', '.join(kinds)}")
    return kind


class Entry(Table):
    """A check or, without a limit and a verdict, a value that is only watched."""

    value: float | None  # None is infinite
    limit: float | None = None
    unit: str
    verdict: Verdict | None = None
    kind: Annotated[str, AfterValidator(_known_kind)]
    limit_is: Literal["maximum", "minimum"] = "maximum"
    error: float = 0  # estimated, and relative
    tolerance: _Share | None = None  # in place of that for its kind

    @property
    def number(self) -> float:
        return math.inf if self.value is None else self.value


class Record(Table):
    """One study."""

    file: str | None = None  # relative to the baseline
    design: str  # a digest of all but the mesh and the limits
    unknowns: int | None = None
    versions: dict[str, str]
    exemptions: tuple[str, ...] = ()  # the stresses that the study leaves unjudged
    checks: dict[str, Entry]


class Baseline(Table):
    format: Literal[1]
    tolerances: Tolerances
    studies: dict[str, Record]


def read(path: Path) -> Baseline:
    cure = "`bogiefem baseline DIR -o FILE` writes one."
    try:
        return Baseline.model_validate(json.loads(path.read_bytes()))
    except OSError as error:
        raise InputError(f"{path}: {error.strerror}. {cure}") from None
    except ValidationError as error:
        problem = error.errors()[0]
        reason = f"{'.'.join(map(str, problem['loc']))}: {problem['msg']}".removeprefix(": ")
    except ValueError as error:
        reason = str(error)
    raise InputError(f"{path} is not a baseline of format 1 ({reason}). {cure}")


def write(baseline: Baseline, path: Path) -> None:
    data = baseline.model_dump(mode="json", exclude_defaults=True)
    used = {entry.kind for record in baseline.studies.values() for entry in record.checks.values()}
    optional = {name for name, each in QUANTITIES.items() if each.is_optional}
    data["tolerances"] = {
        kind: share
        for kind, share in baseline.tolerances
        if kind in used or kind not in optional or share != _DEFAULT_SHARES[kind]
    }
    write_whole(path, _layout(data) + "\n")


def _layout(data: Any, indent: str = "") -> str:
    """A table of plain values takes one line."""
    if not (isinstance(data, dict) and any(isinstance(item, dict) for item in data.values())):
        return json.dumps(data, ensure_ascii=False)
    inner = indent + " "
    lines = (f"{inner}{_layout(key)}: {_layout(item, inner)}" for key, item in data.items())
    return "{\n" + ",\n".join(lines) + f"\n{indent}}}"
