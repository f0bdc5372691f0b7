"""Finds tables, figures, equations and sections that are cited but absent, cited amiss, or numbered twice."""

import re
from bisect import bisect_right
from collections import Counter, defaultdict
from itertools import pairwise

from confere.checker.case import Case, Slip
from confere.checker.reference_index import Index, Mention, build_index, ordinal
from confere.checker.results import Value
from confere.checker.wording import Part, say
from confere.parser.passages import Passage, Scope, Span, whole
from confere.parser.phrases import fold

_NEXT_LINES = 3
_WORDS_IN_A_PARAGRAPH = 8
_INTRODUCED_WITHIN = 25
_LETTER = re.compile(r"\s*\(?([a-z])\)\s")
_LETTER_CITED = re.compile(r"\b([a-z]{4,6}) \(?([a-z])\)")
_SECTION_NUMBER = re.compile(r"\s*\[?(\d{1,2}(?:\.\d{1,2})*)(?![\d,])")


def check_references(case: Case) -> None:
    index = build_index(case)
    for kind in dict.fromkeys(label.kind for label in index.labels):
        labels = [each for each in index.labels if each.kind == kind]
        citations = [each for each in index.citations if each.kind == kind and not each.foreign]
        if kind == "equation" and not _is_sequence(labels):
            continue
        _check_repeats(case, labels)
        misdirected = _check_neighbours(case, index, labels, citations)
        # A caption that the list of figures has, and the text lacks, stands in a picture.
        listed = {each.number for each in index.listed if each.kind == kind}
        # A number once cited from a standard may be cited again with no more said.
        listed |= {each.number for each in index.citations if each.kind == kind and each.foreign} - {
            each.number for each in labels
        }
        _check_absent(
            case, labels, [each for each in citations if each not in misdirected and each.number not in listed]
        )
    _check_lists(case, index)
    _check_section_numbers(case)
    _check_sections_cited(case, index)
    _check_letters(case, index.lines)


def _note(case: Case, span: Span, key: str, number: str, other: Span | None = None, **parts: Part) -> None:
    place: dict[str, Part] = {"place": other.place} if other else {}
    slip = Slip(
        "self.reference", "reference", "note", span, say(f"reference.{key}", **parts, **place), span.string[:60]
    )
    slip.stated = Value(int(number), None, 0) if number.isdigit() else None
    slip.related = [(other, say("reference.other"))] if other else []
    case.report(slip)


def _named(mention: Mention) -> Part:
    return say(
        f"reference.{mention.kind}", number=mention.number.upper() if mention.number[0].isalpha() else mention.number
    )


def _follows(before: Mention, after: Mention) -> bool:
    one, other = ordinal(before.number), ordinal(after.number)
    return other == (*one[:-1], one[-1] + 1) or (len(other) > 1 and other > one and other[-1] == 1)


def _is_sequence(labels: list[Mention]) -> bool:
    """Numbers in brackets at the ends of lines are those of equations only if they count up."""
    return len(labels) > 2 and sum(_follows(*pair) for pair in pairwise(labels)) >= len(labels) / 2


def _check_repeats(case: Case, labels: list[Mention]) -> None:
    seen: dict[str, Mention] = {}
    for before, label, after in zip([None, *labels], labels, [*labels[1:], None], strict=False):
        first = seen.setdefault(label.number, label)
        if first is label or not before:
            continue
        restarts = after and after.number in seen and _follows(label, after)
        if ordinal(label.number) == (1,) or restarts:
            seen = {label.number: label}
            continue
        takes_a_place = after and ordinal(after.number)[-1] - ordinal(before.number)[-1] == 2
        if label.kind == "equation" and before.number != label.number and not takes_a_place:
            continue  # An equation shown again keeps its number.
        continued = case.notation.says("continued", fold(label.title)) or re.match(r"\(?[a-h]\)", label.title)
        if not continued and not (before.number == label.number and label.title and label.title == before.title):
            _note(case, label.span, "repeated", label.number, first.span, name=_named(label))


