"""What the verification page says of the family."""


def figures(outcomes):
    """Rows of a name, the figure for the rounded members, and that for the sharp ones."""
    rounded, sharp = (
        _figures([each for each in outcomes if each.member.is_sharp == is_sharp])
        for is_sharp in (False, True)
    )
    return [(name, rounded.get(name, ""), sharp.get(name, "")) for name in rounded | sharp]


def _figures(outcomes):
    if not outcomes:
        return {}
    sound = [each for each in outcomes if each.member.utilisation < 1]
    within = sum(each.is_within_error for each in outcomes)
    worst = max(outcomes, key=lambda each: each.shortfall)
    beyond = max(each.shortfall - each.error for each in outcomes)
    found = {
        "members": f"{len(outcomes)}",
        "wrong passes": (
            f"{sum(each.is_wrong_pass for each in outcomes)} of {len(outcomes) - len(sound)}"
        ),
        "within the stated error": f"{within}, or {100 * within / len(outcomes):.0f} %",
        "worst miss on the unsafe side": (
            f"{100 * worst.shortfall:.2f} %, with {100 * worst.error:.2f} % stated"
            if worst.shortfall > 0
            else "none"
        ),
        "furthest beyond the stated error on that side": (
            f"{100 * beyond:.2f} %" if beyond > 0 else "none"
        ),
        "sound members that pass": f"{sum(e.verdict == 'pass' for e in sound)} of {len(sound)}",
    }
    if outcomes[0].member.is_sharp:
        ratios = [each.stress / each.reference for each in outcomes]
        found["structural stress over statics"] = f"{min(ratios):.2f} to {max(ratios):.2f}"
    return found
