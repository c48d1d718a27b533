"""Small studies for the tests of fatigue, vibration and buckling."""

from helpers import block_study

from bogiefem.geometry.kernel import occ

BAR = (40, 10, 10)
ON_PINS = [
    {"on": "x0", "kind": "held", "motions": ["x", "y", "z", "rx"]},
    {"on": "x1", "kind": "held", "motions": ["y", "z"]},
]


def pull(name, stress, faces=("x0", "x1"), axis=0, area=100):
    """A case that balances, and gives the bar a uniform stress."""
    loads = [
        {
            "on": face,
            "kind": "force",
            "force": [sign * stress * area * (a == axis) for a in range(3)],
        }
        for face, sign in zip(faces, (-1, 1), strict=True)
    ]
    return {"name": name, "loads": loads}


def bar_in_fatigue(cases, **fatigue):
    """With a limit of 150 MPa and a mean-stress sensitivity of 0.2, unless they are given."""
    strength = {"limit": 150, "mean_stress_sensitivity": 0.2}
    return block_study(BAR, size=10, cases=cases, checks={"fatigue": strength | fatigue})


def strut(size_mm, force, supports=ON_PINS, **rest):
    """Along x, pushed at its far end."""
    push = [{"on": "x1", "kind": "force", "force": [-force, 0, 0]}]
    rest.setdefault("checks", {"buckling": {}})
    return block_study(size_mm, supports=supports, loads=push, **rest)


def volume_built_by(build):
    """For a child process, which cannot import a test's own module."""
    build()
    return occ().getMass(*occ().getEntities(3)[0])


def checks_of(result, kind):
    return [check for check in result.checks if check.kind == kind]
