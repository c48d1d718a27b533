"""Reads a file of channels by what it holds, whatever its name ends in."""

import re
from collections.abc import Mapping
from dataclasses import replace
from pathlib import Path

from bogiefem.core.errors import InputError
from bogiefem.core.recordings.recording import Recording
from bogiefem.core.recordings.rig_files import read_rpc, read_uff
from bogiefem.core.recordings.tabular import read_columns
from bogiefem.core.spreadsheets.files import WORKBOOK_STARTS
from bogiefem.core.spreadsheets.source import TableOptions

_RPC = re.compile(rb"FORMAT[\0 ]{26}")
_UFF = re.compile(rb"(\xef\xbb\xbf)?\s*-1 *[\r\n]+ *\d+b?\s")


def read_recording(path: Path, options: TableOptions, wanted: Mapping[str, str]) -> Recording:
    """`wanted` has the unit for each channel, by its name."""
    try:
        with path.open("rb") as file:
            start = file.read(1000)
    except OSError as error:
        raise InputError(f"{error.strerror}. Check the file's name.") from None
    if not start.strip():
        raise InputError("the file is empty. Save or export it again.")
    if not (_RPC.match(start) or _UFF.match(start)):
        return read_columns(path, options, wanted, is_workbook=start.startswith(WORKBOOK_STARTS))
    found = (read_rpc if _RPC.match(start) else read_uff)(path, wanted)
    ignored = {name.casefold() for name in options.ignore}
    return replace(found, unused=[n for n in found.unused if n.casefold() not in ignored])
