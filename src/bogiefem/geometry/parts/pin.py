"""The pin of a link coupling, through a joint and the two plates of a fork. It lies along y."""

from dataclasses import replace
from typing import Literal

from bogiefem.forces.link_coupling.model import LinkCoupling
from bogiefem.forces.link_coupling.pin import Fork
from bogiefem.forces.shaft.hand_values import ShaftSection
from bogiefem.geometry.blueprint import Blueprint, require_room
from bogiefem.geometry.modelling.turning import turned_blueprint

_LEAST_PLAY = 0.25  # mm a side: a narrower strip would not mesh, and bends the pin no more


class Pin(Fork):
    kind: Literal["pin"]


def blueprint(pin: Pin, coupling: LinkCoupling) -> Blueprint:
    diameter, play = coupling.pin.diameter, (pin.fork_gap - coupling.joint.core_length) / 2
    require_room(
        2 * play, "the joint is longer than the fork's gap", "Raise part.fork_gap", least=0
    )
    strip = play if play >= _LEAST_PLAY else 0
    lengths = {
        "first_plate": pin.plate_thickness,
        "first_play": strip,
        "joint": pin.fork_gap - 2 * strip,
        "second_play": strip,
        "second_plate": pin.plate_thickness,
    }
    lengths = {name: length for name, length in lengths.items() if length}
    turned = turned_blueprint(
        [ShaftSection(length=n, diameter=diameter) for n in lengths.values()], 0
    )
    faces = {name: turned.faces[f"outside_{number}"] for number, name in enumerate(lengths, 1)}
    return replace(turned, faces=faces, mesh_size=diameter / 7)
