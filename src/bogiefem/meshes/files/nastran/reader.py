"""Reads the mesh in a deck's bulk data cards.

meshio's reader drops the elements that it does not know, and ignores coordinate systems.
"""

import re
from collections import Counter, defaultdict
from pathlib import Path

import numpy as np

from bogiefem.meshes.files.contents import Contents, Numbering, joined, refuse_elements
from bogiefem.meshes.files.deck_text import DeckFiles
from bogiefem.meshes.files.nastran.cards import Card, cards
from bogiefem.meshes.files.nastran.grids import GRID_CARDS, grids, reading
from bogiefem.meshes.files.nastran.lines import bulk_lines

# A card that starts with C is taken for an element, unless it is known to add no stiffness.
_ELEMENT = re.compile(
    r"C(?!ORD|ONM|MASS|DAMP|VISC|ONV|HBDY|AERO|SET|LOAD|REEP|BARAO|AMPB|SSCHD|ONTACT|ONTPRM|Y)"
    r"|GENEL|SEBULK|GRID[BG]|EGRID"
)
_CONSTRAINT = re.compile(r"RBE\d|RBAR|RROD|RTRPLT|RSPLINE|RSSCON|RJOINT|MPC$|BGSET|TIE$|CONTACT$")
_PROPERTY = re.compile(r"PSHELL|PCOMP|PL?PLANE|PBAR|PBRSECT|PROD")  # of triangles and lines
_MARKERS = {"CTRIA3": 3, "CTRIA6": 3, "CBAR": 2, "CROD": 2}  # their corners


def read(file: Path) -> Contents:
    """Triangles without a property card mark faces, which are named by that property's number."""
    unused, constraints, others = Counter[str](), Counter[str](), Counter[str]()
    elements: dict[tuple[str, int], list[tuple[int, ...]]] = defaultdict(list)
    of_grids, properties = [], set()
    for card in cards(bulk_lines(DeckFiles(file), unused)):
        name = card.name
        if name in GRID_CARDS:
            of_grids.append(card)
        elif name == "CTETRA" or name in _MARKERS:
            with reading(card):
                elements[name, int(card.fields[1] or 0)].append(_element(card))
        elif _CONSTRAINT.match(name):
            constraints[name] += 1
        elif _ELEMENT.match(name):
            others[name] += 1
        else:
            unused[name] += 1
            if _PROPERTY.match(name):
                with reading(card):
                    properties.add(int(card.fields[0]))
    for (name, prop), rows in elements.items():
        # Without a property's number, an element has the property with its own.
        if name in _MARKERS and properties & ({prop} if prop else {row[0] for row in rows}):
            others[name] += len(rows)
    if others:
        refuse_elements(others)

    contents, node_at = grids(of_grids, unused)
    # Nastran takes a card that is repeated to the letter once.
    blocks = {each: np.array(list(dict.fromkeys(rows)), np.intp) for each, rows in elements.items()}
    Numbering("element", joined(blocks.values(), 1).ravel())
    for (name, prop), block in blocks.items():
        is_given = block[:, 1:] != 0
        nodes = np.full(is_given.shape, -1)
        nodes[is_given] = node_at(block[:, 1:][is_given])
        if name == "CTETRA":
            contents.tets.append(nodes)
            continue
        contents.markers.append((name, nodes))
        if _MARKERS[name] == 3:
            earlier = contents.surfaces.get(str(prop), nodes[:0])
            contents.surfaces[str(prop)] = np.concatenate([earlier, nodes])
    contents.unused, contents.constraints = +unused, constraints
    contents.regions = len({prop for name, prop in elements if name == "CTETRA"})
    return contents


def _element(card: Card) -> tuple[int, ...]:
    """Its number and its nodes. Any mid-side node may be blank or zero."""
    count = _MARKERS.get(card.name, 10)
    nodes = [int(text or 0) for text in (card.fields[2:] + [""] * count)[:count]]
    if not all(nodes[:4]):
        raise ValueError
    if card.name == "CTETRA":
        lacks_continuation = card.tail.startswith(("+", "*")) and len(card.fields) == 8 and nodes[5]
        if lacks_continuation or any(card.fields[12:]):
            raise ValueError
    return int(card.fields[0]), *nodes
