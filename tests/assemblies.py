"""Small assemblies for the tests."""

from helpers import DENSITY, NU, YIELD, E, study

ALUMINIUM = {"E": 70_000, "nu": 0.33, "density": 2700, "yield_strength": 200}
STEEL = {"E": E, "nu": NU, "density": DENSITY, "yield_strength": YIELD}


def assembly(bodies, materials=None, **tables):
    """`bodies` are the solids of `shapes.apart`, by their names."""
    listed = [
        {"name": name, "solid": number, "material": (materials or {}).get(name)}
        for number, name in enumerate(bodies, 1)
    ]
    return study("apart", {"solids": list(bodies.values())}, bodies=listed, **tables)


def plane(body=None, **at):
    return {"plane": at, "body": body}


def cylinder(body, diameter):
    return {"cylinder": {"diameter": diameter}, "body": body}


def ring(inner, outer, start, length):
    """Along z, with these diameters."""
    return [["Cylinder", 0, 0, start, 0, 0, length, size / 2] for size in (outer, inner) if size]


def joint(kind, between=("a", "b"), name="joint", **keys):
    return {"name": name, "kind": kind, "between": between, **keys}


def force(on, x=0, y=0, z=0, **keys):
    return {"on": on, "kind": "force", "force": [x, y, z], **keys}


def two_bars(kind="bonded", length=100, side=10, gap=0, keys=None, **tables):
    """End to end along x, and held at the origin. They meet in the faces a and b."""
    half = length / 2
    bodies = {
        "inner": ["Box", 0, 0, 0, half, side, side],
        "outer": ["Box", half + gap, 0, 0, half, side, side],
    }
    faces = {
        "root": plane(x=0),
        "a": plane("inner", x=half),
        "b": plane("outer", x=half + gap),
        "tip": plane(x=length + gap),
    }
    defaults = {
        "connections": [joint(kind, **keys or {})],
        "supports": [{"on": "root", "kind": "held"}],
        "size": side,
    }
    return assembly(bodies, **defaults | tables | {"faces": faces | tables.get("faces", {})})


def press_fit(seat=40, hub=80, overhang=0, drawn=0, fit=None, **tables):
    """A hub that is 20 long on a solid shaft, which is `drawn` larger and longer at each end."""
    bodies = {
        "shaft": ring(0, seat + drawn, -overhang, 20 + 2 * overhang),
        "hub": ring(seat, hub, 0, 20),
    }
    faces = {"a": cylinder("shaft", seat + drawn), "b": cylinder("hub", seat)}
    defaults = {"connections": [joint("contact", **fit or {})], "loads": [], "size": 12}
    return assembly(bodies, **defaults | tables | {"faces": faces | tables.get("faces", {})})


def lame_pressure(interference, seat, hub, shaft=STEEL, outer=STEEL):
    hoop = (hub**2 + seat**2) / (hub**2 - seat**2)
    return (
        interference / seat / ((hoop + outer["nu"]) / outer["E"] + (1 - shaft["nu"]) / shaft["E"])
    )
