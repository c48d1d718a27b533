"""One cycle's stresses on the surface of a mesh, with their errors."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from bogiefem.checks.fatigue.directions import Governing, governing, surface_normals
from bogiefem.checks.fatigue.duty import Duty, Pair
from bogiefem.core.arrays import Floats
from bogiefem.forces.formulas.fatigue_strength import equivalent_amplitude
from bogiefem.loadcases.cases import UNLOADED
from bogiefem.stresses.mesh_level import MeshLevel
from bogiefem.stresses.nodal.recovery import recover

_CLOSELY_ESTIMATED = 4  # pairs: each costs as much as recovering a case


@dataclass(frozen=True, eq=False)
class CycleStress:
    """A row for each node of the skin."""

    pairs: Sequence[Pair]
    found: Governing
    ceiling: Floats  # the equivalent amplitude with its local error [MPa]
    energy_errors: Floats  # (element,), of the swing that governs


@dataclass(frozen=True, eq=False)
class _State:
    displacement: Floats
    tensors: Floats
    errors: Floats


def cycle_stresses(level: MeshLevel, duty: Duty) -> dict[str, CycleStress]:
    if not duty.pairs:
        return {}
    skin = level.mesh.skin.node_indices
    nothing = _State(np.zeros_like(level.mesh.nodes), np.zeros((len(skin), 6)), np.zeros(len(skin)))
    states = {UNLOADED: nothing} | {
        case.name: _State(case.mechanical, p.stress.tensors[skin], p.stress.local_errors[skin])
        for case, p in zip(level.solution.cases, level.peaks, strict=True)
    }
    steady, normals = states.get(duty.table.steady or "", nothing), surface_normals(level.mesh.skin)
    stresses = {}
    for name, pairs in duty.pairs.items():
        ends = [(states[first], states[second]) for first, second in pairs]
        tensors = [(first.tensors, second.tensors) for first, second in ends]
        found = governing(tensors, steady.tensors, normals, duty.sensitivity)
        swing, mean, energy = _errors(level, ends, found)
        ceiling = equivalent_amplitude(
            found.amplitude + swing, found.mean + mean + steady.errors, duty.sensitivity
        )
        stresses[name] = CycleStress(pairs, found, ceiling, energy)
    return stresses


def _errors(
    level: MeshLevel, ends: Sequence[tuple[_State, _State]], found: Governing
) -> tuple[Floats, Floats, Floats]:
    """Of the amplitude, of the mean, and of each element's energy."""
    of_mean, reach = np.zeros_like(found.mean), {}
    for pair in np.unique(found.pair):
        here, (first, second) = found.pair == pair, ends[pair]
        of_mean[here] = (first.errors[here] + second.errors[here]) / 2
        reach[pair] = (found.equivalent + of_mean)[here].max()
    # What the two states share, such as a press fit, leaves no error in their difference.
    of_swing, energies = of_mean.copy(), []
    for pair in sorted(reach, key=lambda pair: -reach[pair])[:_CLOSELY_ESTIMATED]:
        here, (first, second) = found.pair == pair, ends[pair]
        half = (first.displacement - second.displacement) / 2
        swing = recover(level.mesh, level.body.material, half)
        of_swing[here] = swing.local_errors[level.mesh.skin.node_indices][here]
        energies.append(swing.energy_errors)
    return of_swing, of_mean, energies[0]
