"""The boundary conditions on each triangle of a mesh's skin."""

from dataclasses import dataclass
from functools import cached_property
from typing import Self

import numpy as np

from bogiefem.core.arrays import Indices, Mask
from bogiefem.loadcases.model import Body
from bogiefem.loadcases.restraints import NodalRestraint
from bogiefem.meshes.surface import Surface
from bogiefem.meshes.topology import regions

_ALONG_NORMAL = 0.97  # cos² of 10°: a face that is held only so near its normal slides. A judgement


@dataclass(frozen=True, eq=False)
class Boundary:
    loads: Mask  # (triangle, face): on each of the faces with a load, a support or a joint
    holds: Mask  # (triangle, restraint or bond): all its nodes are held. The bonds come last
    slides: Mask  # held along its normal only
    # And flat, as a plane of symmetry is. Unlike in `symmetry.planes_of`, it may also be moved.
    is_mirror: Mask
    held_nodes: Mask  # (node, restraint)
    patches: Indices  # the same number for connected triangles that are held, or else loaded, alike
    is_joint: Mask  # bonded to another body, or in contact

    @classmethod
    def of(cls, body: Body) -> Self:
        skin, count = body.mesh.skin, len(body.mesh.nodes)
        nodal = [r for r in body.restraints if isinstance(r, NodalRestraint)]
        held = _members(count, [restraint.nodes for restraint in nodal])
        holds = np.asarray(held[skin.triangles].all(axis=1))
        normals, spans = skin.normals_at_nodes[:, 3], np.zeros((len(holds), 3, 3))
        for restraint, is_on in zip(nodal, holds.T, strict=True):
            spans[is_on] += restraint.spans(count)[skin.triangles[is_on, 3]]
        along_normal = np.einsum("ta,tab,tb->t", normals, spans, normals)
        slides = along_normal > _ALONG_NORMAL * np.trace(spans, axis1=1, axis2=2)
        faces = [body.mesh.faces[name].node_indices for name in sorted(body.loaded_faces)]
        loads = np.asarray(_members(count, faces)[skin.triangles].all(axis=1))
        joints = _members(len(holds), [body.mesh.places_in_skin(j.face) for j in body.joints])
        loads = np.c_[loads, joints]
        holds = np.c_[holds, joints[:, [joint.is_bond for joint in body.joints]]]
        acting = np.c_[holds, loads & ~holds.any(axis=1, keepdims=True)]
        sides = body.mesh.skin_edges.sides
        is_alike = np.asarray((acting[sides[:, 0]] == acting[sides[:, 1]]).all(axis=1))
        patches = regions(len(holds), sides[is_alike])
        return cls(
            loads,
            holds,
            slides,
            slides & _is_flat(skin, slides),
            held,
            patches,
            np.asarray(joints.any(axis=1)),
        )

    @property
    def supports(self) -> Mask:
        """`holds` without the bonds."""
        return self.holds[:, : self.held_nodes.shape[1]]

    def ends_support(self, sides: Indices, *, or_bond: bool = True) -> Mask:
        """For the two triangles at edges, (..., side): it has a support that the other has not."""
        holds = (self.holds if or_bond else self.supports)[sides]
        return np.asarray((holds & ~holds[..., ::-1, :]).any(axis=-1))

    def ends_patch(self, sides: Indices) -> Mask:
        """The same for a support or a load."""
        patches = self.patches[sides]
        return np.asarray((patches != patches[..., ::-1]) & (self.is_loaded | self.is_held)[sides])

    @cached_property
    def is_held(self) -> Mask:
        return np.asarray(self.holds.any(axis=1))

    @cached_property
    def is_loaded(self) -> Mask:
        return np.asarray(self.loads.any(axis=1))


def _members(count: int, groups: list[Indices]) -> Mask:
    members = np.zeros((count, len(groups)), dtype=bool)
    for column, nodes in enumerate(groups):
        members[nodes, column] = True
    return members


def _is_flat(skin: Surface, chosen: Mask) -> Mask:
    patches = skin.where(chosen).by_patch()
    return np.isin(skin.patches, [n for n, p in patches.items() if p.flat_normal is not None])
