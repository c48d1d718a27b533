"""The nodes round singular edges, and which of them owe their stress to an edge.

The constants are judgements. A finite peak that they give to an edge can mean a wrong pass.
"""

from functools import cached_property

import numpy as np

from bogiefem.core.arrays import Floats, Indices, Mask
from bogiefem.meshes.edges import SHARP
from bogiefem.stresses.nodal.local_maxima import PROMINENCE, steepest_ascent
from bogiefem.stresses.nodal.neighbours import highest_around
from bogiefem.stresses.nodal.recovery import NodalStress
from bogiefem.stresses.singular.edges import (
    BOND_CORNER,
    BOND_RIM,
    CONE_TIP,
    CONTACT_RIM,
    SingularEdges,
)

_TIP_CORE = 0.1  # of the zone of a cone's tip: a maximum within it is the fine mesh's scatter
_SCATTER_REACH = 2  # elements from a singular edge, whose errors it raises
_CONTACT_SCATTER = 2  # times the radius of the zone
_DIP = 1 - PROMINENCE  # of a maximum: it is its own if the stress falls below this towards the edge
_PATH_SAMPLES = np.linspace(0.2, 1, 5)[:, None]  # where that is looked for, as shares of the path


class EdgeZones:
    """Each node belongs to its nearest edge. It is `in_reach` within one wall thickness."""

    def __init__(self, singular: SingularEdges) -> None:
        self._singular, self._mesh = singular, singular.mesh
        self.in_zone, self.in_reach = np.zeros((2, len(self._mesh.nodes)), dtype=bool)
        self.sufficient_sizes = np.zeros(len(self._mesh.nodes))
        if len(singular):
            self._distances, self._edges = singular.nearest(self._mesh.nodes)
            self.in_zone = singular.touched | (self._distances <= singular.zone_radii[self._edges])
            self.in_reach = self.in_zone | (self._distances <= singular.thicknesses[self._edges])
            self.sufficient_sizes = singular.sufficient_sizes[self._edges]

    def rises_to_edge(self, stress: NodalStress) -> Mask:
        """A fillet's peak is its own if it is higher than the edge's, however near that lies."""
        singular = self._singular
        if not (len(singular) and stress.von_mises.any()):
            return np.zeros_like(self.in_zone)
        at_edge = singular.highest(stress.von_mises + stress.errors)[self._edges]
        stops = self._has_no_peak | (singular.touched & (stress.von_mises <= at_edge))
        is_flank = self._has_no_peak & ~(singular.touched & (_DIP * stress.von_mises <= at_edge))
        stops[self._beside_corners], is_flank[self._beside_corners] = True, False
        if len(own := self._own_peaks(stress.von_mises, is_flank)):
            stops &= ~(is_flank & np.isin(steepest_ascent(self._mesh.tets, stress.von_mises), own))
        return stops[steepest_ascent(self._mesh.tets, stress.von_mises, stops)]

    @cached_property
    def in_scatter(self) -> Mask:
        """The zones, and beyond that of a contact's rim as far as its pressure oscillates."""
        singular = self._singular
        if not len(singular):
            return self.in_zone
        reach = _CONTACT_SCATTER * singular.zone_radii * singular.are(CONTACT_RIM)
        return np.asarray(self.in_zone | (self._distances < reach[self._edges]))

    def beside_open_rims(self, is_pressed: Mask) -> Mask:
        """The nodes of the rims of contacts that are open, and so are not singular in that case."""
        is_open = self._singular.are(CONTACT_RIM) & ~is_pressed[self._singular.edges.nodes].any(
            axis=1
        )
        return is_open[self._edges] if is_open.any() else np.zeros_like(self.in_zone)

    def highest(self, nodal: Floats, is_singular: Mask) -> Floats:
        """For each edge, on it and at the singular nodes round it."""
        highest = self._singular.highest(nodal)
        if len(self._singular):
            np.maximum.at(highest, self._edges[is_singular], nodal[is_singular])
        return highest

    def _own_peaks(self, values: Floats, is_flank: Mask) -> Indices:
        """The maxima on an edge's faces from which the stress falls towards it, as over a bore."""
        mesh = self._mesh
        tets = mesh.tets[is_flank[mesh.tets].any(axis=1)]
        maxima = np.flatnonzero(is_flank & (values >= highest_around(tets, values)))
        starts = mesh.nodes[maxima, None]
        path = starts + _PATH_SAMPLES * (self._singular.middles[self._edges[maxima], None] - starts)
        lowest = values[mesh.node_tree.query(path)[1]].min(axis=1, initial=np.inf)
        return np.asarray(maxima[_DIP * values[maxima] > lowest])

    @cached_property
    def _beside_corners(self) -> Indices:
        """The first mid-side node of each outside edge that leaves a notch.

        It is averaged over so few elements that it can stand far above the notch's own nodes.
        """
        singular, edges = self._singular, self._mesh.skin_edges
        is_beside = np.isin(edges.nodes[:, :2], singular.edges.nodes[singular.is_notch]).any(axis=1)
        is_beside &= edges.is_between_faces & (edges.bends < -SHARP)
        return edges[np.asarray(is_beside)].nodes[:, 2]

    @cached_property
    def _has_no_peak(self) -> Mask:
        """The nodes of the zones at which no hollow or load can raise the stress."""
        singular, skin = self._singular, self._mesh.skin
        is_hollow = skin.is_hollow
        is_flank = np.isin(skin.patches, skin.patches[singular.edges.sides])
        found = np.zeros_like(self.in_zone)
        found[skin.triangles[is_flank & ~singular.boundary.is_loaded]] = True
        found[skin.triangles[is_hollow]] = False
        found &= self.in_zone
        found |= singular.touched & ~self._mesh.around(skin.triangles[is_hollow])
        is_rim = singular.are(CONTACT_RIM) | singular.are(BOND_RIM) | singular.are(BOND_CORNER)
        if is_rim.any():
            found |= self.in_zone & is_rim[self._edges] & self._is_plain_round_joints(is_flank)
        if (is_tip := singular.are(CONE_TIP)).any():
            distances, tips = singular[is_tip].nearest(self._mesh.nodes)
            found |= distances <= _TIP_CORE * singular.zone_radii[is_tip][tips]
        found[singular.edges.nodes] = True
        return found

    def _is_plain_round_joints(self, is_flank: Mask) -> Mask:
        """A seat or a bore runs straight into its rim, and so does the traction on it.

        Under a contact the stress peaks just below the surface, so the inside counts too. Where the
        rim is an outside edge, a hollow that starts there has no peak of its own close to it.
        """
        mesh, skin = self._mesh, self._mesh.skin
        wholes = mesh.cad_faces_of(skin.patches)
        is_joint = np.isin(wholes, wholes[self._singular.boundary.is_joint])
        is_plain = ~mesh.around(skin.triangles[skin.is_hollow & ~is_joint])
        is_plain[skin.triangles[~is_flank]] = False
        is_plain[skin.triangles[is_flank & is_joint]] = True
        edges = self._singular.edges
        reach = _SCATTER_REACH * edges.lengths * (edges.bends < -SHARP)
        return np.asarray(is_plain | (self._distances < reach[self._edges]))
