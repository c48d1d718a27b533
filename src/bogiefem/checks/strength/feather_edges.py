"""A force that is spread over a face also loads its feather edges, as a real neighbour would not.

Where a thread runs out on a stud's end, that gives ten times the stress of the core.
"""

from dataclasses import replace

import numpy as np
from scipy.sparse.csgraph import connected_components
from scipy.spatial import KDTree

from bogiefem.core.arrays import Mask
from bogiefem.core.formatting import format_number, format_point
from bogiefem.core.verdicts import Check, Verdict
from bogiefem.loadcases.cases import Case
from bogiefem.loadcases.loads import Force, Moment, Pressure
from bogiefem.loadcases.restraints import MeanRestraint
from bogiefem.meshes.mesh import Mesh
from bogiefem.stresses.mesh_level import MeshLevel

_KEEN = np.radians(50)  # of the material: a wedge this keen has three times the pressure on it
_REACH = 0.15  # of the square root of the face's area


def with_feather_edges(check: Check, level: MeshLevel, index: int, case: Case) -> Check:
    """A stress check that fails on nothing but such an edge is inconclusive."""
    if check.verdict is Verdict.PASS:
        return check
    mesh, peaks = level.mesh, level.peaks[index]
    zones, judged = feather_zones(level, case), peaks.regular.copy()
    np.fmax.at(judged, level.estimator.singular.edges.nodes[:, 2], peaks.structural.values)
    node = int(judged.argmax())
    face = next((name for name, zone in zones.items() if zone[node]), None)
    if face is None or judged[node] < max(check.value, check.limit):
        return check
    is_overloaded = np.fmax(judged, peaks.judged) > check.limit
    bent = [_spread_under_face(mesh, name, zone, is_overloaded) for name, zone in zones.items()]
    rest = float(np.where(np.any(bent, axis=0), 0, judged).max())
    if rest > check.limit:
        return check
    note = (
        f"the stress at {format_point(mesh.nodes[node])} is on a feather edge of '{face}', which "
        "the evenly spread force bends. Away from such edges the stress is up to "
        f"{format_number(rest, 4)} MPa. To settle the check, chamfer the face or split it in CAD, "
        "so that the force acts on solid material."
    )
    return replace(check, verdict=Verdict.INCONCLUSIVE, note=note)


def feather_zones(level: MeshLevel, case: Case) -> dict[str, Mask]:
    """The nodes near such edges, for each face over which a force or a reaction is spread."""
    spread = {load.on for load in case.loads if isinstance(load, Force | Moment)}
    spread |= {r.name for r in level.body.restraints if isinstance(r, MeanRestraint)}
    spread -= {load.on for load in case.loads if isinstance(load, Pressure)}
    return {name: _zone(level.mesh, name) for name in sorted(spread & level.mesh.faces.keys())}


def _zone(mesh: Mesh, name: str) -> Mask:
    face, edges = mesh.faces[name], mesh.skin_edges
    is_keen = (edges.angles < _KEEN) & np.isin(edges.nodes[:, 2], face.node_indices)
    if not is_keen.any():
        return np.zeros(len(mesh.nodes), dtype=bool)
    distances = KDTree(mesh.nodes[edges.nodes[is_keen].ravel()]).query(mesh.nodes)[0]
    return np.asarray(distances < _REACH * face.area**0.5)


def _spread_under_face(mesh: Mesh, name: str, zone: Mask, is_overloaded: Mask) -> Mask:
    """With the overloaded nodes that join it just under the face, as along a tooth cut thin."""
    if not zone.any():
        return zone
    face, nodes = mesh.faces[name], np.flatnonzero(zone | is_overloaded)
    nodes = nodes[zone[nodes] | (face.heights_of(mesh.nodes[nodes]) > -_REACH * face.area**0.5)]
    groups = connected_components(mesh.node_graph[nodes][:, nodes], directed=False)[1]
    return np.isin(np.arange(len(zone)), nodes[np.isin(groups, groups[zone[nodes]])])
