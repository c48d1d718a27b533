"""How far from buckling a part must be for its limit load to hold."""

from collections.abc import Iterable

from bogiefem.checks.limit_load.table import QUANTITY
from bogiefem.core.verdicts import Check, Verdict

# Times the required load. From there on first-order plastic theory is commonly taken to hold.
_STOCKY = 15


def needed_for_limit_loads(checks: Iterable[Check]) -> dict[str | None, float]:
    """The elastic buckling factor that each passed case needs, by Merchant and Rankine's formula.

    A part that yields is softer, and fails at the factor 1/(1/collapse + 1/buckling).
    """
    passes = (c for c in checks if c.kind == QUANTITY and c.verdict is Verdict.PASS)
    return {c.case: c.limit / max(1 - c.utilisation * (1 + c.error), 1 / _STOCKY) for c in passes}
