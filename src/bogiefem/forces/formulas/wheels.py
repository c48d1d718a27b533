"""A wheel that rolls without slip."""

from bogiefem.forces.terms import PI


def wheel_speed(speed: float, diameter: float) -> float:
    """[rpm] at a vehicle speed in km/h."""
    return speed * 1_000_000 / (60 * PI * diameter)
