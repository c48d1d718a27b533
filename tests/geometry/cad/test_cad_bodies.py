"""The same bodies, as IGES's loose faces and as STEP's solids."""

from math import pi

import cad_files
import cad_shapes
import pytest

CASES = [
    # Steiner's formula, for a core of 16 × 6 × 6 and a radius of 2.
    ("rounded", {}, 576 + 456 * 2 + 28 * pi * 4 + 4 / 3 * pi * 8, ""),
    ("tilted", {}, 576 + 456 * 2 + 28 * pi * 4 + 4 / 3 * pi * 8, "^(?!.*not closed)"),
    ("ball", {}, 4 / 3 * pi * 125, ""),
    ("cone", {}, pi * 250 / 3, ""),
    ("torus", {}, 2 * pi**2 * 20 * 16, ""),
    ("hollow ball", {}, 4 / 3 * pi * 61, ""),
    ("hollow", {"bond": True}, 1784, ""),
    ("sliver", {"solid": 1}, 2000, "healed"),
    ("apart", {}, None, "there are 2 solids"),
    ("apart", {"solid": 2, "scale": 2}, 8000, "only these are analysed: 2"),
    ("apart", {"bond": True}, None, "do not all touch"),
    ("whole face", {}, None, "there are 2 solids"),
    ("whole face", {"bond": True}, 3000, "bonded"),
    ("part of a face", {"bond": True}, 2500, "bonded"),
    ("overlapping", {"bond": True}, 2500, "overlap by 500 mm³"),
    ("pin", {"solid": 1}, 2000 - 90 * pi, ""),
    ("pin", {"bond": True}, 2000, ""),
    ("loose pin", {"solid": 2}, 40 * pi, ""),
    ("buried", {"solid": 1}, 2000, ""),
    ("in a cavity", {"solid": 1}, 1784, ""),
    ("in a cavity", {"solid": 2}, 8, ""),
    ("skin beside", {}, None, "there are 2 solids"),
    ("sheets beside", {"solid": 1}, 2000, "Not used: 5 faces.*4 edges are open"),
]
SUFFIXES = ("iges", "step")


@pytest.fixture(scope="module")
def outcomes():
    cases = {(i, s): (c[0], s, c[1], []) for i, c in enumerate(CASES) for s in SUFFIXES}
    return cad_files.in_child(cad_shapes.outcomes, cases)


@pytest.mark.parametrize("suffix", SUFFIXES)
@pytest.mark.parametrize("index", range(len(CASES)), ids=[case[0] for case in CASES])
def test_each_body_has_its_volume(outcomes, index, suffix):
    cad_files.check(outcomes[index, suffix], *CASES[index][2:])
