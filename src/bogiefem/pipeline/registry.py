"""The parts and force models that a study can name."""

from collections.abc import Callable
from dataclasses import dataclass
from typing import Any

from bogiefem.core.tables import Table
from bogiefem.forces.bogie.model import Bogie
from bogiefem.forces.cardan.model import CardanShaft
from bogiefem.forces.drivetrain.model import Drivetrain
from bogiefem.forces.link_coupling.model import LinkCoupling
from bogiefem.forces.model import ForceModel
from bogiefem.forces.portal_axle.model import PortalAxle
from bogiefem.forces.shaft.model import ShaftTorque
from bogiefem.forces.sheet import Sheet
from bogiefem.forces.suspension.model import Suspension
from bogiefem.forces.wheel_seat.model import Wheelset
from bogiefem.geometry import cad, script
from bogiefem.geometry.blueprint import Blueprint
from bogiefem.geometry.parts import (
    axle_beam,
    coil_spring,
    coupling,
    link,
    pallet,
    pin,
    shaft,
    wheel_seat,
)
from bogiefem.geometry.parts.bogie_frame import solid as frame_solid
from bogiefem.geometry.parts.bogie_frame.table import BogieFrame
from bogiefem.loadcases.bogie.cases import own_frame_loading
from bogiefem.loadcases.cases import Loading
from bogiefem.loadcases.parts import axle_beam as axle_beam_cases
from bogiefem.loadcases.parts import bogie_frame as frame_cases
from bogiefem.loadcases.parts import coil_spring as spring_cases
from bogiefem.loadcases.parts import link as link_cases
from bogiefem.loadcases.parts import pallet as pallet_cases
from bogiefem.loadcases.parts import pin as pin_cases
from bogiefem.loadcases.parts import shaft as shaft_cases
from bogiefem.loadcases.parts import wheel_seat as wheel_seat_cases
from bogiefem.loadcases.parts import whole_coupling as coupling_cases
from bogiefem.meshes.files import part as mesh_file


@dataclass(frozen=True)
class PartKind:
    """How a [part] table becomes a solid and, from its [forces], hand checks and load cases.

    `loading` gets the part's material or, for an assembly, those of its bodies by their names.
    """

    blueprint: Callable[[Any, Any], Blueprint]
    forces: type[ForceModel] | None = None
    loading: Callable[[Sheet, Any, Any, Any, float], Loading] | None = None


FORCE_MODELS = (
    PortalAxle,
    LinkCoupling,
    Drivetrain,
    CardanShaft,
    Suspension,
    ShaftTorque,
    Wheelset,
    Bogie,
)

# Those that load a user's own part too, as their table says which face takes which load.
OWN_PART_LOADINGS: dict[type[ForceModel], Callable[[Any], Loading]] = {Bogie: own_frame_loading}

PARTS: dict[type[Table], PartKind] = {
    axle_beam.AxleBeam: PartKind(axle_beam.blueprint, PortalAxle, axle_beam_cases.loading),
    link.Link: PartKind(link.blueprint, LinkCoupling, link_cases.loading),
    pallet.Pallet: PartKind(pallet.blueprint, LinkCoupling, pallet_cases.loading),
    coil_spring.CoilSpring: PartKind(coil_spring.blueprint, Suspension, spring_cases.loading),
    pin.Pin: PartKind(pin.blueprint, LinkCoupling, pin_cases.loading),
    shaft.Shaft: PartKind(shaft.blueprint, None, shaft_cases.loading),
    coupling.Coupling: PartKind(coupling.blueprint, LinkCoupling, coupling_cases.loading),
    wheel_seat.WheelSeat: PartKind(wheel_seat.blueprint, Wheelset, wheel_seat_cases.loading),
    BogieFrame: PartKind(frame_solid.blueprint, Bogie, frame_cases.loading),
    script.Script: PartKind(script.blueprint),
    cad.CadFile: PartKind(cad.blueprint),
    mesh_file.MeshFile: PartKind(mesh_file.blueprint),
}
