"""The elastic peak of a rounded member, from curved six-node triangles. Nothing here is bogiefem's.

A slice is in plane strain. A round member is the sum of three problems on its meridian section:
the axisymmetric one, Michell's torsion, and bending as the first Fourier harmonic.
Stresses and strains are in the order rr, θθ, zz, rz, rθ, θz; in a slice r is x and θ is y.
"""

import json
import subprocess
import sys
from dataclasses import replace
from pathlib import Path

import numpy as np
import skfem
from verification.family.outline import outline
from verification.family.statics import ends

NU = 0.3  # under given tractions the stresses do not depend on E
_HOOKE = np.diag([2.0, 2, 2, 1, 1, 1])  # over the shear modulus
_HOOKE[:3, :3] += 2 * NU / (1 - 2 * NU)


def plane_strain(u, r):
    (xx, xz), (zx, zz) = u.grad
    return np.array([xx, 0 * r, zz, xz + zx, 0 * r, 0 * r])


def axisymmetric(u, r):
    (rr, rz), (zr, zz) = u.grad
    return np.array([rr, u[0] / r, zz, rz + zr, 0 * r, 0 * r])


def torsion(twist, r):
    return np.array([0 * r] * 4 + [r * slope for slope in twist.grad])


def first_harmonic(u, r):
    """u[0] and u[1], along r and z, go with cos θ; u[2], round the axis, goes with sin θ."""
    (rr, rz), (zr, zz), (tr, tz) = u.grad
    hoop = (u[0] + u[2]) / r
    return np.array([rr, hoop, zz, rz + zr, tr - hoop, tz - u[1] / r])


class Section:
    """An outline's mesh. `fineness` divides every element's size."""

    def __init__(self, curves, largest, is_round, fineness=1):
        job = json.dumps({"curves": curves, "largest": largest, "fineness": fineness})
        program = [sys.executable, Path(__file__).with_name("triangles.py")]
        made = json.loads(subprocess.check_output(program, input=job, text=True))
        straight = skfem.MeshTri(*(np.array(made[k]).T.copy() for k in ("points", "triangles")))
        mesh = skfem.MeshTri2.from_mesh(straight)
        self.nodes, self._is_round, self._edges = mesh.doflocs.copy(), is_round, {}
        boundary = mesh.boundary_facets()
        for (side, start, centre), on_curve in zip(curves, made["curves"], strict=True):
            facets = boundary[np.isin(mesh.facets[:, boundary], on_curve).all(axis=0)]
            middles = mesh.nvertices + facets
            if centre:
                spokes = self.nodes[:, middles].T - centre
                spokes *= np.hypot(*np.subtract(start, centre)) / np.hypot(*spokes.T)[:, None]
                self.nodes[:, middles] = (centre + spokes).T
            inside = self.nodes[:, mesh.t[:, mesh.f2t[0, facets]]].mean(axis=1)
            first, last = mesh.facets[:, facets]
            along, inwards = (p - self.nodes[:, first] for p in (self.nodes[:, last], inside))
            is_anticlockwise = along[0] * inwards[1] > along[1] * inwards[0]
            edges = np.where(is_anticlockwise, [first, middles, last], [last, middles, first])
            self._edges.setdefault(side, []).extend(edges.T)
        self._mesh = replace(mesh, doflocs=self.nodes)

    def stresses(self, strain, tractions, held):
        """(6, node). `tractions` by side are functions of r and the outward normal.

        `held` are the (node, component) that stop the rigid motions.
        """
        count = {torsion: 1, first_harmonic: 3}.get(strain, 2)
        element = skfem.ElementTriP2()
        element = skfem.ElementVector(element, count) if count > 1 else element

        @skfem.BilinearForm
        def energy(u, v, w):
            r = w.x[0]
            return (np.tensordot(_HOOKE, strain(u, r), 1) * strain(v, r)).sum(0) * self._weight(r)

        stiffness = energy.assemble(skfem.Basis(self._mesh, element, intorder=4))
        loads = sum(self._loads(side, traction, count) for side, traction in tractions.items())
        fixed = np.array([count * node + component for node, component in held])
        u = skfem.solve(*skfem.condense(stiffness, loads, D=fixed))
        reactions = (stiffness @ u - loads)[fixed]
        assert np.abs(reactions).max() < 1e-6 * np.abs(loads).sum(), "the loads do not balance"

        at_nodes = skfem.Basis(
            self._mesh, element, quadrature=(skfem.ElementTriP2.doflocs.T, np.ones(6))
        )
        nodes = self._mesh.dofs.element_dofs.T
        with np.errstate(invalid="ignore", divide="ignore"):  # on the axis
            strains = strain(at_nodes.interpolate(u), self.nodes[0, nodes])
            stress = np.tensordot(_HOOKE, strains, 1)
        sums = [np.bincount(nodes.ravel(), each.ravel()) for each in stress]
        return np.nan_to_num(sums / np.bincount(nodes.ravel()), posinf=0, neginf=0)

    def node_near(self, *point):
        return np.hypot(*(self.nodes.T - point).T).argmin()

    def _weight(self, r):
        return r if self._is_round else 1

    def _loads(self, side, traction, count):
        edges, loads = np.array(self._edges[side]), np.zeros((self.nodes.shape[1], count))
        for s, weight in zip(*np.polynomial.legendre.leggauss(4), strict=True):
            shapes = np.array([s * (s - 1) / 2, 1 - s**2, s * (s + 1) / 2])
            r, _ = self.nodes[:, edges] @ shapes
            dr, dz = self.nodes[:, edges] @ [s - 0.5, -2 * s, s + 0.5]
            length = np.hypot(dr, dz)
            forces = traction(r, np.array([dz, -dr]) / length) * weight * length * self._weight(r)
            np.add.at(loads, edges, forces.T[:, None] * shapes[:, None])
        return loads.ravel()


