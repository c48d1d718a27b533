"""Statics of an axle beam that hangs on two swing arms, each with a pin and a spring."""

from dataclasses import dataclass
from typing import Annotated

from bogiefem.core.tables import Length, Symbol, Table
from bogiefem.forces.portal_axle.wheel_bearings import WheelLoads
from bogiefem.forces.sheet import Sheet


class Stations(Table):
    """Where the forces act on the beam. Its geometry is laid out from the same numbers."""

    wheel: Annotated[Length, Symbol("y_W")]  # the wheel plane, from the beam's centre
    large_bearing_offset: Annotated[Length, Symbol("a")]  # inboard of the wheel plane
    small_bearing_offset: Annotated[Length, Symbol("b")]  # outboard of the wheel plane
    arm: Annotated[Length, Symbol("y_A")]  # from the beam's centre
    pin_offset: Annotated[Length, Symbol("k")]  # from the axle line
    spring_offset: Annotated[Length, Symbol("l")]  # beyond the pin

    @property
    def large_bearing(self) -> float:
        return self.wheel - self.large_bearing_offset

    @property
    def small_bearing(self) -> float:
        return self.wheel + self.small_bearing_offset

    @property
    def spring(self) -> float:
        return self.pin_offset + self.spring_offset


@dataclass(frozen=True)
class ArmLoads:
    spring: float  # pushes the arm up [N]
    pin: float  # pushes the arm down [N]


def load_arms(
    sheet: Sheet, wheels: dict[str, WheelLoads], stations: Stations, weight: float
) -> dict[str, ArmLoads]:
    """The forces on the arm beside each wheel, with the beam's weight on the axle line."""
    sheet.section("Swing arms")
    large = sheet.add("Large bearing from the centre", "y_L", stations.large_bearing, "mm")
    small = sheet.add("Small bearing from the centre", "y_S", stations.small_bearing, "mm")
    arm = stations.arm
    loads = {}
    for state, opposite in (("light", "heavy"), ("heavy", "light"), ("straight", "straight")):
        near, far = wheels[state], wheels[opposite]
        moment_about_far_arm = (
            near.large.vertical * (large + arm)
            + near.small.vertical * (small + arm)
            - far.large.vertical * (large - arm)
            - far.small.vertical * (small - arm)
            - weight * arm
        )
        reaction = sheet.add(f"Arm, {state}", f"R_{state}", moment_about_far_arm / (2 * arm), "N")
        spring = reaction * stations.pin_offset / stations.spring_offset
        spring = sheet.add(f"Spring, {state}", f"F_spring,{state}", spring, "N")
        pin = sheet.add(f"Pin, {state}", f"F_pin,{state}", reaction + spring, "N")
        loads[state] = ArmLoads(spring, pin)
    return loads
