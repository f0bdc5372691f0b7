"""Settles which edition of each standard a memorial is to be judged by."""

import re
from collections import Counter, defaultdict
from collections.abc import Iterator, Mapping

from confere.checker.case import Case, Slip
from confere.checker.results import Edition
from confere.checker.wording import say
from confere.parser.passages import Passage, Span
from confere.rules.model import Standard

_CITATION = re.compile(
    r"nbr[\s:\-–]*(\d{4})(?!\d)(?:\s?(?:[:/(,\-–]|de)\s?(?:abnt,? )?((?:19|20)\d\d|(?<=[:/])\d\d)(?![\d,]))?"
)
_FRONT_MATTER = 80
_REVISION = re.compile(r"(?<![a-z])rev(?:isao|ision|\.)?\s*(?:n[º°o.]\s*)?[:\-–]?\s*(r?\d{1,2}|[a-z])(?![\w/])")


def settle_editions(case: Case, chosen: Mapping[str, int]) -> None:
    cited: dict[str, list[tuple[int, Span]]] = defaultdict(list)
    named: dict[str, Span] = {}
    for passage in all_passages(case):
        for found in _CITATION.finditer(passage.folded) if "nbr" in passage.folded else ():
            named.setdefault(found[1], Span(passage, *found.span()))
            if found[2]:
                year = int(found[2])
                cited[found[1]].append(
                    (year if year > 99 else year + (1900 if year > 50 else 2000), Span(passage, *found.span(2)))
                )
    date = _date(case)
    for number, standard in case.rulebook.standards.items():
        for year, span in cited[number]:
            if year not in standard.editions:
                existing = ", ".join(map(str, standard.editions))
                message = say("edition.unknown", standard=number, year=year, editions=existing)
                case.report(Slip("self.edition", "reference", "warning", span, message, f"NBR {number}:{year}"))
        edition, evidence = _edition(
            case, standard, [each for each in cited[number] if each[0] in standard.editions], date
        )
        if number in chosen:
            edition, evidence = Edition(edition.standard, chosen[number], "chosen"), None
        case.editions[number] = edition
        if evidence and (edition.year < standard.covered_from or number in named):
            _note(case, standard, edition, evidence)


def _edition(
    case: Case, standard: Standard, cited: list[tuple[int, Span]], date: tuple[int, Span] | None
) -> tuple[Edition, Span | None]:
    name = f"NBR {standard.number}"
    if cited:
        counts = Counter(year for year, _ in cited)
        year = max(counts, key=lambda each: (counts[each], each))
        return Edition(name, year, "cited"), next(span for each, span in cited if each == year)
    for year, phrases in standard.implied.items():
        for passage in case.memorial.passages:
            found = next(filter(None, (phrase.search(passage.folded) for phrase in phrases)), None)
            if found and (not date or date[0] < standard.covered_from):
                return Edition(name, year, "inferred"), Span(passage, *found.span())
    if date and (earlier := [year for year in standard.editions if year < date[0]]):
        return Edition(name, earlier[-1], "inferred"), date[1]
    return Edition(name, standard.editions[-1], "latest"), None


def _note(case: Case, standard: Standard, edition: Edition, evidence: Span) -> None:
    superseded = edition.year < standard.current
    key = (
        "edition.uncovered"
        if edition.year < standard.covered_from
        else "edition.inferred"
        if edition.basis == "inferred"
        else "edition.old"
    )
    if superseded or key == "edition.inferred":
        message = say(key, standard=standard.number, year=edition.year, current=standard.current)
        case.report(Slip("self.edition", "reference", "note", evidence, message, f"NBR {standard.number}"))


def _date(case: Case) -> tuple[int, Span] | None:
    """The latest date on the first pages."""
    dates = [
        (int(found[1]), Span(passage, *found.span(1)))
        for passage in case.memorial.passages[:_FRONT_MATTER]
        if len(passage.folded) < 200
        for phrase in case.notation.phrases["date"]
        if (found := phrase.search(passage.folded)) and found[1].isdigit() and 1950 < int(found[1]) < 2100
    ]
    return max(dates, key=lambda date: date[0], default=None)


def revision_of(case: Case) -> str | None:
    for passage in case.memorial.passages[:_FRONT_MATTER]:
        if len(passage.folded) < 200 and (found := _REVISION.search(passage.folded)):
            return passage.text.string[found.start(1) : found.end(1)]
    return None


def all_passages(case: Case) -> Iterator[Passage]:
    yield from case.memorial.passages
    for table in case.memorial.tables:
        yield from (cell.passage for record in table.records for cell in record.cells)
