"""The self-balanced forces that give a load or a reaction the spread that it has near collapse.

A linear traction stands for a section, and a cosine pressure for a pin. Both flatten where the
material under them yields. Kept in shape, they would crush the edge of their face long before the
part collapses. Below that stress they stay as they are.
"""

from collections import defaultdict
from collections.abc import Iterator

import numpy as np

from bogiefem.core.arrays import Floats
from bogiefem.loadcases.connections.springs import SpringConnection
from bogiefem.loadcases.model import Model
from bogiefem.loadcases.restraints import MeanRestraint
from bogiefem.loadcases.tractions import cosine_traction, linear_traction, traction_resultant
from bogiefem.meshes.surface import Surface
from bogiefem.solver.constraints.restraints import Restraints

_FLATTENED_FROM = 0.8  # of the yield strength
_MOST_GAIN = 2  # on the pressure beside the flattened part, so that it still fades out
_ITERATIONS = 30


def redistribution(
    model: Model, restraints: Restraints, case: int, load: float, multipliers: Floats
) -> Floats:
    """Nodal forces [N], at that factor on the case's loads. They also stop a pin from pulling."""
    forces, mesh = np.zeros(model.mesh.nodes.size), model.mesh
    resultants = defaultdict[str, Floats](lambda: np.zeros(6))
    pushes = defaultdict[str, Floats](lambda: np.zeros(3))
    for own in (body.cases[case] for body in model.part.bodies):
        for name, resultant in own.linear_loads:
            resultants[name] += load * resultant
    for name, resultant in _bearing_loads(model, case).items():
        pushes[name] = cosine_traction(mesh.face(name), mesh.cylinder(name), load * resultant)
    for owner, rows in restraints.rows_of.items():
        amplitudes = multipliers[rows]
        if owner.only_pushes:
            forces += owner.release_pull(amplitudes)
        ends: tuple[MeanRestraint, ...] = (
            owner.ends if isinstance(owner, SpringConnection) else (owner,)
        )
        for end in ends:
            reaction = -np.tensordot(amplitudes, end.tractions, axes=1)
            if end.only_pushes:
                pushes[end.name] = pushes[end.name] + reaction + end.pushes(amplitudes)
            else:
                resultants[end.name] += traction_resultant(end.face, reaction)
    for face, most, resultant in _on_the_part(model, resultants):
        change = _as_a_section(face, resultant, most) - linear_traction(face, resultant)
        forces += face.nodal_forces(change).ravel()
    for face, most, traction in _on_the_part(model, pushes):
        forces += face.nodal_forces(_change_under_a_pin(face, traction, most)).ravel()
    return forces


def _bearing_loads(model: Model, case: int) -> dict[str, Floats]:
    """On the faces that have but one, of one body."""
    loads = [each for body in model.part.bodies for each in body.cases[case].bearing_loads]
    names = [name for name, _ in loads]
    return {name: resultant for name, resultant in loads if names.count(name) == 1}


def _on_the_part(
    model: Model, by_face: dict[str, Floats]
) -> Iterator[tuple[Surface, float, Floats]]:
    """Each face, the stress from which its traction flattens [MPa], and its entry."""
    for name, entry in by_face.items():
        if owners := [body.material for body in model.part.bodies if name in body.mesh.faces]:
            strength = min(each.yield_strength for each in owners)
            yield model.mesh.face(name), _FLATTENED_FROM * strength, entry


def _as_a_section(face: Surface, resultant: Floats, most: float) -> Floats:
    """The traction of an elastic-plastic section: up to `most` [MPa], or as near as it can be."""
    secants = np.ones(len(face.points))
    for _ in range(_ITERATIONS):
        elastic = linear_traction(face, resultant, weights=secants)
        traction, normal = secants[:, None] * elastic, np.sum(elastic * face.normals, axis=1)
        equivalent = np.sqrt(3 * np.sum(elastic**2, axis=1) - 2 * normal**2)
        if equivalent.max() <= most:
            break
        secants = most / np.maximum(equivalent, most)
    return np.asarray(traction)


def _change_under_a_pin(face: Surface, traction: Floats, most: float) -> Floats:
    """Its pressure is cut off likewise, and raised elsewhere until it has its force again."""
    pressures = np.maximum(-np.sum(traction * face.normals, axis=1), 0)
    if pressures.max() <= most:
        return np.zeros_like(traction)
    force = (pressures * face.areas) @ face.normals
    works = face.areas * (face.normals @ force) / (force @ force)
    for gain in np.linspace(1, _MOST_GAIN, _ITERATIONS):
        if (flattened := np.minimum(gain * pressures, most)) @ works >= 1:
            break
    flattened /= flattened @ works
    change = (pressures - flattened)[:, None] * face.normals
    return np.asarray(change - linear_traction(face, traction_resultant(face, change)))
