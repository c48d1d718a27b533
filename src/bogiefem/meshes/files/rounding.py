"""Tells from a mesh's coordinates how coarsely they were rounded.

The values count, and not the format: a mesh keeps its rounding when it is converted.
"""

import numpy as np

from bogiefem.core.arrays import Floats

_MOST_DIGITS = 12
_LOST_DIGITS = 3  # a field of fixed width gives up this many to a sign and an exponent
_LAST_DIGITS = 4  # rounded values end in all sorts of digits; those of a regular grid do not
_COARSEST = 0.1  # of an element's size: a coarser step is the part's own


def rounding_of(written: Floats, element_size: float) -> float:
    """How far a node may be from its true place. Some programs cut digits off without rounding."""
    values = np.unique(written[(np.abs(written) > 1e-30) & (np.abs(written) < 1e30)])
    # Abaqus/CAE writes single precision with nine digits.
    is_single = np.allclose(values.astype(np.float32), values, rtol=1e-8, atol=0)
    noise = 2.0**-23 if is_single else 1e-15
    steps = noise * np.abs(written)
    # A field of fixed width has other decimals for each sign and power of ten.
    powers = np.floor(np.log10(np.abs(values))).astype(int)
    ranges = {
        (sign, power): np.abs(values[(np.sign(values) == sign) & (powers == power)])
        for sign, power in np.unique(np.c_[np.sign(values), powers], axis=0).tolist()
    }
    digits = {each: _digits(found / 10 ** each[1], noise) for each, found in ranges.items()}
    # What is left of a zero, such as 6.123e-17, says nothing about the other values.
    most = max((n for (_, p), n in digits.items() if 10**p > 1e-3 * element_size), default=0)
    for (sign, power), found in ranges.items():
        step = 10 ** (power + 1 - digits[sign, power])
        if (
            digits[sign, power] >= most - _LOST_DIGITS
            and step < min(1, _COARSEST * element_size)
            and len(np.unique(np.round(found / step) % 10)) >= _LAST_DIGITS
        ):
            is_there = (sign * written >= 10**power) & (sign * written < 10 ** (power + 1))
            steps[is_there] = np.maximum(steps[is_there], step)
    return float(np.linalg.norm(steps.max(axis=0)))


def _digits(mantissas: Floats, noise: float) -> int:
    """The significant digits that are enough to write all the values."""
    for digits in range(1, _MOST_DIGITS):
        if np.allclose(mantissas.round(digits - 1), mantissas, rtol=noise, atol=0):
            return digits
    return _MOST_DIGITS
