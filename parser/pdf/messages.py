"""What a worker answers: first that the file is open, or why not, and then a layout for each page asked."""

from typing import NamedTuple

from confere.parser.document import Gap, Place
from confere.parser.pdf.parts import PageLayout
from confere.parser.words import ConfereError, Words

FAILED = Words(
    "a leitura desta página falhou; confira-a à mão ou exporte o PDF de novo",
    "reading this page failed; check it by hand or export the PDF again",
)


class Opened(NamedTuple):
    pages: int
    outline: list[tuple[int, str, int]]


Answer = Opened | ConfereError | PageLayout


def unread_page(number: int, reason: Words) -> PageLayout:
    return PageLayout(number, gaps=[Gap(Place(number), reason)])
