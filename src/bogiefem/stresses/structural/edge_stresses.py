"""The structural stress of every singular edge that could govern: of its ligaments and sections."""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import partial
from typing import Self

import numpy as np
from threadpoolctl import threadpool_limits

from bogiefem.core.arrays import Floats, Indices, Mask
from bogiefem.materials import Material
from bogiefem.runtime.threads import both, side_by_side
from bogiefem.stresses.nodal.recovery import LEAST_ERROR, NodalStress
from bogiefem.stresses.singular.edges import CONTACT_RIM, SingularEdges
from bogiefem.stresses.structural.ligaments import Ligaments
from bogiefem.stresses.structural.net_sections import NetSections
from bogiefem.stresses.structural.section_finder import SectionFinder
from bogiefem.stresses.structural.skin_loads import SkinLoads
from bogiefem.stresses.toes.welded_edges import WeldedEdges

# The most that a structural stress is taken to be, over the highest nodal one with its error. At a
# flat corner von Mises stress can lie below the normal stress that statics gives. How far is a
# judgement, and too low a value risks a wrong pass.
MOST_OVER_NODAL = 1.25
_BATCH_SIZE = 1000  # edges, whose lines take about 30 kB each
_MOST_THREADS = 4  # each takes about 120 bytes an unknown


@dataclass(frozen=True, eq=False)
class EdgeStresses:
    """For each singular edge [MPa]. NaN where none was needed, or none could be formed."""

    values: Floats
    floors: Floats
    ceilings: Floats
    is_missing: Mask  # it could govern, and has neither a ligament nor a section

    @classmethod
    def unknown(cls, count: int) -> Self:
        values, floors, ceilings = np.full((3, count), np.nan)
        return cls(values, floors, ceilings, np.zeros(count, dtype=bool))

    def raise_to(self, edges: Indices, *band: Floats) -> None:
        for kept, new in zip((self.values, self.floors, self.ceilings), band, strict=True):
            np.fmax.at(kept, edges, new)


@dataclass(frozen=True, eq=False)
class CaseFields:
    """What the structural stress needs of one case's solution."""

    displacement: Floats
    stress: NodalStress
    judged: Floats  # von Mises stress, and zero in the excluded zones
    errors: Floats
    regular_peak: float


def edge_stresses(
    singular: SingularEdges, material: Material, fields: Sequence[CaseFields], welded: WeldedEdges
) -> list[EdgeStresses]:
    """Each chain's highest edge first. Then all whose own stress could rise above what is known.

    The toes of welds have their hot-spot stress in place of ligaments, and only the first sections.
    """
    found = [EdgeStresses.unknown(len(singular)) for _ in fields]
    if not len(singular):
        return found
    nodal = np.array([singular.highest(field.judged + field.errors) for field in fields])
    bounds, is_toe = MOST_OVER_NODAL * nodal * singular.growth_bound, singular.is_read_toe
    for case, stresses in enumerate(found if is_toe.any() else ()):
        stresses.raise_to(np.flatnonzero(is_toe), *welded.band(singular, case))
    is_done = is_toe.copy()
    orders = np.argsort(-nodal, axis=1)
    chosen = np.unique([o[np.unique(singular.chains[o], return_index=True)[1]] for o in orders])
    finder, loads = SectionFinder(singular), SkinLoads(singular.mesh, singular.boundary)
    while len(chosen):
        with threadpool_limits(1):
            lines, sections = both(
                partial(Ligaments, singular, chosen),
                partial(NetSections, finder, loads, chosen),
            )
        _evaluate(singular, lines, sections, material, fields, found)
        is_done[chosen] = True
        known = [
            np.fmax.reduce(stresses.values, initial=field.regular_peak)
            for field, stresses in zip(fields, found, strict=True)
        ]
        shares = bounds / np.maximum(known, 1e-300)[:, None]
        for stresses, share in zip(found, shares, strict=True):
            stresses.is_missing[:] = (share > 1) & np.isnan(stresses.values)
        urgency = np.where(is_done, 0, shares.max(axis=0))
        chosen = np.argsort(-urgency)[: min(np.count_nonzero(urgency > 1), _BATCH_SIZE)]
    return found


def _evaluate(
    singular: SingularEdges,
    lines: Ligaments,
    sections: NetSections,
    material: Material,
    fields: Sequence[CaseFields],
    found: Sequence[EdgeStresses],
) -> None:
    is_unresolved = singular.boundary.ends_support(singular.edges.sides).any(axis=1)
    is_unresolved |= singular.are(CONTACT_RIM)
    is_unresolved = (is_unresolved & ~singular.is_resolved)[sections.edges]

    def evaluate_case(case: int) -> None:
        field, stresses = fields[case], found[case]
        values, errors = lines.stresses(field.stress)
        errors = np.maximum(errors, LEAST_ERROR * values)
        stresses.raise_to(lines.edges, values, values - errors, values + errors)

        # Beam theory overrates a section that is no beam's, but nothing exceeds its true peak.
        statics, errors = sections.stresses(material, field.displacement)
        values = np.minimum(
            statics, sections.highest(field.judged + field.errors * singular.touched)
        )
        errors = np.maximum(errors + field.stress.stiffness_error * values, LEAST_ERROR * values)
        floors = np.minimum(values - errors, sections.highest(field.judged))
        most = MOST_OVER_NODAL * sections.highest(field.judged + field.errors)
        # But a support that is a few elements wide shows far less than it carries.
        hidden = np.minimum(statics, most * singular.growth_bound[sections.edges]) * is_unresolved
        ceilings = np.maximum(np.minimum(values + errors, most), hidden)
        stresses.raise_to(sections.edges, values, floors, ceilings)

    side_by_side(evaluate_case, range(len(fields)), _MOST_THREADS)
