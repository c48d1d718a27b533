"""What the check of welds needs before any mesh: the cycles, and the ranges that are allowed."""

from dataclasses import dataclass

import numpy as np

from bogiefem.checks.fatigue.duty import Pair, cycle_pairs
from bogiefem.checks.fatigue.table import Fatigue
from bogiefem.forces.formulas import weld_strength as formulas
from bogiefem.forces.formulas.weld_strength import Spectrum
from bogiefem.forces.sheet import Sheet
from bogiefem.loadcases.cases import Loading
from bogiefem.loadcases.welds import Weld
from bogiefem.materials import Materials

_MOST_FAT_OF_STEEL, _MOST_FAT_OF_ALUMINIUM = 112, 45  # recalled; the first is for a ground toe


@dataclass(frozen=True)
class WeldClass:
    """The allowable ranges at the knee [MPa], for a wall that needs no thickness correction."""

    normal: float
    shear: float
    spectrum: Spectrum
    thickness_exponent: float


@dataclass(frozen=True)
class WeldDuty:
    table: Fatigue
    pairs: dict[str, tuple[Pair, ...]]  # of cases, by the cycle's name
    welds: tuple[Weld, ...]
    classes: tuple[WeldClass, ...]  # of each weld. Those that are alike share one


def plan_welds(sheet: Sheet, table: Fatigue, materials: Materials, loading: Loading) -> WeldDuty:
    sheet.section("Weld strength")
    known = dict[tuple[float, ...], WeldClass]()
    classes = []
    for weld in loading.welds:
        shear_fat = weld.shear_fat or formulas.default_shear_fat(weld.fat)
        safety = weld.safety_factor or table.safety_factor
        key = weld.fat, shear_fat, weld.knee_cycles, safety, weld.thickness_exponent
        if key not in known:
            known[key] = _record_class(sheet, table, len(known) + 1, *key)
        classes.append(known[key])
    has_aluminium = any(material.is_aluminium for material in materials.values())
    most = _MOST_FAT_OF_ALUMINIUM if has_aluminium else _MOST_FAT_OF_STEEL
    if high := [weld.name for weld in loading.welds if weld.fat > most]:
        metal = "aluminium" if has_aluminium else "steel"
        sheet.warnings.append(
            f"A FAT class above {most} is unusual for a hot spot in {metal}. "
            f"Check that of: {', '.join(high)}."
        )
    return WeldDuty(table, cycle_pairs(table, loading), loading.welds, tuple(classes))


def _record_class(
    sheet: Sheet,
    table: Fatigue,
    number: int,
    fat: float,
    shear_fat: float,
    knee_cycles: float,
    safety: float,
    exponent: float,
) -> WeldClass:
    fat = sheet.add("FAT class", f"Δσ_C{number}", fat, "MPa")
    shear_fat = sheet.add("FAT class in shear", f"Δτ_C{number}", shear_fat, "MPa")
    knee = sheet.add("Cycles at the knee", f"N_D{number}", knee_cycles)
    safety = sheet.add("Safety factor", f"S_w{number}", safety)
    sheet.add("Exponent of the thickness correction", f"n_t{number}", exponent)
    normal = formulas.range_at_knee(fat, knee, formulas.NORMAL_SLOPE) / safety
    shear = formulas.range_at_knee(shear_fat, knee, formulas.SHEAR_SLOPE) / safety
    spectrum = Spectrum(knee_cycles)
    if table.life:
        spectrum = Spectrum(knee_cycles, np.array(table.counts), table.life.allowed_damage)
    return WeldClass(
        float(sheet.add("Allowable range", f"Δσ_allow{number}", normal, "MPa")),
        float(sheet.add("Allowable range in shear", f"Δτ_allow{number}", shear, "MPa")),
        spectrum,
        exponent,
    )
