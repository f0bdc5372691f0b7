"""What a worker answers: first that the file is open, or why not, and then a layout for each page asked."""

from typing import NamedTuple

from confere.parser.document import Gap, Place
from confere.parser.pdf.parts import PageLayout
from confere.parser.words import ConfereError, Words


class Opened(NamedTuple):
    pages: int
    outline: list[tuple[int, str, int]]


Answer = Opened | ConfereError | PageLayout


def unread_page(number: int, reason: Words) -> PageLayout:
    return PageLayout(number, gaps=[Gap(Place(number), reason)], broken=True)
