"""Tells other tools' TOML files from the studies in a folder."""

from pathlib import Path

from bogiefem.core import toml_files

_TOOLS = (
    "pyproject pytest tox ruff mypy ty pyrefly pylintrc uv poetry pdm hatch pixi pylock mise prek "
    "towncrier cliff taplo tombi typos _typos lychee reuse zensical book netlify cargo rustfmt"
)
_STUDY_TABLES = {"part", "forces", "material", "faces", "supports", "cases", "load_tables"}


def is_tool_settings(path: Path) -> bool:
    """In doubt a file is a study, so that a broken one is reported. A hatch may be a part, too."""
    data = toml_files.peek(path)
    if data is None:
        return False
    if _STUDY_TABLES & set(map(str.lower, data)) or isinstance(data.get("format"), int):
        return False
    return "tool" in data or path.name.lower().partition(".")[0] in _TOOLS.split()
