"""Warns of the classic modelling errors, which solve without complaint."""

from collections.abc import Iterator

import numpy as np

from bogiefem.checks.large_deflections import large_deflections
from bogiefem.checks.swallowed_loads import held_directions, is_swallowed
from bogiefem.core.formatting import some_cases
from bogiefem.loadcases.cases import Loading
from bogiefem.loadcases.loads import Pressure, Temperature, linear_field
from bogiefem.meshes.mesh import Mesh
from bogiefem.results.pulling import pulling_supports
from bogiefem.stresses.model_level import ModelLevel

_PLAUSIBLE_EXTENTS = (5, 20_000)  # mm
_SLIGHT_SUCTION = 0.01  # of the greatest pressure on a face
_SLIGHTLY_COVERED = 0.01  # of a face's area
_HOT = 80  # K above room temperature: tables give steel's full strength up to about 100 °C


def model_warnings(level: ModelLevel, loading: Loading) -> Iterator[str]:
    mesh = level.mesh
    yield from mesh.notes
    if not _PLAUSIBLE_EXTENTS[0] <= mesh.extent <= _PLAUSIBLE_EXTENTS[1]:
        size = " × ".join(f"{side:.3g}" for side in np.ptp(mesh.nodes, axis=0))
        yield (
            f"The part measures {size} mm. If that is a thousand times too "
            f"{'small' if mesh.extent < _PLAUSIBLE_EXTENTS[0] else 'large'}, "
            "correct its unit: part.unit for a mesh, or part.scale for CAD."
        )
    held = held_directions(level.part)
    swallowed: dict[str, list[str]] = {}
    for case in loading.cases:
        for load in case.loads:
            face = mesh.faces.get(on := getattr(load, "on", ""))
            is_held = face is not None and held[face.node_indices].any(axis=(1, 2)).all()
            if is_held and is_swallowed(load.on_mesh(mesh, level.softest).forces, held):
                swallowed.setdefault(on, []).append(case.name)
    for on, cases in swallowed.items():
        yield (
            f"The load on '{on}' lands wholly on a fixed face, and so strains nothing "
            f"({some_cases(cases)}). Check the faces of the load and of the supports."
        )
    yield from _pressures_that_pull(mesh, loading)
    yield from _loads_under_bonds(level, loading)
    yield from _masses_in_bores(mesh, loading)
    yield from pulling_supports(level, loading)
    yield from large_deflections(level)
    yield from _great_heat(loading)


def _pressures_that_pull(mesh: Mesh, loading: Loading) -> Iterator[str]:
    """A liquid's pressure ends at its level, but a linear one goes on as suction."""
    found: dict[str, list[str]] = {}
    for case in loading.cases:
        for load in case.loads:
            if isinstance(load, Pressure) and load.gradient and load.on in mesh.faces:
                values = linear_field(load.field, mesh.faces[load.on].points)
                if min(values.max(), -values.min()) > _SLIGHT_SUCTION * np.abs(values).max():
                    found.setdefault(load.on, []).append(case.name)
    for on, cases in found.items():
        yield (
            f"The pressure on '{on}' changes its sign, and pulls on a part of the face "
            f"({some_cases(cases)}). If it should end there, split the face in CAD."
        )


def _loads_under_bonds(level: ModelLevel, loading: Loading) -> Iterator[str]:
    loaded = {getattr(load, "on", "") for case in loading.cases for load in case.loads}
    for bond in level.part.bonds:
        for on in sorted(loaded & level.mesh.faces.keys()):
            face = level.mesh.faces[on]
            is_covered = np.isin(face.triangles[:, 3:], np.concatenate(bond.faces)).all(axis=1)
            if (share := face.triangle_areas[is_covered].sum() / face.area) > _SLIGHTLY_COVERED:
                yield (
                    f"The load on '{on}' also acts on the {share:.0%} of it that the bond "
                    f"'{bond.name}' covers. If it should not, split the face in CAD."
                )


def _masses_in_bores(mesh: Mesh, loading: Loading) -> Iterator[str]:
    for mass in loading.masses:
        if name := next((on for on in mass.on if mesh.face(on).is_hollow_cylinder), None):
            yield (
                f"The mass '{mass.name}' pulls and pushes all round the bore '{name}'. A pin "
                "only pushes, which can double the stress there. To judge that bore, give "
                'the force as a load of kind "bearing".'
            )


def _great_heat(loading: Loading) -> Iterator[str]:
    changes = {
        case.name: max((a.change for a in case.loads if isinstance(a, Temperature)), default=0)
        for case in loading.cases
    }
    if hot := [case for case, change in changes.items() if change > _HOT]:
        yield (
            f"The temperature rises by over {_HOT} K ({some_cases(hot)}), but the materials are "
            "taken as at room temperature. Give the E and the yield_strength that they have "
            "when hot."
        )
