"""Properties of cross-sections, with their fillets neglected, and the stresses in them."""

from bogiefem.forces.terms import PI, sqrt


def circle_area(diameter: float) -> float:
    """[mm²]"""
    return PI * diameter**2 / 4


def tube_section_modulus(outer: float, inner: float) -> float:
    """In bending, from the two diameters [mm³]."""
    return PI * (outer**4 - inner**4) / (32 * outer)


def tube_polar_moment(outer: float, inner: float) -> float:
    """From the two diameters [mm⁴]."""
    return PI * (outer**4 - inner**4) / 32


def rectangle_second_moment(width: float, height: float, offset: float | None = None) -> float:
    """About an axis along the width, `offset` from the rectangle's centre [mm⁴]."""
    own = width * height**3 / 12
    return own if offset is None else own + width * height * offset**2


def plane_von_mises(first: float, second: float) -> float:
    """Equivalent stress of two principal stresses [MPa]."""
    return sqrt(first**2 - first * second + second**2)
