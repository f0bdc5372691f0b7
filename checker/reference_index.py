"""Finds what a memorial numbers (tables, figures, equations) and where its text cites them."""

import re
from collections.abc import Iterator
from dataclasses import dataclass, field

from confere.checker.case import Case
from confere.parser.passages import Passage, Span

_CAPTIONED = ("table", "board", "figure", "chart")
_ROLES = (*_CAPTIONED, "equation", "clause")
_NUMBER = r"(?:[a-z][.-]?)?\d{1,3}(?:[.-]\d{1,3}){0,5}[a-z]?(?![\w/%°]|,\d)"
_MENTION = re.compile(rf"(?<![\w-])([a-z]{{2,10}})\.?\s?(?:n[º°o]\.?\s?)?\(?(?<![a-z])({_NUMBER})\)?")
_MORE = re.compile(rf"(?:,|\s(?:e|and)|\s(a|to))\s\(?({_NUMBER})\)?(?!\s?[a-z]{{0,2}}m\b)")
_OPENS_TITLE = re.compile(r"\s*(?:$|[-–—:]|\.(?:\s|$)|[A-ZÀ-Ú])")
_PAGE = re.compile(r"(?:(?:\.\s?){3,}|…+|\t|  | ; | = )\s*\d+\s*$")
_MARGIN_NUMBER = re.compile(r"(?:^|\s)\((\d{1,3}(?:\.\d{1,3})?[a-z]?)\)\s*$")
_SENTENCE_END = re.compile(r"[.!?]\s+(?=[A-ZÀ-Ú])")
_AUTHOR = re.compile(r"[^.;]{0,6}\b(?:de|do|da|em|of|in)\s(?:[A-ZÀ-Ú][\w-]+|[^.;]{3,40}\b(?:19|20)\d\d\b)")
_FULL_LINE = 50
_LONGEST_CAPTION = 300
_LONGEST_EQUATION = 120


@dataclass(slots=True, eq=False)
class Mention:
    kind: str
    number: str
    span: Span
    line: int
    """Its place in `Index.lines`."""
    title: str = ""
    """A caption's words."""
    foreign: bool = False
    """It is cited from a standard or a book."""
    doubtful: bool = False
    """Its paragraph or heading names such a source."""
    sentence: str = ""


@dataclass(slots=True)
class Index:
    labels: list[Mention] = field(default_factory=list)
    """Captions and the numbers of equations."""
    listed: list[Mention] = field(default_factory=list)
    """Entries of a list of figures or tables."""
    citations: list[Mention] = field(default_factory=list)
    lines: list[Passage] = field(default_factory=list)


def build_index(case: Case) -> Index:
    index = Index(lines=list(_lines(case)))
    tags = {id(block.text): block.tag for block in case.memorial.document.blocks if block.tag}
    kinds: dict[str, str] = {}
    listing = -9
    for line, passage in enumerate(index.lines):
        if len(passage.folded) < 40 and case.notation.says("contents", passage.folded):
            listing = line
        mentions = list(_mentions(case, index.lines, line, kinds))
        caption = _as_caption(mentions[0]) if mentions else None
        if caption:
            last = index.listed[-1] if index.listed and index.listed[-1].line == listing else None
            goes_on = (
                not last
                or last.kind != caption.kind
                or (ordinal(caption.number), caption.number) > (ordinal(last.number), last.number)
            )
            if _PAGE.search(passage.text.string[-60:]) or (line - listing <= 2 and goes_on):
                index.listed.append(caption)
                listing = line
            else:
                index.labels.append(caption)
            continue
        for mention in mentions:
            # A reader may have run a caption on from the line above it.
            run_on = (
                mention.kind in _CAPTIONED and re.match(r"\s[-–—]\s[A-ZÀ-Ú]", _after(mention)) and not mention.foreign
            )
            starts = mention.span.string[0].isupper() and not re.search(r"\b[a-z]{1,8} \(?$|\($", _before(mention))
            (index.labels if run_on and starts else index.citations).append(mention)
        if equation := _equation_number(passage, line, tags.get(id(passage.text), ""), mentions):
            index.labels.append(equation)
    return index


