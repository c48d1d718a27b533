"""Finds each case's limit load, on meshes that are refined for its plastic zone alone."""

from collections.abc import Iterator, Mapping, Sequence
from contextlib import AbstractContextManager
from dataclasses import dataclass, replace

import numpy as np
from threadpoolctl import threadpool_limits

from bogiefem.checks.assessment import Context, Priority, SizeRequest
from bogiefem.checks.limit_load.coarse_edges import EdgeDemands
from bogiefem.checks.limit_load.collapse import Collapse, bears_clearly, collapse_of
from bogiefem.checks.limit_load.extrapolation import MeshStep, band_of, error_of
from bogiefem.checks.limit_load.response import (
    PlasticZone,
    UnderLoad,
    curve_of,
    plastic_zone,
    under_load,
)
from bogiefem.checks.limit_load.sway import share_with_sway, share_with_tilt
from bogiefem.checks.limit_load.table import LimitLoadPlan
from bogiefem.checks.swallowed_loads import held_directions, is_swallowed
from bogiefem.core.errors import RunError, TooLargeError
from bogiefem.loadcases.model import Model
from bogiefem.meshes.generation.bodies import SizeFields
from bogiefem.solver.contact.condensation import gaps_of
from bogiefem.solver.plastic.equilibrium import CaseEquilibrium
from bogiefem.solver.plastic.path import LoadPath
from bogiefem.solver.plastic.structure import PlasticStructure
from bogiefem.stresses.bands import Band

# These are judgements on time.
_OVER_MESH_TOLERANCE = 3.5  # the error to aim at
_FINEST_TOLERANCE = 0.5  # of that, while the verdict is open
_MOST_MESHES = 6
_FOR_THE_VALUE, _FOR_THE_VERDICT = 180e6, 450e6  # entries of the factor, which the time goes with
_ENTRIES_EXPONENT = 1.4  # on the unknowns
_LEAST_GROWTH = 1.2  # of the unknowns, for which another mesh is worth its time
_CLEAR = 1.25  # the margin on the required load that settles a case early
_TRUSTED = 0.3  # but not with a greater error

_AT_THE_LIMIT = (
    "The plastic zone cannot be refined further. Give the design more margin, or model a smaller "
    "part of it."
)
_Failure = (RunError, TooLargeError)


@dataclass(frozen=True, eq=False)
class Found:
    """For the cases of one pattern of loads. Loads are factors on the first case's forces."""

    band: Band  # without a ceiling, its value is only a lower bound
    steps: tuple[MeshStep, ...]
    curve: list[tuple[float, float]]
    zone: PlasticZone
    under_load: Mapping[int, UnderLoad]
    sway: float  # the share of the load that is left if it acts on the deflected part
    leans: bool = False
    obstacle: str = ""  # to a finer mesh


@dataclass(frozen=True, eq=False)
class Outcome:
    scale: float  # the case's forces, over those that `found` is for
    found: Found | str  # or why nothing was


def find_limit_loads(plan: LimitLoadPlan, context: Context) -> dict[int, Outcome]:
    """Of the cases that have forces to scale."""
    model, outcomes, shared = context.level.model, dict[int, Outcome](), list[PlasticStructure]()
    for scales in _patterns(model, [*plan.required]):
        search = _Search(plan, context, scales)
        try:
            with threadpool_limits(1), context.remeshing.aside():
                found: Found | str = search.run(shared)
        except _Failure as error:
            found = str(error)
        outcomes |= {case: Outcome(scale, found) for case, scale in scales.items()}
    return outcomes


def _patterns(model: Model, cases: Sequence[int]) -> Iterator[dict[int, float]]:
    """Cases whose forces are multiples of each other's, with the same gaps and moves."""
    gaps, held = gaps_of(model), held_directions(model)

    def imposed(case: int) -> object:
        moves = {face: move.tolist() for face, move in model.moves(case).items()}
        return moves, model.strains(case).tolist(), gaps[:, case].tobytes()

    left = [c for c in cases if model.forces(c).any() and not is_swallowed(model.forces(c), held)]
    while left:
        forces, scales = model.forces(left[0]), {}
        for case in (each for each in left if imposed(each) == imposed(left[0])):
            own = model.forces(case)
            scale = float(np.vdot(own, forces) / np.vdot(forces, forces))
            if scale > 0 and np.abs(own - scale * forces).max() < 1e-9 * np.abs(own).max():
                scales[case] = scale
        yield scales
        left = [case for case in left if case not in scales]


