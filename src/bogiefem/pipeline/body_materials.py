"""Each body's material and allowable stress, as the calculation sheet records them."""

import contextlib
from collections.abc import Mapping
from dataclasses import dataclass, replace

from bogiefem.core.errors import InputError, naming, suggest
from bogiefem.forces.sheet import Sheet
from bogiefem.geometry.assembly.table import PART
from bogiefem.geometry.blueprint import Blueprint
from bogiefem.materials import Material, MaterialTable, allowable_stress
from bogiefem.pipeline.study import Study


@dataclass(frozen=True)
class BodyMaterial:
    material: Material
    in_symbols: Material  # for the hand calculation's formulas
    allowable: float  # [MPa], as its symbol


def material_tables(study: Study, blueprint: Blueprint) -> dict[str, MaterialTable]:
    """By the bodies' names."""
    listed = {body.name: body for body in study.bodies or ()}
    if listed and not (blueprint.bodies or blueprint.has_solids):
        raise InputError(
            "[[bodies]] are the solids of a CAD file or a script, and this part is one body. "
            "Remove them."
        )
    for name, body in listed.items() if blueprint.bodies else ():
        if name not in blueprint.bodies:
            raise InputError(f"the part has no body '{name}'. {suggest(name, blueprint.bodies)}")
        if body.near or body.solid:
            raise InputError(f"body '{name}' is built in. Give only its name and its material.")
    tables = {}
    for name in blueprint.bodies or listed or [PART]:
        if not (table := (listed[name].material if name in listed else None) or study.material):
            raise InputError(f"body '{name}' has no material. Give it one, or add [material].")
        tables[name] = table
    return tables


def thickness_of(body: str, blueprint: Blueprint) -> float | None:
    """Where it is known without a mesh [mm]."""
    return blueprint.bodies.get(body, blueprint).thickness


def record_materials(
    sheet: Sheet, study: Study, blueprint: Blueprint, measured: Mapping[str, float]
) -> dict[str, BodyMaterial]:
    """`measured` are the thickest sections of some bodies [mm]."""
    found, checks = {}, None
    for number, (body, table) in enumerate(material_tables(study, blueprint).items(), 1):
        is_alone = body == PART
        with contextlib.nullcontext() if is_alone else naming(f"body '{body}'"):
            material = table.resolve(thickness_of(body, blueprint), measured.get(body))
        sheet.section(f"Material{f' of {body}' * (not is_alone)}: {material.yield_origin}")
        sheet.warnings += [each for each in material.warnings if each not in sheet.warnings]
        modulus, index = ("E", "") if is_alone else (f"E_{number}", f",{number}")
        in_symbols = replace(
            material,
            E=sheet.add("Young's modulus", modulus, material.E, "MPa"),
            yield_strength=sheet.add(
                "Yield strength", f"R_e{index}", material.yield_strength, "MPa"
            ),
        )
        checks = checks or sheet.given(study.checks)
        allowable = allowable_stress(
            in_symbols.yield_strength, checks.pulsating_factor, checks.safety_factor
        )
        allowable = sheet.add("Allowable stress", f"σ_allow{index}", allowable, "MPa")
        found[body] = BodyMaterial(material, in_symbols, allowable)
    return found
