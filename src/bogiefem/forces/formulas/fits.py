"""Limits of hole-basis fits after ISO 286, from second-hand tables."""

import bisect
import re
from dataclasses import dataclass

# Upper ends of the size ranges [mm]; the tables give one value a range [µm].
_SIZES = (3, 6, 10, 18, 30, 50, 80, 120, 180, 250, 315, 400, 500)
_FINE_SIZES = (3, 6, 10, 18, 24, 30, 40, 50, 65, 80, 100, 120, 140, 160, 180, 200, 225, 250, 280, 315, 355, 400, 450, 500)  # fmt: skip
_TOLERANCES = {
    5: (4, 5, 6, 8, 9, 11, 13, 15, 18, 20, 23, 25, 27),
    6: (6, 8, 9, 11, 13, 16, 19, 22, 25, 29, 32, 36, 40),
    7: (10, 12, 15, 18, 21, 25, 30, 35, 40, 46, 52, 57, 63),
    8: (14, 18, 22, 27, 33, 39, 46, 54, 63, 72, 81, 89, 97),
}
_LOWER_DEVIATIONS = {
    "m": (_SIZES, (2, 4, 6, 7, 8, 9, 11, 13, 15, 17, 20, 21, 23)),
    "n": (_SIZES, (4, 8, 10, 12, 15, 17, 20, 23, 27, 31, 34, 37, 40)),
    "p": (_SIZES, (6, 12, 15, 18, 22, 26, 32, 37, 43, 50, 56, 62, 68)),
    "r": (_FINE_SIZES, (10, 15, 19, 23, 28, 28, 34, 34, 41, 43, 51, 54, 63, 65, 68, 77, 80, 84, 94, 98, 108, 114, 126, 132)),
    "s": (_FINE_SIZES, (14, 19, 23, 28, 35, 35, 43, 43, 53, 59, 71, 79, 92, 100, 108, 122, 130, 140, 158, 170, 190, 208, 232, 252)),
    "u": (_FINE_SIZES, (18, 23, 28, 33, 41, 48, 60, 70, 87, 102, 124, 144, 170, 190, 210, 236, 258, 284, 315, 350, 390, 435, 490, 540)),
}  # fmt: skip


@dataclass(frozen=True)
class FitLimits:
    """Deviations from the nominal diameter [µm]. An H hole's lower deviation is zero."""

    hole_upper: float
    shaft_lower: float
    shaft_upper: float


def fit_limits(fit: str, diameter: float) -> FitLimits:
    """The limits of a fit such as "H7/r6". Raises ValueError for one that is not tabulated."""
    match = re.fullmatch(rf"H([5-8]) ?/ ?([{''.join(_LOWER_DEVIATIONS)}])([5-8])", fit.strip())
    if not match:
        raise ValueError(
            f"the fit '{fit}' is not tabulated. Write it like \"H7/r6\": an H hole, "
            f"a shaft {', '.join(_LOWER_DEVIATIONS)}, and grades 5 to 8"
        )
    if diameter > _SIZES[-1]:
        raise ValueError(f"fits are tabulated up to {_SIZES[-1]} mm, not for {diameter:g} mm")
    hole_grade, letter, shaft_grade = match.groups()
    sizes, deviations = _LOWER_DEVIATIONS[letter]
    lower = deviations[bisect.bisect_left(sizes, diameter)]
    size_range = bisect.bisect_left(_SIZES, diameter)
    return FitLimits(
        hole_upper=_TOLERANCES[int(hole_grade)][size_range],
        shaft_lower=lower,
        shaft_upper=lower + _TOLERANCES[int(shaft_grade)][size_range],
    )
