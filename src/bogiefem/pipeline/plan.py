"""All that follows from a study without a mesh: the hand calculation, the solid and the loading."""

from collections.abc import Iterable, Mapping
from dataclasses import dataclass, replace
from typing import Any

from bogiefem.checks.kind import CheckKind
from bogiefem.checks.registry import KINDS
from bogiefem.core.errors import InputError, suggest
from bogiefem.forces.sheet import Sheet
from bogiefem.geometry.blueprint import Blueprint
from bogiefem.loadcases.cases import Loading
from bogiefem.loadcases.combinations import combined
from bogiefem.loadcases.patches import with_named_patches
from bogiefem.materials import Materials
from bogiefem.meshes.options import MOST_CASES
from bogiefem.pipeline.body_materials import record_materials
from bogiefem.pipeline.registry import OWN_PART_LOADINGS, PARTS
from bogiefem.pipeline.study import Study

_IDLE_MASSES = (
    "The masses load no case, as none has an acceleration or a rotation. For their weight, add "
    '{ kind = "acceleration", acceleration = [0, 0, "-1 g"] } to its loads.'
)


@dataclass(frozen=True)
class PartPlan:
    blueprint: Blueprint
    materials: Materials
    allowables: dict[str, float]  # of each body [MPa]
    loading: Loading
    checks: dict[CheckKind[Any, Any], Any]  # the plan of each kind that is asked for


@dataclass(frozen=True)
class Plan:
    sheet: Sheet
    part: PartPlan | None


def calculate(study: Study) -> Sheet:
    """The study's hand calculation alone."""
    if study.forces is None:
        raise InputError("the study has no [forces] to calculate. Add them, or run it instead.")
    return make_plan(study).sheet


def require_part(study: Study, mesh_faces: Iterable[str] = ()) -> PartPlan:
    if part := make_plan(study, mesh_faces=mesh_faces).part:
        return part
    raise InputError("the study has no [part], so there is no model. Add one.")


def make_plan(
    study: Study, measured: Mapping[str, float] | None = None, mesh_faces: Iterable[str] = ()
) -> Plan:
    """The thicknesses, and the faces that a mesh file or a script names, come with the mesh."""
    sheet = Sheet()
    forces = study.forces.calculate(sheet) if study.forces else None
    if study.part is None:
        if study.material is not None:
            sheet.warnings.append("The study has no [part], so its [material] is not used.")
        return Plan(sheet, None)

    kind = PARTS[type(study.part)]
    blueprint = kind.blueprint(study.part, study.forces)
    bodies = record_materials(sheet, study, blueprint, measured or {})
    materials, derived = {name: body.material for name, body in bodies.items()}, None
    if kind.loading:
        first = next(iter(bodies.values()))
        in_symbols = {name: body.in_symbols for name, body in bodies.items()}
        own = in_symbols if blueprint.bodies else first.in_symbols
        derived = kind.loading(sheet, study.part, forces, own, first.allowable)
    elif study.forces and study.forces.derive_cases:
        derived = OWN_PART_LOADINGS[type(study.forces)](forces)
    if derived is None or (study.forces and not study.forces.derive_cases):
        derived = (
            Loading(connections=derived.connections, welds=derived.welds) if derived else Loading()
        )
    cases, faces = derived.cases + study.cases, {*blueprint.faces, *study.faces, *mesh_faces}
    for table in study.load_tables:
        tabled, notes = table.cases(faces)
        cases += tabled
        sheet.warnings += notes
    masses = study.masses or ()
    sheet.warnings += (text for key, text in derived.warnings_on.items() if getattr(study, key))
    loading = derived.extended(
        study.supports,
        combined(cases),
        study.contacts,
        study.probes,
        masses,
        study.connections or (),
    )
    loading = replace(loading, welds=derived.welds + (study.welds or ()))
    if masses and cases and not any(case.body_field.any() for case in loading.cases):
        sheet.warnings.append(_IDLE_MASSES)
    for check in KINDS:
        loading = check.adjusted(study.checks, loading, derived)
    _require_distinct_names(loading)
    _require_supports_for_moves(loading)
    loading = with_named_patches(loading)
    plans = ((check, check.plan(study.checks, materials, loading, sheet)) for check in KINDS)
    asked = {check: plan for check, plan in plans if plan is not None}
    allowables = {name: float(body.allowable) for name, body in bodies.items()}
    return Plan(sheet, PartPlan(blueprint, materials, allowables, loading, asked))


def _require_distinct_names(loading: Loading) -> None:
    if not loading.cases:
        loading.require_loads()
    if len(loading.cases) > MOST_CASES:
        raise InputError(
            f"there are {len(loading.cases)} cases, and the limit is {MOST_CASES}. "
            "Split them among several studies."
        )
    for what, names in {
        "cases are named": [case.name for case in loading.cases],
        "probes or contacts are named": [probe.name for probe in loading.probes]
        + [contact.name for contact in loading.contacts],
        "connections or contacts are named": [each.name for each in loading.connections]
        + [contact.name for contact in loading.contacts],
        "welds are named": [weld.name for weld in loading.welds],
        "masses are named": [mass.name for mass in loading.masses],
        "contacts are on": [contact.on for contact in loading.contacts],
    }.items():
        for name in names:
            if names.count(name) > 1:
                raise InputError(f"two {what} '{name}'. Rename one.")


def _require_supports_for_moves(loading: Loading) -> None:
    supported = [support.on for support in loading.supports]
    for case in loading.cases:
        for face in case.move or ():
            if face not in supported:
                cure = suggest(face, supported) if supported else "Add one."
                raise InputError(f"case '{case.name}' moves '{face}', which has no support. {cure}")
