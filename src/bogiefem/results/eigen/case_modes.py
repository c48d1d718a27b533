"""One case's buckling modes on one mesh."""

import numpy as np

from bogiefem.arrays import Floats
from bogiefem.forces.buckling import elastic_stress_for
from bogiefem.loadcases.cases import Loading
from bogiefem.results.eigen.locking import Locking
from bogiefem.results.eigen.second_order import Factor
from bogiefem.results.eigen.spectrum import Memory, Spectrum
from bogiefem.results.eigen.tables import Buckling
from bogiefem.results.eigen.thin_walls import ThinWalls
from bogiefem.results.stress import energy_density, hooke, principal, von_mises
from bogiefem.results.trial import Trial
from bogiefem.solver.eigen.problems import Structure, buckling
from bogiefem.solver.eigen.softening import Prestress

LEAST_SEARCH = 10  # times the required factor
STOCKY = 4  # elastic buckling stress over yield strength; Johnson then takes off 6 % or less
_MOST_STRAIN = 0.05  # beyond that, the search ends where the peak stress would be this share of E
_TIPPING = 1e-3  # of all the stress in the part: less than this drives no rigid motion


class CaseModes:
    def __init__(
        self,
        trial: Trial,
        table: Buckling,
        structure: Structure,
        walls: ThinWalls,
        loading: Loading,
        case: int,
        last: Memory | None,
    ) -> None:
        self._trial, mesh, stress = trial, trial.mesh, trial.peaks[case].stress
        self.searched_to = searched_to(trial, case, table.required)
        prestress = prestress_of(trial, loading, case)
        softening = structure.softening(prestress)
        modes = buckling(structure, softening, table.modes, self.searched_to)
        locking = locking_of(trial, walls, case)
        self.spectrum = Spectrum(trial, modes, last, locking, more=stress.stiffness_error)
        self.follows = modes.follows
        # The case's von Mises stress where the first mode has its strain energy [MPa].
        self.stress = self._working_stress(prestress.displacement) if len(modes.values) else 0.0

        rigid, self.tips = structure.free_motions, False
        if rigid.size and not loading.is_guided:
            drives = rigid.T @ softening(rigid)
            drive = np.linalg.eigvalsh((drives + drives.T) / 2)[-1] * mesh.extent**2
            self.tips = bool(drive > _TIPPING * mesh.nodal_volumes @ stress.von_mises)

    @property
    def factor(self) -> Factor:
        errors = self.spectrum.errors
        return Factor(
            self.spectrum.lowest(), float(errors[0]) if len(errors) else None, self.follows
        )

    def _working_stress(self, displacement: Floats) -> float:
        material, weighted, whole = self._trial.model.material, 0.0, 0.0
        for part in self._trial.mesh.integration:
            of_mode = hooke(material, self.spectrum.shapes[0][part.tets], part.gradients)
            energies = energy_density(of_mode, material) * part.volumes
            stresses = von_mises(hooke(material, displacement[part.tets], part.gradients))
            weighted, whole = weighted + np.sum(energies * stresses), whole + energies.sum()
        return float(weighted / whole)


def prestress_of(trial: Trial, loading: Loading, case: int) -> Prestress:
    displacement = trial.solution.cases[case].displacement
    return Prestress.of(trial.mesh, loading, loading.cases[case], displacement)


def locking_of(trial: Trial, walls: ThinWalls, case: int) -> Locking:
    pressed = compression(walls.membrane(trial.peaks[case].stress.tensors))
    return Locking.in_buckling(walls, trial.model.material, pressed)


def searched_to(trial: Trial, case: int, required: float) -> float:
    peak = max(trial.peaks[case].stress.von_mises.max(), 1e-9)
    return float(max(_MOST_STRAIN * trial.model.material.E / peak, LEAST_SEARCH * required))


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
