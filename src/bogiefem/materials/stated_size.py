"""Holds a study's material.thickness or diameter against the part itself."""

from dataclasses import dataclass

from bogiefem.core.errors import InputError
from bogiefem.materials.grade import Grade

# The measure may be a tenth high, and more at the joints of welded plates.
_CLEARLY_ABOVE = 1.2
_ABSURD = 0.1  # of the mean wall


@dataclass(frozen=True)
class StatedSize:
    grade: Grade
    size: float  # mm
    is_round: bool

    @property
    def raises_strength(self) -> bool:
        """Above that of the grade's weakest band."""
        return self._yield_strength(self.size, self.is_round) > min(self.grade.yield_strengths)

    def refuse_absurd(self, mean_wall: float) -> None:
        if self.size < _ABSURD * mean_wall:
            raise InputError(
                f"{self._key} is {self.size:g} mm, but the part's walls are {mean_wall:.3g} mm "
                "thick on average. Bare numbers are mm: correct it, or the part's unit."
            )

    def warnings(self, thickest: float, fits_in_bar: bool = True) -> list[str]:
        """If the part, with this thickest section [mm], would get a lower strength."""
        taken = self._yield_strength(self.size, self.is_round)
        own = self._yield_strength(thickest, self.is_round and fits_in_bar)
        if own >= taken or (fits_in_bar and thickest <= _CLEARLY_ABOVE * self.size):
            return []
        misfit = "" if fits_in_bar else "no straight bar of that size contains the part, and "
        gives = f"would give {own:g} MPa" if own else "is beyond the grade's table"
        return [
            f"{self._key} = {self.size:g} mm gives a yield strength of {taken:g} MPa, but {misfit}"
            f"the part's thickest section of {thickest:g} mm {gives}. "
            f"Check {self._key}, or remove it."
        ]

    @property
    def _key(self) -> str:
        return "material.diameter" if self.is_round else "material.thickness"

    def _yield_strength(self, size: float, is_round: bool) -> float:
        """0 beyond the table."""
        return (self.grade.strengths(size, is_round) or (0, None))[0]
