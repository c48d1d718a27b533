"""What is known of a study only once its part is meshed."""

from pathlib import Path

import numpy as np
import pytest
from mesh_files import block, read
from scipy.spatial.transform import Rotation

from bogiefem import InputError
from bogiefem.materials.table import MaterialTable
from bogiefem.meshes.queries.round_bar import fits_in_bar
from bogiefem.pipeline.start import start
from bogiefem.pipeline.study_file import load_study
from bogiefem.runtime.stages import Stages

STUDY = """format = 1
part = { kind = "mesh", file = "plate.inp", unit = "mm" }
supports = [{ on = "root", kind = "held" }]
load_tables = [{ file = "loads.csv", on = "root" }]
"""


@pytest.fixture
def plan(tmp_path):
    """Of a plate of 120 × 60 × 30 mm that lies askew. Its section's diagonal is 67.1 mm."""
    points, tets = block(4, 2, 1)
    turned = Rotation.from_rotvec([0.3, 0.5, 0.7]).apply(30 * points)
    lines = ["*Node", *(f"{n}, {x}, {y}, {z}" for n, (x, y, z) in enumerate(turned, 1))]
    lines += ["*Element, type=C3D4"]
    lines += [", ".join(map(str, (n, *tet))) for n, tet in enumerate(tets + 1, 1)]
    for name, x in (("root", 0), ("tip", 4)):
        lines += [f"*Nset, nset={name}", *map(str, np.flatnonzero(points[:, 0] == x) + 1)]
    (tmp_path / "plate.inp").write_text("\n".join([*lines, ""]))

    def made(size="thickness = 30", loads="case,tip Fx [N]\na,1\n"):
        Path(tmp_path, "loads.csv").write_text(loads)
        Path(tmp_path, "a.toml").write_text(f'{STUDY}material = {{ grade = "42CrMo4+QT", {size} }}')
        return start(load_study(tmp_path / "a.toml"), Stages(lambda _: None))[0]

    return made


def test_a_table_names_the_groups_of_a_mesh_in_any_letter_case(plan):
    loads = "case,TIP Fx [N],Tip x [m],Tip y [m],Tip z [m]\na,1,0,0,0\n"
    assert [load.on for load in plan(loads=loads).part.loading.cases[0].loads] == ["tip"]


@pytest.mark.parametrize(
    ("loads", "message"),
    [(",tip\ncase,Fz [N]\na,1\n", "above the headings"), ("Ort,Fz [N]\ntip,1\n", "hold faces")],
)
def test_a_group_of_a_mesh_is_not_passed_over(plan, loads, message):
    with pytest.raises(InputError, match=message):
        plan(loads=loads)


@pytest.mark.parametrize(
    ("size", "words"),
    [
        ("thickness = 30", ""),
        ("thickness = 100", ""),
        ("diameter = 68", ""),
        ("thickness = 8", "900 MPa, but the part's thickest section of 30 mm would give 650 MPa"),
        ("diameter = 40", "750 MPa, but no straight bar of that size contains the part"),
    ],
)
def test_a_stated_size_is_held_against_the_part(plan, size, words):
    assert [words in text for text in plan(size).sheet.warnings] == [True] * bool(words)


def test_a_thickness_in_metres_is_refused(plan):
    with pytest.raises(InputError, match=r"0.03 mm, but the part's walls are 17.1 mm"):  # 2 V / A
        plan("thickness = 0.03")


@pytest.mark.parametrize(("thickest", "count"), [(16, 0), (18, 0), (25, 1), (300, 1)])
def test_a_section_must_be_clearly_thicker(thickest, count):
    assert len(MaterialTable(grade="S355", thickness=16).resolve(thickest).warnings) == count


@pytest.mark.parametrize(("diameter", "fits"), [(67.1, True), (65, False)])
def test_the_bar_that_contains_a_plate(plan, tmp_path, diameter, fits):
    assert fits_in_bar(read(tmp_path / "plate.inp"), diameter) == fits
