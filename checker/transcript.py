"""Writes down every line of the memorial, with the names of its values and the checks that found them right."""

from collections import defaultdict
from collections.abc import Callable, Iterator, Mapping
from functools import cache

from confere.checker.case import Case
from confere.checker.findings import Grade
from confere.checker.results import Line, Mark, Transcript
from confere.parser.cells import Cell
from confere.parser.passages import Passage, Scope, Span

_REDO_A_CALCULATION = ("self.arithmetic", "self.total", "self.table", "self.relation", "self.schedule", "self.rebar")
_BETWEEN_CELLS = " | "
_Marks = Mapping[Passage, list[Mark]]


def transcribe(case: Case, grades: Mapping[str, Grade]) -> Transcript:
    memorial, marks = case.memorial, _marks(case)
    name_of: Callable[[Scope], str] = cache(lambda scope: scope.name)
    lines = [
        (each.order, Line(name_of(each.scope), each.text.place(), each.text.string, tuple(marks.get(each, ()))))
        for each in memorial.passages
    ]
    for table in memorial.tables:
        for row in table.cells if table.records else ():
            lines += _row([cell for cell in row if cell.text], marks, name_of)
    lines.sort(key=lambda entry: entry[0])
    silenced = tuple(rule for rule, grade in grades.items() if grade == "off")
    return Transcript(tuple(line for _, line in lines), memorial.decimal_comma, silenced)


def _marks(case: Case) -> _Marks:
    marks: dict[Passage, list[Mark]] = defaultdict(list)

    def uphold(span: Span | None, *checks: str) -> None:
        if span:
            marks[span.passage].append(Mark(span.start, span.end, upheld=checks))

    for fact in case.facts.facts:
        if not fact.attribute:
            unit = fact.number.unit.text if fact.number.unit else None
            marks[fact.span.passage].append(Mark(fact.span.start, fact.span.end, fact.subject, unit))
    for span, calculation in case.calculations:
        if calculation.status == "verified":
            uphold(span, *_REDO_A_CALCULATION)
    for numbers in case.users.values():
        for number in numbers:
            uphold(number.span, "self.input")
    for check, span in dict.fromkeys(case.upheld):
        uphold(span, check)
    return marks


def _row(cells: list[Cell], marks: _Marks, name_of: Callable[[Scope], str]) -> Iterator[tuple[int, Line]]:
    """Once for each element that it speaks of: a table may have its elements across the top."""
    text = ""
    by_element: dict[str, tuple[Passage, list[Mark]]] = {}
    for cell in cells:
        passage = cell.passage
        text += _BETWEEN_CELLS if text else ""
        shift = len(text)
        text += passage.text.string
        if cell.number or passage in marks:
            _, own = by_element.setdefault(name_of(passage.scope), (passage, []))
            own += (each._replace(start=each.start + shift, end=each.end + shift) for each in marks.get(passage, ()))
    if cells and not by_element:
        by_element[name_of(cells[0].passage.scope)] = cells[0].passage, []
    for element, (first, own) in by_element.items():
        yield first.order, Line(element, first.text.place(), text, tuple(own))
