"""One history's cycles on the surface of a body's mesh, with their errors."""

import numpy as np

from bogiefem.checks.fatigue.directions import Governing, surface_normals, tangents_to
from bogiefem.checks.fatigue.histories.counted import CountedSignals
from bogiefem.checks.fatigue.histories.instants import tensors_of
from bogiefem.checks.fatigue.histories.signals import of_parent_metal
from bogiefem.checks.fatigue.histories.spectra import Spectra
from bogiefem.core.arrays import Floats
from bogiefem.forces.formulas.fatigue_strength import WoehlerCurve, equivalent_amplitude
from bogiefem.stresses.mesh_level import MeshLevel
from bogiefem.stresses.nodal.recovery import recover_all


class HistoryStress:
    """A row for each node of the skin."""

    def __init__(
        self,
        level: MeshLevel,
        counted: CountedSignals,
        steady: str | None,
        curve: WoehlerCurve,
        sensitivity: float,
    ) -> None:
        history, skin, self._sensitivity = counted.history, level.mesh.skin, sensitivity
        faces = [level.mesh.faces[name] for name in level.body.loaded_faces]
        loaded = [face.node_indices for face in (*faces, *(j.face for j in level.body.joints))]
        is_loaded = np.isin(skin.node_indices, np.concatenate([[], *loaded]))
        family = of_parent_metal(tangents_to(surface_normals(skin)), is_loaded)
        tensors, lasting = tensors_of(level, history.cases), tensors_of(level, [steady])[..., 0]
        self.spectra = Spectra(counted, tensors, lasting, family, curve, sensitivity)

        # Where the stresses of two channels cancel, so do their errors. Components are independent.
        numbers = {case.name: number for number, case in enumerate(level.solution.cases)}
        moved = np.array([level.solution.cases[numbers[name]].mechanical for name in history.cases])
        swings = recover_all(
            level.mesh, level.body.material, np.tensordot(counted.mixing.T, moved, 1)
        )
        of_swing = np.linalg.norm([each.local_errors[skin.node_indices] for each in swings], axis=0)
        means = [*zip(history.cases, history.components.mean, strict=True), (steady, 1)]
        of_mean = sum(abs(f) * level.peaks[numbers[n]].stress.local_errors for n, f in means if n)
        self.errors: Floats = np.array([of_swing, np.asarray(of_mean)[skin.node_indices]])
        weights = [each.von_mises.max() ** 2 + 1e-300 for each in swings]
        self.energy_errors = np.average([each.energy_errors for each in swings], 0, weights)

    @property
    def found(self) -> Governing:
        """The greatest cycle."""
        amplitudes, means = self.spectra.greatest_cycles()
        equivalents = equivalent_amplitude(amplitudes, means, self._sensitivity)
        directions = self.spectra.signals.directions
        return Governing(np.zeros(len(means), np.intp), directions, amplitudes, means, equivalents)
