"""The part for the few solves of a screen, which must serve for any study."""

from dataclasses import replace

from bogiefem.loadcases.cases import Loading
from bogiefem.loadcases.model import Body
from bogiefem.loadcases.supports import Pinned
from bogiefem.solver.eigen.structure import Structure
from bogiefem.solver.statics import DIRECT_BELOW
from bogiefem.stresses.mesh_level import MeshLevel

# A part whose static solve took more is thin, and cheap to factorise. It is a judgement on time.
_MANY_ITERATIONS = 50


def held_part(level: MeshLevel, loading: Loading, part: Body | None = None) -> Structure:
    """A bush or pin that has supports counts as a pinned support. Several of them may tilt."""
    model, part, solution = level.model, part or level.body, level.solution
    supporting = {contact.name for contact in model.supporting_contacts}
    bores = [contact.on for contact in loading.contacts if contact.name in supporting]
    pins = (Pinned(on=on, swivel=len(bores) > 1).on_mesh(part.mesh) for on in bores)
    is_thin = solution.iterations > _MANY_ITERATIONS or (
        solution.method == "direct" and not model.connections
    )
    is_direct = is_thin or part.mesh.nodes.size < DIRECT_BELOW
    pinned = replace(part, restraints=(*part.restraints, *pins))
    return Structure(replace(model, bodies=(pinned, *model.bodies[1:])), rough=not is_direct)
