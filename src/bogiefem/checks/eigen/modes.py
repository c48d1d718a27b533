"""What an assessment of modes does, whether they are natural or buckling ones."""

from bogiefem.checks.assessment import Context, Findings
from bogiefem.checks.display import magnitudes
from bogiefem.checks.eigen.common import MODE_SHAPE
from bogiefem.core.arrays import Floats
from bogiefem.loadcases.symmetry import planes_of
from bogiefem.meshes.mesh import Mesh
from bogiefem.solver.eigen.structure import Structure

_MIRRORED = (
    "If a sliding support stands for a plane of symmetry, the modes that are not symmetric are "
    "missing, and the lowest may be among them. Model the whole part for its modes."
)


def supported_structure(context: Context) -> Structure:
    """Made once a mesh, so that one factorisation serves all kinds."""
    if "structure" not in context.cache:
        context.cache["structure"] = Structure(context.level.model)
    structure: Structure = context.cache["structure"]
    return structure


def add_shape(findings: Findings, name: str, caption: str, mesh: Mesh, shape: Floats) -> str:
    """Returns the layer's name."""
    furthest = mesh.nodes[magnitudes(shape).argmax()]
    return findings.add_layer(name, caption, furthest, {MODE_SHAPE.array: shape})


def warn_of_symmetry(findings: Findings, context: Context) -> None:
    if _MIRRORED not in findings.warnings and planes_of(
        context.level.mesh, context.loading.supports
    ):
        findings.warnings.append(_MIRRORED)