def _form(number: str) -> str:
    return re.sub(r"\d+", "0", re.sub(r"(?<=\d)[a-z]$", "", number))


def _check_absent(case: Case, labels: list[Mention], citations: list[Mention]) -> None:
    """A number of another form than the memorial's own, as 17.3 among 1, 2 and 3, is a standard's."""
    known = {number for label in labels for number in (label.number, label.number.rstrip("abcdefgh"))}
    form, count = Counter(_form(label.number) for label in labels).most_common(1)[0]
    chapters = {ordinal(label.number)[:-1] for label in labels}
    last = max(ordinal(label.number) for label in labels if _form(label.number) == form)
    # A number inside the sequence may stand in a picture, or in a formula that was not read.
    unread = labels[0].kind == "equation" or bool(case.memorial.gaps)
    cites_its_own = any(cited.number in known for cited in citations)
    for cited in citations if count > 1 and cites_its_own else ():
        ours = _form(cited.number) == form and ordinal(cited.number)[:-1] in chapters
        absent = cited.number not in known and cited.number.rstrip("abcdefgh") not in known
        if ours and absent and not cited.doubtful and not (unread and ordinal(cited.number) < last):
            _note(case, cited.span, "absent", cited.number, name=_named(cited))


def _check_neighbours(case: Case, index: Index, labels: list[Mention], citations: list[Mention]) -> set[Mention]:
    """Text that introduces what comes next under another number, while nothing has introduced that."""
    cited_at: dict[str, list[int]] = defaultdict(list)
    for cited in (each for each in index.citations if each.kind == labels[0].kind):
        cited_at[cited.number].append(cited.line)
    introduced = {
        label
        for label in labels
        if any(-1 <= label.line - line <= _INTRODUCED_WITHIN for line in cited_at[label.number])
    }
    habit = len(introduced) / len(labels)
    lines, placed = [label.line for label in labels], {label.number: label for label in labels}
    groups: dict[int, list[Mention]] = defaultdict(list)
    for cited in citations:
        at = bisect_right(lines, cited.line)
        if at < len(labels) and lines[at] - cited.line <= _NEXT_LINES:
            groups[at].append(cited)
    misdirected = set()
    for at, group in groups.items():
        run = _run_from(labels, at, index.lines)
        coming = [each for each in group if each.number not in placed or placed[each.number].line > each.line]
        pointing = [each for each in group if case.notation.says("below", each.sentence)]
        lone = group if len(group) == 1 and habit >= 0.8 and labels[at].kind != "equation" else []
        suspects = (
            pointing
            or (coming if habit >= 0.4 or labels[at].kind == "equation" else [])
            or [each for each in lone if each.number != labels[at - 1].number]
        )
        numbers = {label.number for label in run}
        if labels[at] in introduced or all(each.number in numbers for each in suspects):
            continue
        for cited, label in zip(suspects, run, strict=False):
            if cited.number != label.number and _form(cited.number) == _form(label.number):
                _note(
                    case,
                    cited.span,
                    "neighbour",
                    cited.number,
                    label.span,
                    name=_named(cited),
                    other_name=_named(label),
                )
                misdirected.add(cited)
    return misdirected


def _run_from(labels: list[Mention], at: int, lines: list[Passage]) -> list[Mention]:
    """The labels that follow one another with no paragraph of prose between them."""
    run = [labels[at]]
    for label in labels[at + 1 : at + 12]:
        between = " ".join(each.folded for each in lines[run[-1].line + 1 : label.line][:20])
        if len(re.findall(r"[a-z]{4,} ", between)) > _WORDS_IN_A_PARAGRAPH:
            break
        run.append(label)
    return run


def _check_lists(case: Case, index: Index) -> None:
    """A list of figures or tables against the captions themselves."""
    captions: dict[tuple[str, str], list[Mention]] = defaultdict(list)
    for label in index.labels:
        captions[label.kind, label.number].append(label)
    for entry in index.listed:
        found = captions.get((entry.kind, entry.number), [])
        if len(found) == 1 and entry.title and found[0].title and _differ(entry.title, found[0].title):
            _note(
                case,
                whole(found[0].span.passage),
                "listed",
                entry.number,
                entry.span,
                name=_named(entry),
                title=entry.title,
            )


