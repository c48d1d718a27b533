"""From a blueprint to a checked mesh, by another method if the usual one fails."""

import functools
import time
from collections.abc import Callable, Iterator, Mapping
from dataclasses import replace

import numpy as np

from bogiefem.core.errors import InputError, RunError, naming
from bogiefem.core.formatting import format_point
from bogiefem.geometry.blueprint import Blueprint
from bogiefem.geometry.selectors import Selector
from bogiefem.meshes.faces.selection import name_faces
from bogiefem.meshes.faults import METHODS, MeshingError, Remedy
from bogiefem.meshes.files.part import GivenMesh
from bogiefem.meshes.generation.cache import call_cached, start_unless_cached
from bogiefem.meshes.generation.mapped import mapped, unmapped
from bogiefem.meshes.generation.mesher import build_solid, mesh_solid
from bogiefem.meshes.generation.neck_refinement import with_fine_necks, with_necks_flagged
from bogiefem.meshes.generation.validation import checked
from bogiefem.meshes.mesh import Mesh
from bogiefem.meshes.options import MeshOptions
from bogiefem.meshes.raw_mesh import RawMesh
from bogiefem.meshes.size_field import SizeField
from bogiefem.runtime.isolation import Step

_TIME_LIMIT = 900  # s
_VOLUME_TOLERANCE = 0.005
# OpenCASCADE integrates a thread's volume over 1 % wrongly. Two meshes overrule it by up to
# _MOST_OVERRULED, if they agree to _AGREEMENT of what it differs by and one has _FINER as many
# triangles. The error of a mesh that was merely too coarse would have fallen by more than that.
_MOST_OVERRULED, _AGREEMENT, _FINER = 0.05, 0.1, 1.2
_CURE = "Try another mesh.size, and look for slivers in the geometry."


def generate(
    blueprint: Blueprint,
    options: MeshOptions,
    faces: Mapping[str, Selector],
    size_field: SizeField | None = None,
    remedy: Remedy | None = None,
) -> Mesh:
    """Meshes the part, and names its own faces and the study's `faces`.

    The `remedy` is that of an earlier mesh of the same part.
    """
    sound_mesh = functools.partial(_first_sound_mesh, blueprint, options, size_field or SizeField())
    if isinstance(blueprint, GivenMesh):
        mesh = with_necks_flagged(_read(blueprint))
    elif remedy is None:
        mesh = with_fine_necks(sound_mesh(Remedy()), sound_mesh, options.max_unknowns)
    else:
        mesh = sound_mesh(remedy)
        mesh = with_necks_flagged(mesh) if remedy.leaves_coarse_necks else mesh
    return name_faces(name_faces(mesh, blueprint.faces), faces)


def generate_ahead(
    blueprint: Blueprint, options: MeshOptions, size_field: SizeField | None, remedy: Remedy
) -> None:
    """Starts on a likely `generate`. While its size field is unknown, only the solid is built."""
    if not blueprint.may_write_files:
        build, job = _steps(blueprint, options, size_field or SizeField(), remedy)
        start_unless_cached(build, None if size_field is None else job)


def _read(given: GivenMesh) -> Mesh:
    with naming(given.file.name):
        raw = call_cached(
            given.read, name="the reader", time_limit=_TIME_LIMIT, cure="Export the mesh again."
        )
        try:
            return checked(raw)
        except MeshingError as error:
            raise InputError(f"{error} Mesh the part again, more finely there.") from None


def _first_sound_mesh(
    blueprint: Blueprint, options: MeshOptions, size_field: SizeField, remedy: Remedy
) -> Mesh:
    faults, doubted = list[RunError](), list[Mesh]()
    deadline = time.monotonic() + _TIME_LIMIT
    for method in sorted(METHODS, key=lambda method: method != remedy.method):
        remedy = replace(remedy, method=method)
        try:
            mesh, volume = _attempt(blueprint, options, size_field, remedy)
            if abs(mesh.volume / (remedy.volume or volume) - 1) <= _VOLUME_TOLERANCE:
                return _noted(mesh, mesh.remedy, volume)
            for coarser in doubted:
                if _overrule(volume, coarser, mesh):
                    return _noted(coarser, replace(coarser.remedy, volume=mesh.volume), volume)
            doubted.append(mesh)
            raise MeshingError(
                f"the mesh holds {mesh.volume:.6g} mm³, but the solid {volume:.6g} mm³. "
                "Reduce mesh.size or raise mesh.per_circle."
            )
        except RunError as fault:
            faults.append(fault)
            if isinstance(fault, MeshingError) and fault.places:
                at_faults = SizeField(*map(np.array, zip(*fault.places, strict=True)))
                remedy = replace(remedy, size_field=remedy.size_field + at_faults)
            if time.monotonic() > deadline:
                break
    raise next((fault for fault in faults if isinstance(fault, MeshingError)), faults[0])


def _attempt(
    blueprint: Blueprint, options: MeshOptions, size_field: SizeField, remedy: Remedy
) -> tuple[Mesh, float]:
    """With the solid's volume by OpenCASCADE [mm³]."""
    build, job = _steps(blueprint, options, size_field, remedy)
    raw = call_cached(job, name="gmsh", time_limit=_TIME_LIMIT, cure=_CURE, prepare=build)
    raw = mapped(blueprint, raw)
    try:
        return replace(checked(raw), remedy=remedy), raw.volume
    except MeshingError as error:
        raise _with_its_face(error, raw) from None


def _steps(
    blueprint: Blueprint, options: MeshOptions, size_field: SizeField, remedy: Remedy
) -> tuple[Step, Callable[[], RawMesh]]:
    """For gmsh's process: building the solid, and meshing it."""
    solid, size_field = unmapped(blueprint, size_field + remedy.size_field)
    size = options.size or blueprint.mesh_size
    return functools.partial(build_solid, solid.build), functools.partial(
        mesh_solid, size, options.per_circle, size_field.rounded(), blueprint.share, remedy.method
    )


def _with_its_face(error: MeshingError, raw: RawMesh) -> MeshingError:
    centres = raw.nodes[raw.triangles].mean(axis=1)
    face = raw.patches[np.linalg.norm(centres - error.places[0][0], axis=1).argmin()]
    place = format_point(centres[raw.patches == face].mean(axis=0))
    return MeshingError(f"{error} The face at {place} is in the way. {_CURE}", error.places)


def _overrule(volume: float, coarser: Mesh, finer: Mesh) -> bool:
    off = abs(finer.volume - volume)
    return (
        off <= _MOST_OVERRULED * volume
        and abs(finer.volume - coarser.volume) <= _AGREEMENT * off
        and len(finer.skin.triangles) >= _FINER * len(coarser.skin.triangles)
    )


def _noted(mesh: Mesh, remedy: Remedy, volume: float) -> Mesh:
    if not (notes := tuple(_notes(remedy, volume))):
        return mesh
    return replace(mesh, remedy=remedy, notes=mesh.notes + notes)


def _notes(remedy: Remedy, volume: float) -> Iterator[str]:
    if remedy.method.name:
        yield f"gmsh's usual way gave no sound mesh. It was made with {remedy.method.name}."
    if remedy.volume:
        yield (
            f"OpenCASCADE gives the solid {volume:.5g} mm³. Two different meshes agree on "
            f"{remedy.volume:.5g} mm³, which is taken."
        )
