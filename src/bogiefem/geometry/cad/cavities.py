"""Tells a cavity from a body, among the solids that closed shells have made.

A cavity lies wholly in another solid's material. So may a second body, but its faces then point
outwards as the other's do. Many writers point faces any way, and there it counts as a cavity.
"""

import functools
import itertools

import numpy as np

from bogiefem.core.arrays import Floats
from bogiefem.core.errors import InputError
from bogiefem.core.formatting import format_point
from bogiefem.geometry.cad import shells, topology
from bogiefem.geometry.kernel import gmsh, occ

_FLAT = 1e-6  # volume over area, as a share of the solid's size
_STEP = 1e-3  # off a face, as a share of the solid's size
_MOST_FACES = 30  # that are asked which way they point
_FEWEST_FACES = 4  # fewer may agree by chance


def subtract(solids: dict[int, list[int]]) -> tuple[dict[int, list[int]], list[str]]:
    """The solids come, and the bodies go, with the loose faces that they were made of."""
    volumes = {solid: topology.volume(solid) for solid in solids}
    boxes = {solid: topology.box(solid) for solid in solids}
    for solid, volume in volumes.items():
        area = sum(occ().getMass(2, face) for face in topology.faces_of(solid))
        if volume < _FLAT * area * np.linalg.norm(np.ptp(boxes[solid], axis=0)):
            raise shells.entangled(boxes[solid].mean(0))
    sense = functools.cache(lambda solid: _sense(solid, solids[solid], boxes[solid]))
    bodies: dict[int, int] = {}  # each, and what it is with its cavities so far
    notes = []
    for inner in sorted(solids, key=lambda solid: -volumes[solid]):
        # A cavity follows its own body in the file.
        for outer in sorted(bodies, key=lambda body: (body > inner, abs(inner - body))):
            is_larger = volumes[outer] > volumes[inner] * (1 + 1e-6)
            if not is_larger or not (hollowed := _hollowed(bodies[outer], inner, volumes[inner])):
                continue
            where = f"{volumes[inner]:.4g} mm³ at {format_point(boxes[inner].mean(0))}"
            agreement = sense(outer) * sense(inner)
            is_sealed = len(topology.shells_of(hollowed)) > len(topology.shells_of(bodies[outer]))
            if is_sealed and agreement <= 0:
                notes.append(f"A closed shell inside a solid, of {where}, is taken as a cavity.")
                bodies[outer] = hollowed
                break
            if agreement < 0 or len(solids[outer] + solids[inner]) < _FEWEST_FACES:
                raise InputError(
                    f"a closed shell of {where} lies inside another, and the file does not say "
                    "whether it is a cavity or a body. Export the part as solids, or as STEP."
                )
            notes.append(f"A shell inside a solid, of {where}, is taken as a body of its own.")
            bodies[inner] = inner
            break
        else:
            bodies[inner] = inner
    return {bodies[solid]: faces for solid, faces in solids.items() if solid in bodies}, notes


def _hollowed(outer: int, inner: int, volume: float) -> int | None:
    """A copy of `outer` less `inner`, if that lies wholly in its material."""
    edges = [e for f in topology.faces_of(inner)[:_MOST_FACES] for e in topology.edges_of(f)[:1]]
    # The points are only a quick test, which spares most of the cuts.
    if not all(gmsh().model.isInside(3, outer, topology.middle(edge)) for edge in edges):
        return None
    common, _ = occ().intersect(occ().copy([(3, outer)]), occ().copy([(3, inner)]))
    rest = []
    if abs(sum(occ().getMass(*piece) for piece in common) / volume - 1) < 1e-3:
        rest, _ = occ().cut(occ().copy([(3, outer)]), occ().copy([(3, inner)]))
    occ().synchronize()
    return int(rest[0][1]) if len(rest) == 1 else None


def _sense(solid: int, faces: list[int], box: Floats) -> int:
    """1 if the file's faces point out of the solid, -1 if into it, and 0 if they differ."""
    model = gmsh().model
    step = _STEP * np.linalg.norm(np.ptp(box, axis=0))
    senses = set()
    for face in faces[:_MOST_FACES]:
        low, high = np.array(model.getParametrizationBounds(2, face))
        shares = itertools.product((0.47, 0.23, 0.81, 0.04, 0.96), repeat=2)
        places = (low + np.array(share) * (high - low) for share in shares)
        place = next((uv for uv in places if model.isInside(2, face, uv, parametric=True)), None)
        if place is not None:
            point, normal = model.getValue(2, face, place), model.getNormal(face, place)
            behind, ahead = (model.isInside(3, solid, point + s * normal) for s in (-step, step))
            senses.add(behind - ahead)
    return int(sum(senses))
