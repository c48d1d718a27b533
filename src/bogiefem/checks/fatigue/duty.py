"""What the fatigue check needs before any mesh: the cycles, and the strength that they meet."""

import contextlib
import itertools
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass

from bogiefem.checks.fatigue.histories.linearity import require_scalable
from bogiefem.checks.fatigue.histories.load_history import LoadHistory, load_history
from bogiefem.checks.fatigue.table import Cycle, Fatigue, Strength
from bogiefem.checks.kind import name_in
from bogiefem.core.errors import InputError, naming, suggest
from bogiefem.forces.formulas import fatigue_strength as formulas
from bogiefem.forces.sheet import Sheet
from bogiefem.forces.terms import largest, smallest
from bogiefem.geometry.assembly.table import PART
from bogiefem.loadcases.cases import UNLOADED, Loading, fit_suffixes
from bogiefem.materials import Material, Materials

_MOST_CASES = 60  # of one cycle: every pair of them is tried at every node
_STRONGEST = 1600  # MPa

Pair = tuple[str, str]


@dataclass(frozen=True)
class Duty:
    table: Fatigue
    pairs: dict[str, tuple[Pair, ...]]  # of cases, by the cycle's name
    histories: tuple[LoadHistory, ...]
    limit: float  # the fully reversed amplitude that the surface bears [MPa]
    sensitivity: float
    allowable: float  # MPa
    is_stated: bool  # the limit


def plan_duties(sheet: Sheet, table: Fatigue, materials: Materials, loading: Loading) -> list[Duty]:
    """One for each body."""
    pairs, histories = cycle_pairs(table, loading), load_histories(table)
    names = [case.name for case in loading.cases]
    if table.steady is not None:
        if not _can_superpose(loading):
            raise InputError("every case holds the fit or displacement already. Remove `steady`.")
        if loading.one_way:
            raise InputError(
                f"stresses do not add up, as {loading.one_way[0]} opens and closes. "
                "Remove `steady`, and `combine` that case into the others."
            )
        _require_case(table.steady, names)
    for history in histories:
        with naming(f"history '{history.name}'"):
            require_scalable(history, loading, table.steady)
        sheet.warnings += history.warnings
    sheet.warnings += _left_out(table, pairs, histories, loading)
    duties = []
    for number, (body, strength) in enumerate(_strengths(table, materials).items(), 1):
        sheet.section(name_in("Fatigue strength", None if body == PART else body))
        with contextlib.nullcontext() if body == PART else naming(f"body '{body}'"):
            index = "" if body == PART else f",{number}"
            found = _record_strength(sheet, table, strength, materials[body], index)
        limit, sensitivity, allowable = map(float, found)
        is_stated = bool(strength.limit)
        duties.append(Duty(table, pairs, histories, limit, sensitivity, allowable, is_stated))
    return duties


def cycle_pairs(table: Fatigue, loading: Loading) -> dict[str, tuple[Pair, ...]]:
    """By the name of each cycle."""
    return {cycle.name: _pairs(cycle, loading) for cycle in _cycles(table, loading)}


def load_histories(table: Fatigue) -> tuple[LoadHistory, ...]:
    if not (table.histories and table.life):
        return ()
    return tuple(load_history(h, table.life.over_required(h.repeats)) for h in table.histories)


def _left_out(
    table: Fatigue,
    pairs: Mapping[str, Sequence[Pair]],
    histories: Sequence[LoadHistory],
    loading: Loading,
) -> Iterator[str]:
    """Warnings of the cases and the service cycles that fatigue does not see."""
    together = {frozenset(pair) for of_cycle in pairs.values() for pair in of_cycle}
    missing = [
        cycle
        for cycle in (loading.cycles if loading.exceptional else ())
        if not together.issuperset(map(frozenset, _pairs(Cycle(name=cycle.name), loading)))
    ]
    used = {table.steady, *loading.exceptional}.union(*together, *(h.cases for h in histories))
    if histories:
        used = used.union(*(cycle.between for cycle in missing))
    if idle := [case.name for case in loading.cases if case.name not in used]:
        where = "fatigue cycle or history" if histories else "fatigue cycle"
        yield f"Cases that are in no {where}: {', '.join(idle)}."
    if histories and missing:
        names = ", ".join(cycle.name for cycle in missing)
        yield f"These service cycles are left out, so the histories must hold their loads: {names}."
    for cycle in () if histories else missing:
        yield (
            f"The service cycle '{cycle.name}' is left out, wholly or in part, so fatigue is "
            f'not proven for it. Add {{ name = "{cycle.name}" }} to checks.fatigue.cycles.'
        )


def _strengths(table: Fatigue, materials: Materials) -> dict[str, Strength]:
    own = table.bodies or {}
    for body in own.keys() - materials.keys():
        raise InputError(f"there is no body named '{body}'. {suggest(body, materials)}")
    sharing = [body for body in materials if body not in own]
    kinds = {
        (materials[body].E, materials[body].yield_origin.partition(",")[0]) for body in sharing
    }
    stated = {m.yield_strength for m in map(materials.__getitem__, sharing) if not m.family}
    if table.limit and (len(kinds) > 1 or len(stated) > 1):
        raise InputError(
            f"one limit cannot hold for the different materials of {', '.join(sharing)}. "
            "Give each its own, as in [checks.fatigue.bodies.NAME] with limit = 120."
        )
    return {body: own.get(body, table) for body in materials}


def _cycles(table: Fatigue, loading: Loading) -> tuple[Cycle, ...]:
    if table.between:
        return (Cycle(name="cycle", between=table.between),)
    if table.histories:
        return table.cycles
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
    names, suffixes = [case.name for case in loading.cases], fit_suffixes(loading.fits)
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
    return not (loading.displaced or any(c.interferences["max"] > 0 for c in loading.fits))


def _record_strength(
    sheet: Sheet, table: Fatigue, surface: Strength, material: Material, index: str
) -> tuple[float, ...]:
    """`index` tells its symbols from those of other bodies."""
    if material.is_aluminium:
        _allow_no_endurance_limit(sheet, table)
    limit, sensitivity = surface.limit, surface.mean_stress_sensitivity
    if limit is None or sensitivity is None:
        strength = sheet.add("Tensile strength", f"R_m{index}", _tensile_strength(material), "MPa")
        if sensitivity is None:
            sensitivity = largest(formulas.mean_stress_sensitivity(strength), 0)
        if limit is None:
            polished = formulas.polished_limit(strength, surface.forged)
            polished = sheet.add("Fatigue limit, polished", f"σ_W{index}", polished, "MPa")
            roughness = sheet.add("Roughness", f"R_z{index}", surface.roughness, "µm")
            factor = smallest(formulas.roughness_factor(roughness, strength), 1)
            limit = sheet.add("Roughness factor", f"K_R{index}", factor) * polished
    if limit > (material.tensile_strength or 2 * material.yield_strength):
        raise InputError(f"a limit of {limit:g} MPa is beyond the material's strength. Correct it.")
    sensitivity = sheet.add("Mean-stress sensitivity", f"M_σ{index}", sensitivity)
    limit = sheet.add("Fatigue limit of the surface", f"σ_WK{index}", limit, "MPa")
    safety = sheet.add("Safety factor against fatigue", f"S_f{index}", table.safety_factor)
    return (
        limit,
        sensitivity,
        sheet.add("Allowable amplitude", f"σ_a,allow{index}", limit / safety, "MPa"),
    )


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
