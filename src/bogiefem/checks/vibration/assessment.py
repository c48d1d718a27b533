"""Natural frequencies on one mesh, and the check on the lowest."""

import math
from dataclasses import replace

import numpy as np

from bogiefem.checks.buckling.table import Vibration
from bogiefem.checks.eigen.locking import Locking
from bogiefem.checks.eigen.spectrum import Spectrum, SpectrumRecord, noted, shape_layer
from bogiefem.checks.eigen.thin_walls import ThinWalls
from bogiefem.checks.strength.assessment import judge
from bogiefem.checks.vibration.summary import NaturalMode
from bogiefem.core.arrays import Floats
from bogiefem.core.verdicts import Limit
from bogiefem.results.result import Estimate, Result
from bogiefem.solver.eigen.problems import Structure, vibration
from bogiefem.stresses.mesh_level import MeshLevel

KEY = "vibration"
LOWEST = "natural frequency", "lowest mode"


class VibrationAssessment:
    def __init__(self, level: MeshLevel, table: Vibration, structure: Structure) -> None:
        self._level, self._table, inertia = level, table, structure.inertia()
        modes = vibration(structure, inertia, table.modes)
        in_turns = replace(modes, values=modes.values / math.tau**2, rest=modes.rest / math.tau**2)
        last = level.earlier[-1].further[KEY] if level.earlier else None
        locking = Locking.in_vibration(ThinWalls(level.mesh), level.body.material)
        self.spectrum = Spectrum(level, in_turns, last, locking)
        self._least = table.min_frequency or 0
        self._free_motions = structure.free_motions.shape[1]

        shapes = modes.shapes[: table.modes].reshape(table.modes, -1).T
        shifts = np.tile(np.eye(3), (len(level.mesh.nodes), 1))
        momenta, masses = inertia(shapes), np.sum(shifts * inertia(shifts), axis=0)
        self._shares = (momenta.T @ shifts) ** 2 / np.outer(
            np.sum(shapes * momenta, axis=0), masses
        )

    def record(self) -> SpectrumRecord:
        return self.spectrum.memory

    def estimates(self) -> dict[str, Estimate]:
        spectrum = self.spectrum
        estimates = [spectrum.estimate(self._least, "Hz")] + [
            Estimate(float(spectrum.values[index]), "Hz", float(spectrum.errors[index]))
            for index in range(1, self._table.modes)
        ]
        return {f"frequency of mode {n}": each for n, each in enumerate(estimates, 1)}

    def wanted_sizes(self, tolerance: float) -> Floats:
        return self.spectrum.wanted_sizes(tolerance, self._least, self._table.modes)

    def added_to(self, result: Result, cure: str) -> Result:
        spectrum, modes = self.spectrum, []
        for index, error in enumerate(spectrum.reported_errors(self._table.modes).tolist()):
            shape, value = spectrum.shapes[index], spectrum.values[index]
            name, caption = (
                result.free_name(f"mode_{index + 1}"),
                f"Mode {index + 1}, {value:.5g} Hz",
            )
            layer = shape_layer(name, caption, self._level, shape)
            result = replace(result, layers=(*result.layers, layer))
            shares = tuple(self._shares[index].tolist())
            modes.append(NaturalMode(name, float(value), error, shares))
        checks, warnings = [], []
        if self._least:
            limit = Limit(self._least, is_minimum=True)
            check = judge(spectrum.lowest(), limit, *LOWEST, "Hz", "frequency", cure)
            checks.append(noted(check, spectrum.doubt(self._least)))
        else:
            warnings.append("The frequencies are not checked. Give checks.vibration.min_frequency.")
        if self._free_motions and not self._table.free and self._level.body.restraints:
            warnings.append(
                f"The supports leave {self._free_motions} of the 6 rigid motions free. "
                "Those have no frequency, and are not counted as modes."
            )
        return replace(
            result,
            modes=tuple(modes),
            checks=(*result.checks, *checks),
            warnings=(*result.warnings, *warnings),
        )
