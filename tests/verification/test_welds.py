"""The hot-spot stress at weld toes against exact values, and against CalculiX."""

import math

import numpy as np
import pytest
import pyvista
from assemblies import force
from calculix import needs_calculix, solve
from helpers import NU, E
from scipy.spatial.transform import Rotation
from weld_studies import strip, welded

import bogiefem
from bogiefem.meshes.size_field import SizeField
from bogiefem.pipeline.plan import require_part
from bogiefem.pipeline.start import geometry_of


@pytest.mark.parametrize("bead", [0, 6])
def test_rib(verify, bead):
    """Weld: a transverse rib on a wide cantilever.

    The plate is 10 mm thick, and a slice of it between two planes of symmetry is modelled. The
    hot-spot stress is M/W at the toe. The rib is drawn without beads, and with legs of 6 mm.
    """
    sides = {name: {"plane": {"y": y}} for name, y in (("left", 10), ("right", -10))}
    supports = [{"on": "root", "kind": "held"}, *({"on": n, "kind": "sliding"} for n in sides)]
    study = strip("ribs", {"width": 20, "bead": bead}, lift=100, faces=sides, supports=supports)
    (weld,) = bogiefem.run(study).welds
    exact = 100 * (120 + bead) / (20 * 10**2 / 6)
    verify(
        f"legs of {bead} mm, MPa", weld.hot_spot_range_mpa, exact, within=0.05, estimate=weld.error
    )
    assert weld.at_mm[0] == pytest.approx(80 - bead)


def test_clamped_tube(verify):
    """Weld: a clamped tube under inner pressure.

    A sector of a tube with R = 200 mm and t = 2 mm. Shell theory gives an axial bending stress of
    √(3/(1−ν²))·pR/t at the clamp, whose rim is named as the toe. That theory leaves out the
    wall's shear, so it is not quite exact for a solid.
    """
    angle = math.radians(2)
    faces = {
        "clamp": {"plane": {"z": 0}},
        "start": {"plane": {"y": 0}},
        "end": {"plane": {"point": [0, 0, 0], "normal": [-math.sin(angle), math.cos(angle), 0]}},
        "bore": {"near": [199 * math.cos(angle / 2), 199 * math.sin(angle / 2), 50]},
    }
    supports = [{"on": face, "kind": "sliding"} for face in ("start", "end")]
    study = welded(
        "tube_sector",
        {"radius": 200, "length": 120, "angle": 2},
        faces=faces,
        supports=[{"on": "clamp", "kind": "fixed"}, *supports],
        loads=[{"on": "bore", "kind": "pressure", "pressure": 0.2}],
        welds=[{"name": "clamp", "between": ["clamp", "bore"], "fat": 100}],
    )
    (weld,) = bogiefem.run(study).welds
    verify("range, MPa", weld.hot_spot_range_mpa, math.sqrt(3 / (1 - NU**2)) * 20, within=0.05)


def fine_calculix(study, folder, fine, held, loaded, load):
    """The nodal stresses as a grid, on a mesh of that size field. It shares only gmsh with ours."""
    mesh = geometry_of(study, require_part(study)).mesh({"part": fine})
    face = mesh.face(loaded)
    forces = face.nodal_forces(np.tile(np.divide(load, face.area), (len(face.points), 1)))
    lines = [
        "*NODE, NSET=ALL",
        *(
            f"{n}, {x:.10g}, {y:.10g}, {z:.10g}"
            for n, (x, y, z) in enumerate(mesh.nodes.round(9), 1)
        ),
    ]
    lines += ["*ELEMENT, TYPE=C3D10, ELSET=ALL"]
    lines += (", ".join(map(str, [n, *tet])) for n, tet in enumerate(mesh.tets + 1, 1))
    lines += [
        "*MATERIAL, NAME=S",
        "*ELASTIC",
        f"{E}, {NU}",
        "*SOLID SECTION, ELSET=ALL, MATERIAL=S",
    ]
    lines += [
        "*BOUNDARY",
        *(f"{n + 1}, 1, 3" for name in held for n in mesh.face(name).node_indices),
    ]
    lines += ["*STEP", "*STATIC", "*CLOAD"]
    lines += (f"{n + 1}, {a + 1}, {forces[n, a]:.9g}" for n, a in np.argwhere(forces))
    lines += ["*NODE FILE", "U", "*EL FILE", "S", "*END STEP", ""]
    (folder / "fine.inp").write_text("\n".join(lines))
    grid = pyvista.UnstructuredGrid({pyvista.CellType.QUADRATIC_TETRA: mesh.tets}, mesh.nodes)
    grid["stress"] = solve(folder / "fine.inp")[0][1]
    return grid


