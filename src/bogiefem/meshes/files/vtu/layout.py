"""Checks the XML of a VTU file for what VTK's reader would pass over in silence."""

from collections import Counter
from xml.etree import ElementTree

from bogiefem.core.errors import InputError


def points_by_piece(content: bytes) -> list[int]:
    """How many points each of the grid's pieces has."""
    xml, appended, _ = content.partition(b"<AppendedData")  # which need not be text
    try:
        if b"</VTKFile>" not in content[-1000:]:
            raise ValueError("it has no end")
        root = ElementTree.fromstring(xml + b"</VTKFile>" if appended else xml)
        if root.get("type") != "UnstructuredGrid" or len(root.findall("UnstructuredGrid")) != 1:
            raise InputError(
                f"the file holds {root.get('type')}, and not one UnstructuredGrid. Save it as that."
            )
        pieces = root.findall("UnstructuredGrid/Piece")
        counts = [int(piece.get("NumberOfPoints", "")) for piece in pieces]
        for piece, points in zip(pieces, counts, strict=True):
            _require_stated_sizes(piece, points, int(piece.get("NumberOfCells", "")))
    except (ElementTree.ParseError, ValueError, LookupError) as error:
        raise InputError(f"the file is damaged or cut short ({error}). Export it again.") from None
    names = {_array_names(piece) for piece, points in zip(pieces, counts, strict=True) if points}
    if len(names) > 1:
        raise InputError("the grid's pieces have different arrays. Merge them, and save it again.")
    return counts


def _array_names(piece: ElementTree.Element) -> tuple[tuple[str, str], ...]:
    tags = ("PointData", "CellData")
    names = Counter((tag, a.get("Name", "")) for tag in tags for a in piece.iterfind(f"{tag}/*"))
    if twice := [name for (_, name), count in names.items() if count > 1]:
        raise InputError(f"there are several arrays named {twice[0]}. Keep one, or rename them.")
    return tuple(names)


def _require_stated_sizes(piece: ElementTree.Element, points: int, cells: int) -> None:
    """VTK takes the stated number of values from a longer list."""
    for path, count in {
        "Points/*": points,
        "PointData/*": points,
        "Cells/*[@Name='types']": cells,
        "CellData/*": cells,
    }.items():
        for array in piece.iterfind(path):
            if array.get("format") == "ascii" and array.get("type") != "String":
                found = len(" ".join([array.text or "", *(a.tail or "" for a in array)]).split())
                if found != (stated := count * int(array.get("NumberOfComponents") or 1)):
                    raise ValueError(
                        f"{array.get('Name', 'Points')} has {found} of {stated} values"
                    )
