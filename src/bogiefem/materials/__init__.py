"""Grades of metal, the [material] table, and the stress that a part may carry."""

from bogiefem.materials.catalogue import GRADES, Catalogue, is_grade_table
from bogiefem.materials.grade import Grade
from bogiefem.materials.material import STEEL_MODULI, Material, Materials, allowable_stress
from bogiefem.materials.table import MaterialTable

__all__ = [
    "GRADES",
    "STEEL_MODULI",
    "Catalogue",
    "Grade",
    "Material",
    "MaterialTable",
    "Materials",
    "allowable_stress",
    "is_grade_table",
]
