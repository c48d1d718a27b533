"""Names the faces of an Abaqus deck after its surfaces and sets."""

from collections import Counter
from collections.abc import Collection

import numpy as np

from bogiefem.meshes.files.abaqus.scope import MARKERS, Scope
from bogiefem.meshes.files.abaqus.sets import Sets
from bogiefem.meshes.files.abaqus.surfaces import Surfaces
from bogiefem.meshes.files.abaqus.syntax import key
from bogiefem.meshes.files.contents import Contents, Numbering, refuse_elements


def with_groups(body: Scope, top: Scope, instance: str, instances: Collection[str]) -> Contents:
    """`top` is the assembly, unless it is the body. `instance` is the body's name as written."""
    contents, node_at = body.contents()
    own = Surfaces(body, body, Sets(body, body, instances), None)
    levels = [(body, own)]
    if top is not body:
        sets = Sets(top, body, instances, own.sets, key(instance))
        levels.insert(0, (top, Surfaces(top, body, sets, own)))
    for scope, surfaces in levels:
        _refuse_markers_with_sections(scope, body, surfaces.sets)

    taken: set[str] = set()
    for _, surfaces in levels:
        names = {each: name.replace('"', "") for each, name in surfaces.sets.names.items()}
        # As in Abaqus, a bare name is the assembly's, and the part's has its instance in front.
        longer = {each: f"{instance}.{name}" for each, name in names.items() if each[1] in taken}
        before = {*contents.surfaces, *contents.node_sets}
        _add(contents, node_at, surfaces, names | longer)
        taken = {name for kind, name in names if kind != "ELSET"}
        if renamed := ({*contents.surfaces, *contents.node_sets} - before) & {*longer.values()}:
            contents.notes.append(
                "The part and the assembly use the same names. A bare name is the assembly's, "
                f"and these are the part's: {', '.join(sorted(renamed))}."
            )
    return contents


def _refuse_markers_with_sections(scope: Scope, body: Scope, sets: Sets) -> None:
    """With a section, a triangle or a line carries load."""
    for section in scope.sections:
        instance, name = sets.split(key(section.options.get("ELSET", "")))
        owner = sets.part if sets.part and instance == sets.instance else sets
        owner.named.add(name)
        members, found = owner.members["ELSET"].get(name, []), Counter[str]()
        for kind, rows in body.elements:
            if kind in MARKERS:
                found[f"{kind} with a section"] += int(np.isin(rows[:, 0], members).sum())
        if +found:
            refuse_elements(+found)


def _add(
    contents: Contents, node_at: Numbering, surfaces: Surfaces, names: dict[tuple[str, str], str]
) -> None:
    sets, unused = surfaces.sets, contents.unused
    unused.update(sets.unused)
    given = {name for name, facets in surfaces.facets.items() if facets} | {*surfaces.unusable}
    for name, facets in surfaces.facets.items():
        label = names["SURFACE", name]
        if name in surfaces.unusable or not facets:
            unused[f"*SURFACE {label} ({surfaces.unusable.get(name, 'empty')})"] = 1
            continue
        if name in surfaces.extended:
            contents.notes.append(f"*SURFACE {label} is defined in several pieces. It has all.")
        nodes = node_at(sorted(facets))
        if nodes.shape[1] == 3:
            contents.surfaces[label] = nodes
        else:
            contents.node_sets[label] = nodes.ravel()

    tets = sum(map(len, contents.tets))
    for name, members in sets.members["ELSET"].items():
        marked = surfaces.triangles[np.isin(surfaces.triangles[:, 0], members), 1:]
        if len(marked) and name not in given:
            contents.surfaces[names["ELSET", name]] = node_at(marked)
        elif name not in sets.named and 0 < len(set(members)) != tets:
            unused[f"*ELSET {names['ELSET', name]}"] = 1

    for name, members in sets.members["NSET"].items():
        label = names["NSET", name]
        # A namesake never stands in for a surface that cannot be used.
        if name in given and label not in contents.surfaces:
            unused[f"the node set {label} (a surface has its name)"] = 1
        elif members:
            contents.node_sets[label] = node_at(members)
