"""The [forces] table of a cardan shaft, and the checks of the size that is chosen."""

from dataclasses import dataclass
from typing import Annotated, Literal, Self

from pydantic import BeforeValidator, model_validator

from bogiefem.core.errors import InputError, suggest
from bogiefem.core.tables import Density, Factor, Length, SafetyFactor, Stress, Symbol, Table
from bogiefem.forces.cardan.catalogue import Size, SizeName, default_catalogue, weakest_for
from bogiefem.forces.cardan.catalogue_file import CatalogueFile, listed_or_filed
from bogiefem.forces.cardan.joints import REGIMES
from bogiefem.forces.cardan.layout import Layout, Movement, movement
from bogiefem.forces.cardan.speed_limit import SpeedLimit
from bogiefem.forces.cardan.traction import Duty, Motor, ShaftLoads, Vehicle, shaft_loads
from bogiefem.forces.model import ForceModel
from bogiefem.forces.sheet import Sheet
from bogiefem.forces.terms import PI, sqrt


class Shaft(Table):
    size: SizeName | None = None  # by default the weakest that bears the peak torque
    closed_length: Annotated[Length, Symbol("L_z")]  # over the flanges
    critical_speed_safety: SafetyFactor
    E: Annotated[Stress, Symbol("E")] = 210_000.0
    density: Annotated[Density, Symbol("ρ")] = 7850.0


class Life(Table):
    """The factors of M = M_e·k0·k1·k2·k3, of which k2 stands for the life."""

    k0: Annotated[Factor, Symbol("k_0")]
    k1: Annotated[Factor, Symbol("k_1")]
    k3: Annotated[Factor, Symbol("k_3")]
    required_k2: Factor | None = None


@dataclass(frozen=True)
class CardanForces:
    """What a model of the shaft's tube needs."""

    size: Size
    loads: ShaftLoads
    movement: Movement


def critical_speed(shaft: Shaft, outer: float, inner: float, span: float) -> float:
    """First bending speed of a uniform tube on two pins [rpm]."""
    sound = 1_000_000 * sqrt(shaft.E / shaft.density)  # mm/s
    return 7.5 * PI * sound * sqrt(outer**2 + inner**2) / span**2


class CardanShaft(ForceModel):
    kind: Literal["cardan_shaft"]
    vehicle: Vehicle
    motor: Motor
    duty: Duty
    layout: Layout
    shaft: Shaft
    life: Life | None = None
    speed_limit: SpeedLimit | None = None
    catalogue: Annotated[
        tuple[Size, ...] | CatalogueFile | None, BeforeValidator(listed_or_filed)
    ] = None

    @property
    def _sizes(self) -> tuple[Size, ...]:
        if isinstance(self.catalogue, CatalogueFile):
            return self.catalogue.sizes()
        return self.catalogue or default_catalogue()

    @model_validator(mode="after")
    def _sizes_are_known(self) -> Self:
        names = [size.size for size in self._sizes]
        for name in names:
            if names.count(name) > 1:
                raise ValueError(f"the catalogue has size '{name}' twice. Rename one")
        for key, table in (("shaft", self.shaft), ("speed_limit", self.speed_limit)):
            if table and table.size and table.size not in names:
                raise ValueError(
                    f"{key}.size: the catalogue has no '{table.size}'. {suggest(table.size, names)}"
                )
        return self

    def calculate(self, sheet: Sheet) -> CardanForces:
        loads = shaft_loads(sheet, self.vehicle, self.motor, self.duty)
        moves = movement(sheet, self.layout)
        named = [size for size in self._sizes if size.size == self.shaft.size]
        size = weakest_for(loads.peak_torque, named or self._sizes)
        if not named and size.reversing_torque < loads.peak_torque:
            sheet.warnings.append(
                f"No size bears the peak torque, so the strongest, {size.size}, is shown. "
                "Give a [[forces.catalogue]] with larger ones."
            )
        sheet.section(f"Size {size.size}, {'as given' if named else 'chosen by its torque'}")
        chosen = CardanForces(sheet.given(size), loads, moves)
        _check_size(sheet, sheet.given(self.shaft), chosen)
        if self.speed_limit:
            sheet.section("The maker's limit on speed and angle")
            for regime in REGIMES:
                angle, speed = moves.angles[regime], loads.speeds[regime]
                self.speed_limit.check(sheet, size.size, regime, angle, speed)
        else:
            sheet.warnings.append(
                "The speed that the joints' angle permits is not checked. "
                "Give the maker's points under [forces.speed_limit]."
            )
        if self.life:
            _record_life(sheet, self.life, chosen)
        if not (self.life and self.life.required_k2):
            sheet.warnings.append("The life is not checked. Give forces.life.required_k2.")
        return chosen


def _check_size(sheet: Sheet, shaft: Shaft, chosen: CardanForces) -> None:
    size, loads, moves = chosen.size, chosen.loads, chosen.movement
    if shaft.closed_length <= 2 * size.flange_to_joint:
        raise InputError(
            f"forces.shaft.closed_length leaves no room for the joints of size {size.size}. "
            f"Make it at least {size.min_length:g} mm."
        )
    sheet.add("Shaft torque", "M", loads.peak_torque, "N·mm", at_most=size.reversing_torque)
    sheet.add("Joint angle", "δ", moves.angles["curve"], "°", at_most=size.max_angle)
    sheet.add(
        "Length that can be built", "l_z", shaft.closed_length, "mm", at_least=size.min_length
    )
    closed = shaft.closed_length - 2 * size.flange_to_joint
    closed = sheet.add("Between the joints, closed", "l", closed, "mm", at_most=moves.shortest)
    sheet.add("Slip drawn out", "s", moves.longest - closed, "mm", at_most=size.slip)
    outer = size.tube_diameter
    inner = sheet.add("Tube bore", "d_t", outer - 2 * size.tube_wall, "mm")
    speed = critical_speed(shaft, outer, inner, closed)
    sheet.add("Critical speed, closed", "n_cr,closed", speed, "rpm")
    speed = critical_speed(shaft, outer, inner, moves.longest)
    speed = sheet.add("Critical speed, drawn out", "n_cr", speed, "rpm")
    sheet.add("First bending frequency, drawn out", "f_cr", speed / 60, "Hz")
    safety = speed / loads.speeds["top"]
    sheet.add("Safety against whirling", "k_cr", safety, at_least=shaft.critical_speed_safety)


def _record_life(sheet: Sheet, life: Life, chosen: CardanForces) -> None:
    sheet.section("Life")
    life, loads = sheet.given(life, "factor"), chosen.loads
    service = loads.equivalent_torque * life.k0 * life.k1 * life.k3
    sheet.add("Life factor", "k_2", loads.adhesion_torque / service, at_least=life.required_k2)
    sheet.add(
        "Life factor at the size's rating", "k_2,size", chosen.size.reversing_torque / service
    )
