"""A shaft between two joints, with its torque on its end faces."""

from bogiefem.core.errors import InputError
from bogiefem.forces.cardan.model import CardanForces
from bogiefem.forces.drivetrain.measured import INERTIA, STIFFNESS
from bogiefem.forces.shaft.hand_values import ShaftSection, check_shaft, shear_and_turning_factor
from bogiefem.forces.shaft.model import ShaftTorques
from bogiefem.forces.sheet import Sheet
from bogiefem.geometry.parts.shaft import Shaft, sections_of
from bogiefem.geometry.selectors import between
from bogiefem.loadcases.cases import (
    UNLOADED,
    Alternation,
    Case,
    Counterpart,
    Loading,
    LowestFrequency,
    PeakStressIn,
    PolarInertia,
    Rate,
    ShearAt,
)
from bogiefem.loadcases.held import Held
from bogiefem.loadcases.loads import Moment
from bogiefem.loadcases.probes import PointProbe
from bogiefem.materials import Material

_JOINTS = Held(on="start", motions=("x", "y", "z", "ry")), Held(on="end", motions=("x", "z"))


def loading(
    sheet: Sheet, shaft: Shaft, forces: object, material: Material, allowable: float
) -> Loading:
    if isinstance(forces, CardanForces):
        peak, adhesion = forces.loads.peak_torque, forces.loads.adhesion_torque
        torques = {"adhesion": adhesion, "driving": peak, "braking": peak}
    elif isinstance(forces, ShaftTorques):
        torques = {"driving": forces.driving, "braking": forces.braking}
    else:
        return Loading()
    sections = sections_of(shaft, forces, sheet)
    hand = check_shaft(sheet, sections, torques, material, allowable)
    cases = tuple(
        Case(name=name, loads=(Moment(on="end", moment=(0, -t if name == "braking" else t, 0)),))
        for name, t in torques.items()
    )
    weakest = sections[hand.weakest]
    station = sum(section.length for section in sections[: hand.weakest]) + weakest.length / 2
    probe = PointProbe(name="surface", at=(0, station, weakest.at(0.5)[0] / 2))
    first, highest = next(iter(torques)), max(torques, key=lambda name: torques[name])
    rate = Rate(float(torques[first]), "N·m/rad", per_unit=1000)
    counterparts = [
        Counterpart("Shear stress", first, hand.shear[first], ShearAt((probe.name,))),
        Counterpart("Peak von Mises stress", highest, hand.peak, PeakStressIn(between())),
        Counterpart(STIFFNESS, first, hand.stiffness, rate),
        Counterpart(INERTIA, first, hand.inertia, PolarInertia((0, 1, 0))),
    ]
    if shaft.tube:
        counterparts += _bending(sheet, shaft.tube, weakest, material)
    cycles = (
        Alternation("start", (UNLOADED, first)),
        Alternation("reversal", ("driving", "braking")),
    )
    return Loading(_JOINTS, cases, tuple(counterparts), probes=(probe,), cycles=cycles)


def _bending(sheet: Sheet, state: str, tube: ShaftSection, material: Material) -> list[Counterpart]:
    factor = shear_and_turning_factor(sheet, tube, material)
    if material.density != sheet["ρ"].value:
        raise InputError("material.density and forces.shaft.density differ. Make them the same.")
    speed = sheet.term("n_cr,closed" if state == "closed" else "n_cr")
    slender = sheet.add("First frequency, slender beam", "f_EB", speed / 60, "Hz")
    stocky = sheet.add("First frequency, Timoshenko", "f_T", factor * slender, "Hz")
    sheet.warnings.append(
        f"Slender-beam theory gives {slender:.1f} Hz. The tube also shears, and its sections turn "
        f"as it bends, which takes {1 - factor:.1%} off. The joints' masses and the slip's "
        "play are in neither model, and lower it further."
    )
    return [
        Counterpart("Bending, slender beam", "mode_1", slender, LowestFrequency()),
        Counterpart("Bending, Timoshenko", "mode_1", stocky, LowestFrequency()),
    ]
