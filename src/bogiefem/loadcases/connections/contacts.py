"""The [[contacts]] table: a bush or a pin in a bore, without friction."""

from dataclasses import replace
from typing import Annotated, Literal, Self

from pydantic import Field, model_validator

from bogiefem.core.tables import Length, Name, Number, Stress
from bogiefem.loadcases.connections.fits import Fit
from bogiefem.materials import Material


class Contact(Fit):
    """The bush or pin is as long as the face. It is of the part's material, but for E and nu."""

    on: Name
    kind: Literal["bush", "pin"]
    bore: Length | None = None  # of a bush
    E: Annotated[Stress, Field(le=1.3e6)] | None = None
    nu: Annotated[Number, Field(gt=-1, lt=0.5)] | None = None

    @model_validator(mode="after")
    def _consistent(self) -> Self:
        if (self.kind == "bush") != (self.bore is not None):
            raise ValueError("a bush needs the diameter of its bore, and a pin has none")
        if (self.interference is None) == (self.clearance is None):
            raise ValueError('give either interference or clearance, on the diameter: "40 µm", say')
        return self

    def material(self, of_part: Material) -> Material:
        nu = of_part.nu if self.nu is None else self.nu
        return replace(of_part, E=self.E or of_part.E, nu=nu)
