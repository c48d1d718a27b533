"""Lamé's solution for a ring pressed into another ring of the same material."""


def contact_pressure(
    interference: float,
    bore: float,
    joint: float,
    outer: float,
    bore_pressure: float,
    elasticity: float,
) -> float:
    """Pressure between the rings [MPa], from the interference on the diameter [µm].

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
