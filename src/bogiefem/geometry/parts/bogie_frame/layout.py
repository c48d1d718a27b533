"""Where the frame's members lie, and their outlines."""

import itertools
import math
from dataclasses import dataclass

from bogiefem.forces.bogie.roles import ENDS
from bogiefem.geometry.modelling import sketch
from bogiefem.geometry.modelling.sketch import Line, Outline
from bogiefem.geometry.parts.bogie_frame.table import BogieFrame


@dataclass(frozen=True)
class Bracket:
    """Two cheeks round a transom, and a face plate across their ends."""

    axis: float  # x of the transom
    reach: float  # from there to its face, along x
    middle: float  # y
    width: float


@dataclass(frozen=True)
class Layout:
    part: BogieFrame
    wheelbase: float
    spacing: float  # of the side beams

    @property
    def half_length(self) -> float:
        return self.wheelbase / 2 + self.part.flange_width * 0.7

    @property
    def top(self) -> float:
        return self.part.beam_depth / 2

    @property
    def end_bottom(self) -> float:
        return self.top + self.part.crank - self.part.end_depth

    @property
    def diaphragms(self) -> tuple[float, ...]:
        """Under the secondary seat, and over the primary ones."""
        return tuple(
            e * x for x in (self.part.seat_length / 3, self.wheelbase / 2) for e in (1, -1)
        )

    @property
    def stop_face(self) -> float:
        """The y of the left one."""
        return (self.spacing - self.part.beam_width) / 2 - self.part.stop_reach

    @property
    def brackets(self) -> dict[str, Bracket]:
        part, axis = self.part, self.part.transom_spacing / 2
        motors = {
            f"{name}_motor": Bracket(
                end * axis, end * part.motor_reach, end * part.motor_offset, part.motor_width
            )
            for name, end in ENDS.items()
        }
        return motors | {"traction": Bracket(axis, -part.traction_reach, 0, part.traction_width)}

    def side_view(self, inset: float, end_inset: float) -> Outline:
        """Of a side beam, so far within its flanges' outer faces and its ends."""
        part, foot = self.part, self.part.crank_start
        head, end = foot + part.crank_length, self.half_length
        below = [complex(foot, -self.top), complex(head, self.end_bottom)]
        above = [complex(head, self.top + part.crank), complex(foot, self.top)]
        half = [*below, complex(end, self.end_bottom), complex(end, above[0].imag)]
        half += above if part.crank else []
        corners = [*half, *(-point.conjugate() for point in reversed(half))]
        sides = [Line.through(corners[i - 1], point) for i, point in enumerate(corners)]
        steps = []
        for side, after in itertools.pairwise([*sides, sides[0]]):
            radius = math.copysign(part.bend_radius, (after.direction / side.direction).imag)
            is_end, meets_end = (abs(each.direction.real) < 1e-9 for each in (side, after))
            moved = side.offset(end_inset if is_end else inset)
            steps.append((moved, 0 if is_end or meets_end else radius - inset))
        return sketch.outline(steps, "the flanges' bends overlap. Reduce part.bend_radius.")

    def cheek(self, bracket: Bracket) -> Outline:
        """It runs round the transom, and straight on to the bracket's face."""
        radius = self.part.transom_diameter / 2 + self.part.bracket_collar
        ahead = math.copysign(1, bracket.reach)
        centre, face = complex(bracket.axis, 0), complex(bracket.axis + bracket.reach, 0)
        side = 1j * ahead * radius
        return (
            sketch.Edge(centre - side),
            sketch.Edge(face - side),
            sketch.Edge(face + side),
            sketch.Edge(centre + side, via=centre - ahead * radius),
        )
