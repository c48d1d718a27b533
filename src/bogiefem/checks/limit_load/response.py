"""What is reported of a load's path besides its end. None of it holds on to a mesh."""

from dataclasses import dataclass

import numpy as np

from bogiefem.core.arrays import Floats
from bogiefem.solver.constraints.travel import Travel
from bogiefem.solver.plastic.equilibrium import EXACT, CaseEquilibrium, State
from bogiefem.solver.plastic.path import LoadPath, weighted_mean
from bogiefem.solver.plastic.strains import POINTS
from bogiefem.solver.plastic.structure import PlasticStructure

_NEAR_COLLAPSE = 0.99  # of the mesh's load: from there on the deflection has no sure value
_SAMPLED_LOADS = np.r_[0, np.geomspace(1e-2, 1e3, 60)]


@dataclass(frozen=True, eq=False)
class PlasticZone:
    """At the end of the path, on the nodes of each of the part's bodies."""

    nodes: list[Floats]
    shares: list[Floats]  # the von Mises stress over the yield strength
    motions: list[Floats]  # of the last step, up to 1
    centre: Floats  # where the plastic strain is greatest


@dataclass(frozen=True, eq=False)
class UnderLoad:
    """One case at its applied load."""

    permanent_set: float | None  # [mm]; None if the part collapses first
    plastic_strain: float  # its mean in the plastic zone
    growths: Floats  # of the elastic peak over the applied load's, at the sampled loads

    def first_yield(self, used: float) -> float:
        """The factor, from the applied load's elastic peak over the yield strength."""
        shares = used * np.maximum.accumulate(self.growths)
        return float(np.interp(1, shares, _SAMPLED_LOADS, right=_SAMPLED_LOADS[-1] / shares[-1]))


def curve_of(path: LoadPath) -> list[tuple[float, float]]:
    """The greatest deflection [mm] and the load, at each step."""
    structure = path.equilibrium.structure
    start = [] if path.equilibrium.is_imposed else [(0.0, 0.0)]
    return start + [(_greatest(structure, s.displacement), s.load) for s in path.states]


def plastic_zone(path: LoadPath) -> PlasticZone:
    structure, last = path.equilibrium.structure, path.states[-1]
    model, mesh = structure.model, structure.model.mesh
    strains = path.law.shares(path.equilibrium.strain(last.displacement))
    shares = mesh.averaging @ np.minimum(strains, 1).mean(axis=1).repeat(mesh.tets.shape[1])
    step = last.displacement - (path.states[-2].displacement if path.states[1:] else 0)
    motions = _of_the_part(structure, step) / max(_greatest(structure, step), 1e-300)
    places = model.part.places
    return PlasticZone(
        [mesh.nodes[place.nodes] for place in places],
        [shares[place.nodes] for place in places],
        [motions[place.nodes] for place in places],
        mesh.nodes[mesh.tets[strains.mean(axis=1).argmax()]].mean(axis=0),
    )


def under_load(path: LoadPath, case: int, load: float) -> UnderLoad:
    """For a case whose forces are so many times those of the path, with all that it imposes."""
    structure = path.equilibrium.structure
    is_linear = not (structure.model.is_moved(case) or structure.model.interfaces)
    if is_linear:
        equilibrium, growths = path.equilibrium, _SAMPLED_LOADS
        elastic = load * path.elastic.displacement
    else:
        equilibrium = CaseEquilibrium(structure, case, with_imposed=True)
        applied = equilibrium.elastic(1)
        elastic, growths = applied.displacement, _growths(equilibrium, applied)
    if load > _NEAR_COLLAPSE * path.states[-1].load:
        return UnderLoad(None, 0, growths)
    if path.law.shares(equilibrium.strain(elastic)).max() <= 1:
        return UnderLoad(0, 0, growths)
    if is_linear:
        state = path.at(load)
    else:
        equilibrium.forces = path.forces_at(load) * load
        state = equilibrium.solve(path.law, elastic, 1, EXACT)
    set_mm = _greatest(structure, state.displacement - elastic)
    return UnderLoad(
        None if set_mm > structure.model.mesh.extent else set_mm,
        _mean_plastic_strain(equilibrium, state),
        growths,
    )


def _growths(equilibrium: CaseEquilibrium, applied: State) -> Floats:
    """With the stress as a linear function of the load, through the applied one and another."""
    law, first = equilibrium.structure.law, equilibrium.strain(applied.displacement)
    used = float(law.shares(first).max())
    other = equilibrium.elastic(0.5 / used if used > 1 else 1.2 / used, applied)
    slope = (equilibrium.strain(other.displacement) - first) / (other.load - 1)
    return np.array([law.shares(first + (x - 1) * slope).max() / used for x in _SAMPLED_LOADS])


def _mean_plastic_strain(equilibrium: CaseEquilibrium, state: State) -> float:
    structure = equilibrium.structure
    beyond = np.maximum(structure.law.shares(equilibrium.strain(state.displacement)) - 1, 0)
    volumes, lengths = structure.model.mesh.point_volumes, structure.operator.lengths[:, POINTS]
    strains = beyond * np.nan_to_num(structure.strengths[:, None], posinf=0) * lengths**2 / volumes
    return weighted_mean(strains, volumes)


def _of_the_part(structure: PlasticStructure, displacement: Floats) -> Floats:
    """(node, 3), without the travel of springs."""
    travel = Travel(structure.model, structure.restraints, with_connections=True)
    own = travel.taken_from(displacement[:, None])[: structure.model.part.mesh.nodes.size]
    return own.reshape(-1, 3)


def _greatest(structure: PlasticStructure, displacement: Floats) -> float:
    return float(np.linalg.norm(_of_the_part(structure, displacement), axis=1).max())
