"""Reads pages for `pool`, in a process of its own: requests come on standard input, answers go to standard output."""

import gc
import pickle
import sys
from collections.abc import Iterator
from contextlib import closing, suppress
from typing import BinaryIO

from confere.parser.pdf import reasons
from confere.parser.pdf.layout import lay_out
from confere.parser.pdf.messages import Answer, Opened, unread_page
from confere.parser.pdf.pages import Pages
from confere.parser.pdf.parts import PageLayout
from confere.parser.pdf.processes import answer_stream
from confere.parser.words import ConfereError


def serve() -> None:
    """Runs until standard input closes, which it also does when the parent dies."""
    gc.freeze()
    gc.set_threshold(200_000)  # a page makes many objects and next to no cycles
    with answer_stream() as stream, suppress(EOFError):
        for answer in _answers(sys.stdin.buffer):
            stream.write(pickle.dumps(answer, pickle.HIGHEST_PROTOCOL))
            stream.flush()


def _answers(requests: BinaryIO) -> Iterator[Answer]:
    path, password, pdfium = pickle.load(requests)
    try:
        pages = Pages(path, password, pdfium=pdfium)
    except ConfereError as refusal:
        yield ConfereError(refusal.words)
        return
    with closing(pages):
        yield Opened(len(pages), pages.outline())
        while True:
            yield _read_page(pages, pickle.load(requests))


def _read_page(pages: Pages, number: int) -> PageLayout:
    try:
        return lay_out(pages.page(number))
    except Exception:  # whatever is wrong with one page must not cost the others
        return unread_page(number, reasons.FAILED)


if __name__ == "__main__":
    serve()
