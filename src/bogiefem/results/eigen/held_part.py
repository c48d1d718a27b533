"""The part for the few solves of a screen, which must serve for any study."""

from dataclasses import replace

from bogiefem.loadcases.cases import Loading
from bogiefem.loadcases.model import Model
from bogiefem.loadcases.supports import Pinned
from bogiefem.results.trial import Trial
from bogiefem.solver.eigen.structure import Structure
from bogiefem.solver.statics import DIRECT_BELOW

_SLOW = 80  # iterations of the static solve: such a part is thin, and cheap to factorise


def held_part(trial: Trial, loading: Loading, model: Model | None = None) -> Structure:
    """A bush or pin that has supports counts as a pinned support. Several of them may tilt."""
    model, solution = model or trial.model, trial.solution
    pairs = zip(loading.contacts, model.inserts, strict=True)
    bores = [contact.on for contact, insert in pairs if insert.model.restraints]
    pins = (Pinned(on=on, swivel=len(bores) > 1).on_mesh(model.mesh) for on in bores)
    is_thin = solution.iterations > _SLOW or (solution.method == "direct" and not model.inserts)
    is_direct = is_thin or model.mesh.nodes.size < DIRECT_BELOW
    return Structure(replace(model, restraints=(*model.restraints, *pins)), rough=not is_direct)
