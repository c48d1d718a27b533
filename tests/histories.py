"""Small load histories, and studies that have them."""

import numpy as np
from bars import bar_in_fatigue, pull
from scipy.signal import butter, lfilter

from bogiefem.checks.fatigue.histories.load_history import LoadHistory

ASTM = np.array([-2, 1, -3, 5, -1, 3, -4, 4, -2.0])
LIFE = {"distance": 1000, "slope": 5, "knee_cycles": 1e6}
PULL = {"pull": {"case": "pull", "per": "1 kN"}}


def written(path, step=0.01, **columns):
    """A CSV file, with the channels in kN."""
    values = np.array(list(columns.values()), dtype=float)
    headings = [f"{name} [kN]" for name in columns]
    if step:
        values, headings = np.r_[[step * np.arange(values.shape[1])], values], ["t [s]", *headings]
    np.savetxt(path, values.T, "%.9e", ",", header=",".join(headings), comments="")
    return path


def history(path, channels=PULL, repeats=1e4, step=0.01, **columns):
    file = written(path.with_suffix(".csv"), step, **columns)
    return {"name": path.stem, "file": file, "repeats": repeats, "channels": channels}


def bar_under(*histories, cases=(), life=None, **fatigue):
    """1 kN of the case `pull` gives 10 MPa, and the knee is at 100 MPa with the safety factor."""
    table = {"histories": histories, "life": LIFE | (life or {})} | fatigue
    return bar_in_fatigue([pull("pull", 10), *cases], **table)


def sine(periods=5, phase=0, points=72):
    return np.sin(2 * np.pi * (np.arange(periods * points) / points + phase))


def noise(rng, samples, cutoff=0.1):
    """With a root mean square of 1. The cutoff is a share of half the sampling rate."""
    signal = lfilter(*butter(4, cutoff), rng.normal(size=samples))
    return signal / signal.std()


def of_factors(factors, repeats=1e3):
    names = tuple(map(str, range(len(factors))))
    factors, positions = np.array(factors, np.float32), np.arange(len(factors[0]))
    return LoadHistory(None, names, factors, None, repeats, (), names, positions)
