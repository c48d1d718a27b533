"""The [[connections]] of a study: what joins the faces of two bodies."""

from typing import Annotated, Any, Literal, Self

import numpy as np
from pydantic import Field, SerializeAsAny, field_validator, model_validator

from bogiefem.core.arrays import Floats
from bogiefem.core.tables import Direction, Name, Point, Table, Unit, one_of
from bogiefem.loadcases.connections.fits import Fit

_Along = Annotated[float, Unit("N/mm"), Field(ge=0)]
_About = Annotated[float, Unit("N·m/rad"), Field(ge=0)]
_SQUARE = 0.01  # the cosine between two axes that are typed to a few digits


class Connection(Table):
    kind: str
    name: Name
    between: tuple[Name, Name]

    @field_validator("between", mode="before")
    @classmethod
    def _two_faces(cls, written: Any) -> Any:
        if not isinstance(written, list | tuple) or len(written) != 2 or written[0] == written[1]:
            raise ValueError('name one face of each body, as in ["seat", "bore"]')
        return written


class Bonded(Connection):
    kind: Literal["bonded"] = "bonded"


class Touching(Connection, Fit):
    """Without an interference or a clearance, the faces are as they are drawn."""

    kind: Literal["contact"] = "contact"

    @model_validator(mode="after")
    def _one_fit(self) -> Self:
        if self.interference and self.clearance:
            raise ValueError("give an interference or a clearance, but not both")
        return self


class Spring(Connection):
    kind: Literal["spring"] = "spring"
    stiffness: tuple[_Along, _Along, _Along, _About, _About, _About]
    at: Point | None = None  # its centre; by default halfway between those of its faces
    axes: tuple[Direction, Direction] | None = None  # its own x and y

    @field_validator("stiffness", mode="before")
    @classmethod
    def _six_rates(cls, written: Any) -> Any:
        if not isinstance(written, list | tuple) or len(written) != 6:
            raise ValueError(
                "give six rates: along x, y and z in N/mm, and about them in N·m/rad. "
                "A motion that is free has 0"
            )
        return written

    @model_validator(mode="after")
    def _consistent(self) -> Self:
        if not any(self.stiffness):
            raise ValueError("the spring has no stiffness. Give it a rate")
        if self.axes:
            first, second = self.axes / np.linalg.norm(self.axes, axis=1, keepdims=True)
            if abs(first @ second) > _SQUARE:
                raise ValueError("the axes are not square to each other. Correct one")
        return self

    @property
    def rates(self) -> Floats:
        """[N/mm] and [N·mm/rad]"""
        return np.asarray(self.stiffness * np.repeat([1.0, 1000], 3))

    @property
    def frame(self) -> Floats:
        """Its axes, in rows."""
        x, y = self.axes or np.eye(3)[:2]
        frame = np.array([x, np.cross(np.cross(x, y), x), np.cross(x, y)], dtype=float)
        return np.asarray(frame / np.linalg.norm(frame, axis=1, keepdims=True))


AnyConnection = Annotated[SerializeAsAny[Connection], one_of([Bonded, Touching, Spring])]
