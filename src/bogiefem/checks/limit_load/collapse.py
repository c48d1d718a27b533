"""What one mesh shows of a load's path. Loads are factors on the forces of the path's case."""

from dataclasses import dataclass

import numpy as np

from bogiefem.checks.limit_load.roughness import (
    local_excess,
    locking,
    most_excess,
    rough_dissipation,
)
from bogiefem.core.arrays import Floats, Indices, Mask
from bogiefem.solver.plastic.equilibrium import ON_THE_WAY, State
from bogiefem.solver.plastic.path import LoadPath
from bogiefem.solver.plastic.strains import POINTS

# These are judgements.
_CLEARLY_BORNE, _BOUND_MARGIN = 2.4, 1.5  # times the required load; and on the weakened part's
_LEAST_BOUND = 1.25  # times the required load
_OF_THE_MECHANISM = 0.95  # of the dissipation: the elements that have it are the mechanism's
_KNEE, _RIVAL_TOLERANCE = 0.97, 0.03  # the first is of the last load
_WEAK = 0.1  # of an element's strength
_SOON = 0.85  # of its load, which the weakened part need not prove more of
_REFINED = 0.8  # of the roughness
_LEANS_BELOW, _LEANS_FROM = 0.8, 2  # of the last load; and plastic over elastic work


@dataclass(frozen=True, eq=False)
class Collapse:
    load: float  # of this mesh
    floor: float  # the least that the true one is taken to be
    roughness: float
    to_refine: Indices  # elements
    leans_up_to: float | None = None  # if it yields far from `load` on, but finds support


def clear_bound(path: LoadPath, required: float) -> float | None:
    """A load that the part surely bears, if one well above the required is soon proven."""
    path.follow(up_to=_CLEARLY_BORNE * required)
    if (last := path.states[-1]).load < _CLEARLY_BORNE * required or _leaning(path, last.load):
        return None
    borne = _weakened(path, last, _excesses(path, last), _SOON * last.load).proven_load
    return bound if (bound := borne / _BOUND_MARGIN) >= _LEAST_BOUND * required else None


def collapse_of(path: LoadPath) -> Collapse:
    path.follow()
    before, last = path.states[-2:]
    rough, is_flowing = _mechanism(path, before, last)
    load, leans_up_to = last.load, None
    if leans_from := _leaning(path, _LEANS_BELOW * last.load if path.has_collapsed else last.load):
        load, leans_up_to = leans_from, last.load
    locked = locking(path.equilibrium.structure.model.mesh) @ rough
    excess = float(1 - (1 - most_excess(rough.sum())) / (1 + locked))
    floor = load / (1 + last.excess) * (1 - excess)
    to_refine = _greatest(rough, _REFINED)

    # Coarse elements elsewhere may lock a mechanism that needs less load.
    knee = next(state for state in path.states if state.load >= _KNEE * last.load)
    excesses = np.maximum(_excesses(path, knee) - excess * is_flowing, 0)
    rival = _weakened(path, knee, excesses, floor)
    if rival.proven_load < floor:
        floor = rival.proven_load
        strains = path.law.shares(path.equilibrium.strain(knee.displacement))
        is_weak = (excesses > _WEAK) & (strains.max(axis=1) > 1 - excesses)
        to_refine |= is_weak | _greatest(_mechanism(path, path.states[0], rival)[0], _REFINED)
    return Collapse(load, floor, float(rough.sum()), np.flatnonzero(to_refine), leans_up_to)


def _mechanism(path: LoadPath, before: State, after: State) -> tuple[Floats, Mask]:
    """Each element's part of its roughness, and whether it flows or lies beside one that does."""
    structure, mesh = path.equilibrium.structure, path.equilibrium.structure.model.mesh
    stress = path.law.stress(path.equilibrium.strain(after.displacement))
    flow = structure.strain(after.displacement - before.displacement)
    stresses, flows = (path.law.split(each)[0][:, POINTS] for each in (stress, flow))
    dissipation = np.maximum(np.einsum("epc,epc->e", stresses, flows), 0)
    is_flowing = np.zeros(len(mesh.nodes), dtype=bool)
    is_flowing[mesh.tets[_greatest(dissipation, _OF_THE_MECHANISM)]] = True
    return rough_dissipation(structure, stress, flow), np.asarray(is_flowing[mesh.tets].any(axis=1))


def _excesses(path: LoadPath, state: State) -> Floats:
    return local_excess(path.equilibrium.structure, path.equilibrium.strain(state.displacement))


def _weakened(path: LoadPath, state: State, excesses: Floats, enough: float) -> State:
    """At the same work, with each element weakened by its excess."""
    law = path.law.scaled(1 - excesses)
    return path.equilibrium.solve(law, state.displacement, None, _RIVAL_TOLERANCE, enough)


def _leaning(path: LoadPath, load: float) -> float | None:
    """The load from which the part yields far, if it is below that one and something may carry it.

    In theory a spring of any rate carries any load, once the part has bent far enough.
    """
    if path.has_collapsed and not path.equilibrium.structure.may_lean:
        return None
    states = [state for state in path.states if state.load <= load]
    if not states or states[-1].load < load:
        states.append(path.at(load, ON_THE_WAY))
    ratios = np.maximum.accumulate([(w := path.work(s)).plastic / w.elastic for s in states])
    if ratios[-1] <= _LEANS_FROM:
        return None
    return float(np.interp(_LEANS_FROM, ratios, [state.load for state in states]))


def _greatest(values: Floats, share: float) -> Mask:
    """The fewest that make up that share of their sum."""
    ordered = np.sort(values)[::-1]
    sums = np.cumsum(ordered)
    return np.asarray((values >= ordered[np.searchsorted(sums, share * sums[-1])]) & (values > 0))
