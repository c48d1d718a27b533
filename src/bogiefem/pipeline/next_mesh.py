"""Makes the mesh that the checks ask for, or as much of it as the budget allows."""

import functools
import operator
from collections.abc import Iterator

import numpy as np
from scipy.spatial import KDTree

from bogiefem.checks.assessment import Context, Priority, SizeRequest
from bogiefem.core.arrays import Floats
from bogiefem.core.errors import RunError, TooLargeError
from bogiefem.loadcases.connections.bonds import Bond
from bogiefem.loadcases.connections.pressing import ContactConnection
from bogiefem.loadcases.model import Model, joined
from bogiefem.meshes.generation.bodies import Geometry, SizeFields
from bogiefem.meshes.generation.size_forecast import foreseen_unknowns
from bogiefem.meshes.mesh import Mesh, Submesh
from bogiefem.meshes.options import MOST_UNKNOWNS_OF_ALL_CASES
from bogiefem.meshes.size_field import SizeField
from bogiefem.pipeline.budget import Budget

# These are judgements. None enters an error band, so a poor value costs time or accuracy.
_FEW_CASES = 12  # up to so many, every case is refined for
_STEP_EXPONENTS = (1, 0.75, 0.5, 0.3)  # on the size ratios: tried in turn until a mesh fits
_FORECAST_MARGIN = 1.05  # on the forecast of unknowns, once it has proved too low
_NEIGHBOUR_RATIO = 1.3  # of the element sizes on the two faces of a bond or a contact
_MILDEST_STEP = 0.7  # for which a neighbour is meshed again

Wanted = dict[Priority, SizeRequest]


def minor_cases(context: Context) -> set[int]:
    """Among many cases, those that are too far below the worst and the limits to refine for.

    Some one of hundreds always asks for another mesh. But each has had its say in the second.
    """
    cases = set(range(len(context.loading.cases)))
    if len(cases) <= _FEW_CASES or not context.level.earlier:
        return set()
    return cases.difference(*(each.significant_cases() for each in context.assessments))


def wanted_sizes(context: Context, tolerance: float) -> Wanted:
    """Only the priorities that ask for anything are there."""
    minor, wanted = minor_cases(context), Wanted()
    for assessment in context.assessments:
        for request in assessment.size_requests(tolerance):
            if request and request.case not in minor:
                known = wanted.get(request.priority)
                wanted[request.priority] = known | request if known else request
    return wanted


def finer_mesh(
    geometry: Geometry,
    model: Model,
    wanted: Wanted,
    fields: SizeFields,
    budget: Budget,
    own_limit: float = np.inf,
) -> tuple[Mesh, SizeFields]:
    """With the size fields that it was made with, which add to those of the model's mesh."""
    last = model.mesh
    of_the_run = budget.most_unknowns(last.nodes.size)
    limits = {
        "Raise mesh.max_unknowns": geometry.options.max_unknowns,
        "Take fewer cases": MOST_UNKNOWNS_OF_ALL_CASES // len(model.case_names),
        "Give the design more margin": own_limit,
    } | of_the_run
    cure, most = min(limits.items(), key=lambda limit: limit[1])
    underrating = 1.0
    for more in _refinements(model, wanted):
        foreseen = _foreseen(last, more)
        if underrating * foreseen <= most:
            mesh = geometry.mesh(_added(fields, more), last, last.bodies.keys() - more.keys())
            if np.array_equal(mesh.nodes, last.nodes):  # its answer would seem to confirm the last
                raise RunError("gmsh made the same mesh again. Try a smaller mesh.size.")
            if mesh.nodes.size <= most:
                return mesh, _added(fields, more)
            underrating = _FORECAST_MARGIN * mesh.nodes.size / foreseen
        budget.was_reached |= cure in of_the_run
    excess = "not fit into the run's limits" if cure in of_the_run else f"have over {most} unknowns"
    raise TooLargeError(f"a finer mesh would {excess}. {cure}.")


def start_finer_mesh(geometry: Geometry, model: Model, wanted: Wanted, fields: SizeFields) -> None:
    """Starts on the likely `finer_mesh`, while other assessments are still being made."""
    more = next(_refinements(model, wanted))
    if _foreseen(model.mesh, more) <= geometry.options.max_unknowns:
        geometry.mesh_ahead(_added(fields, more), model.mesh)


def _added(fields: SizeFields, more: SizeFields) -> SizeFields:
    return {**fields, **{body: fields.get(body, SizeField()) + each for body, each in more.items()}}


def _foreseen(last: Mesh, more: SizeFields) -> float:
    return sum(
        foreseen_unknowns(body.mesh, more[name]) if name in more else body.mesh.nodes.size
        for name, body in last.bodies.items()
    )


def _refinements(model: Model, wanted: Wanted) -> Iterator[SizeFields]:
    """All that is wanted, and then less and less of the most urgent."""
    nodes, urgent = model.mesh.nodes, wanted[min(wanted)]
    present = joined(body.mesh.node_sizes for body in model.bodies)
    everything = functools.reduce(operator.or_, wanted.values())
    for request, exponent in [(everything, 1), *((urgent, each) for each in _STEP_EXPONENTS)]:
        sizes, extra = present * (request.sizes / present) ** exponent, request.between_nodes
        at_extra = present[extra.nodes] * (extra.sizes / present[extra.nodes]) ** exponent
        fields = {}
        for body, place in zip(model.bodies, model.places, strict=True):
            marked = place.first_node + np.flatnonzero(np.isfinite(sizes[place.nodes]))
            field = sum(
                _beside(model, place, sizes, present), SizeField(nodes[marked], sizes[marked])
            )
            field += SizeField(
                extra.points[place.has(extra.nodes)], at_extra[place.has(extra.nodes)]
            )
            if len(field):
                fields[body.name] = field
        yield fields


def _beside(model: Model, body: Submesh, sizes: Floats, present: Floats) -> Iterator[SizeField]:
    """What its neighbours get at their bonds and contacts. A far coarser face would blur theirs."""
    joints: list[Bond | ContactConnection] = [*model.bonds, *model.contacts]
    for own, other in (faces for each in joints for faces in (each.faces, each.faces[::-1])):
        marked = np.unique(other[np.isfinite(sizes[other])])
        if len(marked) and own.size and body.has(own[0, :1]).all():
            points, own = model.mesh.nodes[marked], np.unique(own)
            nearest = own[KDTree(model.mesh.nodes[own]).query(points)[1]]
            wanted = _NEIGHBOUR_RATIO * sizes[marked]
            is_finer = wanted < _MILDEST_STEP * present[nearest]
            yield SizeField(points[is_finer], wanted[is_finer])
