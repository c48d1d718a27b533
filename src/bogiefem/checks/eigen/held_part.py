"""The part for the few solves of a screen, which must serve for any study."""

from collections import defaultdict
from collections.abc import Iterable, Iterator, Sequence

from bogiefem.checks.eigen.closed_contacts import closed_compliances, closed_contacts
from bogiefem.loadcases.cases import Loading
from bogiefem.loadcases.restraints import Restraint
from bogiefem.loadcases.supports import Pinned
from bogiefem.solver.eigen.structure import Structure
from bogiefem.solver.statics import DIRECT_BELOW
from bogiefem.stresses.model_level import ModelLevel

# A part whose static solve took more is thin, and cheap to factorise. It is a judgement on time.
_MANY_ITERATIONS = 50


def held_part(
    level: ModelLevel, loading: Loading, case: int, restraints: Sequence[Restraint] | None = None
) -> Structure:
    """With its contacts as they are in that case, and any other `restraints` than its own.

    A bush or pin that has supports counts as a pinned support. Several of them may tilt.
    """
    model, solution = level.model, level.solution
    supporting = {contact.name for contact in model.supporting_contacts}
    bores = [contact.on for contact in loading.contacts if contact.name in supporting]
    pins = (Pinned(on=on, swivel=len(bores) > 1).on_mesh(level.mesh) for on in bores)
    is_thin = solution.iterations > _MANY_ITERATIONS or (
        solution.method == "direct" and not model.interfaces
    )
    is_direct = is_thin or level.mesh.nodes.size < DIRECT_BELOW
    own = level.part.restraints if restraints is None else restraints
    closed = list(closed_contacts(model, solution.cases[case]))
    return Structure(model, (*own, *pins), closed, rough=not is_direct)


def held_parts(
    level: ModelLevel,
    loading: Loading,
    cases: Iterable[int],
    restraints: Sequence[Restraint] | None = None,
) -> Iterator[tuple[Structure, list[int]]]:
    """One after another, each with those of the cases whose contacts are closed alike."""
    groups = defaultdict[tuple[tuple[str, bytes], ...], list[int]](list)
    for case in cases:
        closed = closed_compliances(level.model, level.solution.cases[case])
        groups[tuple((each.name, closed[each].tobytes()) for each in closed)].append(case)
    for own in groups.values():
        yield held_part(level, loading, own[0], restraints), own
