"""The fatigue strength of a weld's toe, from its structural hot-spot stress.

The curve for normal stress is the IIW's, second-hand from public codes. That for shear and the
thickness correction are recalled, so they are inputs. Ranges are in MPa.
"""

from typing import Generic, NamedTuple, TypeVar

import numpy as np

from bogiefem.core.arrays import Floats
from bogiefem.forces.formulas.fatigue_strength import WoehlerCurve

_T = TypeVar("_T")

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


class Ranges(NamedTuple, Generic[_T]):
    """Something of each of the four stresses that are judged."""

    normal: _T  # in any direction in the surface
    across: _T
    along: _T
    shear: _T


def curves(knee_cycles: float) -> Ranges[WoehlerCurve]:
    normal = WoehlerCurve(NORMAL_SLOPE, knee_cycles, "haibach")
    return Ranges(normal, normal, normal, WoehlerCurve(SHEAR_SLOPE, knee_cycles, "elementary"))


def with_shear(used: Ranges[Floats]) -> Floats:
    """Gough and Pollard's ellipse, of the utilisations."""
    return np.asarray(np.hypot(np.maximum(used.across, used.along), used.shear))


def utilisation(used: Ranges[Floats]) -> Floats:
    return np.maximum(used.normal, with_shear(used))
