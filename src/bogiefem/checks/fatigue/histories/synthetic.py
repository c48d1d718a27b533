"""Made-up channels, for trying a study out before there are any data."""

from collections.abc import Mapping

import numpy as np

from bogiefem.checks.fatigue.histories.table import Channel, Noise, Synthetic, amount_of
from bogiefem.core.arrays import Singles
from bogiefem.core.errors import InputError, naming
from bogiefem.core.recordings.recording import Recording, require_room, unit_factor

_LEAST_SAMPLES = 10  # to a period: the peaks of the shortest are then up to 5 % low


def generate(table: Synthetic, channels: Mapping[str, Channel]) -> Recording:
    """Independent Gaussian noise, with an even spectrum within each channel's band."""
    require_room(samples := max(round(table.duration * table.rate), 2), len(channels))
    values = {}
    for number, (name, channel) in enumerate(channels.items()):
        assert channel.noise is not None
        with naming(f"channel '{name}'"):
            values[name] = _noise(channel.noise, amount_of(channel.per)[1], table, samples, number)
    return Recording(values, 1 / table.rate, [])


def _noise(noise: Noise, unit: str, table: Synthetic, samples: int, number: int) -> Singles:
    frequencies, (low, high) = np.fft.rfftfreq(samples, 1 / table.rate), sorted(noise.band)
    if _LEAST_SAMPLES * high > table.rate:
        raise InputError(f"its band needs a rate of {_LEAST_SAMPLES * high:g} Hz. Raise the rate.")
    if not (in_band := (frequencies >= low) & (frequencies <= high)).any():
        raise InputError("its band holds no whole number of periods. Widen it, or last longer.")
    rms, own_unit = amount_of(noise.rms)
    try:
        rms *= unit_factor(own_unit, unit)
    except ValueError as error:
        raise InputError(f"noise.rms: {error}.") from None
    # Unlike its distributions, the bits of NumPy's generator are the same in every version.
    phases = np.random.PCG64([table.seed, number]).random_raw(len(frequencies)) / 2**64
    signal = np.fft.irfft(in_band * np.exp(2j * np.pi * phases), samples)
    return np.asarray(rms / signal.std() * signal, dtype=np.float32)
