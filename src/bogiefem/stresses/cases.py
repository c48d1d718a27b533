"""What one load case gives: its fields, its hot spots and its readings."""

from collections.abc import Iterator, Sequence

import numpy as np

from bogiefem.core.arrays import Floats
from bogiefem.loadcases.cases import Loading
from bogiefem.loadcases.connections.pressing import ContactConnection
from bogiefem.loadcases.rigid import about
from bogiefem.meshes.faces.places import faces_at, place_in_words
from bogiefem.stresses.case_result import (
    BodyCase,
    CaseResult,
    ConnectionResult,
    ContactResult,
    HotSpot,
    LiftingResult,
    Resultant,
)
from bogiefem.stresses.mesh_level import MeshLevel
from bogiefem.stresses.model_level import ModelLevel
from bogiefem.stresses.nodal.local_maxima import prominent_maxima
from bogiefem.stresses.nodal.recovery import LEAST_ERROR
from bogiefem.stresses.nodal.tensors import principal

_MOST_HOT_SPOTS = 5
_LEAST_OPEN = 0.005  # of a fit's area: beside a singular rim, single corners swing to nothing


def case_result(
    level: ModelLevel, loading: Loading, case: int, allowables: Sequence[float]
) -> CaseResult:
    """`allowables` are those of the bodies [MPa]."""
    solution, nodal, model = level.solution.cases[case], level.stresses[case], level.model
    spots = [_hot_spots(body, case, level.name_of(body)) for body in level.bodies]
    bodies = [
        _body_case(body, case, own[0], a)
        for body, own, a in zip(level.bodies, spots, allowables, strict=True)
    ]
    # Each body's peak is listed, however low it is.
    peaks = [own[0] for own in spots]
    others = sorted((s for own in spots for s in own[1:]), key=lambda spot: -spot.von_mises_mpa)
    listed = sorted([*peaks, *others[: _MOST_HOT_SPOTS - 1]], key=lambda spot: -spot.von_mises_mpa)
    structural = [b.structural_stress_mpa for b in bodies if b.structural_stress_mpa is not None]
    balance, peak, forces = solution.balance, listed[0], solution.contact_forces
    pressures = [
        interface.nodal_pressure(forces[each]) for each, interface in model.interfaces.items()
    ]
    reactions: dict[str, Floats] = {}
    for name, reaction in balance.reactions.items():
        face = loading.patches[name][0] if name in loading.patches else name
        reactions[face] = reactions.get(face, 0) + reaction
    own_cases = [(body, body.solution.cases[case]) for body in level.bodies]
    return CaseResult(
        name=solution.name,
        peak_von_mises_mpa=peak.von_mises_mpa,
        peak_at_mm=peak.at_mm,
        peak_error=peak.error,
        peak_singular=peak.singular,
        max_deflection_mm=max(body.max_deflection_mm for body in bodies),
        applied=Resultant.of(balance.applied),
        reactions={name: Resultant.of(value) for name, value in reactions.items()},
        inertia_relief=Resultant.of(balance.relief),
        imbalance=balance.imbalance,
        allowable_mpa=min(allowables),
        displacement=solution.displacement,
        stress=nodal.tensors,
        von_mises=nodal.von_mises,
        principal=principal(nodal.tensors),
        utilisation=nodal.von_mises
        / np.repeat(allowables, [len(b.mesh.nodes) for b in level.bodies]),
        contact_pressure=np.sum(pressures, axis=0)[: len(level.mesh.nodes)] if pressures else None,
        structural_stress_mpa=max(structural, default=None),
        hot_spots=tuple(listed),
        points=tuple(
            r for b, own in own_cases for r in b.probes.read_points(b.peaks[case], own.displacement)
        ),
        sections=tuple(
            s.read(b.body.material, own.mechanical)
            for b, own in own_cases
            for s in b.probes.sections
        ),
        lines=tuple(r for b in level.bodies for r in b.probes.read_lines(b.peaks[case].stress)),
        contacts=tuple(_contacts(level, case)),
        bodies=tuple(bodies) if level.is_assembly else (),
        connections=tuple(_connections(level, loading, case)),
        lifting=tuple(
            LiftingResult(
                each.name,
                each.interface.open_share(forces[each]),
                float(each.interface.pressures(forces[each]).max()),
            )
            for each in model.lifting
        ),
    )


def _body_case(level: MeshLevel, case: int, peak: HotSpot, allowable: float) -> BodyCase:
    return BodyCase(
        level.body.name,
        peak.von_mises_mpa,
        peak.at_mm,
        peak.error,
        peak.singular,
        level.peaks[case].highest_structural if len(level.estimator.singular) else None,
        allowable,
        float(np.linalg.norm(level.solution.cases[case].displacement, axis=1).max()),
    )


def _hot_spots(level: MeshLevel, case: int, body: str | None) -> list[HotSpot]:
    """The peak first."""
    peaks = level.peaks[case]
    maxima = prominent_maxima(level.mesh.tets, peaks.judged, peaks.errors)
    nodes = [peaks.node, *(node for node in maxima if node != peaks.node)]
    return [_hot_spot(level, case, node, body) for node in nodes[:_MOST_HOT_SPOTS]]


def _hot_spot(level: MeshLevel, case: int, node: int, body: str | None) -> HotSpot:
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
        where=place_in_words(mesh, node, body),
        body=body,
    )


def _connections(level: ModelLevel, loading: Loading, case: int) -> Iterator[ConnectionResult]:
    inserts = {contact.name for contact in loading.contacts}
    for each, six in zip(level.model.connections, level.solution.cases[case].through, strict=True):
        if each.name not in inserts:
            found = Resultant.of(about(each.centre, six))
            yield ConnectionResult(
                each.name, found.force_n, found.moment_nmm, tuple(each.centre.tolist())
            )


def _contacts(level: ModelLevel, case: int) -> Iterator[ContactResult]:
    solution = level.solution.cases[case]
    for contact, six in zip(level.model.connections, solution.through, strict=True):
        if isinstance(contact, ContactConnection):
            forces, interface = solution.contact_forces[contact], contact.interface
            pressures = interface.pressures(forces)
            yield ContactResult(
                contact.name,
                float(contact.interferences[case]),
                float(pressures.max()),
                float(pressures.min()),
                float(forces.sum() / interface.areas.sum()),
                interface.open_share(forces),
                interface.open_share(forces) > _LEAST_OPEN,
                tuple(six[:3].tolist()),
                *contact.holds(forces),
            )
