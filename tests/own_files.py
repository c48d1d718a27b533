"""The CAD and mesh files that users bring, written here by gmsh. The bar is 20 × 10 × 10 mm."""

import atexit
import functools
import math
import re
import shutil
import tempfile
from pathlib import Path

from bogiefem.geometry.kernel import gmsh, occ
from bogiefem.runtime.isolation import call_isolated

# σ = 10 kN / 100 mm², and the bar grows by σ · 20 mm / E.
PULLED = """format = 1
material = { grade = "S355NL" }
supports = [{ on = "root", kind = "sliding" }]
cases = [{ name = "pull", loads = [{ on = "tip", kind = "force", force = ["10 kN", 0, 0] }] }]
"""
ENDS = "faces = { root = { plane = { x = 0 } }, tip = { plane = { x = 20 } } }\n"
STEP_BAR = f'{PULLED}{ENDS}part = {{ kind = "step", file = "bar.step" }}\n'
STEP_BAR += "mesh = { size = 10, refine = false }\n"


@functools.cache
def folder():
    made = Path(tempfile.mkdtemp(prefix="own-files-"))
    atexit.register(shutil.rmtree, made)
    call_isolated(functools.partial(_write_all, made), name="gmsh", time_limit=120, cure="")
    text = (made / "bar.step").read_text()
    millimetre = r"\( LENGTH_UNIT\(\) NAMED_UNIT\(\*\) SI_UNIT\(\.MILLI\.,\.METRE\.\) \);"
    inch = (
        "( CONVERSION_BASED_UNIT('INCH',#9001) LENGTH_UNIT() NAMED_UNIT(#9003) );\n"
        "#9001 = LENGTH_MEASURE_WITH_UNIT(LENGTH_MEASURE(25.4),#9002);\n"
        "#9002 = ( LENGTH_UNIT() NAMED_UNIT(*) SI_UNIT(.MILLI.,.METRE.) );\n"
        "#9003 = DIMENSIONAL_EXPONENTS(1.,0.,0.,0.,0.,0.,0.);"
    )
    (made / "inch.step").write_text(re.sub(millimetre, inch, text))
    (made / "metre.step").write_text(text.replace(".MILLI.", "$"))
    (made / "inch.iges").write_text((made / "bar.iges").read_text().replace("2,2HMM", "1,2HIN"))
    return made


def copy(name, target=None):
    return Path(shutil.copy(folder() / name, target or name))


def _write_all(made):
    def write(*names):
        occ().synchronize()
        for name in names:
            gmsh().write(str(made / name))

    def bar(x=0):
        return occ().addBox(x, 0, 0, 20, 10, 10)

    for build, names in {
        bar: ("bar.step", "bar.iges", "bar.brep"),
        lambda: (bar(), bar(20), bar(50)): ("three.step",),
        lambda: occ().remove([(3, bar()), (2, 1)]): ("open.step",),
        lambda: occ().remove([(3, bar())]): ("skin.step",),
        lambda: occ().chamfer([bar()], [1], [1], [0.001]): ("sliver.step",),
        lambda: occ().addCone(0, 0, 0, 0, 0, 10, 5, 0): ("cone.step",),
        lambda: _split_bores(bar()): ("bores.step",),
    }.items():
        gmsh().clear()
        build()
        write(*names)

    gmsh().clear()
    bar()
    occ().synchronize()
    for dimension, tag, name in ((2, 1, "root"), (2, 2, "tip"), (3, 1, "steel")):
        gmsh().model.addPhysicalGroup(dimension, [tag], name=name)
    gmsh().option.setNumber("Mesh.MeshSizeMin", 10)
    gmsh().model.mesh.generate(3)
    for order in (1, 2):
        gmsh().model.mesh.setOrder(order)
        write(f"{order}.inp", f"{order}.bdf")
        for version, binary in ((2.2, 0), (2.2, 1), (4.1, 1), (4.1, 0)):
            gmsh().option.setNumber("Mesh.MshFileVersion", version)
            gmsh().option.setNumber("Mesh.Binary", binary)
            write(f"{order}-{version}{'b' * binary}.msh")
    gmsh().option.setNumber("Mesh.SaveParametric", 1)
    for version, binary in ((2.2, 1), (2.2, 0), (4.1, 0)):
        gmsh().option.setNumber("Mesh.MshFileVersion", version)
        gmsh().option.setNumber("Mesh.Binary", binary)
        write(f"uv-{version}{'b' * binary}.msh")
    gmsh().option.setNumber("Mesh.SaveParametric", 0)
    gmsh().model.mesh.partition(2)
    write("parts-4.1.msh")
    gmsh().model.mesh.unpartition()
    gmsh().model.mesh.clear()
    gmsh().model.mesh.setTransfiniteAutomatic()
    gmsh().model.mesh.generate(3)
    write("bricks-4.1.msh", "bricks.inp", "bricks.bdf")


def _split_bores(solid):
    """Two bores of 4 mm, each in two halves, as most CAD systems write them."""
    for x in (5, 15):
        arcs = [occ().addCircle(x, 5, 0, 2, angle1=a, angle2=a + math.pi) for a in (0, math.pi)]
        plug = occ().extrude([(2, occ().addPlaneSurface([occ().addCurveLoop(arcs)]))], 0, 0, 10)
        occ().cut([(3, solid)], [plug[1]])
