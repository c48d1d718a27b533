"""Load combinations: cases that take the loads of others, each times a factor."""

from collections import defaultdict
from collections.abc import Iterator, Sequence

import numpy as np

from bogiefem.core.errors import InputError, naming, suggest
from bogiefem.loadcases.cases import Case
from bogiefem.loadcases.loads import Bearing, Load


def combined(cases: Sequence[Case]) -> tuple[Case, ...]:
    """The same cases, each with all its loads."""
    by_name, known = {case.name: case for case in cases}, dict[str, tuple[Load, ...]]()

    def loads_of(case: Case, path: tuple[str, ...]) -> tuple[Load, ...]:
        if not case.combine:
            return case.loads
        if case.name in path:
            circle = " → ".join((*path[path.index(case.name) :], case.name))
            raise InputError(f"the cases combine each other: {circle}. Remove one of those terms.")
        if case.name not in known:
            terms = []
            for name, factor in case.combine.items():
                place = f"case '{case.name}' combines '{name}'"
                if name not in by_name:
                    raise InputError(
                        f"{place}, but there is no such case. {suggest(name, by_name)}"
                    )
                loads = loads_of(by_name[name], (*path, case.name))
                with naming(place):
                    terms.append([load.times(factor) for load in loads if factor])
            with naming(f"case '{case.name}'"):
                known[case.name] = tuple(_added([*terms, case.loads]))
        return known[case.name]

    return tuple(case.model_copy(update={"loads": loads_of(case, ())}) for case in cases)


def _added(terms: Sequence[Sequence[Load]]) -> Iterator[Load]:
    """A pin pushes one way at a time. Its forces are added first, or they would spread too wide."""
    bearings = defaultdict[str, list[tuple[int, Bearing]]](list)
    for term, loads in enumerate(terms):
        for load in loads:
            if isinstance(load, Bearing):
                bearings[load.on].append((term, load))
            else:
                yield load
    for on, found in bearings.items():
        sources, pushes = zip(*found, strict=True)
        if len(set(sources)) == 1:
            yield from pushes
        elif len(set(sources)) == len(sources):
            force = np.sum([push.force for push in pushes], axis=0)
            yield Bearing(on=on, force=tuple(force.tolist()))
        else:
            raise InputError(
                f"one of its cases has several bearing loads on '{on}', which cannot be added to "
                "those of another. Write this case's loads out."
            )
