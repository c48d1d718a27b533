"""The mesh that the later stages work on."""

import copy
from collections.abc import Mapping
from dataclasses import dataclass, field, replace
from functools import cached_property

import numpy as np
import skfem
from scipy.sparse import csc_array, csr_array
from scipy.spatial import KDTree
from skfem.mapping import MappingIsoparametric

from bogiefem.core.arrays import Floats, Indices, Mask
from bogiefem.core.errors import InputError, suggest
from bogiefem.geometry.assembly.table import PART
from bogiefem.meshes.cylinders import CylinderFit
from bogiefem.meshes.edges import SkinEdges
from bogiefem.meshes.element import SIDES, TET
from bogiefem.meshes.faults import Remedy
from bogiefem.meshes.narrow_faces import hidden_rise
from bogiefem.meshes.raw_mesh import EDGES
from bogiefem.meshes.surface import Surface
from bogiefem.meshes.topology import node_graph, number_triples
from bogiefem.runtime.threads import side_by_side

# Four points, as CalculiX and Abaqus take for this element: exact where its edges are straight.
_INTEGRATION_ORDER = 2
_CHUNK, _MOST_THREADS = 10_000, 4
_INNER_OVER_ASKED = 1.3  # gmsh's inner edges are longer than the size that it is given


def mean_at_nodes(cells: Indices, values: Floats) -> Floats:
    """At each node, the mean of the values of the cells that have it."""
    sums = np.bincount(cells.ravel(), np.repeat(values, cells.shape[1]))
    return np.asarray(sums / np.maximum(np.bincount(cells.ravel()), 1))


@dataclass(frozen=True, eq=False)
class Integration:
    """The shape functions of a run of elements at their integration points."""

    tets: Indices  # (element, node)
    local_points: Floats  # (point, axis)
    values: Floats  # (point, node)
    gradients: Floats  # (element, point, node, axis) [1/mm]
    volumes: Floats  # (element, point) [mm³]
    body: int = 0  # its place among those of a joined mesh


