"""The link of a link coupling: a forging with two eyes and an I shank blended into them.

It lies along x with its middle at the origin, and its bores run along y.
"""

import math
from dataclasses import dataclass
from typing import Literal

from bogiefem.core.tables import Length
from bogiefem.forces.link_coupling.link import LinkSections
from bogiefem.forces.link_coupling.model import LinkCoupling
from bogiefem.geometry.blueprint import Blueprint, require_room
from bogiefem.geometry.modelling import sketch, solids
from bogiefem.geometry.modelling.sketch import Circle, Line, Outline
from bogiefem.geometry.selectors import Cylinder, Selector

EYES = {"front": 1, "rear": -1}  # the sign of x


class LinkShape(LinkSections):
    blend_radius: Length  # from the shank into the eyes, in the side view
    taper_radius: Length  # from the shank's width out to the eyes' width
    web_fillet: Length

    @property
    def half_height(self) -> float:
        return self.web_height / 2 + self.flange_thickness

    @property
    def step(self) -> float:
        """How far the eyes stand out of the shank on each side."""
        return (self.eye_width - self.flange_width) / 2


class Link(LinkShape):
    kind: Literal["link"]
    joints: Literal["contact", "pressure"] = "contact"  # how they act on the eyes


def blueprint(link: LinkShape, coupling: LinkCoupling) -> Blueprint:
    bore, centre = coupling.joint.diameter, coupling.link_length / 2
    outer = bore / 2 + link.eye_wall
    half_height, step = link.half_height, link.step
    # The eye's flat sides run a little past it: ending on its rim would leave faces with cusps.
    land = outer + link.eye_wall / 4

    _require_room_in_section(link, outer)
    taper_length = math.sqrt(step * (2 * link.taper_radius - step))
    blend_length = math.sqrt(
        (outer + link.blend_radius) ** 2 - (half_height + link.blend_radius) ** 2
    )
    plain = centre - max(land + taper_length, blend_length)
    require_room(
        plain,
        "the eyes and their blends leave no shank",
        "Reduce part.taper_radius, part.blend_radius or part.eye_wall, or raise forces.link_length",
        least=2,
    )

    blend = -link.blend_radius
    side_view = sketch.outline(
        [
            (Line(-half_height * 1j, 1), blend),
            (Circle(centre, outer), blend),
            (Line(half_height * 1j, -1), blend),
            (Circle(-centre, outer), blend),
        ],
        "the shank cannot be blended into the eyes. Change part.blend_radius.",
    )
    pocket_centre = centre - land - link.eye_wall / 2 - link.web_height / 2
    require_room(
        pocket_centre,
        "the shank is too short for its pockets",
        "Reduce part.web_height or raise forces.link_length",
    )
    forging = _Forging(
        link,
        bore,
        centre,
        side_view,
        _flank(link, land, taper_length, beyond=2 * centre),
        sketch.stadium(-pocket_centre, pocket_centre, link.web_height / 2),
    )
    faces = {
        f"{name}_bore": Selector(cylinder=Cylinder(diameter=bore, near=(sign * centre, 0, 0)))
        for name, sign in EYES.items()
    }
    return Blueprint(
        forging.build,
        faces,
        mesh_size=min(1.1 * link.eye_wall, 1.6 * link.flange_thickness),
        thickness=max(link.eye_wall, 2 * half_height),
    )


def _require_room_in_section(link: LinkShape, outer: float) -> None:
    require_room(
        link.step,
        "the shank is as wide as the eye",
        "Reduce part.flange_width or raise part.eye_width",
    )
    require_room(
        outer - link.half_height,
        "the shank is as high as the eye",
        "Reduce part.web_height or part.flange_thickness",
    )
    require_room(
        (link.flange_width - link.web_thickness) / 2 - link.web_fillet,
        "the flanges have no room for the web's fillets",
        "Reduce part.web_thickness or part.web_fillet, or raise part.flange_width",
    )
    require_room(
        link.web_height / 2 - link.web_fillet,
        "the web has no room for its fillets",
        "Reduce part.web_fillet or raise part.web_height",
    )
    require_room(
        link.taper_radius - 1.2 * link.step,
        "the taper is too tight to reach the eye's width",
        "Raise part.taper_radius or part.flange_width, or reduce part.eye_width",
    )


def _flank(link: LinkShape, land: float, taper_length: float, beyond: float) -> Outline:
    """Half the link seen from above, as y and the distance from an eye's axis."""
    eye, shank = link.eye_width / 2, link.flange_width / 2
    end = land + taper_length
    half_way = math.asin(taper_length / link.taper_radius) / 2
    via = complex(
        shank + link.taper_radius * (1 - math.cos(half_way)),
        end - link.taper_radius * math.sin(half_way),
    )
    return (
        sketch.Edge(complex(-eye, 0)),
        sketch.Edge(complex(eye, 0)),
        sketch.Edge(complex(eye, land), via),
        sketch.Edge(complex(shank, end)),
        sketch.Edge(complex(shank, beyond)),
        sketch.Edge(complex(-shank, beyond)),
        sketch.Edge(complex(-shank, end), -via.conjugate()),
        sketch.Edge(complex(-eye, land)),
    )


@dataclass(frozen=True)
class _Forging:
    link: LinkShape
    bore: float
    centre: float
    side_view: Outline
    flank: Outline
    pocket: Outline

    def build(self) -> None:
        link, width = self.link, self.link.eye_width
        halves = []
        for sign in EYES.values():
            x, far = sign * self.centre, sign * 4 * self.centre
            blank = solids.intersection(
                solids.turned(self.flank, x, seam=sign),
                solids.block((0, -width, -self.centre), (far, width, self.centre)),
            )
            halves.append(blank)
        body = solids.intersection(
            solids.union(*halves), solids.extruded_across(self.side_view, -width, width)
        )
        solids.difference(
            body,
            solids.pockets(self.pocket, 0, link.web_thickness, width, link.web_fillet),
            *(solids.rod_across(s * self.centre, self.bore, -width, width) for s in EYES.values()),
        )
