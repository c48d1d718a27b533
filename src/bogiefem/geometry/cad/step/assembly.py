"""The product structure of a STEP file: which component has which bodies, and how often."""

from collections import defaultdict

from bogiefem.core.errors import InputError
from bogiefem.geometry.cad.step.records import Records

_DEEPEST = 100


class Assembly:
    def __init__(self, records: Records, items: dict[int, list[int]]) -> None:
        """`items` are those of each shape representation."""
        self._records = records
        self._parents: defaultdict[int, list[int]] = defaultdict(list)
        for usage in records.of("NEXT_ASSEMBLY_USAGE_OCCURRENCE"):
            if len(pair := records.references(usage)) == 2:
                self._parents[pair[1]].append(pair[0])
        # A relationship without a transformation joins two halves of one component's shape.
        joined = defaultdict(set)
        moved = set(records.of("REPRESENTATION_RELATIONSHIP_WITH_TRANSFORMATION"))
        for relationship in set(records.of("SHAPE_REPRESENTATION_RELATIONSHIP")) - moved:
            for shape in (pair := records.references(relationship)):
                joined[shape].update(pair)
        self._items: defaultdict[int, set[int]] = defaultdict(set)
        for link in records.of("SHAPE_DEFINITION_REPRESENTATION"):
            if len(pair := records.references(link)) == 2:
                for component in records.references(pair[0]):
                    for shape in {pair[1]} | joined[pair[1]]:
                        self._items[component].update(items.get(shape, ()))
        self._owners = {item: owner for owner, own in self._items.items() for item in own}

    def instances(self, body: int) -> int:
        """At the least."""
        return self._uses(self._owners.get(body, 0), 0)

    def name(self, body: int) -> str:
        return self._product(self._owners.get(body, 0)) or self._records.name(body)

    def check_components(self, bodies: set[int]) -> list[str]:
        """Refuses those whose shape is in another file, and notes those that have none."""
        records = self._records
        assemblies = {parent for parents in self._parents.values() for parent in parents}
        bodies = bodies | set(records.of("MAPPED_ITEM"))
        empty = [c for c in self._parents if c not in assemblies and not self._items[c] & bodies]
        if not empty:
            return []
        names = ", ".join(f"'{self._product(component)}'" for component in empty[:10])
        links = records.of(r"APPLIED_DOCUMENT_REFERENCE|\w+_WITH_ASSOCIATED_DOCUMENTS")
        is_linked = any({link, *records.references(link)} & set(empty) for link in links)
        if is_linked or records.of("DOCUMENT_FILE"):
            raise InputError(
                f"the assembly keeps components in other files, which are not read: {names}. "
                "Export it as one file, or give the component's own file."
            )
        return [f"These components of the assembly have no body in the file: {names}."]

    def _uses(self, component: int, depth: int) -> int:
        if depth > _DEEPEST:
            raise InputError("the assembly contains itself. Export it again.")
        return (
            sum(self._uses(parent, depth + 1) for parent in self._parents.get(component, ())) or 1
        )

    def _product(self, component: int) -> str:
        records = self._records
        for formation in records.references(component)[:1]:
            for product in records.references(formation)[:1]:
                return records.name(product) if product in records.bodies else ""
        return ""
