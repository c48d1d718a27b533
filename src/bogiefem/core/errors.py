"""The errors that bogiefem raises on purpose. Each message names the cause and the cure."""

import difflib
from collections.abc import Iterable, Iterator
from contextlib import contextmanager


class BogiefemError(Exception):
    """Base class of every error that bogiefem raises on purpose."""

    exit_status = 4


class InputError(BogiefemError):
    """The study cannot be run as it is written."""

    exit_status = 2


class RunError(BogiefemError):
    """The study is valid, but meshing, solving or writing the results failed."""


class TooLargeError(InputError):
    """A mesh is beyond a limit. If it is a refined one, the mesh before it stands."""


class SeveralBodiesError(InputError):
    """A part that should be one body is several, which may be an assembly."""


@contextmanager
def naming(place: object) -> Iterator[None]:
    """Puts the place in front of the message of any of our errors that is raised within."""
    try:
        yield
    except BogiefemError as error:
        raise type(error)(f"{place}: {error}") from None


def suggest(word: str, choices: Iterable[str]) -> str:
    """A sentence that offers the choice nearest to a mistyped word, or else all the choices."""
    by_lower_case = {choice.lower(): choice for choice in choices}
    nearest = difflib.get_close_matches(word.lower(), by_lower_case, n=1)
    if nearest:
        return f"Did you mean '{by_lower_case[nearest[0]]}'?"
    return f"Choose from: {', '.join(by_lower_case.values()) or '(there are none)'}."
