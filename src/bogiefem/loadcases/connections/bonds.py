"""Bonds two faces whose meshes need not match, by Nitsche's method (1971).

The jump in displacement is penalised, and the work of the traction on that jump is taken off. So a
mild penalty is enough, the exact answer is kept, and the matrix stays positive definite.
"""

from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace

import numpy as np
from scipy.sparse import csr_array, diags_array, vstack

from bogiefem.core.arrays import Floats, Indices, unknowns_of
from bogiefem.core.errors import InputError
from bogiefem.loadcases.connections.facing import Facing
from bogiefem.materials import Material
from bogiefem.meshes.element import SIDES, TET, tabulate
from bogiefem.meshes.mesh import Mesh
from bogiefem.meshes.queries.surface_points import SurfacePoints

_WIDEST_GAP, _WIDEST_SHARE = 0.1, 2e-3  # mm, and of the faces' size: the lesser holds
# Times (λ + 2μ) over an element's height. A straight element needs 8 for each side that is bonded.
_PENALTY = 32
_PENALTY_ALONE = 1
_NEWTON_STEPS = 5
_POINTS_AT_A_TIME = 20_000
_SAMPLES = 200
_NEGLIGIBLE = 1e-12  # of a shape function


@dataclass(frozen=True, eq=False)
class Coupling:
    """A stiffness between the unknowns of bodies."""

    matrix: csr_array  # [N/mm]
    resistance: csr_array  # it resists the rigid motions that these rows do

    def within(self, unknowns: int) -> "Coupling":
        return Coupling(self.matrix[:unknowns, :unknowns], self.resistance[:, :unknowns])


@dataclass(frozen=True, eq=False)
class Bond:
    name: str
    between: tuple[int, int]  # places in the model's bodies
    centre: Floats
    faces: tuple[Indices, Indices]  # the triangles that are bonded, the finer first
    coupling: Coupling
    thermal_forces: csr_array  # (unknown, body): for a free strain of 1 in each body [N]
    penalty: Callable[[], Coupling]  # the same bond, for a material whose traction is not Hooke's

    def by_penalty(self) -> "Bond":
        return replace(self, coupling=self.penalty(), thermal_forces=0 * self.thermal_forces)

    def within(self, unknowns: int, bodies: int) -> "Bond":
        thermal = self.thermal_forces[:unknowns, :bodies]
        return replace(self, coupling=self.coupling.within(unknowns), thermal_forces=thermal)

    def nodal_forces(self, displacement: Floats, strains: Floats) -> Floats:
        """(node, 3) [N]"""
        forces = self.thermal_forces @ strains - self.coupling.matrix @ displacement.ravel()
        return np.asarray(forces.reshape(-1, 3))


def bonded_part(facing: Facing) -> Facing:
    """Where the two faces lie on each other."""
    pairs, places = facing.patch_pairs
    widest = np.zeros(len(pairs))
    np.maximum.at(widest, places, np.abs(facing.gaps))
    is_bonded = widest <= (most := min(_WIDEST_GAP, _WIDEST_SHARE * facing.size))
    if not is_bonded.any():
        gap = facing.gaps[np.abs(facing.gaps).argmax()]
        found = f"are up to {gap:.3g} mm apart" if gap > 0 else f"overlap by up to {-gap:.3g} mm"
        raise InputError(
            f"its faces do not meet, but {found}. A bond of this size bridges {most:.2g} mm: "
            'correct them in CAD, or give it kind = "contact" or "spring".'
        )
    return facing[is_bonded[places]]


