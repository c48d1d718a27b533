"""Refuses a history whose cases cannot be scaled by its channels, or cannot be added up."""

from __future__ import annotations

from collections.abc import Sequence
from typing import TYPE_CHECKING

import numpy as np

from bogiefem.checks.case_choice import chosen_cases
from bogiefem.checks.fatigue.histories.load_history import LoadHistory
from bogiefem.core.errors import InputError
from bogiefem.loadcases.cases import Case, Loading
from bogiefem.loadcases.loads import Bearing
from bogiefem.loadcases.supports import Pinned

if TYPE_CHECKING:
    from bogiefem.loadcases.model import Model

_FLUSH = 1e-5  # of a contact's size: faces with a smaller gap lie on each other


def require_scalable(history: LoadHistory, loading: Loading, steady: str | None) -> None:
    """As far as that shows without a mesh."""
    cases = {case.name: case for case in loading.cases}
    for fit in (each for each in loading.fits if any(each.interferences.values())):
        raise _out_of_proportion(history, f"'{fit.name}' has an interference or a clearance")
    for face in loading.displaced:
        raise _out_of_proportion(history, f"the support on '{face}' is displaced in it")
    for case in (loading.cases[index] for index in chosen_cases(history.cases, loading)):
        if case.spins:
            raise InputError(
                f"the stress of the case '{case.name}' grows with the square of its speed. "
                "Make it the `steady` case, or judge it by `cycles`."
            )
    opening = [*loading.one_way, *(f"the contact '{each.name}'" for each in loading.contacts)]
    terms = [channel.case for channel in history.table.channels.values()]
    if opening and len(terms := [*terms, steady] if steady else terms) > 1:
        raise InputError(
            f"the cases '{terms[0]}' and '{terms[1]}' do not add up, as {opening[0]} opens and "
            f"closes. Keep one channel and no `steady`, or make that joint hold both ways."
        )
    pins = [f"the pin in '{each.on}'" for each in loading.supports if isinstance(each, Pinned)]
    for row, name in enumerate(history.cases):
        # A bearing load may lessen a steady one. Whether it reverses their sum shows once solved.
        bearings = _bores(cases[name]) - _bores(cases.get(steady or ""))
        pushing = [f"its bearing load on '{bore}'" for bore in sorted(bearings)]
        _require_no_reversal(history, row, [*pushing, *opening, *pins])


def require_scalable_on(history: LoadHistory, model: Model) -> None:
    """The gaps of contacts and the seats of springs are not known before the mesh is."""
    for each in model.contacts:
        if np.abs(each.gaps).max() > _FLUSH * each.interface.areas.sum() ** 0.5:
            raise _out_of_proportion(history, f"the faces of '{each.name}' are not drawn flush")
    springs = [
        f"the spring '{each.name}' in its bore" for each in model.springs if each.only_pushes
    ]
    for row in range(len(history.cases)):
        _require_no_reversal(history, row, springs)


def _bores(case: Case | None) -> set[str]:
    return {each.on for each in (case.loads if case else ()) if isinstance(each, Bearing)}


def _out_of_proportion(history: LoadHistory, cause: str) -> InputError:
    return InputError(
        f"the stress of the case '{history.cases[0]}' is not in proportion to its loads, "
        f"as {cause}. Remove that, or judge the part by `cycles` between whole cases."
    )


def _require_no_reversal(history: LoadHistory, row: int, pushing: Sequence[str]) -> None:
    if pushing and history.factors[row].min() < 0:
        first = history.instant(int((history.factors[row] < 0).argmax()))
        raise InputError(
            f"the channel '{history.channels[row]}' reverses the case '{history.cases[row]}', "
            f"first at {first}, but {pushing[0]} only pushes. Add a case with the opposite load, "
            'and name it in the channel: negative = "NAME".'
        )
