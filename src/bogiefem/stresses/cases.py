"""What one load case gives: its fields, its hot spots and its readings."""

import numpy as np

from bogiefem.core.arrays import Floats
from bogiefem.loadcases.model import ContactConnection
from bogiefem.meshes.faces.places import faces_at, place_in_words
from bogiefem.stresses.case_result import CaseResult, ContactResult, HotSpot, Resultant
from bogiefem.stresses.mesh_level import MeshLevel
from bogiefem.stresses.nodal.local_maxima import prominent_maxima
from bogiefem.stresses.nodal.recovery import LEAST_ERROR
from bogiefem.stresses.nodal.tensors import principal

_MOST_HOT_SPOTS = 5


def case_result(level: MeshLevel, case: int, allowable: float) -> CaseResult:
    solution, peaks, model = level.solution.cases[case], level.peaks[case], level.model
    nodal, balance, peak = peaks.stress, solution.balance, _hot_spot(level, case, peaks.node)
    others = [
        n for n in prominent_maxima(level.mesh.tets, peaks.judged, peaks.errors) if n != peaks.node
    ]
    pressed = list(zip(model.connections, solution.contact_forces, strict=True))
    pressures = [contact.interface.nodal_pressure(forces) for contact, forces in pressed]
    return CaseResult(
        name=solution.name,
        peak_von_mises_mpa=peak.von_mises_mpa,
        peak_at_mm=peak.at_mm,
        peak_error=peak.error,
        peak_singular=peak.singular,
        max_deflection_mm=float(np.linalg.norm(solution.displacement, axis=1).max()),
        applied=Resultant.of(balance.applied),
        reactions={name: Resultant.of(value) for name, value in balance.reactions.items()},
        inertia_relief=Resultant.of(balance.relief),
        imbalance=balance.imbalance,
        allowable_mpa=allowable,
        displacement=solution.displacement,
        stress=nodal.tensors,
        von_mises=nodal.von_mises,
        principal=principal(nodal.tensors),
        utilisation=nodal.von_mises / allowable,
        contact_pressure=np.sum(pressures, axis=0) if pressures else None,
        structural_stress_mpa=peaks.highest_structural if len(level.estimator.singular) else None,
        hot_spots=(peak, *(_hot_spot(level, case, n) for n in others[: _MOST_HOT_SPOTS - 1])),
        points=level.probes.read_points(peaks, solution.displacement),
        sections=tuple(
            s.read(level.body.material, solution.displacement) for s in level.probes.sections
        ),
        lines=level.probes.read_lines(nodal),
        contacts=tuple(_contact(contact, case, forces) for contact, forces in pressed),
    )


def _hot_spot(level: MeshLevel, case: int, node: int) -> HotSpot:
    peaks, mesh, singular = level.peaks[case], level.mesh, level.estimator.singular
    value, structural = float(peaks.judged[node]), None
    error = max(peaks.errors[node] / value if value else 0.0, LEAST_ERROR)
    if peaks.is_singular[node]:
        edge = singular.nearest(mesh.nodes[[node]])[1][0]
        in_chain = peaks.structural.values[singular.chains == singular.chains[edge]]
        structural = None if np.isnan(in_chain).all() else float(np.nanmax(in_chain))
    elif node == peaks.node:
        error = level.peak_error(case)
    return HotSpot(
        von_mises_mpa=value,
        at_mm=tuple(mesh.nodes[node].tolist()),
        faces=faces_at(mesh, node),
        error=float(error),
        singular=bool(peaks.is_singular[node]),
        structural_stress_mpa=structural,
        where=place_in_words(mesh, node),
    )


def _contact(contact: ContactConnection, case: int, forces: Floats) -> ContactResult:
    areas, pressures = contact.interface.areas, contact.interface.pressures(forces)
    return ContactResult(
        name=contact.name,
        interference_mm=float(contact.interferences[case]),
        max_pressure_mpa=float(pressures.max()),
        min_pressure_mpa=float(pressures.min()),
        mean_pressure_mpa=float(forces.sum() / areas.sum()),
        open_share=float(areas[forces == 0].sum() / areas.sum()),
        lifts_off=bool((forces == 0).any()),
        force_n=tuple((forces @ contact.interface.patterns[0]).reshape(-1, 3).sum(axis=0).tolist()),
    )
