"""One case's buckling modes on one mesh."""

from collections.abc import Iterator
from dataclasses import dataclass, replace

import numpy as np

from bogiefem.checks.buckling.factor import Factor
from bogiefem.checks.buckling.table import Buckling
from bogiefem.checks.buckling.tipping import Tipping
from bogiefem.checks.eigen.locking import Locking
from bogiefem.checks.eigen.spectrum import Spectrum, SpectrumRecord
from bogiefem.checks.eigen.thin_walls import ThinWalls
from bogiefem.core.arrays import Floats
from bogiefem.forces.formulas.buckling import elastic_stress_for, johnson_stress
from bogiefem.loadcases.cases import Loading
from bogiefem.loadcases.connections.springs import SpringConnection
from bogiefem.solver.eigen.problems import Structure, buckling
from bogiefem.solver.eigen.softening import Prestress
from bogiefem.stresses.model_level import ModelLevel
from bogiefem.stresses.nodal.tensors import energy_density, hooke, principal, von_mises

STOCKY = 4  # elastic buckling stress over yield strength; Johnson then takes off 6 % or less
# Judgements. The search for modes ends at the higher of two factors, both beyond what is required.
LEAST_SEARCH = 10  # times the required factor
_MOST_STRAIN = 0.05  # or where the peak stress would be this share of E
# A judgement: a body with less of a mode's energy may yield without making it buckle.
_TAKES_PART = 0.01


@dataclass(frozen=True)
class WorkingStress:
    """Of one mode."""

    stress: float  # the case's von Mises stress where the mode has its strain energy [MPa]
    strength: float  # the yield strength there [MPa]
    over_lowest: float  # its factor, over that of the first mode

    def critical(self, lowest: float) -> float:
        """Its elastic buckling stress, if the first mode has that factor [MPa]."""
        return lowest * self.over_lowest * self.stress

    def inelastic_factor(self, lowest: float) -> float:
        return johnson_stress(self.critical(lowest), self.strength) / self.stress


class CaseModes:
    def __init__(
        self,
        level: ModelLevel,
        table: Buckling,
        structure: Structure,
        walls: ThinWalls,
        loading: Loading,
        case: int,
        last: SpectrumRecord | None,
    ) -> None:
        stress = level.stresses[case]
        self.searched_to = searched_to(level, case, table.required)
        prestress = prestress_of(level, loading, case)
        softening = structure.softening(prestress)
        modes = buckling(
            structure, softening, table.modes, self.searched_to, LEAST_SEARCH * table.required
        )
        locking = locking_of(level, walls, case)
        self.spectrum = Spectrum(level, modes, last, locking, load_error=stress.stiffness_error)
        self.follows = modes.follows
        stresses = _working_stresses(level, prestress, modes.shapes)
        found = [
            WorkingStress(*each, float(value / modes.values[0]))
            for value, each in zip(modes.values, stresses, strict=True)
        ] or [WorkingStress(0.0, level.strength, 1)]
        # A stockier member than that of the first mode may yield sooner, and so buckle sooner.
        self.working = found[:1] + [
            each
            for each, value in zip(found[1:], modes.values[1:], strict=True)
            if value * each.stress < STOCKY * each.strength
        ]
        self.tips = (
            not loading.is_guided and Tipping(level, structure, lambda: softening, case).tips
        )

    @property
    def factor(self) -> Factor:
        errors = self.spectrum.errors
        return Factor(
            self.spectrum.lowest(), float(errors[0]) if len(errors) else None, self.follows
        )


def _working_stresses(
    level: ModelLevel, prestress: Prestress, shapes: Floats
) -> Iterator[tuple[float, float]]:
    """Of each mode, with the yield strength, in the body that is nearest to yielding there."""
    materials = level.part.materials
    weighted, whole = np.zeros((2, len(shapes), len(materials)))
    for part in level.mesh.integration if len(shapes) else ():
        material = materials[part.body]
        stresses = von_mises(hooke(material, prestress.displacement[part.tets], part.gradients))
        for mode, shape in enumerate(shapes):
            of_mode = hooke(material, shape[part.tets], part.gradients)
            energies = energy_density(of_mode, material) * part.volumes
            weighted[mode, part.body] += np.sum(energies * stresses)
            whole[mode, part.body] += energies.sum()
    for sums, energy in zip(weighted, whole, strict=True):
        bodies = np.flatnonzero(energy >= min(_TAKES_PART * energy.sum(), energy.max()))
        found = ((float(sums[b] / energy[b]), materials[b].yield_strength) for b in bodies)
        yield max(found, key=lambda each: each[0] / each[1])


def prestress_of(level: ModelLevel, loading: Loading, case: int) -> Prestress:
    solved = level.solution.cases[case]
    springs = {
        each.name: each.couples(through[:3])
        for each, through in zip(level.model.connections, solved.through, strict=True)
        if isinstance(each, SpringConnection)
    }
    prestress = Prestress.of(level.mesh, loading, loading.cases[case], solved.mechanical)
    return replace(prestress, springs=springs)


def locking_of(level: ModelLevel, walls: ThinWalls, case: int) -> Locking:
    pressed = compression(walls.membrane(level.stresses[case].tensors))
    return Locking.in_buckling(walls, pressed)


def searched_to(level: ModelLevel, case: int, required: float) -> float:
    strains = (b.peaks[case].stress.von_mises.max() / b.body.material.E for b in level.bodies)
    return float(max(_MOST_STRAIN / max(*strains, 1e-15), LEAST_SEARCH * required))


def compression(tensors: Floats) -> Floats:
    """The size of the most compressive principal stress, or zero."""
    return np.maximum(-principal(tensors)[:, -1], 0)


def elastic_factor_for(inelastic: float, stress: float, yield_strength: float) -> float:
    """The one that Johnson's parabola turns into the inelastic factor, at that stress [MPa]."""
    return elastic_stress_for(inelastic * stress, yield_strength) / stress if stress else inelastic


def needed_factor(elastic: float, inelastic: float, stress: float, yield_strength: float) -> float:
    """The elastic factor that meets both limits, if the inelastic one is for slender parts only."""
    stocky = STOCKY * yield_strength / max(stress, 1e-9)
    return max(elastic, min(elastic_factor_for(inelastic, stress, yield_strength), stocky))
