"""What equilibrium alone says of a member: the loads on its ends, and its net section's stress."""

import math
from typing import NamedTuple


class Section(NamedTuple):
    inner: float
    outer: float
    centroid: float
    area: float
    inertia: float
    force: float
    moment: float  # about the centroid


def section(member, is_net):
    inner, outer = member.inner, member.outer
    if is_net:
        inner += member.notch.depth * ("inner" in member.sides)
        outer -= member.notch.depth * ("outer" in member.sides)
    if member.is_round:
        area, inertia = math.pi * (outer**2 - inner**2), math.pi * (outer**4 - inner**4) / 4
        # The pressure on a step in the bore pushes along the axis.
        force = member.force + member.pressure * math.pi * (inner**2 - member.inner**2)
        return Section(inner, outer, 0, area, inertia, force, member.moment)
    height, centroid = outer - inner, (inner + outer) / 2
    area, moment = height * member.extent, member.moment - member.force * centroid
    return Section(inner, outer, centroid, area, area * height**2 / 12, member.force, moment)


def ends(member):
    """Each end's name, outward direction along z, and section."""
    is_stepped = member.notch.shape == "shoulder"
    return ("bottom", -1, section(member, False)), ("top", 1, section(member, is_stepped))


def net_stress(member):
    """N/A + M/W and T/Wp as a von Mises stress, for a whole member without pressure."""
    net = section(member, is_net=True)
    reach = net.outer - net.centroid
    normal = abs(net.force) / net.area + abs(net.moment) * reach / net.inertia
    shear = member.torque * reach / (2 * net.inertia)
    return math.sqrt(normal**2 + 3 * shear**2)
