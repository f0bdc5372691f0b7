"""Drops what is printed on page after page: headers, footers, page numbers, title blocks, stamps and logos."""

import re
from collections import defaultdict
from collections.abc import Hashable

from confere.parser.pdf.parts import Line, PageLayout, Part
from confere.parser.readers.pieces import string_of

_MARGIN = 0.2
"""The share of a page's height, at each end, in which running matter is looked for."""
_RIM = 0.08
_NEARBY = 4
_PAGE_WORD = r"(?:p[áa]g(?:ina)?|page|folha|fls?|sheet|p)\b\.?:?(?: ?n[º°o.]*)?"
_COUNT = r"\d{1,4}(?: ?(?:/|de|of) ?\d{1,4})?"
_PAGE_NUMBER = re.compile(rf"(?:{_PAGE_WORD} ?)?[-–—(\[]? ?(?:{_COUNT}|[ivx]{{1,6}}) ?[-–—)\]]?", re.IGNORECASE)
_NAMED_PAGE = re.compile(rf"\b{_PAGE_WORD} *{_COUNT}|(?<=[-–—|] ){_COUNT}$", re.IGNORECASE)
_STAMP = re.compile(
    r"cópia|preliminar|rascunho|minuta|confidencial|assinado|liberado|aprovado (?:por|para)|draft|copy|www\.",
    re.IGNORECASE,
)
_DIGITS = re.compile(r"\d+")
_MEASURE = re.compile(r"=|^[-−]?\d+[.,]\d+$")


def drop_running_matter(pages: list[PageLayout]) -> None:
    edges = {page.number: (_edge(page, 1), _edge(page, -1)) for page in pages}
    seen: defaultdict[Hashable, set[int]] = defaultdict(set)
    for page in pages:
        for part in (*edges[page.number][0], *edges[page.number][1]):
            for key in _keys(part):
                seen[key].add(page.number)
        for part in page.parts:
            if isinstance(part, Line) and _STAMP.search(part.text) and "=" not in part.text:
                seen[_stamp(part)].add(page.number)
        for picture in page.pictures:
            seen[_rounded(picture.box)].add(page.number)
    repeats = _Repeats(seen, len(pages))
    for page in pages:
        dropped = {id(part) for edge in edges[page.number] for part in _running(edge, page, repeats)}
        page.parts = [
            part
            for part in page.parts
            if id(part) not in dropped and not (isinstance(part, Line) and repeats.everywhere(_stamp(part)))
        ]
        page.pictures = [picture for picture in page.pictures if not repeats.everywhere(_rounded(picture.box))]


class _Repeats:
    def __init__(self, seen: dict[Hashable, set[int]], length: int) -> None:
        self._seen = seen
        self._length = length

    def everywhere(self, key: Hashable, least: int = 2) -> bool:
        return len(self._seen.get(key, ())) >= max(least, 0.8 * self._length)

    def around(self, key: Hashable, page: int) -> bool:
        """On pages near this one too: a header may change with the chapter, or differ on left and right pages."""
        pages = self._seen.get(key, set())
        near = sum(other in pages for other in range(page - _NEARBY, page + _NEARBY + 1))
        return near >= (2 if self._length <= 3 else 3) or len(pages) >= max(3, 0.4 * self._length)


def _edge(page: PageLayout, side: int) -> list[Part]:
    """The parts in the top (1) or bottom (-1) margin, from the outside in."""
    if side > 0:
        return [part for part in page.parts if part.bottom < _MARGIN * 1.25 * page.height]
    return [part for part in reversed(page.parts) if part.top > (1 - _MARGIN) * page.height]


def _running(edge: list[Part], page: PageLayout, repeats: _Repeats) -> list[Part]:
    """The outermost parts that repeat, up to the last blank that sets them off from the body."""
    count = 0
    for index, part in enumerate(edge, 1):
        if not _is_running(part, page, repeats):
            break
        if _is_set_off(part, page):
            count = index
    return edge[:count]


def _is_set_off(part: Part, page: PageLayout) -> bool:
    """Body text repeats too, as does the header row of a table, but has more of its kind close by."""
    if not isinstance(part, Line) or _PAGE_NUMBER.fullmatch(part.text):
        return True
    index = page.parts.index(part) + (1 if part.top < page.height / 2 else -1)
    inner = page.parts[index] if 0 <= index < len(page.parts) else None
    if not isinstance(inner, Line) or abs(inner.size - part.size) > 0.12 * part.size:
        return True
    if len(part.chunks) > 1 and len(inner.chunks) == 1:
        return True
    is_at_rim = part.bottom < _RIM * page.height or part.top > (1 - _RIM) * page.height
    gap = max(inner.top - part.bottom, part.top - inner.bottom) / part.size
    return gap > (1.2 if min(len(part.chunks), len(inner.chunks)) > 2 else 0.4 if is_at_rim else 0.8)


def _is_running(part: Part, page: PageLayout, repeats: _Repeats) -> bool:
    texts = _texts(part)
    if any(_MEASURE.search(text) for text in texts) and not repeats.everywhere(_keys(part)[0], 3):
        return False
    if any("=" in text for text in texts):
        return False
    same = [repeats.around(key, page.number) for key in _keys(part)]
    if all(same):
        return True
    if len(texts) == 1:
        outermost = part.bottom < _RIM * page.height or part.top > 0.9 * page.height
        return outermost and _PAGE_NUMBER.fullmatch(texts[0]) is not None
    changing = [text for text, repeated in zip(texts, same, strict=True) if not repeated]
    return 2 * len(changing) <= len(texts) and not any(map(_DIGITS.fullmatch, changing)) and len(changing) <= 2


def _texts(part: Part) -> list[str]:
    if isinstance(part, Line):
        return [chunk.text for chunk in part.chunks]
    return [string_of(cell) for row in part.rows for cell in row if cell] or [""]


def _keys(part: Part) -> list[Hashable]:
    """One for each chunk or cell. A page number counts as its distance from the page that it is on."""
    height = round((part.baseline if isinstance(part, Line) else part.top) / 4)
    keys: list[Hashable] = []
    for text in _texts(part):
        counter = _PAGE_NUMBER.fullmatch(text) or _NAMED_PAGE.search(text)
        number = counter and _DIGITS.search(text, counter.start())
        if number:
            keys.append((height, text[: number.start()], int(number[0]) - part.page, text[number.end() :]))
            continue
        keys.append((height, text))
    return keys


def _stamp(line: Line) -> Hashable:
    return round(line.left), round(line.baseline), line.text


def _rounded(box: tuple[float, ...] | None) -> Hashable:
    return tuple(map(round, box or ()))
