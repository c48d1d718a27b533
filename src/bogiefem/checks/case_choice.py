"""The cases that a check covers."""

from typing import Annotated

from pydantic import Field

from bogiefem.core.errors import InputError, suggest
from bogiefem.core.tables import Name
from bogiefem.loadcases.cases import Loading, fit_suffixes

CaseNames = Annotated[tuple[Name, ...], Field(min_length=1)] | None  # by default all


def chosen_cases(wanted: tuple[str, ...] | None, loading: Loading) -> list[int]:
    """A case's plain name takes it at both ends of a fit's tolerance."""
    names, suffixes = [case.name for case in loading.cases], fit_suffixes(loading.fits)
    chosen = set()
    for name in wanted or names:
        if not (found := {name + suffix for suffix in ("", *suffixes)} & {*names}):
            raise InputError(f"there is no case named '{name}'. {suggest(name, names)}")
        chosen |= found
    return [index for index, name in enumerate(names) if name in chosen]
