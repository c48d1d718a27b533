"""The fatigue strength of a weld's toe, from its structural hot-spot stress.

The curve for normal stress is the IIW's, second-hand from public codes. That for shear and the
thickness correction are recalled, so they are inputs. Ranges are in MPa.
"""

from dataclasses import dataclass

import numpy as np

from bogiefem.core.arrays import Floats
from bogiefem.forces.formulas.fatigue_strength import WoehlerCurve

FAT_CYCLES = 2e6
NORMAL_SLOPE, SHEAR_SLOPE = 3, 5
_REFERENCE_THICKNESS = 25  # mm
_SHEAR_SHARE, _MOST_SHEAR_FAT = 0.8, 80


def default_shear_fat(fat: float) -> float:
    return min(_SHEAR_SHARE * fat, _MOST_SHEAR_FAT)


def range_at_knee(fat: float, knee_cycles: float, slope: float) -> float:
    found: float = fat * (FAT_CYCLES / knee_cycles) ** (1 / slope)
    return found


def thickness_factor(thicknesses: Floats, exponent: float) -> Floats:
    """On the FAT class. A thin wall gains nothing."""
    return np.asarray(np.minimum(_REFERENCE_THICKNESS / thicknesses, 1) ** exponent)


@dataclass(frozen=True, eq=False)
class Ranges:
    """(cycle, place). Each is the greatest of its cycle, whichever two cases give it."""

    normal: Floats  # in any direction in the surface
    across: Floats
    along: Floats
    shear: Floats


@dataclass(frozen=True, eq=False)
class Spectrum:
    """Without counts, every range must stay below the knee."""

    knee_cycles: float
    counts: Floats | None = None
    allowed_damage: float = 1

    def utilisation(self, ranges: Ranges, normal_limit: Floats, shear_limit: Floats) -> Floats:
        """From the allowable ranges at the knee. Shear adds by Gough and Pollard's ellipse."""
        normal = WoehlerCurve(NORMAL_SLOPE, self.knee_cycles, "haibach")
        shear = WoehlerCurve(SHEAR_SLOPE, self.knee_cycles, "elementary")

        def used(curve: WoehlerCurve, shares: Floats) -> Floats:
            if self.counts is None:
                return shares
            return curve.utilisation(shares, self.counts, self.allowed_damage)[None]

        greatest, *straight = (
            used(normal, each / normal_limit)
            for each in (ranges.normal, ranges.across, ranges.along)
        )
        combined = np.hypot(np.maximum(*straight), used(shear, ranges.shear / shear_limit))
        return np.asarray(np.maximum(greatest, combined).max(axis=0))
