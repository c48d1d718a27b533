"""A study: everything about one analysis."""

from collections.abc import Iterator
from typing import Annotated, Any, Self

from pydantic import Field, SerializeAsAny, field_validator, model_validator

from bogiefem.checks.registry import Criteria
from bogiefem.core.tables import Name, Table, Text, kind_of, one_of
from bogiefem.forces.model import ForceModel
from bogiefem.geometry.assembly.table import BodyTable
from bogiefem.geometry.cad import CadFile
from bogiefem.geometry.selectors import Selector
from bogiefem.loadcases.cases import Case
from bogiefem.loadcases.connections.contacts import Contact
from bogiefem.loadcases.connections.tables import AnyConnection
from bogiefem.loadcases.held import AnySupport
from bogiefem.loadcases.load_tables.table import LoadTable
from bogiefem.loadcases.masses import Mass
from bogiefem.loadcases.probes import AnyProbe
from bogiefem.loadcases.welds import Weld
from bogiefem.materials import MaterialTable
from bogiefem.meshes.files.part import MeshFile
from bogiefem.meshes.options import MeshOptions
from bogiefem.pipeline.registry import FORCE_MODELS, OWN_PART_LOADINGS, PARTS
from bogiefem.stresses.criteria import StressCriteria

FORMAT = 1


class Study(Table):
    """A checked study, with every quantity in the unit of its bare number. See `load_study`."""

    format: int
    title: Text
    part: Annotated[SerializeAsAny[Table], one_of(PARTS)] | None = None
    material: MaterialTable | None = None
    forces: Annotated[SerializeAsAny[ForceModel], one_of(FORCE_MODELS)] | None = None
    bodies: tuple[BodyTable, ...] | None = None  # left out of a stored study that has none
    faces: dict[Name, Selector] = Field(default_factory=dict)
    supports: tuple[AnySupport, ...] = ()
    cases: tuple[Case, ...] = ()
    load_tables: tuple[LoadTable, ...] = ()
    contacts: tuple[Contact, ...] = ()
    connections: tuple[AnyConnection, ...] | None = None
    masses: tuple[Mass, ...] | None = None
    welds: tuple[Weld, ...] | None = None
    probes: tuple[AnyProbe, ...] = ()
    mesh: MeshOptions = Field(default_factory=MeshOptions)
    checks: Criteria = Field(default_factory=Criteria)

    @field_validator("format")
    @classmethod
    def _known_format(cls, number: int) -> int:
        if number != FORMAT:
            raise ValueError(
                f"this bogiefem reads format {FORMAT}, not {number}. "
                "Upgrade it, or correct the number"
            )
        return number

    @model_validator(mode="after")
    def _tables_belong_together(self) -> Self:
        if self.part is None:
            if self.forces is None:
                raise ValueError("there is nothing to do. Add a [part], [forces] or both")
            for key in (
                "bodies",
                "connections",
                "faces",
                "supports",
                "cases",
                "load_tables",
                "contacts",
                "masses",
                "welds",
                "probes",
            ):
                if getattr(self, key):
                    raise ValueError(f"'{key}' has no part to act on. Add a [part], or remove it")
            for key in self._keys_for_a_part():
                raise ValueError(
                    f"{key} has no effect without a [part]: a hand calculation takes its limits "
                    "and factors from [forces]. Add a [part], or remove it"
                )
            return self
        self._check_bodies()
        if self.material is None and not (self.bodies and all(b.material for b in self.bodies)):
            raise ValueError('the part has no material. Add [material] with grade = "S355NL", say')
        if isinstance(self.part, MeshFile):
            for key in self._mesh_keys():
                raise ValueError(f"{key} has no effect on a part that is a mesh already. Remove it")
        needed = PARTS[type(self.part)].forces
        if needed and not isinstance(self.forces, needed):
            raise ValueError(
                f'a part of kind "{kind_of(type(self.part))}" takes its layout from '
                f'[forces] with kind = "{kind_of(needed)}". Add that table'
            )
        can_derive = PARTS[type(self.part)].loading or type(self.forces) in OWN_PART_LOADINGS
        if self.forces and self.forces.derive_cases and not can_derive:
            raise ValueError(
                "these forces give load cases for built-in parts only. "
                "Set forces.derive_cases = false, and give [[cases]]"
            )
        return self

    def _check_bodies(self) -> None:
        names = [body.name for body in self.bodies or ()]
        for name in (name for name in names if names.count(name) > 1):
            raise ValueError(f"two bodies are named '{name}'. Rename one")
        if names and isinstance(self.part, CadFile) and (self.part.solid or self.part.bond):
            raise ValueError("[[bodies]] choose the solids. Remove part.solid and part.bond")

    def _keys_for_a_part(self) -> Iterator[str]:
        """Those that are set, unless only because a resolved study spells out every default."""
        typed = self.checks.model_fields_set
        is_resolved = typed.issuperset(StressCriteria.model_fields)
        for key, default in Criteria():
            is_typed = key in typed and key in StressCriteria.model_fields and not is_resolved
            if is_typed or getattr(self.checks, key) != default:
                yield f"checks.{key}"
        yield from self._mesh_keys()

    def _mesh_keys(self) -> Iterator[str]:
        for key, default in MeshOptions():
            # One `--set mesh.refine=false` may serve a whole batch, whatever its studies are.
            if key != "refine" and getattr(self.mesh, key) != default:
                yield f"mesh.{key}"

    def resolved(self) -> dict[str, Any]:
        """The study with its defaults filled in and its units converted."""
        return self.model_dump(mode="json", exclude_none=True)