def von_mises(stress):
    normal, shear = stress[:3], stress[3:]
    return np.sqrt(((normal - np.roll(normal, 1, 0)) ** 2).sum(0) / 2 + 3 * (shear**2).sum(0))


def peak_stress(member, fineness=1):
    """The highest von Mises stress anywhere. The ends are loaded as in the solid model."""
    wall = member.outer - member.inner
    section = Section(outline(member), wall / 10, member.is_round, fineness)
    low, high = (section.node_near(member.outer, z) for z in (-member.length, member.length))

    def on_ends(traction):
        return {
            name: lambda r, n, end=end, way=way: way * np.array(traction(r, end))
            for name, way, end in ends(member)
        }

    def tension(r, end):
        return 0 * r + end.force / end.area

    def bending(r, end):
        return end.moment * (r - end.centroid) / end.inertia

    if not member.is_round:
        loads = on_ends(lambda r, end: [0 * r, tension(r, end) + bending(r, end)])
        stress = section.stresses(plane_strain, loads, [(low, 0), (low, 1), (high, 0)])
        return float(von_mises(stress).max())

    even, harmonic = np.zeros((2, 6, section.nodes.shape[1]))
    if member.force or member.pressure:
        loads = on_ends(lambda r, end: [0 * r, tension(r, end)])
        loads["inner"] = lambda r, normal: -member.pressure * normal
        even += section.stresses(axisymmetric, loads, [(low, 1)])
    if member.torque:
        # The unknown is the twist, so its load is the shear times the radius.
        loads = on_ends(lambda r, end: [member.torque * r**2 / (2 * end.inertia)])
        even += section.stresses(torsion, loads, [(low, 0)])
    if member.moment:
        loads = on_ends(lambda r, end: [0 * r, bending(r, end), 0 * r])
        harmonic = section.stresses(first_harmonic, loads, [(low, 0), (high, 0)])
    off_axis = section.nodes[0] > 1e-9  # on the axis the hoop strain is 0/0
    even, harmonic = even[:, off_axis], harmonic[:, off_axis]
    peaks = (
        von_mises(even + harmonic * np.repeat([np.cos(angle), np.sin(angle)], [4, 2])[:, None])
        for angle in np.radians(np.arange(360))
    )
    return float(max(peak.max() for peak in peaks))
