"""From a blueprint to a checked mesh."""

import functools
from collections.abc import Mapping

import numpy as np
import skfem
from scipy.sparse import coo_array
from scipy.sparse.csgraph import connected_components, reverse_cuthill_mckee

from bogiefem.arrays import Indices
from bogiefem.errors import InputError, RunError, TooLargeError
from bogiefem.geometry.blueprint import Blueprint
from bogiefem.geometry.selectors import Selector
from bogiefem.meshes.cache import call_cached
from bogiefem.meshes.element import SIDES
from bogiefem.meshes.faces import name_faces
from bogiefem.meshes.mapped import mapped, unmapped
from bogiefem.meshes.mesh import Mesh
from bogiefem.meshes.mesher import RawMesh, build_and_mesh
from bogiefem.meshes.options import MOST_UNKNOWNS, MeshOptions
from bogiefem.meshes.seeds import Seeds
from bogiefem.meshes.surface import Surface
from bogiefem.meshes.untangle import untangle

_TIME_LIMIT = 900  # s
_VOLUME_TOLERANCE = 0.005


def generate(
    blueprint: Blueprint,
    options: MeshOptions,
    faces: Mapping[str, Selector],
    seeds: Seeds | None = None,
) -> Mesh:
    """Meshes the part, and names its own faces and the study's `faces`."""
    blueprint, seeds = unmapped(blueprint, seeds)
    size, finer = options.size or blueprint.mesh_size, seeds.by_size() if seeds else {}
    raw = call_cached(
        functools.partial(build_and_mesh, blueprint.build, size, options.per_circle, finer),
        name="gmsh",
        time_limit=_TIME_LIMIT,
        cure="Try another mesh.size, and look for slivers in the geometry.",
    )
    raw = mapped(blueprint, raw)
    mesh = name_faces(name_faces(checked(raw), blueprint.faces), faces)
    if abs(mesh.volume / raw.volume - 1) > _VOLUME_TOLERANCE:
        raise RunError(
            f"the mesh holds {mesh.volume:.6g} mm³, but the solid {raw.volume:.6g} mm³. "
            "Reduce mesh.size or raise mesh.per_circle."
        )
    return mesh


def checked(raw: RawMesh) -> Mesh:
    """One body, without stray nodes or tangled elements, and with its skin facing outwards."""
    used, tets = _renumbered(raw.tets)
    if 3 * len(used) > MOST_UNKNOWNS:
        raise TooLargeError(
            f"the mesh has {3 * len(used)} unknowns, and the limit is {MOST_UNKNOWNS}. "
            "Raise mesh.size or reduce mesh.per_circle."
        )
    corners = np.concatenate([used[tets[:, SIDES[:, :3]]].reshape(-1, 3), raw.triangles])
    side_ids, triangle_ids = np.split(_number_triples(corners), [4 * len(tets)])
    _require_one_body(side_ids)
    outer = np.flatnonzero(np.bincount(side_ids)[side_ids] == 1)

    skin_nodes = tets[:, SIDES].reshape(-1, 6)[outer]
    nodes, straightened = untangle(raw.nodes[used], tets, skin_nodes)
    topology = skfem.MeshTet2(np.ascontiguousarray(nodes.T), np.ascontiguousarray(tets.T))

    sides = topology.dofs.element_dofs.T[:, SIDES].reshape(-1, 6).astype(np.intp)
    patch_by_id = np.zeros(len(corners), dtype=np.intp)
    patch_by_id[triangle_ids] = raw.patches
    skin = Surface(
        np.ascontiguousarray(topology.doflocs.T), sides[outer], patch_by_id[side_ids[outer]]
    )

    groups = {name: skin.part(patches) for name, patches in raw.groups.items()}
    on_skin = {name: face for name, face in groups.items() if len(face.triangles)}
    return Mesh(topology, skin, on_skin, straightened)


def _renumbered(tets: Indices) -> tuple[Indices, Indices]:
    """The nodes in use, and the elements in them, each with neighbours close by in memory."""
    used, compact = np.unique(tets, return_inverse=True)
    uses = coo_array((np.ones(tets.size), (compact.ravel(), np.arange(tets.size) // 10))).tocsr()
    order = reverse_cuthill_mckee(uses @ uses.T, symmetric_mode=True)
    renumbered = np.argsort(order)[compact]
    return used[order], renumbered[np.argsort(renumbered.min(axis=1), kind="stable")]


def _number_triples(triples: Indices) -> Indices:
    """Gives rows that hold the same three nodes the same number."""
    low, middle, high = np.sort(triples, axis=1).T
    base = triples.max() + 1
    pairs = np.unique(low * base + middle, return_inverse=True)[1]
    return np.unique(pairs * base + high, return_inverse=True)[1]


def _require_one_body(side_ids: Indices) -> None:
    """Elements hold together only across a shared side: an edge or a corner is a hinge."""
    touches = coo_array((np.ones(len(side_ids)), (np.arange(len(side_ids)) // 4, side_ids))).tocsr()
    bodies, _ = connected_components(touches @ touches.T, directed=False)
    if bodies > 1:
        raise InputError(
            f"the part falls into {bodies} separate bodies. "
            "Cut out those that are holes, and join the rest with gmsh.model.occ.fuse."
        )
