"""The errors of a mesh's eigenvalues, and the finer mesh that they ask for.

A mesh is too stiff, so its eigenvalues are too high, which is the unsafe side. To first order they
are too high by the error in their mode's strain energy.
"""

from dataclasses import dataclass

import numpy as np

from bogiefem.arrays import Floats
from bogiefem.meshes.mesh import mean_at_nodes
from bogiefem.results.further import Layer
from bogiefem.results.stress import LEAST_ERROR, recover_all
from bogiefem.results.trial import DEFLECTION_OVER_ENERGY, ROACHE, Band, Trial
from bogiefem.solver.eigen.problems import Modes

_CLEARLY_FINER = 0.6  # of the last mesh's estimate
_AIM = 0.6  # of the tolerance
_STEPS = (0.35, 0.7)  # the least and the most that an element size is multiplied by
_WORTH_A_STEP = 0.9
_LEAST_LEFT = 1e-4


@dataclass(frozen=True, eq=False)
class Memory:
    values: Floats
    estimates: Floats


class Spectrum:
    def __init__(
        self, trial: Trial, modes: Modes, last: Memory | None, power: float, more: float = 0
    ) -> None:
        """What is judged is the eigenvalue to a `power`. Its load may have `more` error."""
        self._trial, self.shapes = trial, modes.shapes
        mesh, material = trial.mesh, trial.model.material
        self._by_element = [
            each.energy_errors for each in recover_all(mesh, material, modes.shapes)
        ]
        self.memory = Memory(modes.values, np.array([e.sum() for e in self._by_element]))
        self.values: Floats = modes.values**power
        shares = DEFLECTION_OVER_ENERGY * self.memory.estimates
        for index in range(min(len(self.values), len(last.values)) if last else 0):
            assert last is not None
            now, before = self.memory.estimates[index], last.estimates[index]
            change = abs(1 - modes.values[index] / last.values[index])
            if now < _CLEARLY_FINER * before:  # the change shows what the estimate is worth
                shares[index] = max(shares[index], ROACHE * change / (before - now) * now)
            else:
                shares[index] += change
        # The shares are of this mesh's value, so a thin wall that locks has one near 1.
        left = np.maximum(1 - shares - more, _LEAST_LEFT)
        self._of_mesh = left**-power - 1
        self.errors: Floats = np.maximum(self._of_mesh, LEAST_ERROR)

    def lowest(self) -> Band:
        """A poorly resolved higher mode may be the true lowest. One mesh's error counts twice."""
        spreads = 1 + np.maximum(self.errors, 0 if self._trial.earlier else 2 * self._of_mesh)
        first = float(self.values[0])
        return Band(first, float((self.values / spreads).min()), first * float(spreads[0]))

    def wanted_sizes(self, tolerance: float, limit: float, *, all_modes: bool = False) -> Floats:
        """For each node [mm], or infinity. By default, for the modes that may be the lowest."""
        may_be_lowest = self.values / (1 + self.errors) < self.values[0]
        narrow = self.lowest().narrowed(tolerance, limit)
        narrow /= 2 if narrow < tolerance and not self._trial.earlier else 1
        tolerances = np.where(may_be_lowest, narrow, tolerance if all_modes else np.inf)
        trial, steps = self._trial, np.full(len(self._trial.mesh.nodes), np.inf)
        for index in np.flatnonzero(self._of_mesh > tolerances):
            errors = self._by_element[index] + 1e-300
            target = errors.sum() * _AIM * tolerances[index] / self._of_mesh[index]
            # The energy's error falls as h⁴. These steps spread it evenly over the new elements.
            even = (target / np.sum(errors ** (3 / 7))) ** (1 / 4) * errors ** (-1 / 7)
            steps = np.minimum(steps, 1 / mean_at_nodes(trial.mesh.tets, 1 / even))
        present, terrain = trial.mesh.node_sizes, trial.terrain
        sizes = np.where(steps < _WORTH_A_STEP, np.clip(steps, *_STEPS) * present, np.inf)
        # Beyond the sufficient size, elements at a singular edge would only raise its peak.
        sizes = np.where(
            terrain.zones.in_reach, np.maximum(sizes, terrain.zones.sufficient_sizes), sizes
        )
        return np.where(sizes <= 1.05 * _STEPS[1] * present, sizes, np.inf)


def shape_layer(name: str, caption: str, trial: Trial, shape: Floats) -> Layer:
    furthest = trial.mesh.nodes[np.linalg.norm(shape, axis=1).argmax()]
    return Layer(name, caption, tuple(furthest.tolist()), {"mode_shape": shape})
