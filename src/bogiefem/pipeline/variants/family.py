"""One study file and the folder that its variants run into."""

import re
from collections.abc import Mapping
from dataclasses import dataclass
from pathlib import Path
from typing import Any

from bogiefem.core.errors import InputError, suggest
from bogiefem.forces.sheet import Sheet
from bogiefem.pipeline.batch.jobs import Job
from bogiefem.pipeline.variants.ranges import NAME, Variant
from bogiefem.runtime import fingerprints


@dataclass(frozen=True)
class Family:
    path: Path
    folder: Path
    settings: Mapping[str, Any]  # common to all variants

    def overrides(self, variant: Variant) -> dict[str, Any]:
        return {**self.settings, **{key: item for key, item in variant.items() if key != NAME}}

    def job(self, variant: Variant) -> Job:
        """Named by its values alone, so that a wider sweep finds the results of a narrower one."""
        words = str(variant.get(NAME) or "_".join(map(_word, variant, variant.values())))
        stem = re.sub(r"[^\w.+-]+", "_", words)[:40].strip("_.-") or "variant"
        name = f"{stem}-{fingerprints.of_data(repr(sorted(variant.items())))[:8]}"
        return Job(name, self.path, self.folder / name, self.overrides(variant))


def _word(key: str, value: Any) -> str:
    if isinstance(value, bool):
        return ("" if value else "no_") + key.rpartition(".")[2]
    return str(value)


def require_symbol(symbol: str, sheet: Sheet) -> None:
    symbols = [line.symbol for line in sheet.lines]
    if symbol not in symbols:
        raise InputError(f"the hand calculation has no '{symbol}'. {suggest(symbol, symbols)}")
