"""The frame's dimensions."""

from typing import Annotated, Literal

from pydantic import Field

from bogiefem.core.tables import Gap, Length, Stress
from bogiefem.forces.bogie.side_beam import SideBeam
from bogiefem.geometry.selectors import Triple


class BogieFrame(SideBeam):
    kind: Literal["bogie_frame"]
    end_depth: Length
    crank: Gap  # by which the top flange rises towards the ends
    crank_start: Length  # from the middle
    crank_length: Length
    bend_radius: Length  # of the flanges' outer faces
    diaphragm_thickness: Length
    seat_thickness: Length
    primary_seat_diameter: Length
    transom_spacing: Length
    transom_diameter: Length
    transom_wall: Length
    stop_diameter: Length
    stop_wall: Length
    stop_reach: Length  # inwards from the side beam's web
    bracket_thickness: Length  # of all the brackets' plates
    bracket_collar: Length  # the width of a cheek round its transom
    traction_width: Length  # over the cheeks
    traction_reach: Length  # from the transom's axis
    motor_width: Length
    motor_reach: Length
    motor_offset: Gap  # sideways
    motor_overhang: Length  # from its bracket's face to its centre of gravity
    fat: Annotated[Stress, Field(le=160)] = 90  # of all its welds

    @property
    def plate_thickness(self) -> float:
        """The greatest."""
        walls = self.flange_thickness, self.web_thickness, self.transom_wall, self.stop_wall
        return max(*walls, self.seat_thickness, self.bracket_thickness)

    def motor_at(self, end: int) -> Triple:
        reach = self.transom_spacing / 2 + self.motor_reach + self.motor_overhang
        return end * reach, end * self.motor_offset, 0