class _Search:
    def __init__(self, plan: LimitLoadPlan, context: Context, scales: Mapping[int, float]) -> None:
        self._plan, self._context, self._scales = plan, context, scales
        self._case = next(iter(scales))
        self._required = [scale * plan.required[case] for case, scale in scales.items()]
        self._edges = EdgeDemands.of(context.level, self._case)
        self._name = context.loading.cases[self._case].name

    def run(self, shared: list[PlasticStructure]) -> Found:
        """`shared` keeps the first mesh's structure, until a finer one needs its memory."""
        context, model = self._context, self._context.level.model
        with self._stage(model):
            shared[:] = shared or [PlasticStructure(model)]
            path = self._path(shared[0])
            bound, required = self._first_yield(), max(self._required)
            if (
                self._plan.stops_early
                and bound >= _CLEAR * required
                and bears_clearly(path, required)
            ):
                return self._found(path, Band(bound, bound, np.inf), ())
            found, collapse = self._with_collapse(path, ())
        fields: SizeFields = {}
        while entries := self._most_entries(found):
            growth = (entries / path.equilibrium.structure.entries) ** (1 / _ENTRIES_EXPONENT)
            if context.remeshing.finer is None:
                return replace(found, obstacle=context.remeshing.cure)
            if len(found.steps) == _MOST_MESHES or growth < _LEAST_GROWTH:
                return replace(found, obstacle=_AT_THE_LIMIT)
            most = int(growth * model.mesh.nodes.size)
            shared.clear()
            del path
            try:
                with context.stage("mesh", f"refining the plastic zone of {self._name}"):
                    request = SizeRequest.at_points(
                        model.part.mesh, collapse.to_refine, Priority.VERDICT
                    )
                    model, fields = context.remeshing.finer(model, request, fields, most)
                with self._stage(model):
                    path = self._path(PlasticStructure(model))
                    found, collapse = self._with_collapse(path, found.steps)
            except _Failure as error:
                return replace(found, obstacle=f"The refinement ended early: {error}")
        return found

    def _first_yield(self) -> float:
        """The least load at which the elastic stress, or the structural one, may reach yield.

        By the static theorem the part bears that.
        """
        level, case = self._context.level, self._case
        if any(body.peaks[case].structural.is_missing.any() for body in level.bodies):
            return 0
        return level.strength / max(level.stress_band(case).ceiling, 1e-12)

    def _stage(self, model: Model) -> AbstractContextManager[None]:
        doing = f"finding the limit load of {self._name}: {model.mesh.nodes.size} unknowns"
        return self._context.stage("limit_load", doing)

    def _path(self, structure: PlasticStructure) -> LoadPath:
        """What is imposed changes no collapse load, unless it acts through springs or contacts."""
        return LoadPath(CaseEquilibrium(structure, self._case, with_imposed=structure.may_lean))

    def _with_collapse(self, path: LoadPath, steps: Sequence[MeshStep]) -> tuple[Found, Collapse]:
        collapse = collapse_of(path, self._edges)
        size, load = path.equilibrium.structure.model.mesh.nodes.size, collapse.load
        steps = (*steps, MeshStep(size, load, load * (1 - collapse.likely_excess)))
        found = self._found(path, band_of(steps, collapse), steps)
        return replace(found, leans=collapse.leans_up_to is not None), collapse

    def _found(self, path: LoadPath, band: Band, steps: tuple[MeshStep, ...]) -> Found:
        loaded = {case: under_load(path, case, scale) for case, scale in self._scales.items()}
        curve, zone = curve_of(path), plastic_zone(path)
        sway = (share_with_sway(path) if steps else 1) * share_with_tilt(path, self._case)
        return Found(band, steps, curve, zone, loaded, sway)

    def _most_entries(self, found: Found) -> float:
        """That the next mesh's factor may have. Zero if no finer mesh is called for."""
        band, tolerance = found.band, _OVER_MESH_TOLERANCE * self._context.remeshing.tolerance
        if found.leans and found.steps[1:] and band.value < max(self._required):
            return 0
        if any(map(band.straddles, self._required)):
            is_wide = band.ceiling > (1 + tolerance) * band.value
            return _FOR_THE_VERDICT * (is_wide or error_of(band) > _FINEST_TOLERANCE * tolerance)
        is_safe = band.floor > _CLEAR * max(self._required) and error_of(band) < _TRUSTED
        if self._plan.stops_early and (is_safe or _CLEAR * band.ceiling < min(self._required)):
            return 0
        return _FOR_THE_VALUE * (error_of(band) > tolerance)
