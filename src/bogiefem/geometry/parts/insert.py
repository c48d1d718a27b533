"""A bush or a pin that fills a bore."""

import functools

from bogiefem.core.arrays import Floats
from bogiefem.geometry.blueprint import Blueprint
from bogiefem.geometry.kernel import occ
from bogiefem.geometry.selectors import Cylinder, Selector


def blueprint(
    start: Floats, span: Floats, diameter: float, bore: float | None, size: float
) -> Blueprint:
    """`span` runs along the axis from `start`. Without a `bore` it is a solid pin."""
    faces = {"outside": Selector(cylinder=Cylinder(diameter=diameter))}
    if bore:
        faces["bore"] = Selector(cylinder=Cylinder(diameter=bore))
    axis = (*start.tolist(), *span.tolist())
    return Blueprint(functools.partial(_build, axis, diameter, bore), faces, mesh_size=size)


def _build(axis: tuple[float, ...], diameter: float, bore: float | None) -> None:
    solid = occ().addCylinder(*axis, diameter / 2)
    if bore:
        occ().cut([(3, solid)], [(3, occ().addCylinder(*axis, bore / 2))])