def by_the_rule(grid, toe, away, inwards, wall):
    points = toe + np.outer([0.4 * wall, wall], away) + 0.002 * wall * np.array(inwards)
    sampled = pyvista.PolyData(points).sample(grid)
    assert sampled["vtkValidPointMask"].all()
    near, far = sampled["stress"][:, np.abs(away).argmax()]
    return abs(1.67 * near - 0.67 * far)


def round_toe(toe, away, along, wall):
    """Elements of a sixteenth of the wall at the toe, and of an eighth under the gauges."""
    steps = np.array([(a, b) for a in np.linspace(0, 1, 9) for b in np.linspace(-0.5, 0.5, 15)])
    return SizeField(toe + wall * steps @ [away, along], wall / np.where(steps[:, 0], 8, 16))


def graded(toes, spot, wall):
    """Along the whole toe, or the fine spot would shed load to its stiffer neighbours."""
    return SizeField(
        toes, np.minimum(wall / 12 + np.linalg.norm(toes - spot, axis=1) / 20, wall / 2)
    )


def gusset(**tables):
    defaults = {"length": 300, "pull": 32_000, "supports": [{"on": "root", "kind": "fixed"}]}
    return strip("gusset", **defaults | tables)


@pytest.mark.slow
@needs_calculix
def test_gusset(verify, tmp_path):
    """Weld: a longitudinal gusset, against CalculiX.

    A plate of 80 × 10 mm in tension has a gusset of 100 × 10 mm on each side. CalculiX has
    elements of t/16 at the gusset's end, and its nodal stresses are read at 0.4·t and t. The same
    part is then turned in space, and started from another mesh.
    """
    toe, away = np.array([100, 0, 0.0]), [-1, 0, 0]
    sides = np.array([(x, y, z) for x in range(100, 201) for y in (-5, 5) for z in (0, -10)])
    fine = round_toe(toe, away, [0, 1, 0], 10) + graded(sides, toe, 10)
    grid = fine_calculix(gusset(size=10), tmp_path, fine, ["root"], "tip", [32_000, 0, 0])
    reference = by_the_rule(grid, toe, away, [0, 0, -1], 10)
    turn = Rotation.from_rotvec(np.radians(50) * np.array([1, 2, 2]) / 3)
    turned = {
        "parameters": {"turn": [1, 2, 2, 50]},
        "faces": {
            "root": {"near": turn.apply([0, 0, -5]).tolist()},
            "tip": {"near": turn.apply([300, 0, -5]).tolist()},
        },
        "loads": [force("tip", *turn.apply([32_000, 0, 0]))],
    }
    for name, tables in {
        "as drawn": {},
        "turned": turned,
        "from 8 mm, not 20": {"size": 8},
    }.items():
        (weld,) = bogiefem.run(gusset(**tables)).welds
        verify(f"{name}, MPa", weld.hot_spot_range_mpa, reference, within=0.05, estimate=weld.error)


@pytest.mark.slow
@needs_calculix
def test_tube_on_plate(verify, tmp_path):
    """Weld: a tube on a plate, against CalculiX.

    A tube of Ø60 × 5 mm stands on a plate of 12 mm that is clamped at two edges, and is bent. The
    reference is found as for the gusset, on both the tube and the plate; the tube has the higher.
    """
    faces = {
        "left": {"plane": {"x": -100}},
        "right": {"plane": {"x": 100}},
        "top": {"plane": {"z": 120}},
    }
    supports = [{"on": face, "kind": "fixed"} for face in ("left", "right")]

    def study(size):
        loads = [force("top", x=2000)]
        return welded("tube_on_plate", faces=faces, supports=supports, loads=loads, size=size)

    toe, up, out, along = np.array([30, 0, 0.0]), np.eye(3)[2], np.eye(3)[0], [0, 1, 0]
    ring = np.exp(1j * np.radians(np.arange(0, 360, 0.75))) * [[30], [25]]
    fine = round_toe(toe, up, along, 5) + round_toe(toe, out, along, 12)
    fine += graded(np.c_[ring.real.ravel(), ring.imag.ravel(), np.zeros(ring.size)], toe, 5)
    grid = fine_calculix(study(8), tmp_path, fine, ["left", "right"], "top", [2000, 0, 0])
    reference = max(by_the_rule(grid, toe, up, -out, 5), by_the_rule(grid, toe, out, -up, 12))
    for size in (25, 10):
        (weld,) = bogiefem.run(study(size)).welds
        verify(
            f"from {size} mm, MPa",
            weld.hot_spot_range_mpa,
            reference,
            within=0.05,
            estimate=weld.error,
        )
