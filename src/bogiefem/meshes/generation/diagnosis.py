"""Why gmsh's current model gave no sound mesh, and where smaller elements may help."""

import re

import numpy as np

from bogiefem.core.arrays import Floats
from bogiefem.core.formatting import format_point
from bogiefem.geometry.kernel import gmsh, occ
from bogiefem.geometry.selectors import Triple
from bogiefem.meshes.faults import MeshingError
from bogiefem.meshes.generation.watchdog import described
from bogiefem.meshes.raw_mesh import GMSH_ORDER, RawMesh

TET10, TRIANGLE6 = 11, 9  # gmsh's types of element
_SAMPLE = 1000  # elements


def nodes_by_tag() -> Floats:
    tags, coordinates, _ = gmsh().model.mesh.getNodes(returnParametricCoord=False)
    nodes = np.zeros((int(tags.max()) + 1, 3))
    nodes[tags] = coordinates.reshape(-1, 3)
    return nodes


def fault(reason: str, size: float) -> MeshingError:
    """Names the faces that gmsh blames or has left bare, or else the narrowest."""
    model = gmsh().model
    faces = [tag for _, tag in model.getEntities(2)]
    named = [int(tag) for tag in re.findall(r"[Ss]urface (\d+)", reason)]
    named += [tag for dimension, tag in model.mesh.getLastEntityError() if dimension == 2]
    blamed = [face for face in faces if face in named]
    blamed = blamed or [face for face in faces if not len(model.mesh.getElementTypes(2, face))][:1]
    verdict = "is in the way" if blamed else "is the narrowest, and the likely cause"
    blamed = blamed or [min(faces, key=_width)]
    places = [
        (occ().getCenterOfMass(2, f), min(max(_width(f), size / 20), size / 2)) for f in blamed
    ]
    return MeshingError(
        f"gmsh cannot mesh the part ({reason}). The {described(blamed[0])} {verdict}. "
        "Simplify the part there, or try another mesh.size.",
        places,
    )


def fault_in_solid(reason: str, size: float) -> MeshingError:
    """The faces are meshed, so their facets may cross."""
    error = fault(reason, size)
    gmsh().option.setNumber("Mesh.ElementOrder", 2)
    gmsh().model.mesh.generate(2)  # curves what is there
    return MeshingError(str(error), _crowded_places() or error.places)


def require_few_tangled(raw: RawMesh, most: float) -> None:
    """Refuses a mesh in whose thin walls over this share of all the elements is inverted."""
    mesh, volume = gmsh().model.mesh, gmsh().model.addDiscreteEntity(3)
    points = raw.nodes[raw.tets[:: len(raw.tets) // _SAMPLE + 1, GMSH_ORDER]]
    tags = mesh.getMaxNodeTag() + 1 + np.arange(points.size // 3)
    mesh.addNodes(3, volume, tags, points.ravel())
    mesh.addElementsByType(volume, TET10, [], tags)
    sample = mesh.getElementQualities(mesh.getElementsByType(TET10, volume)[0], "minSJ")
    if np.mean(sample <= 0) > most and (places := _crowded_places()):
        place = format_point(np.array(places[0][0]))
        raise MeshingError(
            f"the wall at {place} is too thin for its curved elements. Reduce mesh.size.", places
        )


def _crowded_places() -> list[tuple[Triple, float]]:
    from bogiefem.meshes.generation.close_faces import (
        crowded_places,  # slow to load, and seldom needed
    )

    triangles = gmsh().model.mesh.getElementsByType(TRIANGLE6)[1].reshape(-1, 6).astype(np.intp)
    return crowded_places(nodes_by_tag(), triangles) if len(triangles) else []


def _width(face: int) -> float:
    edges = gmsh().model.getAdjacencies(2, face)[1]
    return float(2 * occ().getMass(2, face) / (sum(occ().getMass(1, e) for e in edges) or 1))
