"""The travel of springs: the rigid motion that brings them nearest to rest is no deflection."""

import numpy as np
from scipy.sparse import csr_array, diags_array, vstack

from bogiefem.core.arrays import Floats
from bogiefem.loadcases.model import Model
from bogiefem.solver.constraints.free_motion import unresisted
from bogiefem.solver.constraints.restraints import Restraints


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
        stops = [each for each in model.contacts if each.is_stop]  # they end a travel, and allow it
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

    def taken_from(self, displacements: Floats) -> Floats:
        """One column a case."""
        if self.is_none:
            return displacements
        stretches = (self._springs @ self._motions).toarray()
        amounts = np.linalg.lstsq(stretches, self._springs @ displacements)[0]
        return np.asarray(displacements - self._motions @ amounts)
