"""The maker's limit on speed, which falls as the joints' angle grows."""

import itertools
import math
from typing import Annotated, Self

from pydantic import Field, model_validator

from bogiefem.core.tables import Angle, ShaftSpeed, Table
from bogiefem.forces.cardan.catalogue import SizeName
from bogiefem.forces.cardan.joints import REGIMES
from bogiefem.forces.sheet import Sheet


class LimitPoint(Table):
    angle: Angle
    speed: ShaftSpeed


class SpeedLimit(Table):
    size: SizeName  # that the points were read for
    points: Annotated[tuple[LimitPoint, ...], Field(min_length=1)]

    @model_validator(mode="after")
    def _falls(self) -> Self:
        for before, after in itertools.pairwise(self.points):
            if after.angle <= before.angle or after.speed > before.speed:
                raise ValueError("list the points by rising angle, with speeds that do not rise")
        return self

    def speed_at(self, angle: float) -> float:
        """[rpm]. Outside the points it is the nearest one's.

        Between them it is straight on logarithmic axes. A chord would lie above the real curve,
        which is close to a constant speed × angle.
        """
        for before, after in itertools.pairwise(self.points):
            if before.angle <= angle < after.angle:
                share = math.log(angle / before.angle, after.angle / before.angle)
                return before.speed * math.pow(after.speed / before.speed, share)
        return self.points[0 if angle < self.points[0].angle else -1].speed

    def check(self, sheet: Sheet, size: str, regime: str, angle: float, speed: float) -> None:
        where, first, last = REGIMES[regime], self.points[0], self.points[-1]
        doubt = ""
        if size != self.size:
            doubt = f"the points are for size {self.size}. Give those of size {size}."
        elif angle > last.angle or (angle < first.angle and speed > first.speed):
            nearest = last if angle > last.angle else first
            doubt = (
                f"{angle:.2f}° is outside the maker's points, and the limit shown is that at "
                f"{nearest.angle:g}°. Add a point to speed_limit.points."
            )
        limit = sheet.add(f"Maker's limit {where}", f"n_z,{regime}", self.speed_at(angle), "rpm")
        name = f"Speed for the angle {where}"
        sheet.add(name, f"n_δ,{regime}", speed, "rpm", at_most=limit, doubt=doubt)
