"""Splits a gmsh file into its sections."""

import re
from collections import Counter
from dataclasses import dataclass
from pathlib import Path

from bogiefem.core.errors import InputError
from bogiefem.core.input_files import decode, read_bytes
from bogiefem.meshes.files.deck_text import MOST_MEGABYTES

_HEADER = re.compile(rb"^\$MeshFormat\s+([24](?:\.\d)?)\s+([01])\s", re.M)
_START = re.compile(rb"\s*\$(\w+)\r?\n")
_NAME = re.compile(r'(\d)\s+(\d+)\s+"?(.*?)"?')
_OF_THE_MESH = ("MeshFormat", "Entities", "PartitionedEntities", "Nodes", "Elements")


@dataclass(frozen=True)
class MshFile:
    version: float
    byte_order: str | None  # of a binary file, as NumPy writes it
    sections: dict[str, bytes]  # those of the mesh
    names: dict[tuple[int, int], str]  # of the physical groups, by dimension and number
    unused: Counter[str]

    def mesh_only(self) -> bytes:
        named = ((name.encode(), body) for name, body in self.sections.items())
        return b"".join(b"$%b\n%b\n$End%b\n" % (name, body, name) for name, body in named)


def read_sections(file: Path) -> MshFile:
    """A damaged file raises ValueError."""
    content = read_bytes(file, MOST_MEGABYTES)
    header = _HEADER.search(content)
    if header is None or header[2] == b"0":  # not binary
        lines = filter(None, map(str.strip, decode(content)[0].split("\n")))
        content = "\n".join([*lines, ""]).encode()
        header = _HEADER.search(content)
    if header is None:
        raise InputError("this is no mesh of gmsh's. Save it in gmsh's format 2.2 or 4.1.")
    sections, unused, at = dict[str, bytes](), Counter[str](), 0
    is_old = header[1].startswith(b"2")
    while start := _START.match(content, at):
        name, closing = start[1].decode(), b"$End" + start[1]
        if (end := content.find(closing, start.end())) < 0:
            raise ValueError(f"${name} has no end")
        if name in sections:
            raise InputError(f"the file has ${name} twice. Open it in gmsh, and save it again.")
        if name in (*_OF_THE_MESH, "PhysicalNames") or (name == "ParametricNodes" and is_old):
            sections[name] = content[start.end() : end].removesuffix(b"\n")
        else:
            unused[f"${name}"] += 1
        at = end + len(closing)
    if rest := content[at:].strip():
        raise ValueError(f"'{rest.splitlines()[0][:30].decode(errors='replace')}' is in no section")
    for name in ("ParametricNodes" if "ParametricNodes" in sections else "Nodes", "Elements"):
        if name not in sections:
            raise ValueError(f"it has no ${name}")
    if {"Nodes", "ParametricNodes"} <= sections.keys():
        raise InputError("the file has its nodes twice. Open it in gmsh, and save it again.")
    order = "<" if sections["MeshFormat"].endswith(b"\1\0\0\0") else ">"
    names = _names(sections.pop("PhysicalNames", b""))
    return MshFile(float(header[1]), order if header[2] == b"1" else None, sections, names, unused)


def _names(section: bytes) -> dict[tuple[int, int], str]:
    """gmsh and meshio both lose one of two groups that have the same name."""
    names: dict[tuple[int, int], str] = {}
    for line in decode(section)[0].splitlines()[1:]:
        if not (found := _NAME.fullmatch(line.strip())):
            raise ValueError(f"'{line}' is no physical name")
        if names.setdefault((int(found[1]), int(found[2])), found[3]) != found[3]:
            raise InputError(f"the physical group {found[2]} has two names. Remove one.")
    return names
