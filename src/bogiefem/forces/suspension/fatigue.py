"""The stress cycles of one spring, against the Goodman limit."""

from dataclasses import dataclass

from bogiefem.forces.sheet import Sheet
from bogiefem.forces.suspension.characteristic import STATES, Characteristic
from bogiefem.forces.suspension.coil import (
    Coil,
    Steel,
    lateral_rate_ratio,
    nominal_shear,
    swayed_shear,
    topples,
)
from bogiefem.forces.suspension.limits import Cycle, Goodman, doubt_about

# The cycles that can govern each spring, by the states at their two ends.
_CYCLES = {
    "outer": {"laden": ("low", "high"), "part load": ("part,low", "part,high")},
    "inner": {"laden": ("low", "high")},
}


@dataclass(frozen=True)
class LoadedSpring:
    """What a model of one spring needs."""

    coil: Coil
    rate: float  # N/mm
    forces: dict[str, float]  # in the STATES [N]
    lateral_force: float  # when laden [N]
    compression: float  # when laden [mm]


@dataclass(frozen=True)
class Service:
    """What one spring of the set has to bear."""

    name: str  # "outer" or "inner"
    springs: Characteristic
    deflections: dict[str, float]  # of the set, in the STATES [mm]
    sway: float  # mm
    steel: Steel

    def force(self, state: str) -> float:
        return self.springs.spring_force(self.name, self.deflections[state])

    @property
    def compression(self) -> float:
        """Under the laden wagon at rest [mm]."""
        return self.springs.compression(self.name, self.deflections["laden"])

    def is_borne_by(self, coil: Coil) -> bool:
        """Whether `check` would pass it, at the speed that a search needs."""
        compression = self.compression
        ratio = lateral_rate_ratio(compression, coil, self.steel)
        laden, lateral_rate = self.force("laden"), ratio * self.springs.spring_rate(self.name)
        per_newton, factor = nominal_shear(1, coil), coil.curvature_factor
        cycles = [
            (per_newton * self.force(low), per_newton * self.force(high))
            for low, high in _CYCLES[self.name].values()
        ]
        cycles += [
            (per_newton * laden, swayed_shear(laden, compression, self.sway, lateral_rate, coil))
        ]
        goodman = Goodman.of_wire(coil.wire_diameter, self.steel.fatigue_bonus)
        return all(factor * high <= goodman.limit(factor * low) for low, high in cycles)

    def check(self, sheet: Sheet, coil: Coil) -> LoadedSpring:
        name, rate = self.name, self.springs.spring_rate(self.name)
        sheet.section(f"{name.capitalize()} spring in service")
        factor = sheet.add("Curvature factor", f"k_{name}", coil.curvature_factor)
        forces, stresses = {}, {}
        for state in ("empty", "laden", *(s for ends in _CYCLES[name].values() for s in ends)):
            label, tag = STATES[state], f"{state},{name}"
            forces[state] = sheet.add(f"Force, {label}", f"F_{tag}", self.force(state), "N")
            stress = factor * nominal_shear(forces[state], coil)
            stresses[state] = sheet.add(f"Corrected stress, {label}", f"τ_{tag}", stress, "MPa")
        compression = sheet.add("Compression, laden", f"s_laden,{name}", self.compression, "mm")
        ratio = lateral_rate_ratio(compression, coil, self.steel)
        eta = sheet.add("Lateral over axial rate", f"η_{name}", ratio)
        lateral = sheet.add("Lateral rate", f"R_Q,{name}", eta * rate, "N/mm")
        lateral_force = sheet.add("Lateral force", f"F_Q,{name}", lateral * self.sway, "N")
        swayed = factor * swayed_shear(forces["laden"], compression, self.sway, lateral, coil)
        swayed = sheet.add("Corrected stress, laden and swayed", f"τ_Q,{name}", swayed, "MPa")

        cycles = {
            key: (stresses[low], stresses[high]) for key, (low, high) in _CYCLES[name].items()
        }
        cycles["lateral"] = stresses["laden"], swayed
        self._judge(sheet, coil, cycles)
        return LoadedSpring(coil, rate, forces, lateral_force, compression)

    def _judge(self, sheet: Sheet, coil: Coil, cycles: dict[str, Cycle]) -> None:
        name, wire = self.name, coil.wire_diameter
        read = Goodman.of_wire(wire, self.steel.fatigue_bonus)
        sheet.section(f"{name.capitalize()} spring, fatigue")
        goodman = Goodman(
            sheet.add("Limit at no lower stress", f"τ_0,{name}", read.at_zero, "MPa"),
            sheet.add("Lower stress at the knee", f"τ_knee,{name}", read.knee, "MPa"),
            sheet.add("Highest limit", f"τ_cap,{name}", read.cap, "MPa"),
            read.bonus,
        )
        for cycle, (lower, upper) in cycles.items():
            doubt, tag = doubt_about(wire), f"{cycle.split()[0]},{name}"
            if cycle == "lateral" and topples(self.compression, coil, self.steel):
                doubt = "the laden spring has no lateral stiffness left. Make it less slender."
            limit = sheet.add(f"Limit, {cycle}", f"τ_G,{tag}", goodman.limit(lower), "MPa")
            what = f"Fatigue, {name}, {cycle}"
            sheet.add(what, f"τ_max,{tag}", upper, "MPa", at_most=limit, doubt=doubt)
        points = {cycle.capitalize(): ends for cycle, ends in cycles.items()}
        title = f"Goodman diagram of the {name} spring, {wire:g} mm wire"
        sheet.charts.append(goodman.diagram(title, points))
