"""The travel of springs: the rigid motion that brings them nearest to rest is no deflection."""

from collections.abc import Iterator, Mapping

import numpy as np
from scipy.sparse import csr_array, diags_array, vstack

from bogiefem.core.arrays import Floats
from bogiefem.loadcases.model import Model, OneWay
from bogiefem.solver.constraints.free_motion import unresisted
from bogiefem.solver.constraints.restraints import Restraints

_STOP_OVER_SPRINGS = 1e4  # its weight in the fit, which so meets it all but exactly


class Travel:
    """Of the suspension and, `with_connections`, of the springs between bodies too."""

    def __init__(self, model: Model, restraints: Restraints, *, with_connections: bool) -> None:
        rows, is_spring = restraints.rows, np.zeros(len(restraints.compliances), dtype=bool)
        for each in restraints.mean:
            is_spring[restraints.rows_of[each]] = each.is_suspension
        for spring in model.springs:
            is_spring[restraints.rows_of[spring]] = with_connections
        lifting = [each for each in model.lifting if each.is_suspension]
        compliances = [*restraints.compliances[is_spring], *(r.flexibility[0, 0] for r in lifting)]
        self.is_none = not compliances
        if self.is_none:
            return
        size = rows.shape[1]
        stretches = vstack([rows[is_spring], *(each.interface.patterns for each in lifting)])
        self._springs = diags_array(np.array(compliances) ** -0.5) @ stretches
        patterns = {
            r: i.patterns[:, :size] for r, i in model.interfaces.items() if r not in lifting
        }
        self._stops = stops = [each for each in model.contacts if each.is_stop]
        contacts, guides = (
            vstack([csr_array((0, size)), *chosen], format="csr")
            for chosen in (patterns.values(), (patterns[r] for r in patterns if r not in stops))
        )
        # Inertia relief keeps a body in its place only where no contact does.
        floating = unresisted((contacts @ restraints.free).toarray()).T
        is_spring[restraints.relief_rows] = True
        fixed, relief = (
            (each @ restraints.null_space).toarray()
            for each in (vstack([rows[~is_spring], guides]), rows[restraints.relief_rows])
        )
        self._motions = restraints.null_space @ csr_array(
            unresisted(np.r_[fixed, floating @ relief])
        )

    def taken_from(
        self, displacements: Floats, forces: Mapping[OneWay, Floats] | None = None
    ) -> Floats:
        """One column a case. The contacts' `forces` tell which stops are closed.

        A closed stop may carry a body in place of its springs. Its travel is then also taken to end
        where it would land if it were rigid, and the greater deflection counts.
        """
        if self.is_none:
            return displacements
        stretches, wanted = (self._springs @ self._motions).toarray(), self._springs @ displacements
        left = np.asarray(displacements - self._motions @ np.linalg.lstsq(stretches, wanted)[0])
        weight = _STOP_OVER_SPRINGS * np.abs(stretches).max(initial=0)
        for case in range(displacements.shape[1]):
            if closed := list(self._closed_stops(forces, case)) if forces else []:
                openings, gaps = map(np.array, zip(*closed, strict=True))
                rows = np.r_[stretches, weight * openings]
                amounts = np.linalg.lstsq(rows, np.r_[wanted[:, case], -weight * gaps])[0]
                landed = displacements[:, case] - self._motions @ amounts
                left[:, case] = max(left[:, case], landed, key=_greatest)
        return left

    def _closed_stops(
        self, forces: Mapping[OneWay, Floats], case: int
    ) -> Iterator[tuple[Floats, float]]:
        """Where each one's force acts: how far each motion opens it, and its gap at rest [mm]."""
        for stop in self._stops:
            if total := (pushes := forces[stop][:, case]).sum():
                shares = pushes / total
                yield shares @ stop.interface.patterns @ self._motions, shares @ stop.gaps[:, case]


def _greatest(displacement: Floats) -> float:
    return float(np.linalg.norm(displacement.reshape(-1, 3), axis=1).max())
