"""Hand values of a turned shaft, with its fillets neglected."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from typing import Self

import numpy as np
from pydantic import model_validator

from bogiefem.core.tables import Gap, Length, Table
from bogiefem.forces.formulas.sections import tube_polar_moment, tube_section_modulus
from bogiefem.forces.sheet import Sheet
from bogiefem.forces.terms import PI, sqrt
from bogiefem.materials import Material

_GAUSS = np.polynomial.legendre.leggauss(24)


class ShaftSection(Table):
    """A cylinder or, with other diameters at its end, a cone."""

    length: Length
    diameter: Length
    bore: Gap = 0.0
    end_diameter: Length | None = None
    end_bore: Gap | None = None
    fillet: Gap | None = None  # where it meets the section before it; by default the part's

    @model_validator(mode="after")
    def _has_a_wall(self) -> Self:
        if any(bore >= outer for outer, bore in (self.at(0), self.at(1))):
            raise ValueError("the bore must be less than the diameter, at both ends")
        if (self.at(0)[1] == 0) != (self.at(1)[1] == 0):
            raise ValueError("a bore cannot end in a point. Give it a diameter at both ends")
        return self

    def at(self, share: float) -> tuple[float, float]:
        """The outer diameter and the bore, at a share of the length."""
        outer = self.end_diameter or self.diameter
        bore = self.bore if self.end_bore is None else self.end_bore
        return self.diameter + share * (outer - self.diameter), self.bore + share * (
            bore - self.bore
        )

    def mean_polar_moment(self, power: int) -> float:
        """Along the section, of the polar moment or of its inverse."""
        moments = np.array([tube_polar_moment(*self.at((1 + x) / 2)) for x in _GAUSS[0].tolist()])
        return float((_GAUSS[1] @ moments**power / 2) ** power)


@dataclass(frozen=True)
class ShaftValues:
    weakest: int  # the section
    shear: dict[str, float]  # half-way along it, under each torque [MPa]
    peak: float  # the highest nominal von Mises stress [MPa]
    stiffness: float  # N·m/rad
    inertia: float  # kg·m²


def torsional_shear(torque: float, outer: float, inner: float) -> float:
    """[MPa]"""
    return abs(torque) / (2 * tube_section_modulus(outer, inner))


def check_shaft(
    sheet: Sheet,
    sections: Sequence[ShaftSection],
    torques: Mapping[str, float],
    material: Material,
    allowable: float,
) -> ShaftValues:
    sheet.section("Shaft in torsion")
    ends = ((n, share) for n in range(len(sections)) for share in (0, 1))
    weakest, end = min(ends, key=lambda at: tube_section_modulus(*sections[at[0]].at(at[1])))
    outer, inner = sections[weakest].at(end)
    outer = sheet.add(f"Weakest diameter, in section {weakest + 1}", "D_s", outer, "mm")
    inner = sheet.add("Its bore", "d_s", inner, "mm")
    shears = [
        sheet.add(
            f"Shear stress, {name}", f"τ_{name}", torsional_shear(torque, outer, inner), "MPa"
        )
        for name, torque in torques.items()
    ]
    peak = sheet.add(
        "Shaft, von Mises", "σ_shaft", sqrt(3 * max(shears) ** 2), "MPa", at_most=allowable
    )

    modulus = sheet.add("Shear modulus", "G", float(material.lame[1]), "MPa")
    twist = sum(section.length / section.mean_polar_moment(-1) for section in sections)
    twist = sheet.add("Sum of length over polar moment", "Σ_c", twist, "1/mm³")
    stiffness = sheet.add("Torsional stiffness", "k_t", modulus / (1000 * twist), "N·m/rad")
    moments = sum(section.length * section.mean_polar_moment(1) for section in sections)
    inertia = sheet.add("Polar inertia", "J_p", 1e-6 * material.mass(moments), "kg·m²")
    middle = {name: torsional_shear(t, *sections[weakest].at(0.5)) for name, t in torques.items()}
    return ShaftValues(weakest, middle, peak, stiffness, inertia)


def shear_and_turning_factor(sheet: Sheet, tube: ShaftSection, material: Material) -> float:
    """Timoshenko's first frequency of a tube on two pins, over that of a slender beam."""
    sheet.section("Shaft in bending")
    nu, hollow = material.nu, (tube.bore / tube.diameter) ** 2
    shape = 6 * (1 + nu) * (1 + hollow) ** 2
    shape /= (7 + 6 * nu) * (1 + hollow) ** 2 + (20 + 12 * nu) * hollow
    shape = sheet.add("Shear coefficient, after Cowper", "κ_s", shape)
    span = sheet.add("Span", "l_s", tube.length, "mm")
    gyration = sheet.add(
        "Radius of gyration", "i_s", sqrt(tube.diameter**2 + tube.bore**2) / 4, "mm"
    )
    turning = sheet.add("Share of rotary inertia", "a_r", (PI * gyration / span) ** 2)
    shear = sheet.add("Share of shear", "a_s", turning * 2 * (1 + nu) / shape)
    both = 1 + turning + shear
    factor = sqrt(2 / (both + sqrt(both**2 - 4 * turning * shear)))
    return sheet.add("Timoshenko's frequency over the slender beam's", "k_T", factor)
