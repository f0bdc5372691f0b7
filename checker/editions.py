"""Settles which edition of each standard a memorial is to be judged by, and says so where it matters."""

from collections import Counter
from collections.abc import Mapping
from typing import NamedTuple

from confere.checker.case import Case, Slip
from confere.checker.citations import Citation, Year, citations, date_of
from confere.checker.results import Edition, Severity
from confere.checker.wording import joined, say
from confere.parser.passages import Span
from confere.parser.words import Words
from confere.rules.model import Standard


class _Settled(NamedTuple):
    standard: Standard
    edition: Edition
    evidence: Span | None = None


def settle_editions(case: Case, chosen: Mapping[str, int]) -> None:
    standards = case.rulebook.standards
    found = [each for each in citations(case) if each.standard in standards]
    cited = {number: _cited_years(case, standard, found) for number, standard in standards.items()}
    newest = max((year for years in cited.values() for year in years), key=lambda year: year.value, default=None)
    date = date_of(case)
    worth_noting = []
    for number, standard in standards.items():
        if number in chosen:
            settled = _Settled(standard, Edition(f"NBR {number}", standard.main(chosen[number]), "chosen"))
        else:
            settled = _by_citation(case, standard, cited[number]) or _by_inference(case, standard, date, newest)
        case.editions[number] = settled.edition
        named = any(each.standard == number for each in found)
        if settled.evidence and (named or settled.edition.year < standard.covered_from):
            worth_noting.append(settled)
    _note(case, worth_noting)


def _cited_years(case: Case, standard: Standard, found: list[Citation]) -> list[Year]:
    """Those that exist. The others are reported."""
    years = []
    for citation in found:
        year = citation.year if citation.standard == standard.number else None
        if year and year.value in standard.editions:
            years.append(year)
        elif year and not citation.loose:
            existing = ", ".join(map(str, standard.main_editions))
            message = say("edition.unknown", standard=standard.number, year=year.value, editions=existing)
            _report(case, "warning", year.span, message, f"NBR {standard.number}:{year.value}")
    return years


def _by_citation(case: Case, standard: Standard, years: list[Year]) -> _Settled | None:
    if not years:
        return None
    counts = Counter(standard.main(year.value) for year in years)
    edition = max(counts, key=lambda each: (counts[each], each))
    if other := next((year for year in years if standard.main(year.value) != edition), None):
        message = say("edition.mixed", standard=standard.number, year=edition, other=other.value)
        _report(case, "note", other.span, message, f"NBR {standard.number}:{other.value}")
    evidence = next(year.span for year in years if standard.main(year.value) == edition)
    return _Settled(standard, Edition(f"NBR {standard.number}", edition, "cited"), evidence)


def _by_inference(case: Case, standard: Standard, date: Year | None, newest: Year | None) -> _Settled:
    """A memorial is no older than the standards it cites and the terms it uses, whatever other dates it shows."""
    signs = _signs(case, standard)
    modern = [sign for sign in signs if sign.value >= standard.covered_from]
    floor = max((*modern, *filter(None, [newest])), key=lambda year: year.value, default=None)
    if date and floor and date.value < floor.value:
        date = None
    # An edition of the memorial's own year may have come out after it.
    earlier = [year for year in standard.main_editions if date and year < date.value]
    known = max(modern, key=lambda year: year.value, default=None)
    if date and earlier:
        guess = known if known and known.value > earlier[-1] else Year(earlier[-1], date.span)
    elif floor and (floor.value > standard.current or (floor is known and floor.value == standard.current)):
        guess = Year(standard.main(floor.value), floor.span)
    elif signs and not (floor and floor.value >= standard.covered_from):
        guess = signs[0]
    else:
        return _Settled(standard, Edition(f"NBR {standard.number}", standard.editions[-1], "latest"))
    return _Settled(standard, Edition(f"NBR {standard.number}", guess.value, "inferred"), guess.span)


def _signs(case: Case, standard: Standard) -> list[Year]:
    """For each edition with terms of its own, the first place that uses one."""
    signs = []
    for year, phrases in standard.implied.items():
        matches = ((passage, phrase.search(passage.folded)) for passage in case.memorial.passages for phrase in phrases)
        if span := next((Span(passage, *found.span()) for passage, found in matches if found), None):
            signs.append(Year(year, span))
    return signs


def _note(case: Case, settled: list[_Settled]) -> None:
    """One note for all the old editions, and one for all the inferred ones."""
    groups: dict[str, list[_Settled]] = {}
    for each in settled:
        if each.edition.year < each.standard.covered_from:
            groups.setdefault("uncovered", []).append(each)
        elif each.edition.basis == "inferred":
            groups.setdefault("inferred", []).append(each)
        elif each.edition.year < each.standard.current:
            groups.setdefault("old", []).append(each)
    for key, group in groups.items():
        names = [
            f"{each.edition.standard}:{each.edition.year}"
            if key == "inferred"
            else say(
                "edition.superseded",
                standard=each.standard.number,
                year=each.edition.year,
                current=each.standard.current,
            )
            for each in group
        ]
        first = group[0]
        assert first.evidence
        _report(
            case, "note", first.evidence, say(f"edition.{key}", editions=joined(names, "; ")), first.edition.standard
        )


def _report(case: Case, severity: Severity, span: Span, message: Words, subject: str) -> None:
    case.report(Slip("self.edition", "reference", severity, span, message, subject))
