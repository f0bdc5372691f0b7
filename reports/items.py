"""Gathers findings into items: one per cause, with its occurrences and effects."""

from collections.abc import Mapping, Sequence

from confere.checker.results import Finding
from confere.reports.model import Item


def gather(findings: Sequence[Finding]) -> list[Item]:
    """Unnumbered items in the order of their worst finding, with the notes last."""
    by_id = {finding.id: finding for finding in findings}
    groups: dict[str, tuple[list[Finding], list[Finding]]] = {}
    for finding in findings:
        origin = _origin(finding, by_id)
        occurrences, effects = groups.setdefault(origin.group, ([], []))
        (occurrences if origin is finding else effects).append(finding)
    items = [Item(tuple(occurrences), tuple(effects)) for occurrences, effects in groups.values()]
    return sorted(items, key=lambda item: item.severity == "note")


def _origin(finding: Finding, by_id: Mapping[str, Finding]) -> Finding:
    """The first cause. A finding whose causes run in a circle stands for itself."""
    seen = set()
    origin = finding
    while origin.cause and origin.cause in by_id:
        if origin.cause in seen:
            return finding
        seen.add(origin.cause)
        origin = by_id[origin.cause]
    return origin
