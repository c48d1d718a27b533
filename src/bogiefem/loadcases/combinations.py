"""Load combinations: cases that take the loads and moves of others, each times a factor."""

from collections import defaultdict
from collections.abc import Iterator, Sequence

import numpy as np

from bogiefem.core.arrays import Floats
from bogiefem.core.errors import InputError, naming, suggest
from bogiefem.geometry.selectors import Patch
from bogiefem.loadcases.cases import Case
from bogiefem.loadcases.loads import Bearing, Load


def combined(cases: Sequence[Case]) -> tuple[Case, ...]:
    """The same cases, each with all its loads and moves."""
    by_name, known = {case.name: case for case in cases}, dict[str, Case]()

    def resolved(case: Case, path: tuple[str, ...]) -> Case:
        if not case.combine:
            return case
        if case.name in path:
            circle = " → ".join((*path[path.index(case.name) :], case.name))
            raise InputError(f"the cases combine each other: {circle}. Remove one of those terms.")
        if case.name not in known:
            for name in case.combine:
                if name not in by_name:
                    missing = f"case '{case.name}' combines '{name}', but there is no such case."
                    raise InputError(f"{missing} {suggest(name, by_name)}")
            path = (*path, case.name)
            terms = [(resolved(by_name[n], path), f) for n, f in case.combine.items() if f]
            with naming(f"case '{case.name}'"):
                known[case.name] = sum_of(case, [*terms, (case, 1)])
        return known[case.name]

    return tuple(resolved(case, ()) for case in cases)


def sum_of(case: Case, terms: Sequence[tuple[Case, float]]) -> Case:
    """The case, with the loads and moves of those terms in place of its own."""
    loads, moves = [], defaultdict[str, Floats](lambda: np.zeros(3))
    for term, factor in terms:
        with naming(f"'{term.name}' times {factor:g}"):
            loads.append([load.times(factor) for load in term.loads])
        for face, shift in (term.move or {}).items():
            moves[face] += factor * np.array(shift)
    move = {face: tuple(shift.tolist()) for face, shift in moves.items()}
    return case.model_copy(update={"loads": tuple(_added(loads)), "move": move or None})


def _added(terms: Sequence[Sequence[Load]]) -> Iterator[Load]:
    """A pin pushes one way at a time. Its forces are added first, or they would spread too wide."""
    bearings = defaultdict[tuple[str, Patch | None], list[tuple[int, Bearing]]](list)
    for term, loads in enumerate(terms):
        for load in loads:
            if isinstance(load, Bearing):
                bearings[load.on, load.patch].append((term, load))
            else:
                yield load
    for (on, patch), found in bearings.items():
        sources, pushes = zip(*found, strict=True)
        if len(set(sources)) == 1:
            yield from pushes
        elif len(set(sources)) == len(sources):
            force = np.sum([push.force for push in pushes], axis=0)
            yield Bearing(on=on, patch=patch, force=tuple(force.tolist()))
        else:
            raise InputError(
                f"one of its cases has several bearing loads on '{on}', which cannot be added to "
                "those of another. Write this case's loads out."
            )
