"""The instants of a history at which a body's von Mises stress is the highest."""

from collections.abc import Iterable

import numpy as np

from bogiefem.checks.fatigue.histories.load_history import LoadHistory
from bogiefem.core.arrays import Floats
from bogiefem.stresses.mesh_level import MeshLevel
from bogiefem.stresses.nodal.tensors import von_mises

_ROUNDS, _MOST_NODES = 2, 8


def tensors_of(level: MeshLevel, names: Iterable[str | None]) -> Floats:
    """(node of the skin, 6, case). None stands for no load."""
    skin = level.mesh.skin.node_indices
    cases = dict(zip((case.name for case in level.solution.cases), level.peaks, strict=True))
    found = [cases[n].stress.tensors[skin] if n else np.zeros((len(skin), 6)) for n in names]
    return np.stack(found, axis=2)


def highest_instants(
    level: MeshLevel, history: LoadHistory, steady: str | None, count: int
) -> list[int]:
    """So many each, beside the singular edges and away from them.

    From each channel's extremes it goes to the nodes that they stress the most, from there to those
    nodes' own worst instants, and so on. That is a search, and no proof.
    """
    tensors, lasting = tensors_of(level, history.cases), tensors_of(level, [steady])[..., 0]
    skin, estimator, kept = level.mesh.skin.node_indices, level.estimator, set[int]()
    is_judged, in_zone = ~estimator.excluded.nodes[skin], estimator.zones.in_zone[skin]
    for is_own in (each for each in (is_judged & in_zone, is_judged & ~in_zone) if each.any()):
        own, own_lasting = tensors[is_own], lasting[is_own]
        peaks: dict[int, tuple[float, int]] = {}  # by the sample, with the node that has it
        samples, seen = {*history.extremes.tolist()}, set[int]()
        for turn in range(_ROUNDS + 1):
            for sample in samples - peaks.keys():
                stresses = von_mises(own @ history.factors[:, sample] + own_lasting)
                peaks[sample] = stresses.max(), int(stresses.argmax())
            ranked = sorted(peaks, key=lambda sample: (-peaks[sample][0], sample))
            nodes = [*dict.fromkeys(peaks[sample][1] for sample in ranked)][:_MOST_NODES]
            if nodes := [node for node in nodes if node not in seen and turn < _ROUNDS]:
                samples = _worst_samples(history, own[nodes], own_lasting[nodes])
                seen.update(nodes)
        kept.update(ranked[:count])
    return sorted(kept)


def _worst_samples(history: LoadHistory, tensors: Floats, lasting: Floats) -> set[int]:
    by_case, lasting = tensors.swapaxes(1, 2), lasting[:, None]
    return set(history.greatest(lambda x: von_mises(x.T @ by_case + lasting)).tolist())
