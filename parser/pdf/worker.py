"""Reads pages for `pool`, in a process of its own: requests come on standard input, layouts go to standard output."""

import gc
import os
import pickle
import sys
from contextlib import suppress

from confere.parser.document import Gap, Place
from confere.parser.pdf.layout import lay_out
from confere.parser.pdf.parts import PageLayout
from confere.parser.pdf.source import PdfSource
from confere.parser.words import Words

FAILED = Words(
    "a leitura desta página falhou; confira-a à mão ou exporte o PDF de novo",
    "reading this page failed; check it by hand or export the PDF again",
)


def unread_page(number: int, reason: Words) -> PageLayout:
    return PageLayout(number, gaps=[Gap(Place(number), reason)])


def read_page(source: PdfSource, number: int) -> PageLayout:
    try:
        return lay_out(source.page(number))
    except Exception:  # whatever is wrong with one page must not cost the others
        return unread_page(number, FAILED)


def serve() -> None:
    """Runs until standard input closes, which it also does when the parent dies."""
    gc.set_threshold(50_000)  # a page makes many objects and next to no cycles
    requests = sys.stdin.buffer
    # Libraries print; only layouts may reach the parent.
    with os.fdopen(os.dup(sys.stdout.fileno()), "wb") as answers:
        os.dup2(sys.stderr.fileno(), sys.stdout.fileno())
        with PdfSource(*pickle.load(requests)) as source, suppress(EOFError):
            while True:
                answers.write(pickle.dumps(read_page(source, pickle.load(requests)), pickle.HIGHEST_PROTOCOL))
                answers.flush()


if __name__ == "__main__":
    serve()