def nitsche(
    mesh: Mesh,
    facing: Facing,
    materials: Sequence[Material],
    bodies: tuple[int, int],
    *,
    with_traction: bool = True,
) -> tuple[Coupling, csr_array]:
    """With the bond's thermal forces. `bodies` are those of the facing's two faces.

    Without the traction only a penalty is left, and a soft one, so that unlike meshes do not lock.
    """
    penalty = _PENALTY if with_traction else _PENALTY_ALONE
    areas, size = facing.exact_areas(), mesh.nodes.size
    half, thermal = csr_array((size, size)), np.zeros((size, len(materials)), order="F")
    sides, samples = [mesh.skin_sides[mesh.places_in_skin(p.face)] for p in facing.points], []
    for start in range(0, len(areas), _POINTS_AT_A_TIME):
        some = slice(start, start + _POINTS_AT_A_TIME)
        at, normals = facing.points[0].positions[some], facing.normals[some]
        first, second = (
            _Trace(mesh, points[some], own, at, materials[body])
            for points, own, body in zip(facing.points, sides, bodies, strict=True)
        )
        # The traction is that of the softer element, which needs the lesser penalty.
        is_first = first.stiffness <= second.stiffness
        jumps, works = first.motions() - second.motions(), diags_array(areas[some].repeat(3))
        tractions = first.tractions(normals * is_first[:, None])
        tractions += second.tractions(normals * ~is_first[:, None])
        rates = penalty * np.minimum(first.stiffness, second.stiffness) * facing.areas[some]
        half += jumps.T @ (
            diags_array(rates.repeat(3) / 2) @ jumps - with_traction * works @ tractions
        )
        for body, is_own in zip(bodies, (is_first, ~is_first), strict=True):
            pushes = materials[body].dilatation_stress * normals * is_own[:, None]
            thermal[:, body] -= jumps.T @ (works @ pushes.ravel())
        samples.append(jumps[unknowns_of(np.arange(0, len(at), len(areas) // _SAMPLES + 1))])
    return Coupling(csr_array(half + half.T), vstack(samples, format="csr")), csr_array(thermal)


class _Trace:
    """The elements under some points of a face, continued to positions just beside those."""

    def __init__(
        self, mesh: Mesh, points: SurfacePoints, sides: Indices, at: Floats, material: Material
    ) -> None:
        elements, sides = np.divmod(sides[points.triangles], 4)
        self._tets, self._size, self._lame = mesh.tets[elements], mesh.nodes.size, material.lame
        shares, nodes = np.c_[1 - points.local.sum(axis=1), points.local], mesh.nodes[self._tets]
        local = np.einsum("pc,pca->pa", shares, TET.doflocs[SIDES[sides, :3]])
        for _ in range(_NEWTON_STEPS):
            self._values, slopes = tabulate(TET, local)
            inverses = np.linalg.inv(slopes @ nodes)
            left = at - np.einsum("pn,pna->pa", self._values, nodes)
            local = local + np.einsum("pa,pab->pb", left, inverses)
        self._gradients = (inverses @ slopes).swapaxes(1, 2)  # (point, node, axis)
        volumes = mesh.point_volumes[elements].sum(axis=1)
        heights = 3 * volumes / points.face.triangle_areas[points.triangles]
        self.stiffness: Floats = (self._lame[0] + 2 * self._lame[1]) / heights  # [MPa/mm]

    def motions(self) -> csr_array:
        values = np.where(np.abs(self._values) > _NEGLIGIBLE, self._values, 0)
        return self._rows(values[:, None, :, None] * np.eye(3)[:, None])

    def tractions(self, normals: Floats) -> csr_array:
        """σ·n"""
        (lam, mu), slopes = self._lame, self._gradients
        blocks = lam * np.einsum("pa,pnb->panb", normals, slopes)
        blocks += mu * np.einsum("pb,pna->panb", normals, slopes)
        blocks += mu * (slopes @ normals[..., None])[:, None] * np.eye(3)[:, None]
        return self._rows(blocks)

    def _rows(self, blocks: Floats) -> csr_array:
        """Three for each point, from (point, axis, node, axis) blocks."""
        columns = unknowns_of(self._tets.repeat(3, axis=0))
        arrays = blocks.ravel(), columns, np.arange(0, blocks.size + 1, 30)
        rows = csr_array(arrays, shape=(3 * len(blocks), self._size))
        rows.eliminate_zeros()
        return rows
