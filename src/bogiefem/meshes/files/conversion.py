"""Turns a file's contents into a mesh like those that gmsh makes, and notes what is left out."""

from collections import Counter
from collections.abc import Iterator

import numpy as np

from bogiefem.core.arrays import Indices, Mask
from bogiefem.meshes.element import SIDES
from bogiefem.meshes.files.contents import Contents, refuse_elements
from bogiefem.meshes.files.elements import quadratic, skin_of, volumes
from bogiefem.meshes.files.patches import infer_patches
from bogiefem.meshes.files.rounding import rounding_of
from bogiefem.meshes.raw_mesh import EDGES, RawMesh
from bogiefem.meshes.topology import number_triples


def to_raw_mesh(contents: Contents, scale: float) -> RawMesh:
    """`scale` is the file's unit of length [mm]."""
    nodes, tets, mended = quadratic(scale * contents.nodes, contents.tets)
    _require_markers_on(tets, contents.markers)
    skin = skin_of(nodes, tets)
    groups, unused = _groups(contents, skin, tets)
    if idle := len(contents.nodes) - np.count_nonzero(np.unique(tets) < len(contents.nodes)):
        unused["nodes of no element"] = int(idle)
    for name, cells in contents.markers:
        if cells.shape[1] < 3:
            unused[f"{name} elements"] += len(cells)
    size = np.median(np.linalg.norm(nodes[skin[:, 0]] - nodes[skin[:, 1]], axis=1)) / scale
    written = contents.nodes if contents.written is None else contents.written
    rounding = scale * rounding_of(written, float(size))
    patches, rounding = infer_patches(nodes, skin, list(groups.values()), rounding)
    return RawMesh(
        nodes,
        tets,
        skin[:, :3],
        patches,
        {name: np.unique(patches[group]) for name, group in groups.items()},
        float(volumes(nodes, tets).sum()),
        (*mended, *_notes(contents, contents.unused + unused)),
        from_cad=False,
        rounding=rounding,
    )


def _require_markers_on(tets: Indices, markers: list[tuple[str, Indices]]) -> None:
    """A triangle or a line that is no side or edge of the solid is a shell or a beam."""
    apart = Counter[str]()
    for corners, own in ((3, SIDES[:, :3]), (2, EDGES)):
        if blocks := [(name, cells) for name, cells in markers if cells.shape[1] == corners]:
            names = np.repeat([name for name, _ in blocks], [len(cells) for _, cells in blocks])
            cells = np.concatenate([cells for _, cells in blocks])
            apart.update(names[~_are_among(cells, tets[:, own].reshape(-1, corners))].tolist())
    if apart:
        refuse_elements(apart)


def _are_among(cells: Indices, others: Indices) -> Mask:
    both = np.r_[cells, others]
    ids = number_triples(both if both.shape[1] == 3 else np.c_[both, both.max(axis=1)])
    return np.isin(ids[: len(cells)], ids[len(cells) :])


def _groups(
    contents: Contents, skin: Indices, tets: Indices
) -> tuple[dict[str, Mask], Counter[str]]:
    """The outer triangles of each group that has some. A surface goes before its namesake."""
    groups, unused = {}, Counter[str]()
    for name, triangles in contents.surfaces.items():
        if len(triangles) and _are_among(triangles, skin[:, :3]).all():
            groups[name] = _are_among(skin[:, :3], triangles)
        else:
            unused[f"the group {name} ({'not on the outside' if len(triangles) else 'empty'})"] = 1
    for name, members in contents.node_sets.items():
        is_in = np.isin(skin, members)
        has_middles = is_in[:, 3:].any()
        is_in |= skin >= len(contents.nodes)  # the file cannot name a node that was added
        group = np.asarray(is_in[:, : 6 if has_middles else 3].all(axis=1))
        if name in contents.surfaces:
            if not np.array_equal(group, groups.get(name, ())):
                unused[f"the node set {name} (a surface has its name)"] = 1
            continue
        if np.isin(tets[:, :4], members).all():
            continue
        if not group.any():
            unused[f"the node set {name} (no face)"] = 1
            continue
        groups[name] = group
        if rest := len(np.setdiff1d(members, skin[group])):
            unused[f"{rest} nodes of the set {name} (on none of its faces)"] = 1
    return groups, unused


def _notes(contents: Contents, unused: Counter[str]) -> Iterator[str]:
    yield from contents.notes
    if contents.constraints:
        yield (
            f"The file's ties and constraints are not applied: {_listed(contents.constraints)}. "
            "Only the study's supports hold the part."
        )
    if contents.regions > 1:
        yield (
            f"The file has {contents.regions} materials or groups of volume. "
            "They all get the study's material."
        )
    if unused:
        yield (
            "Only the mesh and its faces are read; the material, supports and loads are the "
            f"study's. Not used from the file: {_listed(unused)}."
        )


def _listed(counts: Counter[str]) -> str:
    return ", ".join(name if count == 1 else f"{name} ({count})" for name, count in counts.items())
