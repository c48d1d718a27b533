"""What every [forces] table has in common."""

from abc import ABC, abstractmethod

from pydantic import StrictBool

from bogiefem.core.tables import Table
from bogiefem.forces.sheet import Sheet


class ForceModel(Table, ABC):
    kind: str
    derive_cases: StrictBool = True  # false: the part gets only the study's own supports and cases

    @abstractmethod
    def calculate(self, sheet: Sheet) -> object:
        """Writes the calculation on the sheet, and returns what a part's load cases need."""
