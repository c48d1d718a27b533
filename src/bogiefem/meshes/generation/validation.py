"""Makes a `Mesh` of the arrays that gmsh or a file gives, or refuses them."""

from dataclasses import replace

import numpy as np
from scipy.sparse import coo_array
from scipy.sparse.csgraph import reverse_cuthill_mckee

from bogiefem.core.arrays import Indices
from bogiefem.core.errors import SeveralBodiesError, TooLargeError
from bogiefem.meshes.element import SIDES
from bogiefem.meshes.generation.untangle import untangle
from bogiefem.meshes.mesh import Mesh
from bogiefem.meshes.options import MOST_UNKNOWNS
from bogiefem.meshes.raw_mesh import RawMesh
from bogiefem.meshes.surface import Surface
from bogiefem.meshes.topology import Topology, count_bodies, number_triples


def checked(raw: RawMesh) -> Mesh:
    """One body, without stray nodes or tangled elements, and with its skin facing outwards."""
    used, tets = _renumbered(raw.tets)
    if 3 * len(used) > MOST_UNKNOWNS:
        raise TooLargeError(
            f"the mesh has {3 * len(used)} unknowns, and the limit is {MOST_UNKNOWNS}. "
            "Raise mesh.size or reduce mesh.per_circle."
        )
    corners = np.concatenate([used[tets[:, SIDES[:, :3]]].reshape(-1, 3), raw.triangles])
    side_ids, triangle_ids = np.split(number_triples(corners), [4 * len(tets)])
    if (bodies := count_bodies(side_ids)) > 1:
        raise SeveralBodiesError(
            f"the part falls into {bodies} separate bodies. "
            "Cut out those that are holes, and join the rest with gmsh.model.occ.fuse. "
            "For an assembly, list them as [[bodies]]."
        )
    outer = np.flatnonzero(np.bincount(side_ids)[side_ids] == 1)

    skin_nodes = tets[:, SIDES].reshape(-1, 6)[outer]
    nodes = untangle(raw.nodes[used], tets, skin_nodes)
    topology = Topology(np.ascontiguousarray(nodes.T), np.ascontiguousarray(tets.T))

    sides = topology.dofs.element_dofs.T[:, SIDES].reshape(-1, 6).astype(np.intp)
    patch_by_id = np.zeros(len(corners), dtype=np.intp)
    patch_by_id[triangle_ids] = raw.patches
    skin = Surface(
        np.ascontiguousarray(topology.doflocs.T),
        sides[outer],
        patch_by_id[side_ids[outer]],
        raw.from_cad,
        raw.rounding,
    )

    true_nodes = skin.nodes.copy()
    true_nodes[skin.triangles] = raw.nodes[used[skin_nodes]]

    groups = {name: skin.part(patches) for name, patches in raw.groups.items()}
    on_skin = {name: face for name, face in groups.items() if len(face.triangles)}
    true_skin = replace(skin, nodes=true_nodes)
    return Mesh(topology, skin, on_skin, true_skin, raw.notes, whole_faces=raw.whole_faces)


def _renumbered(tets: Indices) -> tuple[Indices, Indices]:
    """The nodes in use, and the elements in them, each with neighbours close by in memory."""
    is_used = np.bincount(tets.ravel()) > 0
    used, compact = np.flatnonzero(is_used), (np.cumsum(is_used) - 1)[tets]
    places = compact.ravel().astype(np.int32), np.arange(tets.size, dtype=np.int32) // 10
    uses = coo_array((np.ones(tets.size, dtype=bool), places)).tocsr()
    order = reverse_cuthill_mckee(uses @ uses.T, symmetric_mode=True)
    renumbered = np.argsort(order)[compact]
    return used[order], renumbered[np.argsort(renumbered.min(axis=1), kind="stable")]
