"""Meshes a part's necks finely enough, or says that they are not."""

from collections.abc import Callable
from dataclasses import replace

from bogiefem.core.errors import RunError, TooLargeError
from bogiefem.core.formatting import format_point
from bogiefem.meshes.faults import Remedy
from bogiefem.meshes.generation.size_forecast import foreseen_unknowns
from bogiefem.meshes.mesh import Mesh
from bogiefem.meshes.queries.necks import Necks, coarse_necks

# Judgements. A neck beside other material is worth less than one that the part hangs on.
_MOST_ROUNDS, _MOST_ROUNDS_BESIDE = 4, 2
_MOST_UNKNOWNS_BESIDE = 150_000  # that it may add


def with_fine_necks(mesh: Mesh, remesh: Callable[[Remedy], Mesh], most_unknowns: int) -> Mesh:
    """The sizes go into its remedy, and so into every later mesh."""
    beside = min(most_unknowns, mesh.nodes.size + _MOST_UNKNOWNS_BESIDE)
    rounds = 0
    while necks := coarse_necks(mesh):
        is_vital, sizes = necks.hold_together(mesh), necks.size_field()
        most_rounds, most = (
            (_MOST_ROUNDS, most_unknowns) if is_vital else (_MOST_ROUNDS_BESIDE, beside)
        )
        if (rounds := rounds + 1) > most_rounds or foreseen_unknowns(mesh, sizes) > most:
            return _flagged(mesh, necks)
        try:
            finer = remesh(replace(mesh.remedy, size_field=mesh.remedy.size_field + sizes))
        except (RunError, TooLargeError):
            return _flagged(mesh, necks)
        if finer.nodes.size > most_unknowns:
            return _flagged(mesh, necks)
        mesh = finer
    return mesh


def with_necks_flagged(mesh: Mesh) -> Mesh:
    return _flagged(mesh, necks) if (necks := coarse_necks(mesh)) else mesh


def _flagged(mesh: Mesh, necks: Necks) -> Mesh:
    worst = (necks.needed_sizes / necks.sizes).argmin()
    neck = (
        f"a neck at {format_point(necks.centres[worst])}, which is about "
        f"{necks.thicknesses[worst]:.2g} mm thick and far too stiff with elements of "
        f"{necks.sizes[worst]:.2g} mm."
    )
    cure = "Reduce mesh.size or raise mesh.max_unknowns."
    cure = cure if mesh.skin.from_cad else "Mesh it more finely, or give the part's CAD file."
    mesh = replace(mesh, remedy=replace(mesh.remedy, leaves_coarse_necks=True))
    if necks.hold_together(mesh):
        return replace(mesh, flaw=f"the part hangs on {neck} {cure}")
    return replace(mesh, notes=(*mesh.notes, f"The part has {neck} If it matters: {cure}"))
