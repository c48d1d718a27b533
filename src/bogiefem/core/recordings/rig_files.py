"""The files of test rigs and data loggers, which libraries read: RPC III and UFF data set 58."""

import contextlib
import warnings
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass
from pathlib import Path
from typing import Any

import numpy as np
from numpy.typing import NDArray

from bogiefem.core.arrays import Singles
from bogiefem.core.errors import InputError, naming
from bogiefem.core.recordings.recording import (
    NO_VALUE,
    ON_GAPS,
    Recording,
    indices_of,
    require_room,
    unit_factor,
)
from bogiefem.core.recordings.times import even_step, seconds_in
from bogiefem.core.spreadsheets.headings import unit_in

_TIME_RESPONSES = (0, 1)  # UFF's types of function: general, and a response over time
_TIME_AXIS = 17
_NAMES = ("id1", "ordinate_axis_lab", "rsp_ent_name")


@dataclass(frozen=True, eq=False)
class _Channel:
    names: Sequence[str]  # the usual one first
    unit: str
    values: NDArray[Any]


def read_rpc(path: Path, wanted: Mapping[str, str]) -> Recording:
    with _library("an RPC III file") as complaints:
        from rpc3 import rpc3

        rpc3.progressbar = False
        _, header = rpc3.read(str(path), header_only=True)
        require_room(header.get("SAMPLES") or header["FRAMES"] * header["PTS_PER_FRAME"], 1)
        read, _ = rpc3.read(str(path))
    if any("extra bytes" in str(each.message) for each in complaints):
        raise InputError("the file has more data than its header announces. Export it again.")
    channels = [_Channel([str(each.name)], str(each.unit), each.data) for each in read]
    indices = indices_of(wanted, [each.names for each in channels])
    for name, index in indices.items() if header.get("DATA_TYPE") == "FLOATING_POINT" else ():
        if float(scale := header[f"SCALE.CHAN_{index + 1}"]) != 1:
            raise InputError(
                f"channel '{name}' has floating-point values and a scale of {scale}, which some "
                "programs apply and others do not. Export it with a scale of 1."
            )
    return _recording(channels, indices, wanted, float(header["DELTA_T"]))


def read_uff(path: Path, wanted: Mapping[str, str]) -> Recording:
    with _library("a universal file"):
        import pyuff

        file = pyuff.UFF(str(path))
        sets = [file.read_sets(int(n)) for n in np.flatnonzero(file.get_set_types() == 58)]
    if not (sets := [each for each in sets if each["func_type"] in _TIME_RESPONSES]):
        raise InputError("the file has no whole data set 58 with a time response. Export one.")
    channels = [
        _Channel(
            [each[key] for key in _NAMES],
            each["ordinate_axis_units_lab"],
            each["data"][: each["num_pts"]],
        )
        for each in sets
    ]
    indices, steps = indices_of(wanted, [each.names for each in channels]), {}
    for name, index in indices.items():
        with naming(f"channel '{name}'"):
            steps[name] = _timing(sets[index])
    (first, timing), *others = steps.items()
    for name, other in others:
        if other[0] != timing[0] or not np.allclose(other, timing, rtol=1e-6, atol=0):
            raise InputError(
                f"the channels '{first}' and '{name}' are not sampled at the same times. "
                "Export them with one start, one rate and one length."
            )
    return _recording(channels, indices, wanted, timing[2] * timing[3] or None)


def _timing(data_set: Mapping[str, Any]) -> tuple[int, float, float, float]:
    """The number of samples, their start, their step, and the seconds in the unit of those."""
    count, unit = data_set["num_pts"], _unit(data_set["abscissa_axis_units_lab"])
    if np.iscomplexobj(data_set["data"]):
        raise InputError("its values are complex. Export the signal over time, not its spectrum.")
    if len(data_set["data"]) < max(count, 1):
        raise InputError(f"it has {len(data_set['data'])} of its {count} values. Export it again.")
    times = data_set["x"][:count]
    is_in_seconds = not unit and data_set["abscissa_spec_data_type"] == _TIME_AXIS
    step = even_step(times, lambda sample: f"sample {sample + 1}")
    return count, float(times[0]), step, float(is_in_seconds or seconds_in(unit))


def _recording(
    channels: Sequence[_Channel],
    indices: Mapping[str, int],
    wanted: Mapping[str, str],
    step: float | None,
) -> Recording:
    values = {}
    for name, index in indices.items():
        require_room(len(channels[index].values), len(wanted))
        with naming(f"channel '{name}'"):
            values[name] = _converted(channels[index], wanted[name])
    unused = [each.names[0] for n, each in enumerate(channels) if n not in indices.values()]
    return Recording(values, step, unused)


def _converted(channel: _Channel, wanted: str) -> Singles:
    for sample in np.flatnonzero(~(np.abs(channel.values) < NO_VALUE))[:1]:
        raise InputError(f"sample {sample + 1} is {channel.values[sample]:g}. {ON_GAPS}")
    try:
        factor = unit_factor(_unit(channel.unit), wanted)
    except ValueError as error:
        raise InputError(f"{error}.") from None
    return np.asarray(factor * channel.values, dtype=np.float32)


def _unit(label: str) -> str:
    return "" if label.casefold() == "none" else unit_in(label)


@contextlib.contextmanager
def _library(kind: str) -> Iterator[list[warnings.WarningMessage]]:
    try:
        with warnings.catch_warnings(record=True, action="always") as complaints:
            yield complaints
    except ImportError:
        raise InputError(
            f'this is {kind}, which needs an extra. Run: pip install "bogiefem[histories]"'
        ) from None
    except InputError:
        raise
    except Exception as error:  # noqa: BLE001 (a damaged file can raise anything in there)
        raise InputError(
            f"this cannot be read as {kind} ({str(error).rstrip('.')}). Export it again, or as CSV."
        ) from None
