"""A solid or hollow shaft, stepped or tapered. It lies along y, from y = 0."""

from typing import Annotated, Literal, Self

from pydantic import Field, model_validator

from bogiefem.core.errors import InputError
from bogiefem.core.tables import Gap, Table
from bogiefem.forces.cardan.model import CardanForces, CardanShaft
from bogiefem.forces.model import ForceModel
from bogiefem.forces.shaft.hand_values import ShaftSection
from bogiefem.forces.shaft.model import ShaftTorque
from bogiefem.forces.sheet import Sheet
from bogiefem.geometry.blueprint import Blueprint
from bogiefem.geometry.modelling.turning import turned_blueprint


class Shaft(Table):
    kind: Literal["shaft"]
    sections: Annotated[tuple[ShaftSection, ...], Field(min_length=1)] | None = None
    tube: Literal["closed", "drawn_out"] | None = None  # a cardan shaft's, from joint to joint
    fillet: Gap = 0.0  # of every inside corner

    @model_validator(mode="after")
    def _one_form(self) -> Self:
        if (self.sections is None) == (self.tube is None):
            raise ValueError('give either sections, or for a cardan shaft tube = "drawn_out"')
        return self


def sections_of(shaft: Shaft, forces: object, sheet: Sheet) -> tuple[ShaftSection, ...]:
    """`forces` is what the hand calculation on the sheet returned."""
    if shaft.sections:
        return shaft.sections
    if not isinstance(forces, CardanForces):
        raise InputError('part.tube needs [forces] of kind "cardan_shaft". Or give part.sections.')
    size = forces.size
    length = forces.movement.longest if shaft.tube == "drawn_out" else sheet["l"].value
    bore = size.tube_diameter - 2 * size.tube_wall
    return (
        ShaftSection(length=float(length), diameter=float(size.tube_diameter), bore=float(bore)),
    )


def blueprint(shaft: Shaft, forces: ForceModel | None) -> Blueprint:
    if forces and forces.derive_cases and not isinstance(forces, CardanShaft | ShaftTorque):
        raise InputError(
            'a shaft takes its loads from [forces] of kind "shaft_torque" or "cardan_shaft". '
            "Use one of those, or set forces.derive_cases = false and give [[cases]]."
        )
    sheet = Sheet()
    sections = sections_of(shaft, forces and forces.calculate(sheet), sheet)
    return turned_blueprint(sections, shaft.fillet)