@dataclass(frozen=True, eq=False)
class Mesh:
    """Curved 10-node tetrahedra, numbered as scikit-fem numbers them: corner nodes first."""

    topology: skfem.MeshTet2
    skin: Surface
    faces: Mapping[str, Surface]
    true_skin: Surface  # as it was before any nodes were moved to untangle elements
    notes: tuple[str, ...] = ()  # for the checker: what was mended, assumed or left out
    remedy: Remedy = field(default_factory=Remedy)
    flaw: str = ""  # why no pass can rest on it, with the cure
    # Where outlines have divided CAD faces into several patches: each patch's whole face.
    whole_faces: Mapping[int, int] = field(default_factory=dict)

    @property
    def nodes(self) -> Floats:
        return self.skin.nodes

    @property
    def straightened_nodes(self) -> int:
        return int(np.any(self.true_skin.nodes != self.nodes, axis=1).sum())

    @cached_property
    def tets(self) -> Indices:
        return np.ascontiguousarray(self.topology.dofs.element_dofs.T, dtype=np.intp)

    @property
    def corner_count(self) -> int:
        return int(self.topology.nvertices)

    @cached_property
    def corners(self) -> Indices:
        return np.arange(self.corner_count)

    @cached_property
    def edge_ends(self) -> Indices:
        """(node, 2): the corners that each node lies between. A corner is both of its own."""
        ends = np.repeat(np.arange(len(self.nodes))[:, None], 2, axis=1)
        ends[self.tets[:, 4:]] = self.tets[:, EDGES]
        return ends

    @cached_property
    def neighbours(self) -> Indices:
        """(element, side): the element beyond it, or −1 on the skin."""
        sides = number_triples(self.tets[:, SIDES[:, :3]].reshape(-1, 3))
        own = np.arange(len(sides)) // 4
        others = np.bincount(sides, own + 1)[sides].astype(np.intp) - own - 2
        return others.reshape(-1, 4)

    @cached_property
    def skin_sides(self) -> Indices:
        """For each of the skin's triangles: four times its element, plus its side of that."""
        return np.flatnonzero(self.neighbours < 0)

    @cached_property
    def skin_elements(self) -> Indices:
        """The element under each of the skin's triangles."""
        return self.skin_sides // 4

    def places_in_skin(self, face: Surface) -> Indices:
        """Of a face's triangles. Any two mid-side nodes tell a triangle from all others."""
        own, wanted = (
            np.sort(each.triangles[:, 3:], axis=1)[:, :2] @ [len(self.nodes), 1]
            for each in (self.skin, face)
        )
        order = np.argsort(own)
        return np.asarray(order[np.searchsorted(own, wanted, sorter=order)])

    def cad_faces_of(self, patches: Indices) -> Indices:
        """The CAD face that each patch is, or is a piece of."""
        numbers, places = np.unique(patches, return_inverse=True)
        wholes = [self.whole_faces.get(patch, patch) for patch in numbers.tolist()]
        return np.array(wholes, dtype=np.intp)[places]

    def cad_faces(self, within: Surface | None = None) -> list[Surface]:
        """As they were drawn, before any outline divided them."""
        surface = within or self.skin
        numbers = self.cad_faces_of(surface.patches)
        return [surface.where(numbers == number) for number in np.unique(numbers)]

    @property
    def bodies(self) -> Mapping[str, "Submesh"]:
        return {PART: Submesh(self)}

    @cached_property
    def skin_edges(self) -> SkinEdges:
        return SkinEdges.of(self.skin)

    @cached_property
    def hidden_rise(self) -> Floats:
        """At each node, the share by which a face that is too narrow may hide its stress."""
        return hidden_rise(self.skin, self.skin_edges)

    @cached_property
    def extent(self) -> float:
        """The diagonal of the bounding box [mm]."""
        return float(np.linalg.norm(np.ptp(self.nodes, axis=0)))

    @cached_property
    def nodal_volumes(self) -> Floats:
        """The integral of each node's shape function [mm³]. At corners it is negative."""
        volumes = np.zeros(len(self.nodes))
        for part in self.integration:
            np.add.at(volumes, part.tets, part.volumes @ part.values)
        return volumes

    @property
    def volume(self) -> float:
        return float(self.nodal_volumes.sum())

    @property
    def mean_wall(self) -> float:
        """The thickness of a plate with the part's volume and surface [mm]."""
        return 2 * self.volume / self.skin.area

    @cached_property
    def centroid(self) -> Floats:
        return self.nodal_volumes @ self.nodes / self.volume

    @cached_property
    def integration(self) -> tuple[Integration, ...]:
        chunks = np.array_split(np.arange(len(self.tets)), len(self.tets) // _CHUNK + 1)
        return tuple(side_by_side(self.integration_of, chunks, _MOST_THREADS))

    @cached_property
    def point_volumes(self) -> Floats:
        """(element, point): what each integration point stands for [mm³]."""
        return np.concatenate([part.volumes for part in self.integration])

    @cached_property
    def averaging(self) -> csc_array:
        """(node, each element's ten nodes): the mean of what a node's elements have there."""
        nodes = self.tets.ravel()
        return csc_array((1 / np.bincount(nodes)[nodes], nodes, np.arange(len(nodes) + 1)))

    @cached_property
    def node_graph(self) -> csr_array:
        """(node, node): true where the two share an element."""
        return node_graph(self.tets)

    @cached_property
    def element_sizes(self) -> Floats:
        """The mean length of each element's edges [mm]."""
        ends = self.nodes[self.tets[:, EDGES]]
        return np.asarray(np.linalg.norm(ends[:, :, 1] - ends[:, :, 0], axis=2).mean(axis=1))

    @cached_property
    def element_heights(self) -> Floats:
        """Of each element, over its largest face [mm]."""
        corners = self.nodes[self.tets[:, :4]]
        sides = np.roll(corners, 1, axis=1) - corners
        areas = np.linalg.norm(np.cross(sides, np.roll(sides, 1, axis=1)), axis=2)
        return np.asarray(np.abs(np.linalg.det(sides[:, :3])) / areas.max(axis=1))

    @cached_property
    def aspect_ratios(self) -> Floats:
        """At each node, its elements' size over their height: about 2, unless a wall is thin."""
        heights = mean_at_nodes(self.tets, self.element_heights)
        return mean_at_nodes(self.tets, self.element_sizes) / heights

    @cached_property
    def node_sizes(self) -> Floats:
        """The size that gmsh would have to be asked for to mesh as finely at each node [mm]."""
        sizes = mean_at_nodes(self.tets, self.element_sizes) / _INNER_OVER_ASKED
        on_skin = self.skin.node_indices
        sizes[on_skin] = mean_at_nodes(self.skin.triangles, self.skin.sizes)[on_skin]
        return sizes

    @cached_property
    def node_tree(self) -> KDTree:
        return KDTree(self.nodes)

    @cached_property
    def element_tree(self) -> KDTree:
        return KDTree(self.nodes[self.tets].mean(axis=1))

    def around(self, nodes: Indices) -> Mask:
        """The nodes of all the elements that have one of these."""
        is_given, is_near = np.zeros((2, len(self.nodes)), dtype=bool)
        is_given[nodes] = True
        is_near[self.tets[is_given[self.tets].any(axis=1)]] = True
        return np.asarray(is_near)

    def incidence(self, cells: Indices) -> csr_array:
        """(cell, node): 1 where the cell has the node."""
        starts, shape = np.arange(len(cells) + 1) * cells.shape[1], (len(cells), len(self.nodes))
        return csr_array((np.ones(cells.size), cells.flatten(), starts), shape=shape)

    def with_faces(self, faces: Mapping[str, Surface]) -> "Mesh":
        """Unlike `replace`, it keeps what has been worked out."""
        mesh = copy.copy(self)
        object.__setattr__(mesh, "faces", faces)
        return mesh

    def face(self, name: str) -> Surface:
        if name not in self.faces:
            raise InputError(f"there is no face named '{name}'. {suggest(name, self.faces)}")
        return self.faces[name]

    def cylinder(self, name: str) -> CylinderFit:
        if cylinder := self.face(name).cylinder:
            return cylinder
        raise InputError(f"the face '{name}' is not one cylinder. Name a single bore or seat.")

    def integration_of(self, elements: Indices) -> Integration:
        basis = skfem.CellBasis(
            self.topology,
            TET,
            MappingIsoparametric(self.topology, TET),  # a new one, as each hoards its Jacobians
            intorder=_INTEGRATION_ORDER,
            elements=elements,
            dofs=self.topology.dofs,
            disable_doflocs=True,
        )
        fields = [function for (function,) in basis.basis]
        return Integration(
            self.tets[elements],
            basis.X.T,
            np.array([np.asarray(field)[0] for field in fields]).T,
            np.ascontiguousarray(np.array([f.grad for f in fields]).transpose(2, 3, 0, 1)),
            basis.dx,
        )


@dataclass(frozen=True, eq=False)
class Submesh:
    """A mesh of its own, and where its nodes and its patches start in a joined one."""

    mesh: Mesh
    first_node: int = 0
    first_patch: int = 0

    @property
    def nodes(self) -> slice:
        return slice(self.first_node, self.first_node + len(self.mesh.nodes))

    @property
    def unknowns(self) -> slice:
        return slice(3 * self.nodes.start, 3 * self.nodes.stop)

    def has(self, nodes: Indices) -> Mask:
        return np.asarray((nodes >= self.nodes.start) & (nodes < self.nodes.stop))

    def part_of(self, surface: Surface) -> Surface:
        """What it has of a surface of the joined mesh, in its own numbers."""
        if surface.nodes is self.mesh.nodes:
            return surface
        own = self.has(surface.triangles[:, 0])
        return replace(
            surface,
            nodes=self.mesh.nodes,
            triangles=surface.triangles[own] - self.first_node,
            patches=surface.patches[own] - self.first_patch,
        )
