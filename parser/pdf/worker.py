"""Reads pages for `pool`, in a process of its own: requests come on standard input, answers go to standard output."""

import gc
import os
import pickle
import sys
from collections.abc import Iterator
from contextlib import suppress
from typing import BinaryIO

from confere.parser.pdf.layout import lay_out
from confere.parser.pdf.messages import FAILED, Answer, Opened, unread_page
from confere.parser.pdf.parts import PageLayout
from confere.parser.pdf.source import PdfSource
from confere.parser.words import ConfereError


def serve() -> None:
    """Runs until standard input closes, which it also does when the parent dies."""
    gc.freeze()
    gc.set_threshold(200_000)  # a page makes many objects and next to no cycles
    # Libraries print; only answers may reach the parent.
    with os.fdopen(os.dup(sys.stdout.fileno()), "wb") as stream, suppress(EOFError):
        os.dup2(sys.stderr.fileno(), sys.stdout.fileno())
        for answer in _answers(sys.stdin.buffer):
            stream.write(pickle.dumps(answer, pickle.HIGHEST_PROTOCOL))
            stream.flush()


def _answers(requests: BinaryIO) -> Iterator[Answer]:
    try:
        source = PdfSource(*pickle.load(requests))
    except ConfereError as refusal:
        yield refusal
        return
    with source:
        yield Opened(len(source), source.outline())
        while True:
            yield _read_page(source, pickle.load(requests))


def _read_page(source: PdfSource, number: int) -> PageLayout:
    try:
        return lay_out(source.page(number))
    except Exception:  # whatever is wrong with one page must not cost the others
        return unread_page(number, FAILED)


if __name__ == "__main__":
    serve()