def ordinal(number: str) -> tuple[int, ...]:
    return tuple(map(int, re.findall(r"\d+", number)))


def _lines(case: Case) -> Iterator[Passage]:
    """A caption may have been read as the title row of its table."""
    titles = [cell.passage for table in case.memorial.tables for cell in table.titles]
    yield from sorted([*case.memorial.passages, *titles], key=lambda passage: passage.order)


def _before(mention: Mention) -> str:
    return mention.span.passage.folded[max(mention.span.start - 12, 0) : mention.span.start]


def _after(mention: Mention) -> str:
    return mention.span.passage.text.string[mention.span.end :]


def _sentence(lines: list[Passage], line: int, at: int) -> str:
    """The sentence around a place, which in hard-wrapped text runs over into the lines beside it."""
    passage = lines[line]
    ends = [each.end() for each in _SENTENCE_END.finditer(passage.text.string)]
    start, end = max((end for end in ends if end <= at), default=0), min((end for end in ends if end > at), default=0)
    before = lines[line - 1].folded if line and not start and is_wrapped(lines[line - 1]) else ""
    after = lines[line + 1].folded if line + 1 < len(lines) and not end and is_wrapped(passage) else ""
    return f"{before.rpartition('. ')[2]} {passage.folded[start : end or None]} {after.partition('. ')[0]}"


def is_wrapped(passage: Passage) -> bool:
    """A full line of prose that breaks off in the middle of a sentence."""
    text = passage.folded.rstrip()
    return passage.kind == "paragraph" and len(text) > _FULL_LINE and text[-1] not in ".:;" and "=" not in text


def _mentions(case: Case, lines: list[Passage], line: int, kinds: dict[str, str]) -> Iterator[Mention]:
    passage = lines[line]
    for found in _MENTION.finditer(passage.folded):
        word = found[1]
        if word not in kinds:
            kinds[word] = next((role for role in _ROLES if case.notation.says(role, word)), "")
        if not kinds[word]:
            continue
        sentence = _sentence(lines, line, found.start())
        around = f"{sentence} {passage.folded} {passage.scope.context.rpartition('|')[2]}"
        foreign = case.notation.says("other_source", sentence) or bool(_AUTHOR.match(passage.text.string, found.end()))
        doubtful = case.notation.says("other_source", around)
        end = found.end() if "(" in found[0] else found.end(2)
        yield Mention(kinds[word], found[2], Span(passage, found.start(), end), line, "", foreign, doubtful, sentence)
        last, end = found[2], found.end()
        while more := _MORE.match(passage.folded, end):
            between = range(int(last) + 1, int(more[2])) if more[1] and f"{last}{more[2]}".isdigit() else range(0)
            for number in (*map(str, between[:30]), more[2]):
                yield Mention(kinds[word], number, Span(passage, *more.span(2)), line, "", foreign, doubtful, sentence)
            last, end = more[2], more.end()


def _as_caption(mention: Mention) -> Mention | None:
    span, rest = mention.span, _after(mention)
    opens = not span.passage.folded[: span.start].strip() and span.string[0].isupper() and _OPENS_TITLE.match(rest)
    if mention.kind not in _CAPTIONED or not opens or len(rest) > _LONGEST_CAPTION:
        return None
    page = _PAGE.search(rest)
    mention.title = rest[: page.start() if page else None].strip(" -–—:.\t")
    return mention


def _equation_number(passage: Passage, line: int, tag: str, mentions: list[Mention]) -> Mention | None:
    text = passage.text.string
    if tag:
        number = re.search(r"\d[\d.]*[a-z]?", tag)
        return Mention("equation", number[0], Span(passage, 0, len(text)), line) if number else None
    found = _MARGIN_NUMBER.search(text[-16:]) if len(text) < _LONGEST_EQUATION else None
    if not found or any(each.span.end >= len(text.rstrip()) - 1 for each in mentions):
        return None
    start = text.rindex("(")
    worded = len(re.findall(r"[a-z]{4,}\s", passage.folded)) > 3
    operand = text[:start].rstrip().endswith(("·", "*", "×", "/", "+", "=", "√"))
    return None if worded or operand else Mention("equation", found[1], Span(passage, start, len(text.rstrip())), line)
