"""Doubts on a cycle whose stresses do not add up, or do not run straight from case to case."""

import itertools
from collections import defaultdict
from collections.abc import Iterable, Mapping, Sequence

import numpy as np

from bogiefem.checks.assessment import Context
from bogiefem.checks.fatigue.duty import Pair
from bogiefem.checks.fatigue.histories.load_history import LoadHistory
from bogiefem.core.arrays import Floats, Singles
from bogiefem.core.errors import InputError
from bogiefem.loadcases.connections.pressing import ContactConnection
from bogiefem.loadcases.connections.springs import SpringConnection
from bogiefem.loadcases.loads import Bearing
from bogiefem.loadcases.model import OneWay
from bogiefem.loadcases.restraints import MeanRestraint
from bogiefem.meshes.topology import regions
from bogiefem.stresses.model_level import ModelLevel

# These are judgements.
_MISPLACED = 0.02  # of the cycle's force on a bore: what a sum may put on its wrong side
_SHIFTED = 0.25  # of a contact's force, that lies where it is open in the other case
_ROUNDING = 1e-4


def doubt_on_cycles(
    context: Context, steady: str | None, cycles: Mapping[str, Sequence[Pair]]
) -> str:
    """The first that there is, or nothing."""
    doubts = (
        doubt_on_rocking(context.level, pairs)
        or (steady and doubt_on_steady(context, steady, pairs))
        for pairs in cycles.values()
    )
    return next(filter(None, doubts), "")


def doubt_on_steady(context: Context, steady: str, pairs: Sequence[Pair]) -> str:
    """A pin pushes one way at a time, so its forces add up only if they point the same way."""
    names = context.level.model.case_names
    cycle = [_pin_forces(context, names.index(n)) for n in names if any(n in p for p in pairs)]
    for bore, lasting in _pin_forces(context, names.index(steady)).items():
        forces = np.array([each[bore] for each in cycle])
        if _is_misplaced(forces, lasting, [np.eye(len(forces))]):
            return (
                f"'{steady}' and the cycle push on '{bore}' in different directions, so their "
                "stresses do not add up. Remove `steady`, and `combine` that case into the others."
            )
    return ""


def require_one_way_on_pins(context: Context, history: LoadHistory, steady: str | None) -> None:
    """The same for the channels of a history, which no other cases could mend."""
    names, cases = context.level.model.case_names, [*history.cases, *[steady] * bool(steady)]
    of_cases = [_pin_forces(context, names.index(name or "")) for name in cases]
    for bore in sorted({bore for each in of_cases for bore in each}):
        forces = np.array([each[bore] for each in of_cases])
        own, lasting = forces[: len(history.cases)], forces[len(history.cases) :].sum(axis=0)
        if _is_misplaced(own, lasting, (history.factors[:, each] for each in history.blocks)):
            sizes = np.linalg.norm(forces, axis=1)
            named = dict.fromkeys(itertools.compress(cases, sizes > _ROUNDING * sizes.max()))
            raise InputError(
                f"checks.fatigue: history '{history.name}': the loads of "
                f"{', '.join(map(repr, named))} push on '{bore}' in different directions, or "
                "reverse their sum, so their stresses do not add up. Where that bore does not "
                'govern, give it a "force" or a "held" support, and exclude it.'
            )


def _is_misplaced(forces: Floats, lasting: Floats, factors: Iterable[Floats | Singles]) -> bool:
    """For the cases' forces, times the (case, instant) factors, on top of a lasting one."""
    sizes, size, misplaced, greatest = np.linalg.norm(forces, axis=1), np.linalg.norm(lasting), 0, 0
    for each in factors:
        added = sizes @ each
        whole = np.linalg.norm(each.T @ forces + lasting, axis=1)
        misplaced = max(misplaced, np.abs(added + size - whole).max())
        greatest = max(greatest, np.abs(added).max())
    return bool(misplaced > _MISPLACED * greatest + _ROUNDING * size)


def doubt_on_rocking(level: ModelLevel, pairs: Sequence[Pair]) -> str:
    """As a contact rocks from one side to the other, a stress may fall and rise again."""
    solved = {case.name: case.contact_forces for case in level.solution.cases}
    inserts = [contact for contact, _ in level.model.inserts]
    names, links = np.unique(pairs, return_inverse=True)
    links = links.reshape(-1, 2)

    def rocks(contact: OneWay, *pair: str) -> bool:
        if not solved.keys() >= {*pair}:
            return False
        ways = itertools.permutations(solved[case][contact] for case in pair)
        return all(one[other == 0].sum() > _SHIFTED * one.sum() for one, other in ways)

    for contact in (each for each in level.model.interfaces if each not in inserts):
        is_calm = np.array([not rocks(contact, *pair) for pair in pairs], dtype=bool)
        linked = regions(len(names), links[is_calm])
        for (first, second), (one, other) in zip(pairs, linked[links], strict=True):
            if one != other:
                return (
                    f"'{contact.name}' rocks from one side to the other between '{first}' and "
                    f"'{second}', so the stress on the way may lie outside theirs. Add the case "
                    'between them to the cycle, such as "unloaded".'
                )
    return ""


def _pin_forces(context: Context, case: int) -> dict[str, Floats]:
    """By the face or the connection [N]."""
    model, solved = context.level.model, context.level.solution.cases[case]
    forces = defaultdict[str, Floats](lambda: np.zeros(3))
    for load in context.loading.cases[case].loads:
        if isinstance(load, Bearing):
            forces[load.on] += load.force
    for support in model.restraints:
        if isinstance(support, MeanRestraint) and support.only_pushes:
            forces[support.name] += solved.balance.reactions[support.name][:3]
    for each, through in zip(model.connections, solved.through, strict=True):
        if isinstance(each, ContactConnection) or (
            isinstance(each, SpringConnection) and each.only_pushes
        ):
            forces[each.name] += through[:3]
    return forces
