"""A whole link coupling: its pallet, four links, and a flange each for the shaft and the wheel.

Its axis is y, and its centre the origin. The flanges stand in for parts that are not published.
"""

import cmath
import functools
import math
from dataclasses import dataclass, replace
from typing import Literal

from bogiefem.core.tables import Table
from bogiefem.forces.link_coupling.assembly import JointRates
from bogiefem.forces.link_coupling.model import LinkCoupling
from bogiefem.geometry.blueprint import Blueprint, Build, require_room
from bogiefem.geometry.modelling import solids
from bogiefem.geometry.parts import link, pallet
from bogiefem.geometry.selectors import Cylinder, Selector, between

FLANGES = {"shaft": 1, "wheel": -1}  # the sign of y
_PLAY = 5  # mm, between the pallet and each flange


class Coupling(Table):
    kind: Literal["coupling"]
    pallet: pallet.PalletShape
    link: link.LinkShape
    joint: JointRates


@dataclass(frozen=True)
class LinkPlace:
    """The centres of its eyes in the side view, as x and z."""

    name: str
    inner: complex  # in the pallet
    outer: complex
    flange: str

    @property
    def heading(self) -> complex:
        return (self.outer - self.inner) / abs(self.outer - self.inner)


def link_places(forces: LinkCoupling) -> list[LinkPlace]:
    """Opposite links are a pair, and lead to the same flange."""
    eye, run = (
        complex(*forces.pallet_eye),
        cmath.rect(forces.link_length, math.radians(forces.link_angle)),
    )
    places = []
    for name, (sx, sz) in pallet.EYES.items():
        inner = complex(sx * eye.real, sz * eye.imag)
        outer = inner + complex(-sx * run.real, sz * run.imag)
        places.append(LinkPlace(name, inner, outer, "shaft" if sx == sz else "wheel"))
    return places


def blueprint(coupling: Coupling, forces: LinkCoupling) -> Blueprint:
    places, space, bore = link_places(forces), forces.space, forces.joint.diameter
    near, far = coupling.pallet.width / 2 + _PLAY, space.length / 2
    _require_room(coupling, forces, places, far - near)
    one_link = link.blueprint(coupling.link, forces)
    bodies, faces = {"pallet": pallet.blueprint(coupling.pallet, forces)}, dict[str, Selector]()
    for place in places:
        body, pin = f"{place.name}_link", forces.pin.diameter
        middle = (place.inner + place.outer) / 2
        bodies[body] = replace(
            one_link, build=functools.partial(_placed, one_link.build, place.heading, middle)
        )
        faces |= {
            f"{place.name}_fork": _bore("pallet", pin, place.inner),
            f"{place.name}_inner_eye": _bore(body, bore, place.inner),
            f"{place.name}_outer_eye": _bore(body, bore, place.outer),
            f"{place.name}_pin": _bore(f"{place.flange}_flange", bore, place.outer),
        }
    for name, side in FLANGES.items():
        holes = tuple(place.outer for place in places if place.flange == name)
        diameters = space.inner_diameter, space.outer_diameter
        build = functools.partial(_flange, diameters, side * near, side * far, holes, bore)
        bodies[f"{name}_flange"] = Blueprint(build, mesh_size=far - near, thickness=far - near)
        faces[name] = Selector(
            body=f"{name}_flange", cylinder=Cylinder(diameter=space.inner_diameter)
        )
    return Blueprint.of_bodies(bodies, faces)


def _require_room(
    coupling: Coupling, forces: LinkCoupling, places: list[LinkPlace], flange: float
) -> None:
    eye, space = forces.joint.diameter / 2 + coupling.link.eye_wall, forces.space
    web = coupling.pallet.bore_radius + coupling.pallet.web_thickness
    hole, circle = forces.joint.diameter / 2, abs(places[0].outer)
    for room, problem, cure in (
        (
            (coupling.pallet.web_width - coupling.link.eye_width) / 2,
            "the links do not fit into the forks",
            "Reduce part.link.eye_width",
        ),
        (
            min(circle - eye, forces.link_spacing / 2 - coupling.link.half_height)
            - web
            - coupling.pallet.web_fillet,
            "the links would hit the pallet's web",
            "Reduce part.pallet.bore_radius or part.link.eye_wall",
        ),
        (
            abs(places[0].outer.real) - eye,
            "the outer eyes of two links meet",
            "Reduce forces.link_length or part.link.eye_wall",
        ),
        (
            min(
                flange,
                space.outer_diameter / 2 - circle - hole,
                circle - hole - space.inner_diameter / 2,
            ),
            "the flanges have no room",
            "Enlarge forces.space",
        ),
    ):
        require_room(room, problem, cure)


def _bore(body: str, diameter: float, centre: complex) -> Selector:
    x, z = ((each - diameter, each + diameter) for each in (centre.real, centre.imag))
    return Selector(body=body, cylinder=Cylinder(diameter=diameter), box=between(x=x, z=z))


def _placed(build: Build, heading: complex, middle: complex) -> None:
    build()
    solids.place_across(heading, middle)


def _flange(
    diameters: tuple[float, float],
    start: float,
    end: float,
    holes: tuple[complex, ...],
    bore: float,
) -> None:
    cuts = [(0j, diameters[0]), *((hole, bore) for hole in holes)]
    solids.difference(
        solids.rod_across(0, diameters[1], start, end),
        *(solids.rod_across(centre, diameter, 0, 2 * end) for centre, diameter in cuts),
    )
