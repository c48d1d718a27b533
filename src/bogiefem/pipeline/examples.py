"""The studies that ship inside the package."""

import tomllib
from pathlib import Path

from bogiefem.core.errors import InputError, suggest

DEMO = ("axle-beam", "link", "pallet")
_FOLDER = Path(__file__).parent.parent / "examples"


def titles() -> dict[str, str]:
    return {
        path.stem: tomllib.loads(path.read_text(encoding="utf-8"))["title"]
        for path in sorted(_FOLDER.glob("*.toml"), key=lambda path: path.stem)
    }


def path_of(name: str) -> Path:
    if name not in titles():
        raise InputError(f"there is no example '{name}'. {suggest(name, titles())}")
    return _FOLDER / f"{name}.toml"


def write(name: str, target: Path) -> None:
    write_new(path_of(name).read_bytes(), target)


def write_new(content: bytes, target: Path) -> None:
    """Never over a file that exists."""
    try:
        target.parent.mkdir(parents=True, exist_ok=True)
        with target.open("xb") as file:
            file.write(content)
    except OSError as error:
        raise InputError(f"{target}: {error.strerror}. Choose another name with -o.") from None
