"""Lamé's solution for press fits, in plane stress."""

from bogiefem.materials import Material


def contact_pressure(
    interference: float,
    bore: float,
    joint: float,
    outer: float,
    bore_pressure: float,
    elasticity: float,
) -> float:
    """Between two rings of one material [MPa], from the interference on the diameter [µm].

    `bore`, `joint` and `outer` are the three diameters; `bore_pressure` acts in the inner ring.
    """
    inner_ring, outer_ring = joint**2 - bore**2, outer**2 - joint**2
    strain = interference / (1000 * joint)
    return (strain * elasticity / 2 + bore_pressure * bore**2 / inner_ring) / (
        joint**2 / outer_ring + joint**2 / inner_ring
    )


def hoop_stress(pressure: float, inner: float, outer: float) -> float:
    """At the bore of a ring with these diameters, under pressure from inside [MPa]."""
    return pressure * (outer**2 + inner**2) / (outer**2 - inner**2)


def pressure_on_shaft(
    interference: float, seat: float, outer: float, shaft: Material, hub: Material
) -> float:
    """Of a hub on a solid shaft [MPa], from the interference and the two diameters [mm]."""
    of_hub = ((outer**2 + seat**2) / (outer**2 - seat**2) + hub.nu) / hub.E
    return interference / (seat * (of_hub + (1 - shaft.nu) / shaft.E))


def growth_of_bore(spin: float, bore: float, outer: float, disc: Material) -> float:
    """On the diameter [mm], in a flat disc that turns at so many rad/s."""
    squares = (3 + disc.nu) * outer**2 + (1 - disc.nu) * bore**2
    return bore * disc.density * 1e-12 * spin**2 * squares / (16 * disc.E)
