"""The first step of a run: the part is meshed, and measured if its yield strength needs that."""

from bogiefem.core.errors import TooLargeError
from bogiefem.materials.stated_size import StatedSize
from bogiefem.meshes.generation.generate import generate
from bogiefem.meshes.mesh import Mesh
from bogiefem.meshes.options import MOST_UNKNOWNS_OF_ALL_CASES
from bogiefem.meshes.queries.round_bar import fits_in_bar
from bogiefem.meshes.queries.thickness import thickest_section
from bogiefem.pipeline.plan import Plan, make_plan
from bogiefem.pipeline.study import Study
from bogiefem.runtime.stages import Stages


def start(study: Study, stage: Stages) -> tuple[Plan, Mesh | None]:
    """The plan, and the first mesh if there is a part."""
    plan = make_plan(study)
    if plan.part is None or study.material is None:
        return plan, None
    with stage("mesh", "building and meshing the part"):
        mesh = generate(plan.part.blueprint, study.mesh, study.faces)
        cases = len(plan.part.loading.cases)
        if mesh.nodes.size > (most := MOST_UNKNOWNS_OF_ALL_CASES // cases):
            raise TooLargeError(
                f"the mesh has {mesh.nodes.size} unknowns, and with {cases} cases the limit is "
                f"{most}. Split the cases among several studies, or raise mesh.size."
            )
        is_own_part = plan.part.blueprint.thickness is None
        measured = (
            thickest_section(mesh) if is_own_part and study.material.needs_thickness else None
        )
        if measured or (study.load_tables and is_own_part):
            plan = make_plan(study, measured, mesh.faces)
        if is_own_part and (stated := study.material.size_to_check):
            plan.sheet.warnings += _contradictions(stated, mesh)
    return plan, mesh


def _contradictions(stated: StatedSize, mesh: Mesh) -> list[str]:
    stated.refuse_absurd(mesh.mean_wall)
    fits = not stated.is_round or fits_in_bar(mesh, stated.size)
    return stated.warnings(thickest_section(mesh), fits)
