"""Lists the files that a solver's deck includes."""

import contextlib
from collections import Counter, deque
from pathlib import Path

from bogiefem.core.errors import InputError
from bogiefem.meshes.files.abaqus.keywords import keywords
from bogiefem.meshes.files.deck_text import DeckFiles
from bogiefem.meshes.files.nastran.lines import bulk_lines


def included_files(deck: Path) -> set[Path]:
    """As far as they can be read. What is wrong with the rest is said when the deck is."""
    files = DeckFiles(deck)
    with contextlib.suppress(InputError):
        is_abaqus = deck.suffix.lower() == ".inp"
        deque(keywords(files) if is_abaqus else bulk_lines(files, Counter()), maxlen=0)
    return files.included
