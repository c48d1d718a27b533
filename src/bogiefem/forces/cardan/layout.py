"""How far the gearbox moves against the motor, and the angles that this gives the joints.

x runs along the motor's axis. The gearbox's joint lies `length` along it and (y, z) off it.
"""

import itertools
import math
from dataclasses import dataclass
from typing import Annotated, Literal, Self

import numpy as np
from pydantic import Field, model_validator

from bogiefem.core.tables import Factor, Gap, Length, Symbol, Table, Unit
from bogiefem.forces.cardan.joints import REGIMES, JointPair, record_running
from bogiefem.forces.sheet import Sheet
from bogiefem.forces.terms import acos, asin, atan, largest, sqrt, tan

_BuiltInAngle = Annotated[float, Unit("°"), Field(ge=0, le=30)]


class Layout(Table):
    length: Annotated[Length, Symbol("L")]
    arrangement: Literal["Z", "W"] = "Z"
    built_in_plane: Literal["horizontal", "vertical"] = "horizontal"
    built_in_angle: Annotated[_BuiltInAngle, Symbol("δ_0")]
    gearbox_angle: _BuiltInAngle | None = None  # at rest; by default the same as at the motor
    vertical_travel: Annotated[Gap, Symbol("h")]
    lateral_travel: Annotated[Gap, Symbol("w")]
    axle_play: Annotated[Gap, Symbol("q")]
    wheelbase: Annotated[Length, Symbol("u")]
    curve_radius: Annotated[Length, Symbol("R")]
    gearbox_overhang: Annotated[Gap, Symbol("k")]
    max_non_uniformity: Factor | None = None

    @model_validator(mode="after")
    def _curve_is_a_curve(self) -> Self:
        if self.curve_radius < 2 * self.wheelbase:
            raise ValueError('curve_radius is under twice the wheelbase. Give its unit: "150 m"')
        return self


@dataclass(frozen=True)
class Position:
    """The shaft runs along (length, y, z), and the gearbox's axis along (1, tan yaw, tan pitch)."""

    length: float
    y: float
    z: float
    yaw: float
    pitch: float

    @property
    def offset(self) -> float:
        return sqrt(self.y**2 + self.z**2)

    @property
    def gearbox_angle(self) -> float:
        along = self.length + self.y * tan(self.yaw) + self.z * tan(self.pitch)
        squares = self.length**2 + self.y**2 + self.z**2
        return acos(along / sqrt(squares * (1 + tan(self.yaw) ** 2 + tan(self.pitch) ** 2)))

    @property
    def pair(self) -> JointPair:
        shaft = np.array([self.length, self.y, self.z])
        first = np.cross([1, 0, 0], shaft)
        second = np.cross(shaft, [1, tan(self.yaw), tan(self.pitch)])
        skew = math.atan2(np.linalg.norm(np.cross(first, second)), abs(first @ second))
        return JointPair(atan(self.offset / self.length), self.gearbox_angle, math.degrees(skew))


@dataclass(frozen=True)
class Movement:
    angles: dict[str, float]  # the largest of either joint, for each of REGIMES [°]
    shortest: float  # between the joints [mm]
    longest: float


def movement(sheet: Sheet, layout: Layout) -> Movement:
    sheet.section("Layout")
    layout = sheet.given(layout)
    length, at_motor = layout.length, layout.built_in_angle
    at_gearbox = at_motor if layout.gearbox_angle is None else layout.gearbox_angle
    at_gearbox = sheet.add("Built-in angle at the gearbox", "δ_0,g", at_gearbox, "°")
    tilt = at_motor - at_gearbox if layout.arrangement == "Z" else at_motor + at_gearbox
    tilt = sheet.add(f"Gearbox against motor, in {layout.arrangement}", "θ", tilt, "°")
    built_in = sheet.add("Built-in offset", "e_0", length * tan(at_motor), "mm")
    steer = asin(layout.wheelbase / (2 * layout.curve_radius))
    steer = sheet.add("Yaw of the wheelset in the curve", "α", steer, "°")
    swing = sheet.add(
        "Shift of the gearbox's joint", "e_α", layout.gearbox_overhang * tan(steer), "mm"
    )
    sway = layout.lateral_travel + layout.axle_play

    def position(side: int, lift: int, curve: int) -> Position:
        y = _signed_sum((side, sway), (curve, swing), (flat, built_in))
        z = _signed_sum((lift, layout.vertical_travel), (1 - flat, built_in))
        # The axis leads from the gearbox's joint back to the axle, so it yaws against the shift.
        yaw, pitch = _signed_sum((flat, tilt), (-curve, steer)), _signed_sum((1 - flat, tilt))
        return Position(length, y, z, yaw, pitch)

    flat, either_way = int(layout.built_in_plane == "horizontal"), (1, 0, -1)
    angles, offsets = {}, {}
    for regime, curves in (("top", (0,)), ("curve", either_way)):
        reach = list(itertools.starmap(position, itertools.product(either_way, either_way, curves)))
        sheet.section(f"Joint angles {REGIMES[regime]}")
        offsets[regime], angles[regime] = _record_angles(sheet, regime, reach)
        pair = max((position.pair for position in reach), key=_roughness)
        record_running(sheet, regime, pair, layout.max_non_uniformity)
    sheet.section("Length")
    longest = sqrt(length**2 + offsets["curve"] ** 2)
    longest = sheet.add("Longest distance between the joints", "L_max", longest, "mm")
    sheet.add("Extension", "ΔL", longest - length, "mm")
    return Movement(angles, length, longest)


def _signed_sum(*terms: tuple[int, float]) -> float:
    """Adds and subtracts, so that the printed formula has no factors of 0 and ±1."""
    return sum(value if sign > 0 else -value for sign, value in terms if sign)


def _roughness(pair: JointPair) -> tuple[float, float]:
    """Orders pairs by how unevenly the output runs, and then the middle shaft."""
    return round(pair.non_uniformity, 7), pair.first


def _record_angles(sheet: Sheet, regime: str, reach: list[Position]) -> tuple[float, float]:
    """The largest offset, and the largest angle of either joint."""
    far = max(reach, key=lambda position: position.offset)
    offset = sheet.add("Largest offset", f"Δ_{regime}", far.offset, "mm")
    motor = sheet.add("Angle at the motor", f"δ_m,{regime}", atan(offset / far.length), "°")
    bent = max(reach, key=lambda position: position.gearbox_angle)
    bent = Position(
        bent.length,
        sheet.add("Worst for the gearbox: lateral offset", f"y_{regime}", bent.y, "mm"),
        sheet.add("Worst for the gearbox: vertical offset", f"z_{regime}", bent.z, "mm"),
        sheet.add("Worst for the gearbox: yaw", f"ψ_{regime}", bent.yaw, "°"),
        sheet.add("Worst for the gearbox: pitch", f"χ_{regime}", bent.pitch, "°"),
    )
    gearbox = sheet.add("Angle at the gearbox", f"δ_g,{regime}", bent.gearbox_angle, "°")
    return offset, sheet.add("Working angle", f"δ_{regime}", largest(motor, gearbox), "°")
