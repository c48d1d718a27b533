"""The fields that can be shown, and their envelope over the cases."""

from collections.abc import Iterable, Mapping

import numpy as np

from bogiefem.checks.display import Field, magnitudes
from bogiefem.checks.registry import KINDS
from bogiefem.core.arrays import Floats

Arrays = Mapping[str, Floats]  # a value or a row for each node, by name


CASE_FIELDS = {
    "von_mises": Field("von Mises stress", "MPa", "von_mises"),
    "max_principal": Field("greatest principal stress", "MPa", "principal", lambda p: p[:, 0]),
    "min_principal": Field("least principal stress", "MPa", "principal", lambda p: p[:, 2], -1),
    "utilisation": Field("utilisation", "", "utilisation"),
    "deflection": Field("deflection", "mm", "displacement", magnitudes),
    "contact_pressure": Field("contact pressure", "MPa", "contact_pressure"),
}
FIELDS = CASE_FIELDS | {field.array: field for kind in KINDS for field in kind.fields}
SHAPES = [field.array for field in FIELDS.values() if field.is_shape]


def fields_of(arrays: Arrays) -> dict[str, Floats]:
    """The fields that one case's arrays give."""
    return {key: f.reduce(arrays[f.array]) for key, f in FIELDS.items() if f.array in arrays}


def envelope(cases: Iterable[Arrays]) -> dict[str, Floats]:
    """The worst of each field at each node. It holds one case in memory at a time."""
    worst: dict[str, Floats] = {}
    for arrays in cases:
        for key, values in fields_of(arrays).items():
            worse = np.maximum if FIELDS[key].sign > 0 else np.minimum
            worst[key] = worse(worst.get(key, values), values)
    return worst
