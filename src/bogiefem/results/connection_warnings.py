"""What a checker should know of a result's contacts, bonds and springs."""

from collections.abc import Iterator, Sequence

from bogiefem.core.formatting import format_number
from bogiefem.stresses.case_result import CaseResult
from bogiefem.stresses.model_level import ModelLevel
from bogiefem.stresses.narrow_contacts import hidden_pressures

_UNDERRATED = 1.1  # Hertz's pressure over that of the mesh


def connection_warnings(level: ModelLevel, cases: Sequence[CaseResult]) -> Iterator[str]:
    model = level.model
    for index, contact in enumerate(model.contacts):
        yield from filter(None, [contact.note])
        opened = [
            c
            for c in cases
            if c.contacts[index].interference_mm > 0 and c.contacts[index].lifts_off
        ]
        if opened:
            widest = max(opened, key=lambda case: case.contacts[index].open_share)
            yield (
                f"The press fit '{contact.name}' lifts off in {len(opened)} of {len(cases)} cases, "
                f"on up to {widest.contacts[index].open_share:.0%} of the bore ({widest.name})."
            )
        hidden = [
            (float(hidden_pressures(model, contact, solved, case)[0].max()), cases[case])
            for case, solved in enumerate(level.solution.cases)
        ]
        if narrow := [
            (p, c.name) for p, c in hidden if p > _UNDERRATED * c.contacts[index].max_pressure_mpa
        ]:
            yield (
                f"The contact '{contact.name}' is narrower than its elements, so its pressure is "
                f"shown too low. By Hertz it may reach {format_number(max(narrow)[0], 2)} MPa "
                f"({max(narrow)[1]})."
            )
    if model.inserts:
        yield "The stresses in the bushes and pins themselves are not judged."
    if bonds := ", ".join(f"'{bond.name}'" for bond in model.bonds):
        yield (
            f"The bonds ({bonds}) can neither slip nor open. No bolt or adhesive in them is "
            "judged, and a weld only under [[welds]]: check those against the connections' forces."
        )
