"""Joins the lines that were wrapped at the margin, within a page and from one page to the next."""

import re
from collections import Counter, defaultdict
from itertools import pairwise
from statistics import median

from confere.parser.document import UNREADABLE
from confere.parser.pdf.parts import MARGIN_NUMBER, Line, PageLayout, Part, Table
from confere.parser.readers.blocks import BULLETS
from confere.parser.readers.pieces import Piece, add_space, without_end

Paragraph = list[Line]

_STARTS_ITEM = re.compile(
    rf"[{BULLETS}]|[-–—−] ?[^\W\d]|\(?[a-z]\) |\d{{1,2}}(?:\.\d{{1,2}})*[.)]? +[A-ZÀ-Ý][^\W\d]{{3}}"
)
_STARTS_STATEMENT = re.compile(r"[-–—−]? ?[^\W\d](?:[^\s=+·×*/(]|\([^()=]*\))* ?[=≤≥<>]")
_STARTS_LABEL = re.compile(r"[A-ZÀ-Ý][a-zà-ÿ]{3}[^=.]{0,60}(?::| [-–]) ")
_ENDS_OPEN = re.compile(r"(?:[=≈≅≤≥<>+−·×*/(\[→⇒∴,]|\s-|\b(?:e|ou|de|com|para|que|and|or|of|for))$")
_PROSE = re.compile(r"[a-zà-ÿ]{3,}[,.]? [a-zà-ÿ]+")
_COMPOUND = re.compile(r"\b(?:semi|pré|pós|flexo|vigas?)-\||\|(?:se|l[oa]s?|lhes?)\b")
_ENDS_IN_HYPHEN = re.compile(r"[^\W\d]{2}-$")


