"""The stretches of toe that cannot be read. They forbid a pass, unless a zone excludes them."""

from collections.abc import Sequence

import numpy as np

from bogiefem.checks.fatigue.table import Fatigue
from bogiefem.checks.welds.summary import UnreadToe
from bogiefem.core.arrays import Indices, Mask
from bogiefem.core.formatting import format_point
from bogiefem.stresses.exclusions import in_zones
from bogiefem.stresses.model_level import ModelLevel
from bogiefem.stresses.singular.detection import find_singular_edges
from bogiefem.stresses.toes.gauges import Gauges, Rule

_REASONS = {
    Rule.TOO_NEAR: "too near another toe, a support or a change of section",
    Rule.NO_WALL: "no wall under it",
}


def unread_flanks(gauges: Gauges, level: ModelLevel, table: Fatigue) -> Mask:
    is_unread, zones = gauges.is_unreadable, level.criteria.exclude + table.exclude
    for body in level.bodies if zones and is_unread.any() else ():
        is_unread &= ~in_zones(zones, find_singular_edges(body.body), gauges.flanks.origins)
    return is_unread


def unread_toes(gauges: Gauges, flanks: Indices) -> tuple[UnreadToe, ...]:
    """One for each unbroken stretch of these flanks, the longest first."""
    found, every = [], gauges.flanks
    for run in np.unique(every.runs[flanks]):
        own = flanks[every.runs[flanks] == run]
        own, spacing = own[np.argsort(every.distances[own])], every.spacings[own[0]]
        breaks = np.flatnonzero(np.diff(every.distances[own]) > 1.5 * spacing) + 1
        for stretch in np.split(own, breaks):
            start, middle, end = every.origins[stretch[[0, len(stretch) // 2, -1]]].tolist()
            length = float(
                min(np.ptp(every.distances[stretch]) + spacing, every.lengths[stretch].sum())
            )
            reason = _REASONS[Rule(gauges.rules[stretch].min())]
            found.append(UnreadToe(tuple(middle), tuple(start), tuple(end), length, reason))
    return tuple(sorted(found, key=lambda toe: -toe.length_mm))


def doubt_on_unread(unread: Sequence[UnreadToe]) -> str:
    if not unread:
        return ""
    first, others = unread[0], f", nor can {len(unread) - 1} more" * (len(unread) > 1)
    return (
        f"{first.length_mm:.3g} mm of its toe round {format_point(first.at_mm)} cannot be read "
        f"({first.reason}){others}. Change the design there, or assess the place by other means "
        "and put it under checks.fatigue.exclude."
    )