def _differ(one: str, other: str) -> bool:
    """Each has a word that the other lacks; a shortened or wrapped title has not."""
    texts = [fold(each) for each in (one, other)]
    joined = [re.sub(r"[^a-z]", "", each) for each in texts]
    words = [re.findall(r"[a-z]{4,}", each) for each in texts]
    return all(any(word[:5] not in joined[1 - side] for word in words[side]) for side in (0, 1))


def _headings(case: Case) -> list[tuple[str, Passage]]:
    opened = (each for each in case.memorial.passages if each.kind == "heading" and each.scope.number)
    # The lines of a table of contents end in a page number.
    return [(each.scope.number, each) for each in opened if not re.search(r"[a-z).]\s+\d{1,3}$", each.folded[-12:])]


def _check_section_numbers(case: Case) -> None:
    seen: dict[str, Passage] = {}
    previous = ""
    for number, passage in _headings(case):
        first, before, previous = seen.get(number), previous, number
        if "." not in number and first:
            seen = {}  # The body after its table of contents, or an annex, counts from the start.
        seen[number] = passage
        titles = sorted((fold(each.scope.title) for each in (passage, first) if each), key=len)
        if "." in number and first and before == number and not titles[1].startswith(titles[0]):
            _note(case, whole(passage), "section_repeated", "", whole(first), section=number)
        elif (
            number.count(".") == before.count(".") + 1 > 1
            and not number.startswith(f"{before}.")
            and number.endswith(".1")
        ):
            _note(case, whole(passage), "section_parent", "", whole(seen[before]), section=number, parent=before)
        elif (
            "." in number
            and first
            and number.rpartition(".")[0] == before.rpartition(".")[0]
            and ordinal(number) < ordinal(before)
        ):
            _note(case, whole(passage), "section_repeated", "", whole(first), section=number)


def _check_sections_cited(case: Case, index: Index) -> None:
    """A bare `item 17.3.2` is a standard's, so the text must say that it is its own, or usually cite its own."""
    known = {found[1] for passage in index.lines if (found := _SECTION_NUMBER.match(passage.folded))}
    numbered = {scope.number for scope in case.memorial.scopes}
    cited = [each for each in index.citations if each.kind == "clause" and "." in each.number and not each.foreign]
    last = max((ordinal(number)[0] for number in numbered if number), default=-2)
    resolving = sum(each.number in numbered for each in cited)
    for each in cited:
        own = case.notation.says("own_source", each.sentence) or resolving >= max(3, 0.75 * len(cited))
        # A chapter just past the last is a leftover too; a standard's clauses are cited with its name.
        chapter = ordinal(each.number)[0]
        placed = each.number.rpartition(".")[0] in numbered or (each.number.count(".") == 1 and chapter <= last + 2)
        if own and not each.doubtful and each.number not in known and placed:
            _note(case, each.span, "absent", each.number, name=_named(each))


def _check_letters(case: Case, lines: list[Passage]) -> None:
    """`caso a)` in a section whose cases are c) and d)."""
    letters: dict[Scope | None, list[str]] = defaultdict(list)
    for passage in lines:
        if found := _LETTER.match(passage.folded):
            letters[_numbered(passage.scope)].append(found[1])
    for passage in lines if letters else ():
        for found in _LETTER_CITED.finditer(passage.folded):
            own = letters.get(_numbered(passage.scope), [])
            elsewhere = re.search(r"\d\.\d|anterior", passage.folded[max(found.start() - 25, 0) : found.end() + 25])
            foreign = elsewhere or case.notation.says("other_source", passage.folded)
            if len(own) > 1 and found[2] not in own and not foreign and case.notation.says("lettered", found[1]):
                span = Span(passage, *found.span())
                _note(case, span, "letter", "", cited=span.string, letters=", ".join(f"{each})" for each in own))


def _numbered(scope: Scope) -> Scope | None:
    return next((each for each in scope.lineage() if each.number), None)