class Measure:
    """How a document sets its text: the type size, the margins and the space between wrapped lines."""

    def __init__(self, parts: list[Part], pages: list[PageLayout]) -> None:
        lines = [part for part in parts if isinstance(part, Line)]
        sizes: Counter[float] = Counter()
        by_width: defaultdict[int, list[Line]] = defaultdict(list)
        self._widths = {page.number: round(page.width) for page in pages}
        for line in lines:
            sizes[round(line.size, 1)] += len(line.chunks[0].text)
            by_width[self._widths[line.page]].append(line)
        self.size = sizes.most_common(1)[0][0] if sizes else 10.0
        self.left = sorted(line.left for line in lines)[len(lines) // 10] if lines else 0.0
        self._margins = {width: _right_margin(group, width) for width, group in by_width.items()}
        gaps = [
            (after.top - line.bottom) / line.size
            for line, after in pairwise(lines)
            if line.page == after.page and _PROSE.match(after.text) and self.is_full(line, after)
        ]
        self.leading = median(gaps) if gaps else 0.3

    def is_full(self, line: Line, after: Line) -> bool:
        """Whether the line had no room left for the first word of the next."""
        margin = self._margins[self._widths[line.page]]
        return line.right + after.chunks[0].first_word + 1.5 * line.size > margin


def _right_margin(lines: list[Line], width: int) -> float:
    """Where the long lines end; without any, the left margin is mirrored."""
    ends = sorted(line.right for line in lines if len(line.chunks) == 1 and len(line.chunks[0].text) > 55)
    mirrored = width - sorted(line.left for line in lines)[len(lines) // 10]
    if len(ends) < 4:
        return mirrored
    return max(ends[int(0.85 * len(ends))], mirrored - 0.08 * width)


def join_wrapped(parts: list[Part], measure: Measure) -> list[Paragraph | Table]:
    joined: list[Paragraph | Table] = []
    for part in parts:
        if isinstance(part, Table):
            joined.append(part)
        elif joined and isinstance(last := joined[-1], list) and _is_wrapped(last, part, measure):
            last.append(part)
        else:
            joined.append([part])
    return joined


def _is_wrapped(paragraph: Paragraph, line: Line, measure: Measure) -> bool:
    last = paragraph[-1]
    before, text = last.chunks[-1].text, line.text
    if MARGIN_NUMBER.fullmatch(text) and "=" in last.text and line.left > last.left + 10 * line.size:
        return True
    if len(last.chunks) > 1 and last.chunks[-1].left - last.chunks[-2].right > 3 * last.size:
        return False
    if abs(line.size - last.size) > 0.15 * last.size or line.page > last.page + 1:
        return False
    gap = (line.top - last.bottom) / last.size
    close = line.page == last.page and -0.6 < gap < measure.leading + 0.2
    is_open = _ENDS_OPEN.search(before[-6:]) is not None or (text[0] in "-−" and _is_in_bracket(paragraph))
    if _STARTS_ITEM.match(text) and not (is_open and close and before[-1] != ","):
        return False
    if not (measure.is_full(last, line) or (close and _fills_column(paragraph, line))):
        # A formula is wrapped whole, however much room that leaves.
        return close and is_open and before[-1].isalpha() and _PROSE.search(before) is not None
    if _STARTS_STATEMENT.match(text) and not is_open and ("=" in before[-30:] or before[-1] in ".;:"):
        return False
    if "=" in before and not is_open and (_STARTS_LABEL.match(text) or _is_next_formula(before, text)):
        return False
    if last.bold != line.bold and not text[0].islower():
        return False
    if line.page > last.page:
        return is_open or (before[-1] not in ".:;!?" and (text[0].islower() or _PROSE.search(before[-20:]) is not None))
    return close or (is_open and 0 < gap < measure.leading + 0.6)


def _is_in_bracket(paragraph: Paragraph) -> bool:
    """Whether a calculation breaks off inside a bracket, so that a dash after it is a minus sign."""
    _, equals, step = " ".join(line.text for line in paragraph[-3:]).rpartition("=")
    return bool(equals) and step.count("(") + step.count("[") > step.count(")") + step.count("]")


def _is_next_formula(before: str, text: str) -> bool:
    """Two formulas one under the other, of which the first happens to fill its line."""
    is_ended = before[-1] in f"]{UNREADABLE}" and not _PROSE.search(before)
    return is_ended and "=" in text and text[0].isalpha() and not re.match(r"(?:x|e|ou)\b(?!_| ?=)", text)


def _fills_column(paragraph: Paragraph, line: Line) -> bool:
    """Prose beside a figure, or in a column or a frame, wraps at a margin of its own."""
    last = paragraph[-1]
    before = last.text
    if len(before) < 30 or before[-1] in ".:;!?" or not _PROSE.search(before) or line.left > last.left + 1:
        return False
    margin = max(other.right for other in (*paragraph[-5:], line))
    if last.right + line.chunks[0].first_word + line.size < margin:
        return False
    return len(paragraph) > 1 or (_PROSE.match(line.text) is not None and not any(map(str.isdigit, before[-12:])))


def paragraph_pieces(paragraph: Paragraph) -> list[Piece]:
    pieces = paragraph[0].pieces()
    for above, line in pairwise(paragraph):
        before, text = above.chunks[-1].text, line.chunks[0].text
        if MARGIN_NUMBER.fullmatch(text) and line.left > above.left + 10 * line.size:
            pieces.append(("  ", None))
        elif _ENDS_IN_HYPHEN.search(before[-3:]):
            is_compound = not text[0].islower() or _COMPOUND.search(f"{before[-8:]}|{text[:8]}")
            pieces = pieces if is_compound else without_end(pieces, 1)
        elif before[-1] == text[0] and text[0] in "=+−·×":  # repeated on both sides of the break
            pieces = without_end(pieces, 1)
        elif not (before[-1] == "/" or (before[-1] == "," and before[-2:-1].isdigit() and _is_decimals(above, text))):
            add_space(pieces)
        pieces += line.pieces()
    return pieces


def _is_decimals(above: Line, text: str) -> bool:
    return "=" in above.text and re.match(r"\d+(?![\d,])", text) is not None
