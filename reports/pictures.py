"""Which passages of a PDF to picture, and the taking of the pictures in a process that may die.

A page on which PDFium crashes or hangs can still hold findings, from the second reader.
"""

import os
import pickle
import sys
from collections.abc import Iterable, Iterator, Sequence
from contextlib import suppress
from queue import Empty, SimpleQueue
from threading import Thread
from typing import NamedTuple

from confere.checker.results import Excerpt, TableCell, TableRow
from confere.parser.document import Box, Place
from confere.parser.limits import MAX_PAGE_SECONDS
from confere.parser.pdf.processes import POLL_SECONDS, start_worker

WORKER_COMMAND = [sys.executable, "-P", "-m", "confere.reports.picture_worker"]


class Band(NamedTuple):
    """Rows of a table that stand together on one page."""

    page: int
    rows: tuple[tuple[Box | None, ...], ...]
    """A box for each cell that has text there."""


class Subject(NamedTuple):
    page: int
    point: Box
    passage: Box | None
    row: Band | None = None
    heads: Band | None = None
    """With `row`, for a point in a table."""


class Picture(NamedTuple):
    address: str
    """A `data:` URL."""
    width: float
    """In points."""


Pictures = dict[Subject, Picture]


def subject_of(place: Place, excerpt: Excerpt) -> Subject | None:
    if not place.page or not place.box:
        return None
    passage = excerpt.place.box if excerpt.place.page == place.page else None
    return Subject(place.page, place.box, passage, *_bands(excerpt.row, place.page))


def _bands(row: TableRow | None, page: int) -> tuple[Band, Band] | tuple[()]:
    pages = (
        [cell.place.page for head in row.heads for cell in head if cell.place.page and cell.place.box] if row else []
    )
    return (_band([row.cells], page), _band(row.heads, pages[-1])) if row and pages else ()


def _band(rows: Sequence[Sequence[TableCell]], page: int) -> Band:
    return Band(page, tuple(tuple(cell.place.box if cell.place.page == page else None for cell in row) for row in rows))


def take_pictures(path: str, password: str | None, subjects: Iterable[Subject]) -> Pictures:
    """What cannot be drawn is left out, and the report shows that passage as text."""
    by_page: dict[int, list[Subject]] = {}
    for subject in dict.fromkeys(subjects):
        by_page.setdefault(subject.page, []).append(subject)
    waiting = [by_page[page] for page in sorted(by_page)]
    pictures: Pictures = {}
    while waiting and (answers := list(_ask_worker(path, password, waiting))):
        for answer in answers:
            pictures |= answer
        # The first answer is for opening the file, so this also drops the page that ended the worker.
        del waiting[: len(answers)]
    return pictures


def _ask_worker(path: str, password: str | None, pages: list[list[Subject]]) -> Iterator[Pictures]:
    """Its answers, until it ends, dies or falls silent."""
    answers: SimpleQueue[Pictures | None] = SimpleQueue()
    try:
        worker = start_worker(WORKER_COMMAND, quiet=not os.environ.get("CONFERE_DEBUG"))
    except OSError:
        return

    def converse() -> None:
        assert worker.stdin and worker.stdout
        with suppress(EOFError, OSError, pickle.UnpicklingError), worker.stdout:
            with worker.stdin:
                pickle.dump((path, password, pages), worker.stdin)
            while True:
                answers.put(pickle.load(worker.stdout))
        answers.put(None)

    Thread(target=converse, daemon=True).start()
    try:
        while (answer := _next(answers)) is not None:
            yield answer
    finally:
        worker.kill()
        worker.wait()


def _next(answers: SimpleQueue[Pictures | None]) -> Pictures | None:
    for _ in range(round(MAX_PAGE_SECONDS / POLL_SECONDS)):
        with suppress(Empty):
            return answers.get(timeout=POLL_SECONDS)
    return None
