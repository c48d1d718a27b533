"""One case's buckling on one mesh, and its checks: elastic and, in a stocky part, inelastic."""

from collections.abc import Iterator
from dataclasses import replace

import numpy as np

from bogiefem.arrays import Floats
from bogiefem.forces.buckling import johnson_stress
from bogiefem.forces.terms import format_number
from bogiefem.loadcases.cases import Loading
from bogiefem.results.checks import judge
from bogiefem.results.eigen.spectrum import Spectrum, shape_layer
from bogiefem.results.eigen.tables import Buckling
from bogiefem.results.further import BucklingResult
from bogiefem.results.result import Result
from bogiefem.results.stress import energy_density, hooke, von_mises
from bogiefem.results.trial import Band, Trial
from bogiefem.solver.eigen.problems import Structure
from bogiefem.verdicts import Check, Limit, Verdict

KEY = "buckling"
_MOST_STRAIN = 0.05  # the search ends where the peak stress would be this share of E,
_LEAST_SEARCH = 10  # but not before this many times the required factor
_TIPPING = 1e-3  # of all the stress in the part: less than this drives no rigid motion
_TIPS = (
    "the part is free to turn, and these loads would tip it over at once. The factor shown is "
    "with that turn held. Add the supports that guide the real part."
)


class CaseBuckling:
    def __init__(
        self, trial: Trial, table: Buckling, structure: Structure, loading: Loading, case: int
    ) -> None:
        solved, stress = trial.solution.cases[case], trial.peaks[case].stress
        self.name, self._trial, self._least = solved.name, trial, table.required
        self._by_hand, mesh = loading.struts.get(self.name), trial.mesh
        self._least_inelastic = table.min_factor or (
            self._by_hand.limit if self._by_hand else self._least
        )
        crushing = _MOST_STRAIN * trial.model.material.E / max(stress.von_mises.max(), 1e-9)
        self._searched_to = float(max(crushing, _LEAST_SEARCH * table.required))
        softening = structure.softening(loading, loading.cases[case], solved.displacement)
        modes = structure.buckling(softening, table.modes, self._searched_to)
        last = trial.earlier[-1].further[KEY][self.name] if trial.earlier else None
        self.spectrum = Spectrum(trial, modes, last, power=1, more=stress.stiffness_error)
        self._stress = self._working_stress(solved.displacement) if len(modes.values) else 0.0

        rigid, self._tips = structure.free_motions, False
        if rigid.size and not loading.is_guided:
            drive = np.linalg.eigvalsh(rigid.T @ softening(rigid))[-1] * mesh.extent**2
            self._tips = bool(drive > _TIPPING * mesh.nodal_volumes @ stress.von_mises)

    def added_to(self, result: Result, cure: str) -> Result:
        spectrum, checks, layers = self.spectrum, list(self._checks(cure)), []
        for number, (shape, value) in enumerate(
            zip(spectrum.shapes, spectrum.values, strict=True), 1
        ):
            name = result.free_name(f"buckling_{number}_{self.name}")
            caption = f"Buckling mode {number} of {self.name}, factor {format_number(value, 4)}"
            layers.append(shape_layer(name, caption, self._trial, shape))
        found = BucklingResult(
            self.name,
            tuple(spectrum.values.tolist()),
            tuple(spectrum.errors.tolist()),
            tuple(layer.name for layer in layers),
            self._searched_to,
            float(spectrum.values[0] * self._stress) if layers else None,
            checks[1].value if len(checks) > 1 else None,
        )
        return replace(
            result,
            buckling=(*result.buckling, found),
            checks=(*result.checks, *checks),
            layers=(*result.layers, *layers),
        )

    def _checks(self, cure: str) -> Iterator[Check]:
        def check(name: str, band: Band, least: float, note: str = "") -> Check:
            limit = Limit(least, is_minimum=True)
            judged = judge(band, limit, name, self.name, "", "buckling", cure)
            if self._tips and judged.verdict is not Verdict.FAIL:
                return replace(judged, verdict=Verdict.INCONCLUSIVE, note=_TIPS)
            return replace(judged, note=f"{note} {judged.note}".strip())

        if not len(self.spectrum.values):
            ended = Band(*[_LEAST_SEARCH * self._least] * 3)
            yield check(
                "buckling factor", ended, self._least, "no mode was found, so the factor is higher."
            )
            return
        elastic, strength = self.spectrum.lowest(), self._trial.model.material.yield_strength
        yield check("buckling factor", elastic, self._least)
        if (critical := elastic.value * self._stress) > strength / 2:
            found = (
                f"the elastic buckling stress of {format_number(critical, 4)} MPa is above "
                f"{'' if critical > strength else 'half '}the yield strength, so the part does not "
                "reach the elastic factor."
            )
            if self._by_hand is None:
                ends = (johnson_stress(f * self._stress, strength) for f in vars(elastic).values())
                band, by = Band(*(end / self._stress for end in ends)), "Johnson's parabola"
            else:
                band, by = Band(*[min(self._by_hand.value, elastic.floor)] * 3), "The hand check"
            yield check(
                "inelastic buckling factor", band, self._least_inelastic, f"{found} {by} governs."
            )

    def _working_stress(self, displacement: Floats) -> float:
        """The case's von Mises stress where the first mode has its strain energy [MPa]."""
        material, weighted, whole = self._trial.model.material, 0.0, 0.0
        for part in self._trial.mesh.integration:
            of_mode = hooke(material, self.spectrum.shapes[0][part.tets], part.gradients)
            energies = energy_density(of_mode, material) * part.volumes
            stresses = von_mises(hooke(material, displacement[part.tets], part.gradients))
            weighted, whole = weighted + np.sum(energies * stresses), whole + energies.sum()
        return float(weighted / whole)
