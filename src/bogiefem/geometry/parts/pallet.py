"""The pallet of a link coupling: a channel ring, open outwards, with four forked eyes.

Its axis is y, its centre the origin, and its long axis x.
"""

import cmath
import math
from dataclasses import dataclass
from typing import Literal

from bogiefem.core.tables import Length
from bogiefem.forces.link_coupling.model import LinkCoupling
from bogiefem.forces.link_coupling.pallet import PalletSections
from bogiefem.geometry.blueprint import Blueprint, require_room
from bogiefem.geometry.modelling import sketch, solids
from bogiefem.geometry.modelling.sketch import Circle, Outline
from bogiefem.geometry.selectors import Cylinder, Selector

# The signs of x and z, anticlockwise.
EYES = {
    "front_upper": (1, 1),
    "rear_upper": (-1, 1),
    "rear_lower": (-1, -1),
    "front_lower": (1, -1),
}
PLATES = {"left": 1, "right": -1}  # the sign of y


class PalletShape(PalletSections):
    blend_radius: Length  # from the flanges' rim into the lugs
    web_fillet: Length


class Pallet(PalletShape):
    kind: Literal["pallet"]


def blueprint(pallet: PalletShape, coupling: LinkCoupling) -> Blueprint:
    eye_x, eye_z = coupling.pallet_eye
    eyes = {name: complex(sx * eye_x, sz * eye_z) for name, (sx, sz) in EYES.items()}
    pin, pin_circle = coupling.pin.diameter, math.hypot(eye_x, eye_z)
    web_radius = pallet.bore_radius + pallet.web_thickness

    require_room(
        pallet.flange_radius - web_radius - pallet.web_fillet,
        "the flanges do not reach past the web and its fillets",
        "Raise part.flange_radius, or reduce part.bore_radius, part.web_thickness "
        "or part.web_fillet",
    )
    require_room(
        pallet.web_width / 2 - pallet.web_fillet,
        "the web has no room for its fillets",
        "Reduce part.web_fillet or raise part.web_width",
    )
    require_room(
        pallet.lug_radius - pin / 2,
        "the pins' bores break out of the lugs",
        "Raise part.lug_radius or reduce forces.pin.diameter",
        least=2,
    )
    require_room(
        pin_circle - coupling.joint.diameter / 2 - web_radius,
        "the links' joints would hit the web",
        "Reduce part.bore_radius or part.web_thickness, or raise forces.link_spacing",
    )
    require_room(
        pin_circle - pin / 2 - web_radius - pallet.web_fillet,
        "the pins' bores cut into the web's fillets",
        "Reduce part.web_fillet or part.bore_radius",
    )
    require_room(
        pin_circle + pallet.lug_radius - pallet.flange_radius,
        "the lugs do not stand out of the flanges",
        "Reduce part.flange_radius or raise part.lug_radius",
    )
    cure = (
        "Change part.blend_radius, part.lug_radius or part.flange_radius, "
        "or move the eyes with forces.link_spacing, forces.link_length or forces.link_angle"
    )
    require_room(eye_z - pallet.lug_radius, "neighbouring lugs run into each other", cure)

    rim, blend = Circle(0, pallet.flange_radius), -pallet.blend_radius
    lugs = [Circle(centre, pallet.lug_radius) for centre in eyes.values()]
    side_view = sketch.outline(
        [(curve, blend) for lug in lugs for curve in (lug, rim)],
        f"the lugs cannot be blended into the flanges. {cure}.",
    )
    # The first blend leaves the first lug; how far its centre is off the lug's axis sets the neck.
    first_lug = eyes["front_upper"]
    blend_centre = first_lug + (side_view[1].start - first_lug) * (1 - blend / pallet.lug_radius)
    neck = (blend_centre / cmath.rect(1, cmath.phase(first_lug))).imag + blend
    require_room(neck - pin / 2, "the lugs' necks are thinner than the pins", cure)

    forging = _Forging(
        pallet, side_view, _section(pallet, 2 * pin_circle), tuple(eyes.values()), pin
    )
    faces = {
        "bore": Selector(cylinder=Cylinder(diameter=2 * pallet.bore_radius)),
    }
    for name, eye in eyes.items():
        for plate, sign in PLATES.items():
            faces[f"{name}_{plate}_eye"] = Selector(
                cylinder=Cylinder(diameter=pin, near=(eye.real, sign * pallet.width / 2, eye.imag))
            )
    thickness = max(pallet.flange_thickness, pallet.web_thickness)
    return Blueprint(forging.build, faces, mesh_size=thickness, thickness=thickness)


def _section(pallet: PalletShape, reach: float) -> Outline:
    """The channel as y and radius, with flanges long enough to cut the lugs from."""
    outside, inside = pallet.width / 2, pallet.web_width / 2
    bore, web = pallet.bore_radius, pallet.bore_radius + pallet.web_thickness
    return sketch.polygon(
        [
            (complex(-outside, bore), 0),
            (complex(outside, bore), 0),
            (complex(outside, reach), 0),
            (complex(inside, reach), 0),
            (complex(inside, web), pallet.web_fillet),
            (complex(-inside, web), pallet.web_fillet),
            (complex(-inside, reach), 0),
            (complex(-outside, reach), 0),
        ],
        "the channel cannot be drawn. Check part.flange_thickness and part.web_fillet.",
    )


@dataclass(frozen=True)
class _Forging:
    pallet: PalletShape
    side_view: Outline
    section: Outline
    eyes: tuple[complex, ...]
    pin: float

    def build(self) -> None:
        width = self.pallet.width
        body = solids.intersection(
            solids.turned(self.section), solids.extruded_across(self.side_view, -width, width)
        )
        solids.difference(body, *(solids.rod_across(e, self.pin, -width, width) for e in self.eyes))
