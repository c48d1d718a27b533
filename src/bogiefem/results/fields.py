"""The fields that can be shown, and their envelope over the cases."""

from collections.abc import Callable, Iterable, Mapping
from dataclasses import dataclass

import numpy as np

from bogiefem.core.arrays import Floats

Arrays = Mapping[str, Floats]  # a value or a row for each node, by name


@dataclass(frozen=True)
class Field:
    label: str
    unit: str
    array: str  # in the VTU file
    reduce: Callable[[Floats], Floats] = np.asarray
    sign: int = 1  # −1 where the lowest value is the worst

    @property
    def heading(self) -> str:
        return f"{self.label}, {self.unit}" if self.unit else self.label


FIELDS = {
    "von_mises": Field("von Mises stress", "MPa", "von_mises"),
    "max_principal": Field("greatest principal stress", "MPa", "principal", lambda p: p[:, 0]),
    "min_principal": Field("least principal stress", "MPa", "principal", lambda p: p[:, 2], -1),
    "utilisation": Field("utilisation", "", "utilisation"),
    "deflection": Field("deflection", "mm", "displacement", lambda d: np.linalg.norm(d, axis=1)),
    "contact_pressure": Field("contact pressure", "MPa", "contact_pressure"),
    "fatigue_utilisation": Field("fatigue utilisation", "", "fatigue_utilisation"),
    "fatigue_amplitude": Field("stress amplitude", "MPa", "fatigue_amplitude"),
    "fatigue_mean": Field("mean stress", "MPa", "fatigue_mean"),
    "damage": Field("Miner's sum", "", "damage"),
    "mode_shape": Field("mode shape", "", "mode_shape", lambda d: np.linalg.norm(d, axis=1)),
}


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
