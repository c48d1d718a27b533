"""What the fatigue check needs before any mesh: the cycles, and the strength that they meet."""

import itertools
from dataclasses import dataclass

from bogiefem.checks.fatigue.table import Cycle, Fatigue
from bogiefem.core.errors import InputError, suggest
from bogiefem.forces.formulas import fatigue_strength as formulas
from bogiefem.forces.sheet import Sheet
from bogiefem.forces.terms import largest, smallest
from bogiefem.loadcases.cases import UNLOADED, Loading, fit_suffixes
from bogiefem.loadcases.supports import Displacement
from bogiefem.materials import Material

_MOST_CASES = 60  # of one cycle: every pair of them is tried at every node
_STRONGEST = 1600  # MPa

Pair = tuple[str, str]


@dataclass(frozen=True)
class Duty:
    table: Fatigue
    pairs: dict[str, tuple[Pair, ...]]  # of cases, by the cycle's name
    limit: float  # the fully reversed amplitude that the surface bears [MPa]
    sensitivity: float
    allowable: float  # MPa


def plan_duty(sheet: Sheet, table: Fatigue, material: Material, loading: Loading) -> Duty:
    pairs = {cycle.name: _pairs(cycle, loading) for cycle in _cycles(table, loading)}
    names = [case.name for case in loading.cases]
    if table.steady is not None:
        if not _can_superpose(loading):
            raise InputError("every case holds the fit or displacement already. Remove `steady`.")
        _require_case(table.steady, names)
    used = {table.steady, *(case for of_cycle in pairs.values() for p in of_cycle for case in p)}
    if idle := [name for name in names if name not in used]:
        sheet.warnings.append(f"Cases that are in no fatigue cycle: {', '.join(idle)}.")
    return Duty(table, pairs, *map(float, _record_strength(sheet, table, material)))


def _cycles(table: Fatigue, loading: Loading) -> tuple[Cycle, ...]:
    if table.between:
        return (Cycle(name="cycle", between=table.between),)
    if not (table.cycles or loading.cycles):
        raise InputError('name the cases that the part alternates between: between = ["a", "b"].')
    return table.cycles or tuple(Cycle(name=cycle.name) for cycle in loading.cycles)


def _pairs(cycle: Cycle, loading: Loading) -> tuple[Pair, ...]:
    """A part has one interference, so no pair spans the two ends of a fit's tolerance."""
    own = {each.name: each.between for each in loading.cycles}
    between = cycle.between or own.get(cycle.name)
    if between is None:
        hint = f" The part's own cycles are: {', '.join(own)}." if own else ""
        raise InputError(f"the cycle '{cycle.name}' has no cases. Give `between`.{hint}")
    if len(between) > _MOST_CASES:
        raise InputError(f"a cycle may have {_MOST_CASES} cases. Keep the extreme ones.")
    names, suffixes = [case.name for case in loading.cases], fit_suffixes(loading.contacts)
    plain = list(dict.fromkeys(n.removesuffix(s) for n in names for s in suffixes if n.endswith(s)))
    for name in between:
        if name != UNLOADED:
            _require_case(name, plain)
        elif name not in plain and not _can_superpose(loading):
            raise InputError(
                f"a fit or a displacement stresses the part even when it is {UNLOADED}. "
                f'Add a case with name = "{UNLOADED}" and no loads.'
            )
    return tuple(
        (first + suffix * (first in plain), second + suffix * (second in plain))
        for suffix in suffixes
        for first, second in itertools.combinations(dict.fromkeys(between), 2)
    )


def _require_case(name: str, names: list[str]) -> None:
    if name not in names:
        raise InputError(f"there is no case named '{name}'. {suggest(name, names)}")


def _can_superpose(loading: Loading) -> bool:
    """Whether the part has no stress but that of a case's own loads."""
    is_moved = any(isinstance(s, Displacement) and any((s.x, s.y, s.z)) for s in loading.supports)
    return not (is_moved or any(c.interferences["max"] > 0 for c in loading.contacts))


def _record_strength(sheet: Sheet, table: Fatigue, material: Material) -> tuple[float, ...]:
    sheet.section("Fatigue strength")
    if material.is_aluminium:
        _allow_no_endurance_limit(sheet, table)
    limit, sensitivity = table.limit, table.mean_stress_sensitivity
    if limit is None or sensitivity is None:
        strength = sheet.add("Tensile strength", "R_m", _tensile_strength(material), "MPa")
        if sensitivity is None:
            sensitivity = largest(formulas.mean_stress_sensitivity(strength), 0)
        if limit is None:
            polished = formulas.polished_limit(strength, table.forged)
            polished = sheet.add("Fatigue limit, polished", "σ_W", polished, "MPa")
            roughness = sheet.add("Roughness", "R_z", table.roughness, "µm")
            factor = smallest(formulas.roughness_factor(roughness, strength), 1)
            limit = sheet.add("Roughness factor", "K_R", factor) * polished
    if limit > (material.tensile_strength or 2 * material.yield_strength):
        raise InputError(f"a limit of {limit:g} MPa is beyond the material's strength. Correct it.")
    sensitivity = sheet.add("Mean-stress sensitivity", "M_σ", sensitivity)
    limit = sheet.add("Fatigue limit of the surface", "σ_WK", limit, "MPa")
    safety = sheet.add("Safety factor against fatigue", "S_f", table.safety_factor)
    return limit, sensitivity, sheet.add("Allowable amplitude", "σ_a,allow", limit / safety, "MPa")


def _tensile_strength(material: Material) -> float:
    stated = "give both limit and mean_stress_sensitivity"
    if reason := material.why_not_steel:
        raise InputError(
            f"the estimates are for steel that is rolled or forged, and {reason}. "
            f"Under [checks.fatigue] {stated}."
        )
    if (material.tensile_strength or 0) > _STRONGEST:
        raise InputError(f"the estimates are for steel of up to {_STRONGEST} MPa, so {stated}.")
    if material.tensile_strength is None:
        raise InputError(f"the estimates need material.tensile_strength. Add it, or {stated}.")
    return material.tensile_strength


def _allow_no_endurance_limit(sheet: Sheet, table: Fatigue) -> None:
    if table.life is None:
        sheet.warnings.append(
            "Aluminium has no endurance limit. The fatigue check holds only for as many cycles "
            "as checks.fatigue.limit does."
        )
    elif table.life.below_knee == "original":
        raise InputError(
            "aluminium has no endurance limit, so amplitudes below the knee do damage too. "
            'Set life.below_knee to "elementary" or "haibach".'
        )
