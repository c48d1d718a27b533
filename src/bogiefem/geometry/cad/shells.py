"""Sorts loose faces into the shells of separate bodies, before they are sewn.

Where bodies touch, four faces meet in an edge, and sewing would join any two of them. A file lists
its faces body by body, so edges that coincide are paired in the file's order.
"""

import math
from collections import defaultdict
from collections.abc import Iterable, Sequence

import numpy as np

from bogiefem.core.arrays import Floats
from bogiefem.core.errors import InputError
from bogiefem.core.formatting import format_point
from bogiefem.geometry.cad import topology
from bogiefem.geometry.kernel import occ


def connected(count: int, pairs: Iterable[Sequence[int]]) -> list[list[int]]:
    """The sets of 0, 1, ..., count - 1 that the pairs join, in order."""
    from scipy.cluster.hierarchy import DisjointSet

    sets = DisjointSet(range(count))
    for first, second in pairs:
        sets.merge(first, second)
    return sorted(sorted(members) for members in sets.subsets())


def entangled(place: Floats) -> InputError:
    return InputError(
        f"faces lie on each other at {format_point(place)}, and the file does not say which body "
        "each belongs to. Export the bodies as solids, or as STEP."
    )


class LooseFaces:
    def __init__(self, faces: list[int]) -> None:
        # An edge is known by its centre and its length, wherever a closed one begins.
        self._edges = {
            face: [
                (*occ().getCenterOfMass(1, edge), occ().getMass(1, edge))
                for edge in topology.edges_of(face)
                if topology.has_length(edge)
            ]
            for face in faces
        }

    def duplicates(self, gaps: list[float]) -> list[int]:
        """Second copies of faces. Where two bodies touch, no edge is left over, and both stay."""
        meetings = self._meetings(list(self._edges), gaps[-1])
        outlines = defaultdict(set)
        for index, (_, faces) in enumerate(meetings):
            for face in faces:
                outlines[face].add(index)
        uses = [len(faces) for _, faces in meetings]
        alike = defaultdict(list)
        for face in sorted(outlines):
            alike[frozenset(outlines[face])].append(face)
        pairs = [
            (face, outline)
            for outline, faces in alike.items()
            for index, face in enumerate(faces)
            if any(_coincide(face, other, gaps[0]) for other in faces[:index])
        ]
        copies = []
        while pair := next((p for p in pairs if any(uses[i] % 2 for i in p[1])), None):
            pairs.remove(pair)
            copies.append(pair[0])
            for index in pair[1]:
                uses[index] -= meetings[index][1].count(pair[0])
        return copies

    def without_width(self, gap: float) -> list[int]:
        """Faces whose opposite edges coincide, and not in a seam."""
        meetings = self._meetings(list(self._edges), gap)
        crowded = [met for _, met in meetings if len(set(met)) > 2]  # itself and two neighbours
        folded = {face for met in crowded for face in met if met.count(face) > 1}
        lengths = {face: max(edge[3] for edge in self._edges[face]) for face in folded}
        return [face for face in folded if abs(occ().getMass(2, face)) < gap * lengths[face]]

    def sort(self, faces: list[int], gaps: list[float]) -> list[list[int]]:
        """The closed shells, and as one more group the rest, which sewing may still close."""
        groups = []
        for gap in gaps:
            closed = [shell for shell, is_closed in self._shells(faces, gap) if is_closed]
            groups += closed
            faces = sorted(set(faces).difference(*closed))
        return sorted([*groups, faces] if faces else groups)

    def crowded_edge(self, faces: list[int], gap: float) -> Floats | None:
        """Where more than two of these faces meet."""
        return next((at for at, met in self._meetings(faces, gap) if len(met) > 2), None)

    def _shells(self, faces: list[int], gap: float) -> list[tuple[list[int], bool]]:
        index = {face: number for number, face in enumerate(faces)}
        pairs, unpaired = [], set()
        for _, met in self._meetings(faces, gap):
            pairs += [(index[a], index[b]) for a, b in zip(met[::2], met[1::2], strict=False)]
            if len(met) % 2:
                unpaired.add(met[-1])
        shells = [[faces[number] for number in shell] for shell in connected(len(faces), pairs)]
        return [(shell, unpaired.isdisjoint(shell)) for shell in shells]

    def _meetings(self, faces: list[int], gap: float) -> list[tuple[Floats, list[int]]]:
        """For each set of edges that coincide: its centre, and their faces in the file's order."""
        from scipy.spatial import KDTree

        owners = [face for face in faces for _ in self._edges[face]]
        edges = np.reshape([edge for face in faces for edge in self._edges[face]], (-1, 4))
        sets = connected(len(owners), KDTree(edges).query_pairs(gap, p=np.inf))
        return [(edges[members[0], :3], [owners[i] for i in members]) for members in sets]


def _coincide(face: int, other: int, gap: float) -> bool:
    """Two halves of a sphere have one outline too."""
    apart = math.dist(occ().getCenterOfMass(2, face), occ().getCenterOfMass(2, other))
    return apart < gap and math.isclose(
        occ().getMass(2, face), occ().getMass(2, other), rel_tol=1e-6
    )
