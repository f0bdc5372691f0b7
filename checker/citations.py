"""Finds what a memorial says of its own standing: the standards it cites, its date and its revision."""

import re
from collections.abc import Iterator
from typing import NamedTuple

from confere.checker.case import Case
from confere.parser.passages import Passage, Span

_STANDARD = re.compile(r"(?<![a-z])(?:nbr|abnt)[\s:\-–]*(?:n[º°o.]\s?)?(\d{1,2}\.?\d{3})(?!\d)")
_YEAR = re.compile(r"\s?(?:[:/(,=\-–]|de)\s?(?:abnt,? )?((?:19|20)\d\d|(?<=[:/])\d\d)(?![.,]?\d)")
_YEAR_AFTER_TITLE = re.compile(r"(?:(?!nbr)\D){5,160}[,.(] ?((?:19|20)\d\d)\)?(?:\.|$)")
_NUMERIC_DATE = re.compile(r"(?<![\d:/.,])(?:\d\d?/\d\d?/|\d\d\.\d\d\.|\d\d-\d\d-|\d\d/)((?:19|20)\d\d)(?!\d)")
_YEAR_ALONE = re.compile(r"^(?:[^\W\d]+(?: [^\W\d]+){0,3}(?: ?[-–/] ?[a-z]{2})?, )?((?:19|20)\d\d)\.?$")
_REVISION = re.compile(r"(?<![a-z])rev(?:isao|ision|\.)?\s*(?:n[º°o.]\s*)?[:\-–]?\s*(r?\d{1,2}|[a-z])(?![\w/])")
_FRONT_MATTER = 80
_LONGEST_FRONT_LINE = 200


class Year(NamedTuple):
    value: int
    span: Span


class Citation(NamedTuple):
    standard: str
    span: Span
    year: Year | None
    loose: bool
    """The year closes a bibliography's entry, and may be that of something else."""


def citations(case: Case) -> Iterator[Citation]:
    for passage in all_passages(case):
        text = passage.folded
        for found in _STANDARD.finditer(text) if "nbr" in text or "abnt" in text else ():
            attached = _YEAR.match(text, found.end())
            dated = attached or _YEAR_AFTER_TITLE.match(text, found.end())
            year = Year(_in_full(int(dated[1])), Span(passage, *dated.span(1))) if dated else None
            yield Citation(found[1].replace(".", ""), Span(passage, *found.span()), year, not attached)


def date_of(case: Case) -> Year | None:
    """The latest date on the first pages."""
    dates = []
    for passage in _front_matter(case):
        matches = [phrase.search(passage.folded) for phrase in case.notation.phrases["date"]]
        matches += _NUMERIC_DATE.finditer(passage.folded)
        if not passage.setting:
            matches.append(_YEAR_ALONE.match(passage.folded))
        dates += [
            Year(int(found[1]), Span(passage, *found.span(1)))
            for found in matches
            if found and found[1].isdigit() and 1950 < int(found[1]) < 2100
        ]
    return max(dates, key=lambda date: date.value, default=None)


def revision_of(case: Case) -> str | None:
    for passage in case.memorial.passages[:_FRONT_MATTER]:
        if len(passage.folded) < _LONGEST_FRONT_LINE and (found := _REVISION.search(passage.folded)):
            return passage.text.string[found.start(1) : found.end(1)]
    return None


def all_passages(case: Case) -> Iterator[Passage]:
    yield from case.memorial.passages
    for table in case.memorial.tables:
        yield from (cell.passage for record in table.records for cell in record.cells)


def _front_matter(case: Case) -> Iterator[Passage]:
    """With the cells of its tables, since a list of revisions is usually one."""
    front = case.memorial.passages[:_FRONT_MATTER]
    last = front[-1].order if front else 0
    return (each for each in all_passages(case) if each.order <= last and len(each.folded) < _LONGEST_FRONT_LINE)


def _in_full(year: int) -> int:
    return year if year > 99 else year + (1900 if year > 50 else 2000)
