"""One case's buckling modes on one mesh."""

import numpy as np

from bogiefem.checks.buckling.factor import Factor
from bogiefem.checks.buckling.table import Buckling
from bogiefem.checks.buckling.tipping import Tipping
from bogiefem.checks.eigen.locking import Locking
from bogiefem.checks.eigen.spectrum import Spectrum, SpectrumRecord
from bogiefem.checks.eigen.thin_walls import ThinWalls
from bogiefem.core.arrays import Floats
from bogiefem.forces.formulas.buckling import elastic_stress_for
from bogiefem.loadcases.cases import Loading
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
        self._level, stress = level, level.stresses[case]
        self.searched_to = searched_to(level, case, table.required)
        prestress = prestress_of(level, loading, case)
        softening = structure.softening(prestress)
        modes = buckling(
            structure, softening, table.modes, self.searched_to, LEAST_SEARCH * table.required
        )
        locking = locking_of(level, walls, case)
        self.spectrum = Spectrum(level, modes, last, locking, load_error=stress.stiffness_error)
        self.follows = modes.follows
        # The case's von Mises stress where the first mode has its strain energy, and the yield
        # strength there [MPa].
        self.stress, self.strength = 0.0, level.strength
        if len(modes.values):
            self.stress, self.strength = self._working_stress(prestress.displacement)
        self.tips = not loading.is_guided and Tipping(level, structure, prestress, case).tips

    @property
    def factor(self) -> Factor:
        errors = self.spectrum.errors
        return Factor(
            self.spectrum.lowest(), float(errors[0]) if len(errors) else None, self.follows
        )

    def _working_stress(self, displacement: Floats) -> tuple[float, float]:
        """In the body that is nearest to yielding there."""
        materials = self._level.part.materials
        weighted, whole = np.zeros((2, len(materials)))
        for part in self._level.mesh.integration:
            material = materials[part.body]
            of_mode = hooke(material, self.spectrum.shapes[0][part.tets], part.gradients)
            energies = energy_density(of_mode, material) * part.volumes
            stresses = von_mises(hooke(material, displacement[part.tets], part.gradients))
            weighted[part.body] += np.sum(energies * stresses)
            whole[part.body] += energies.sum()
        bodies = np.flatnonzero(whole >= min(_TAKES_PART * whole.sum(), whole.max()))
        found = ((float(weighted[b] / whole[b]), materials[b].yield_strength) for b in bodies)
        return max(found, key=lambda each: each[0] / each[1])


def prestress_of(level: ModelLevel, loading: Loading, case: int) -> Prestress:
    displacement = level.solution.cases[case].mechanical
    return Prestress.of(level.mesh, loading, loading.cases[case], displacement)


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
