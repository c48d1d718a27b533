"""A spring between parallel seats: laden, at the ends of its cycles, and swayed to either side."""

from collections.abc import Iterator

import numpy as np

from bogiefem.core.errors import InputError
from bogiefem.forces.sheet import Sheet
from bogiefem.forces.suspension.coil_model import record_model
from bogiefem.forces.suspension.model import SpringSet
from bogiefem.geometry.modelling.helix import Helix
from bogiefem.geometry.parts.coil_spring import CoilSpring, helix_of
from bogiefem.loadcases.cases import (
    UNLOADED,
    Alternation,
    Case,
    Counterpart,
    Loading,
    Rate,
    ShearAt,
)
from bogiefem.loadcases.held import Held
from bogiefem.loadcases.loads import Force
from bogiefem.loadcases.probes import PointProbe
from bogiefem.materials import Material

_SAME_MODULUS = 0.01
_ASSUMPTIONS = (
    "The FE model has the active coils only, and is linear: it knows no contact between coils, "
    "and its lateral rate is that of the unloaded spring."
)


def loading(
    sheet: Sheet, part: CoilSpring, springs: SpringSet, material: Material, allowable: float
) -> Loading:
    _require_one_steel(springs, material)
    spring = springs.spring(part.spring)
    hand, helix = record_model(sheet, spring, springs), helix_of(spring.coil)
    sheet.warnings.append(_ASSUMPTIONS)

    def case(name: str, force: float, sideways: float = 0) -> Case:
        load = Force(on="top", force=(0, sideways, -force), at=(0, 0, helix.height / 2))
        return Case(name=name, loads=(load,))

    laden = spring.forces["laden"]
    if not spring.forces["high"]:
        raise InputError(f"the {part.spring} spring is never loaded. Check forces.travel.")
    forces = {state.replace(",", "_"): force for state, force in spring.forces.items()}
    cases = [case(name, force) for name, force in forces.items() if force and name != "empty"]
    cycles = [
        Alternation(name, tuple(s if forces[s] else UNLOADED for s in (f"{at}low", f"{at}high")))
        for name, at in (("laden", ""), ("part load", "part_"))
        if f"{at}low" in forces
    ]
    probes = tuple(_inner_fibre(helix))
    shear = ShearAt(tuple(probe.name for probe in probes))
    counterparts = [
        Counterpart("Axial rate", "high", spring.rate, Rate(forces["high"], "N/mm")),
        Counterpart("Shear at the inner fibre", "high", hand.inner_shear, shear),
    ]
    if laden and hand.swaying_force:
        cases += [
            case("left", laden, hand.swaying_force),
            case("right", laden, -hand.swaying_force),
        ]
        cycles.append(Alternation("lateral", ("left", "right")))
        rate = Rate(hand.swaying_force, "N/mm", beyond="laden")
        counterparts.append(Counterpart("Lateral rate, unloaded", "left", hand.lateral_rate, rate))
    supports = Held(on="bottom"), Held(on="top", motions=("rx", "ry"))
    return Loading(
        supports,
        tuple(cases),
        tuple(counterparts),
        probes=probes,
        cycles=tuple(cycles),
        # The sideways force has the second-order moment in it already.
        stable_by_hand=frozenset(each.name for each in cases),
    )


def _inner_fibre(helix: Helix) -> Iterator[PointProbe]:
    """Half a turn apart, so that their mean is free of what the seats add on one side."""
    half_turn = min(0.5, helix.turns / 2)
    centres, axes = helix.frames((helix.turns + np.array([-half_turn, half_turn])) / 2)
    for number, point in enumerate(centres - helix.wire_diameter / 2 * axes[:, 0], 1):
        yield PointProbe(name=f"inner_fibre_{number}", at=point.tolist())


def _require_one_steel(springs: SpringSet, material: Material) -> None:
    steel = springs.steel
    if reason := material.why_not_steel:
        raise InputError(
            f"the spring's Goodman limit is that of spring steel, and {reason}. Model it as your "
            "own part, with limit and mean_stress_sensitivity under [checks.fatigue]."
        )
    if abs(material.lame[1] / steel.G - 1) > _SAME_MODULUS:
        raise InputError(
            "[material] and [forces.steel] give different shear moduli. "
            f"Set material.nu = {steel.E / (2 * steel.G) - 1:.4f}."
        )
