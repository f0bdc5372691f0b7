"""Makes one finding of a limit that both a rule and the author's own comparison show to be broken."""

from confere.checker.case import Case, Slip
from confere.checker.intervals import point
from confere.checker.precision import SMALL, shift_between


def merge_repeated_limits(case: Case) -> None:
    """The false verdict stays, since it is what the author must correct."""
    verdicts = [slip for slip in case.slips if slip.kind == "verdict" and slip.severity != "note"]
    causes = {slip.cause for slip in case.slips}
    case.slips[:] = [
        slip
        for slip in case.slips
        if slip.kind != "limit" or slip in causes or not any(_repeats(slip, verdict) for verdict in verdicts)
    ]


def _repeats(limit: Slip, verdict: Slip) -> bool:
    ours, theirs = ([each.value for each in (slip.stated, slip.expected) if each] for slip in (limit, verdict))
    same_place = limit.span.scope.owner is verdict.span.scope.owner
    return same_place and len(ours) == 2 and (_are_alike(ours, theirs) or _are_alike(ours[::-1], theirs))


def _are_alike(ours: list[float], theirs: list[float]) -> bool:
    """In whatever units."""
    return len(ours) == len(theirs) and all(
        shift_between(point(one).widened(SMALL), point(other)) is not None
        for one, other in zip(ours, theirs, strict=True)
    )
