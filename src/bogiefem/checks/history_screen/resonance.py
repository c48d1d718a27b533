"""Warns of channels that change so fast that the part would not follow them as it does at rest."""

import numpy as np
from scipy.signal import welch

from bogiefem.checks.fatigue.histories.load_history import LoadHistory
from bogiefem.core.arrays import Singles

# Both are judgements. A sine at 0.3 of the natural frequency is just warned of.
_DAMPING = 0.02
_MOST_DEVIATION = 0.1  # of a channel's root mean square
_SEGMENT = 2**14  # samples


def warning_of_resonance(history: LoadHistory, frequency: float) -> str:
    """Or nothing. `frequency` is the part's lowest [Hz]."""
    if not history.step:
        return ""
    deviations = {
        name: _deviation(history.channel(name), history.step * frequency)
        for name in history.table.channels
    }
    fast = [name for name, each in deviations.items() if each > _MOST_DEVIATION]
    return bool(fast) * (
        f"The history '{history.name}' has content near or above the part's lowest natural "
        f"frequency of about {float(f'{frequency:.2g}'):g} Hz, in: {', '.join(fast)}. Adding up "
        "static cases leaves out the part's vibration, so the damage may be far too low. "
        "Confirm it by a dynamic analysis."
    )


def _deviation(values: Singles, frequency: float) -> float:
    """Of an oscillator's response from the static one. The frequency is per sample."""
    frequencies, power = welch(values, nperseg=min(_SEGMENT, len(values)))
    ratios = frequencies / frequency
    added = np.abs(1 / (1 - ratios**2 + 2j * _DAMPING * ratios) - 1)
    return float(np.sqrt(power @ added**2 / max(power.sum(), 1e-30)))
