"""Gathers the bars that a memorial adopts, whether in a line, in a table's cell, or spread over a table's columns."""

import re
from collections.abc import Iterator
from dataclasses import dataclass

from confere.checker.case import Case
from confere.checker.table_schedules import Schedule
from confere.parser.bars import Bars
from confere.parser.expressions import Number
from confere.parser.passages import Span
from confere.parser.tables import Record

_ADDED = re.compile(r"\s*(?:\+|e)\s*")
_CLAUSE_END = re.compile(r";|\.\s|\bentao\b|\blogo\b")


@dataclass(slots=True, eq=False)
class Callout:
    """Bars that act together, as in `2 φ 16 + 1 φ 12,5`."""

    parts: list[Bars]
    spelled: str = ""
    """How it reads, where it stands in several cells."""

    @property
    def span(self) -> Span:
        return self.parts[0].span._replace(end=self.parts[-1].span.end)

    @property
    def text(self) -> str:
        return self.spelled or self.span.string

    @property
    def is_stirrup(self) -> bool:
        return bool(self.parts[0].legs)

    @property
    def before(self) -> str:
        """The folded words of its clause before it."""
        span = self.span
        return _CLAUSE_END.split(span.passage.folded[max(span.start - 80, 0) : span.start])[-1]

    @property
    def after(self) -> str:
        span = self.span
        return _CLAUSE_END.split(span.passage.folded[span.end : span.end + 80])[0]

    def areas(self, case: Case, number: Number) -> list[float]:
        """What the bars provide, in coherent units, in the terms of a printed area."""
        totals, spread = [each.area for each in self.parts], [each.area_per_metre for each in self.parts]
        found = [sum(filter(None, areas)) for areas in (totals, spread) if all(areas)]
        if not (number.unit and number.unit.per_length):
            return found
        counted_per_metre = self.after.lstrip().startswith("/m") or case.notation.says("per_metre", self.after)
        return found[-1:] if all(spread) or counted_per_metre else []


def gather_callouts(case: Case) -> list[Callout]:
    callouts: list[Callout] = []
    for bars in case.memorial.bars:
        last = callouts[-1].span if callouts else None
        if bars.constructive or not (bars.count or bars.spacing):
            continue
        on_its_line = last and last.passage is bars.span.passage
        if last and on_its_line and _ADDED.fullmatch(last.passage.folded[last.end : bars.span.start]):
            callouts[-1].parts.append(bars)
        else:
            callouts.append(Callout([bars]))
    return callouts


def callouts_of(case: Case, schedule: Schedule) -> Iterator[tuple[Record, Callout]]:
    """From columns of diameter, and of count or spacing."""
    titles = " ".join(each.passage.folded for column in schedule.table.columns for each in column.headers)
    stirrups = case.notation.says("stirrup", titles)
    for row in schedule.table.records:
        size, cell = schedule.diameter(row), schedule.cell(row, "diameter")
        count, spacing = schedule.number(row, "count"), schedule.number(row, "spacing")
        if not size or not cell or row.summary or not (count or spacing):
            continue
        metres = (spacing.coherent if spacing.unit else spacing.value / 100) if spacing else None
        stated = schedule.number(row, "legs")
        legs = (
            round(stated.value if stated else int(case.notation.bars["usual_legs"])) if stirrups and spacing else None
        )
        whole = round(count.value) if count else None
        bars = Bars(
            cell.span,
            size / 1000,
            whole,
            metres,
            legs,
            bool(stated),
            False,
            cell.span,
            spacing.span if spacing else None,
        )
        spaced = f" c/{spacing.span.string}" if spacing and spacing.span else ""
        yield row, Callout([bars], f"{whole or ''} Ø{cell.text.lstrip('φϕøØ∅⌀ ')}{spaced}".strip())
