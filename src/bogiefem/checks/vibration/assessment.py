"""Natural frequencies on one mesh, and the check on the lowest."""

import math
from collections.abc import Iterator
from dataclasses import replace

import numpy as np

from bogiefem.checks.assessment import Assessment, Context, Findings, SizeRequest
from bogiefem.checks.eigen.locking import Locking
from bogiefem.checks.eigen.modes import add_shape, supported_structure, warn_of_symmetry
from bogiefem.checks.eigen.spectrum import Spectrum, SpectrumRecord
from bogiefem.checks.eigen.thin_walls import ThinWalls
from bogiefem.checks.judging import judge, noted
from bogiefem.checks.vibration.summary import NaturalMode, section
from bogiefem.checks.vibration.table import LOWEST, Vibration
from bogiefem.core.verdicts import Limit
from bogiefem.solver.eigen.problems import Structure, vibration
from bogiefem.stresses.bands import Estimate


class VibrationAssessment(Assessment):
    def __init__(self, table: Vibration, context: Context, last: SpectrumRecord | None) -> None:
        self._context, self._table, level = context, table, context.level
        structure = (
            Structure(level.model, restraints=()) if table.free else supported_structure(context)
        )
        inertia = structure.inertia()
        modes = vibration(structure, inertia, table.modes)
        in_turns = replace(modes, values=modes.values / math.tau**2, rest=modes.rest / math.tau**2)
        locking = Locking.in_vibration(ThinWalls(level))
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
        return self.spectrum.record

    def estimates(self) -> dict[str, Estimate]:
        spectrum = self.spectrum
        estimates = [spectrum.estimate(self._least, "Hz")] + [
            Estimate(float(spectrum.values[index]), "Hz", float(spectrum.errors[index]))
            for index in range(1, self._table.modes)
        ]
        return {f"frequency of mode {n}": each for n, each in enumerate(estimates, 1)}

    def size_requests(self, tolerance: float) -> Iterator[SizeRequest]:
        yield SizeRequest(self.spectrum.wanted_sizes(tolerance, self._least, self._table.modes))

    def conclude(self, findings: Findings) -> None:
        spectrum, modes, part = self.spectrum, [], self._context.level.part
        for index, error in enumerate(spectrum.reported_errors(self._table.modes).tolist()):
            shape, value = spectrum.shapes[index], float(spectrum.values[index])
            caption = f"Mode {index + 1}, {value:.5g} Hz"
            layer = add_shape(findings, f"mode_{index + 1}", caption, part.mesh, shape)
            modes.append(NaturalMode(layer, value, error, tuple(self._shares[index].tolist())))
        findings.summary["modes"] = tuple(modes)
        findings.sections.append(
            section(modes, self._table.free or not self._context.loading.supports)
        )
        if self._least:
            limit = Limit(self._least, is_minimum=True)
            check = judge(spectrum.lowest(), limit, *LOWEST, "Hz", "frequency", findings.cure)
            findings.checks.append(noted(check, spectrum.doubt(self._least)))
        else:
            findings.warnings.append(
                "The frequencies are not checked. Give checks.vibration.min_frequency."
            )
        if self._table.free:
            return
        if self._free_motions and part.restraints:
            free = f"{self._free_motions} of the {6 * len(part.bodies)} rigid motions"
            findings.warnings.append(
                f"The supports leave {free} free. "
                "Those have no frequency, and are not counted as modes."
            )
        warn_of_symmetry(findings, self._context)
