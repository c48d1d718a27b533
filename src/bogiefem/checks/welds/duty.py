"""What the check of welds needs before any mesh: the cycles, and the ranges that are allowed."""

from dataclasses import dataclass

import numpy as np

from bogiefem.checks.fatigue.duty import Pair, cycle_pairs, load_histories
from bogiefem.checks.fatigue.histories.load_history import LoadHistory
from bogiefem.checks.fatigue.table import Fatigue
from bogiefem.core.arrays import Floats
from bogiefem.forces.formulas import weld_strength as formulas
from bogiefem.forces.formulas.weld_strength import Ranges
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
    knee_cycles: float
    thickness_exponent: float

    def limits(self, thicknesses: Floats) -> Ranges[Floats]:
        factors = formulas.thickness_factor(thicknesses, self.thickness_exponent)
        return Ranges(*np.outer([self.normal] * 3 + [self.shear], factors))


@dataclass(frozen=True)
class WeldDuty:
    table: Fatigue
    pairs: dict[str, tuple[Pair, ...]]  # of cases, by the cycle's name
    histories: tuple[LoadHistory, ...]
    welds: tuple[Weld, ...]
    classes: tuple[WeldClass, ...]  # of each weld. Those that are alike share one

    @property
    def cases(self) -> set[str]:
        pairs = (pair for of_cycle in self.pairs.values() for pair in of_cycle)
        return set[str]().union(*pairs, *(each.cases for each in self.histories))


def plan_welds(sheet: Sheet, table: Fatigue, materials: Materials, loading: Loading) -> WeldDuty:
    sheet.section("Weld strength")
    known = dict[tuple[float, ...], WeldClass]()
    classes = []
    for weld in loading.welds:
        shear_fat = weld.shear_fat or formulas.default_shear_fat(weld.fat)
        safety = weld.safety_factor or table.safety_factor
        key = weld.fat, shear_fat, weld.knee_cycles, safety, weld.thickness_exponent
        if key not in known:
            known[key] = _record_class(sheet, len(known) + 1, *key)
        classes.append(known[key])
    has_aluminium = any(material.is_aluminium for material in materials.values())
    most = _MOST_FAT_OF_ALUMINIUM if has_aluminium else _MOST_FAT_OF_STEEL
    if high := [weld.name for weld in loading.welds if weld.fat > most]:
        metal = "aluminium" if has_aluminium else "steel"
        sheet.warnings.append(
            f"A FAT class above {most} is unusual for a hot spot in {metal}. "
            f"Check that of: {', '.join(high)}."
        )
    pairs, histories = cycle_pairs(table, loading), load_histories(table)
    return WeldDuty(table, pairs, histories, loading.welds, tuple(classes))


def _record_class(
    sheet: Sheet,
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
    return WeldClass(
        float(sheet.add("Allowable range", f"Δσ_allow{number}", normal, "MPa")),
        float(sheet.add("Allowable range in shear", f"Δτ_allow{number}", shear, "MPa")),
        knee_cycles,
        exponent,
    )
