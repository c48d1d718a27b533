"""The first step of a run: the part is meshed, and measured if its yield strength needs that."""

from dataclasses import dataclass

from bogiefem.core.errors import TooLargeError, naming
from bogiefem.geometry.assembly.table import PART
from bogiefem.loadcases.connections.diagnosis import diagnose
from bogiefem.loadcases.connections.outlines import outlines
from bogiefem.loadcases.connections.tables import Spring
from bogiefem.materials.stated_size import StatedSize
from bogiefem.meshes.faces.patches import patch_imprints
from bogiefem.meshes.generation.bodies import Geometry
from bogiefem.meshes.mesh import Mesh
from bogiefem.meshes.options import MOST_UNKNOWNS, MOST_UNKNOWNS_OF_ALL_CASES
from bogiefem.meshes.queries.round_bar import fits_in_bar
from bogiefem.meshes.queries.thickness import thickest_section
from bogiefem.pipeline.body_materials import material_tables, thickness_of
from bogiefem.pipeline.plan import PartPlan, Plan, make_plan
from bogiefem.pipeline.study import Study
from bogiefem.runtime.stages import Stages


@dataclass(frozen=True)
class Meshed:
    geometry: Geometry
    mesh: Mesh


def start(study: Study, stage: Stages) -> tuple[Plan, Meshed | None]:
    """The plan, and the first mesh if there is a part."""
    plan = make_plan(study)
    if (part := plan.part) is None:
        return plan, None
    with stage("mesh", "building and meshing the part"):
        first = first_mesh(study, part)
        mesh, cases = first.mesh, len(part.loading.cases)
        if mesh.nodes.size > (most := min(MOST_UNKNOWNS_OF_ALL_CASES // cases, MOST_UNKNOWNS)):
            raise TooLargeError(
                f"the mesh has {mesh.nodes.size} unknowns, and with {cases} cases the limit is "
                f"{most}. Split the cases among several studies, or raise mesh.size."
            )
        notes, layout = list[str](), first.geometry.layout
        if layout:
            supported = [support.on for support in part.loading.supports]
            supported += [contact.on for contact in part.loading.contacts]
            notes += diagnose(mesh, layout, part.loading.connections, supported)
        tables = material_tables(study, part.blueprint)
        own = {n: b.mesh for n, b in mesh.bodies.items() if thickness_of(n, part.blueprint) is None}
        measured = {
            n: thickest_section(each) for n, each in own.items() if tables[n].needs_thickness
        }
        if measured or (study.load_tables and own):
            plan = make_plan(study, measured, mesh.faces)
        for name, each in own.items():
            if stated := tables[name].size_to_check:
                notes += (f"{name}: " * (name != PART) + n for n in _contradictions(stated, each))
        plan.sheet.warnings += notes
    return plan, first


def geometry_of(study: Study, part: PartPlan) -> Geometry:
    """Without the outlines of patches and connections."""
    if study.bodies or part.blueprint.bodies:
        return Geometry.of_assembly(part.blueprint, study.bodies, study.mesh, study.faces)
    return Geometry.of_part(part.blueprint, study.mesh, study.faces)


def first_mesh(study: Study, part: PartPlan) -> Meshed:
    """Faces are chosen on a mesh. So a body on which some have an outline is meshed twice."""
    plain, loading = geometry_of(study, part), part.loading
    mesh = plain.mesh({})
    imprints = list(patch_imprints(mesh, loading.patches))
    for connection in loading.connections:
        if plain.layout and not isinstance(connection, Spring):
            with naming(f"connection '{connection.name}'"):
                imprints += outlines(mesh, plain.layout, connection)
    if not (imprints or loading.patches):
        return Meshed(plain, mesh)
    geometry = plain.with_imprints(imprints, loading.patches)
    kept = plain.blueprints.keys() - {body for body, _ in imprints}
    return Meshed(geometry, geometry.mesh({}, mesh, kept if plain.layout else ()))


def _contradictions(stated: StatedSize, mesh: Mesh) -> list[str]:
    stated.refuse_absurd(mesh.mean_wall)
    fits = not stated.is_round or fits_in_bar(mesh, stated.size)
    return stated.warnings(thickest_section(mesh), fits)
