"""What one mesh shows of a load's path. Loads are factors on the forces of the path's case."""

from dataclasses import dataclass

import numpy as np

from bogiefem.checks.limit_load.coarse_edges import EdgeDemands
from bogiefem.checks.limit_load.indicators import Indicators
from bogiefem.checks.limit_load.slip import overload
from bogiefem.core.arrays import Floats, Mask
from bogiefem.meshes.mesh import Mesh
from bogiefem.meshes.size_field import SizePoints
from bogiefem.solver.plastic.equilibrium import ON_THE_WAY, State
from bogiefem.solver.plastic.path import LoadPath
from bogiefem.solver.plastic.strains import POINTS

# These are judgements.
_CLEARLY_BORNE = 2  # times the required load
_OF_THE_MECHANISM = 0.95  # of the dissipation: the elements that have it are the mechanism's
_REFINED = 0.8  # of the excess
_SIZE_RATIO = 0.45  # of the new size to the mean edge of an element
_KNEE, _RIVAL_TOLERANCE = 0.97, 0.03  # the first is of the last load
_OWN_LEAK = 0.4  # an element's counts less than a mean: collapse seeks out the weakest
_WEAK, _WEAKEST = 0.15, 0.6  # of an element's strength
_LEANS_BELOW, _LEANS_FROM = 0.8, 2  # of the last load; and plastic over elastic work


@dataclass(frozen=True, eq=False)
class Collapse:
    load: float  # of this mesh
    likely_excess: float  # as a share of that
    floor: float  # the least that the true load is taken to be
    to_refine: SizePoints
    leans_up_to: float | None = None  # if it yields far from `load` on, but finds support


def bears_clearly(path: LoadPath, required: float) -> bool:
    """Whether the mesh bears far more than that load, without yielding far."""
    path.follow(up_to=_CLEARLY_BORNE * required)
    return (load := path.states[-1].load) >= _CLEARLY_BORNE * required and not _leaning(path, load)


def collapse_of(path: LoadPath, edges: EdgeDemands) -> Collapse:
    path.follow()
    before, last = path.states[-2:]
    dissipation, indicators = _mechanism(path, before, last)
    load, leans_up_to, overall = last.load, None, indicators.averaged(dissipation)
    if leans_from := _leaning(path, _LEANS_BELOW * last.load if path.has_collapsed else last.load):
        load, leans_up_to = leans_from, last.load
    floor = load / (1 + last.excess) * (1 - float(overall.most_excess))
    to_refine = _greatest(dissipation * indicators.most_excess, _REFINED)

    # Coarse elements elsewhere may lock a mechanism that needs less load.
    knee = next(state for state in path.states if state.load >= _KNEE * last.load)
    mesh = path.equilibrium.structure.model.mesh
    is_flowing = np.zeros(len(mesh.nodes), dtype=bool)
    is_flowing[mesh.tets[_greatest(dissipation, _OF_THE_MECHANISM)]] = True
    counted = overall.most_excess * is_flowing[mesh.tets].any(axis=1)
    excesses = np.maximum(_own_excesses(path, knee), edges.neck_excesses(mesh, floor))
    excesses = np.maximum(excesses - counted, 0)
    weakened = path.law.scaled(1 - excesses)
    rival = path.equilibrium.solve(weakened, knee.displacement, None, _RIVAL_TOLERANCE, floor)
    if rival.proven_load < floor:
        floor, strain = rival.proven_load, path.equilibrium.strain(knee.displacement)
        to_refine |= (excesses > _WEAK) & (weakened.shares(strain).max(axis=1) > 1)
        to_refine |= _greatest(_mechanism(path, path.states[0], rival)[0] * excesses, _REFINED)
    stress = path.stress(last)
    slip, is_slipping = overload(path.equilibrium.structure, stress)
    likely, floor = max(float(overall.likely_excess), 1 - 1 / slip), min(floor, load / slip)
    mesh = path.equilibrium.structure.model.part.mesh
    floor, at_edges = edges.unmet(mesh, floor)
    wanted = _finer(mesh, to_refine | is_slipping) + at_edges
    return Collapse(load, likely, floor, wanted, leans_up_to)


def _finer(mesh: Mesh, elements: Mask) -> SizePoints:
    own = np.flatnonzero(elements[: len(mesh.tets)])  # without those of bushes and pins
    corners, sizes = mesh.tets[own, :4], _SIZE_RATIO * mesh.element_sizes[own]
    return SizePoints(mesh.nodes[corners].mean(axis=1), sizes, corners[:, 0])


def _mechanism(path: LoadPath, before: State, after: State) -> tuple[Floats, Indicators]:
    """Each element's dissipation between two states, and its indicators."""
    structure = path.equilibrium.structure
    stress = path.stress(after)
    flow = structure.strain(after.displacement - before.displacement)
    stresses, flows = (path.law.split(each)[0][:, POINTS] for each in (stress, flow))
    dissipation = np.maximum(np.einsum("epc,epc->e", stresses, flows), 0)
    return dissipation, Indicators.of_elements(structure, stress, flow)


def _own_excesses(path: LoadPath, state: State) -> Floats:
    """The share of its strength that each element may owe to its size."""
    strain = path.equilibrium.strain(state.displacement)
    own = Indicators.of_elements(path.equilibrium.structure, path.law.stress(strain), strain)
    # A slight strain may be rough without harm. But a locked element shows little, and so counts.
    roughness = own.roughness * np.minimum(path.law.shares(strain).mean(axis=1), 1)
    unlocked = Indicators(roughness, _OWN_LEAK * own.leak, 0 * roughness).most_excess
    return np.asarray(1 - (1 - np.minimum(unlocked, _WEAKEST)) / (1 + own.locking))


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
