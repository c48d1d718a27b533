"""A force that is spread over a face also loads its feather edges, as a real neighbour would not.

Where a thread runs out on a stud's end, that gives ten times the stress of the core.
"""

from dataclasses import replace

import numpy as np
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
    spread = {load.on for load in case.loads if isinstance(load, Force | Moment)}
    spread |= {r.name for r in level.body.restraints if isinstance(r, MeanRestraint)}
    spread -= {load.on for load in case.loads if isinstance(load, Pressure)}
    zones = {name: _feather_zone(mesh, name) for name in sorted(spread & mesh.faces.keys())}
    judged = peaks.regular.copy()
    np.fmax.at(judged, level.estimator.singular.edges.nodes[:, 2], peaks.structural.values)
    node = int(judged.argmax())
    face = next((name for name, zone in zones.items() if zone[node]), None)
    if face is None or judged[node] < max(check.value, check.limit):
        return check
    rest = float(np.where(np.any([*zones.values()], axis=0), 0, judged).max())
    if rest > check.limit:
        return check
    note = (
        f"the stress at {format_point(mesh.nodes[node])} is on a feather edge of '{face}', which "
        "the evenly spread force bends. Away from such edges the stress is up to "
        f"{format_number(rest, 4)} MPa. To settle the check, chamfer the face or split it in CAD, "
        "so that the force acts on solid material."
    )
    return replace(check, verdict=Verdict.INCONCLUSIVE, note=note)


def _feather_zone(mesh: Mesh, name: str) -> Mask:
    face, edges = mesh.faces[name], mesh.skin_edges
    is_keen = (edges.angles < _KEEN) & np.isin(edges.nodes[:, 2], face.node_indices)
    if not is_keen.any():
        return np.zeros(len(mesh.nodes), dtype=bool)
    distances = KDTree(mesh.nodes[edges.nodes[is_keen].ravel()]).query(mesh.nodes)[0]
    return np.asarray(distances < _REACH * face.area**0.5)
