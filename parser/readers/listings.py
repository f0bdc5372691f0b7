"""Fixed-width printouts of design programs, restated as headings and plain statements by `listings.toml`."""

import re
import tomllib
from functools import cache
from importlib.resources import files
from typing import NamedTuple

from confere.parser.document import Gap, Text
from confere.parser.limits import MAX_LISTING_WIDTH
from confere.parser.readers import gaps
from confere.parser.readers.blocks import Blocks, Line
from confere.parser.readers.pieces import Piece, add_typed

_GROUP = re.compile(r"(?<!\?P)<(\w+)>")
_CELL = re.compile(r"(?:^|(?<=\|))[^|]*")
_NUMBER = r"-?\d*\.?\d+"


class _Phrase(NamedTuple):
    finds: re.Pattern[str]
    says: list[str]


class _Layout(NamedTuple):
    begins: re.Pattern[str]
    ends: re.Pattern[str]
    panel: re.Pattern[str]
    skips: re.Pattern[str]
    ignores: re.Pattern[str]
    phrases: list[_Phrase]


@cache
def _layouts() -> list[_Layout]:
    layouts = tomllib.loads(files("confere.parser.readers").joinpath("listings.toml").read_text(encoding="utf-8"))
    return [
        _Layout(
            begins=re.compile(layout["begins"]),
            ends=re.compile(layout["ends"]),
            panel=re.compile(layout["panel"]),
            skips=re.compile(layout["skips"]),
            ignores=re.compile(layout["ignores"]),
            phrases=[_Phrase(_with_numbers(phrase["finds"]), phrase["says"]) for phrase in layout["phrase"]],
        )
        for layout in layouts["listing"]
    ]


def _with_numbers(pattern: str) -> re.Pattern[str]:
    return re.compile(_GROUP.sub(lambda name: rf"\s*(?P{name[0]}{_NUMBER})\.?", pattern))


class Listings:
    """Is offered each line of a document in turn, and takes those that belong to a printout."""

    def __init__(self, blocks: Blocks, unread: list[Gap]) -> None:
        self.blocks = blocks
        self.unread = unread
        self.layout: _Layout | None = None
        self._reported = False
        self._panel: list[Text] = []

    def take(self, line: Text) -> bool:
        string = line.string[:MAX_LISTING_WIDTH]
        if self.layout is None:
            self.layout = next((layout for layout in _layouts() if layout.begins.search(string)), None)
            if self.layout is None:
                return False
            if not self._reported:
                self._reported = True
                self.unread.append(Gap(line.place(), gaps.LISTING))
        is_taken = self._take(self.layout, line, string)
        if is_taken and line.string[MAX_LISTING_WIDTH:].strip():
            self.unread.append(Gap(line.place(MAX_LISTING_WIDTH), gaps.WIDE_LISTING))
        return is_taken

    def _take(self, layout: _Layout, line: Text, string: str) -> bool:
        if layout.panel.search(string):
            self._panel.append(line)
            return True
        self.finish()
        if layout.ends.search(string):
            self.layout = None
            return True
        return self._restate(layout, line, 0, len(string)) or layout.ignores.search(string) is not None

    def finish(self) -> None:
        """Restate the panel in hand column by column, so that each value follows its own column's title."""
        if self.layout is None or not self._panel:
            return
        columns: dict[int, list[tuple[Text, re.Match[str]]]] = {}
        for line in self._panel:
            for column, cell in enumerate(_CELL.finditer(line.string[:MAX_LISTING_WIDTH])):
                columns.setdefault(column, []).append((line, cell))
        for cells in columns.values():
            if not any(self.layout.skips.search(cell[0]) for _, cell in cells):
                for line, cell in cells:
                    self._restate(self.layout, line, *cell.span())
        self._panel.clear()

    def _restate(self, layout: _Layout, line: Text, start: int, end: int) -> bool:
        found = [(match, says) for finds, says in layout.phrases if (match := finds.search(line.string, start, end))]
        for match, says in found:
            for template in says:
                self._say(template, match, line)
        return bool(found)

    def _say(self, template: str, match: re.Match[str], line: Text) -> None:
        words = template.lstrip("# ")
        names = _GROUP.findall(words)
        place = line.place(match.start(names[0]) if names else match.start())
        pieces: list[Piece] = []
        for index, part in enumerate(_GROUP.split(words)):
            if index % 2:
                place = line.place(match.start(part))
            add_typed(pieces, match[part] if index % 2 else part, place)
        if level := len(template) - len(template.lstrip("#")):
            self.blocks.add_heading(pieces, level)
        else:
            self.blocks.add(Line(pieces))
