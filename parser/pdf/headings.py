"""Tells headings by their numbering, their type and the file's outline; and tells the table of contents."""

import re
from collections import defaultdict
from itertools import pairwise

from confere.parser.pdf.paragraphs import Paragraph
from confere.parser.pdf.parts import Line, PageLayout

Outline = list[tuple[int, str, int]]
"""Level, title and page of each bookmark."""

_NUMBERED = re.compile(r"(\d{1,2}(?:\.\d{1,2})*)(?:\.|\)| ?[-–])? +(?=[^\W\d_])")
_CAPTION = re.compile(r"(?:Figura|Fig\.|Tabela|Quadro|Gráfico|Foto|Figure|Table|Fonte|Obs|Nota)\b", re.IGNORECASE)
_WORD = re.compile(r"[^\W\d_]{3}")
_ENTRY = re.compile(r"[^\W\d]{3}.*?(?:((?:[.·…_] ?){4})|  )[ .·…_]*(\d{1,4})$")
_VERDICT = re.compile(r"\b(?:ok|atende|verifica)\b\W*$|!", re.IGNORECASE)
_CONTENTS = re.compile("sum[áa]rio|[íi]ndice.*|(?:table of )?contents", re.IGNORECASE)
_LONGEST_ENTRY = 7
_LONGEST = 160


class Headings:
    def __init__(self, outline: Outline, body_size: float) -> None:
        self._body_size = body_size
        self._marked: defaultdict[int, dict[str, int]] = defaultdict(dict)
        for level, title, page in outline:
            self._marked[page][_letters(title)] = level

    def level(self, paragraph: Paragraph) -> int | None:
        """The depth of a heading, 0 if it is unknown, or None for anything else."""
        first = paragraph[0]
        if len(paragraph) > 3 or len(text := " ".join(line.text for line in paragraph)) > _LONGEST or "....." in text:
            return None
        number = _NUMBERED.match(text)
        depth = len(number[1].removesuffix(".0").split(".")) if number else 0
        title = text[number.end() :] if number else text
        if (marked := self._marked[first.page].get(_letters(title))) and _WORD.search(title):
            return depth or marked
        if not title[0].isalpha() or _CAPTION.match(text) or _VERDICT.search(text) or len(first.chunks) > 2:
            return None
        stands_out = all(line.bold for line in paragraph) or first.size > 1.12 * self._body_size
        if "=" in re.sub(r"\([^()]*\)", "", text) and not (number and stands_out):
            return None
        if number and stands_out:
            return depth if title[0].isupper() or _WORD.search(title) else None
        if number:
            is_title = title[0].isupper() and _WORD.match(title) and text[-1] not in ".;," and len(paragraph) == 1
            return depth if is_title and (depth > 1 or title.isupper()) else None
        is_sentence = text[-1] in ".;," or (text[-1] == ":" and text.count(" ") > 4) or len(text) > 100
        return 0 if stands_out and _WORD.search(text) and not is_sentence else None


def _letters(title: str) -> str:
    return re.sub(r"^[\d.\s]+|[\W_]", "", title).casefold()


def drop_contents(page: PageLayout) -> None:
    """Remove the entries of a table of contents: titles that lead to page numbers which do not fall."""
    entries = [
        (index, entry)
        for index, part in enumerate(page.parts)
        if isinstance(part, Line) and len(part.chunks) <= 3 and part.chunks[-1].text[-1].isdigit()
        if "=" not in (text := part.text) and (entry := _ENTRY.search(text[-300:]))
    ]
    numbers = [int(entry[2]) for _, entry in entries]
    rising = sum(before <= after for before, after in pairwise(numbers))
    texts = [entry.string for _, entry in entries]
    titles = sum(bool(_CAPTION.match(text) or re.match(r"\d+(?:\.\d+)+\.? +[^\W\d]", text)) for text in texts)
    led = sum(bool(entry[1]) for _, entry in entries)
    named = any(isinstance(part, Line) and _CONTENTS.fullmatch(part.text) for part in page.parts[:4])
    if len(entries) < 3 or rising < 0.85 * (len(entries) - 1) or not (named or titles >= 2 or led >= 8):
        return
    dropped = {index for index, _ in entries}
    for before, after in pairwise(sorted(dropped)):
        if after - before <= _LONGEST_ENTRY:
            dropped.update(range(before, after))
    page.parts = [part for index, part in enumerate(page.parts) if index not in dropped]
