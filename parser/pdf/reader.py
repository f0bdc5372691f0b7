"""Reads a PDF into a document."""

import os
from contextlib import closing
from pathlib import Path

from confere.parser.document import Document, Gap, Progress
from confere.parser.pdf.flow import blocks_of
from confere.parser.pdf.parts import PageLayout
from confere.parser.pdf.pool import read_in_workers
from confere.parser.pdf.source import PdfSource
from confere.parser.pdf.worker import read_page
from confere.parser.readers.gaps import PICTURE

PAGES_PER_WORKER = 12
"""Starting a worker costs about as much as reading this many pages."""


def read_pdf(
    path: Path, *, password: str | None = None, jobs: int | None = None, progress: Progress | None = None
) -> Document:
    """`jobs` is the most processes to use; by default, one for each core. The result does not depend on it."""
    pages: list[PageLayout] = []
    with PdfSource(path, password) as source:
        count, outline = len(source), source.outline()
        workers = min(jobs or os.cpu_count() or 1, count // PAGES_PER_WORKER)
        if workers:
            layouts = read_in_workers(path, password, count, workers)
        else:
            layouts = (read_page(source, number) for number in range(1, count + 1))
        with closing(layouts):
            for layout in layouts:
                pages.append(layout)
                if progress:
                    progress(len(pages), count)
    pages.sort(key=lambda page: page.number)
    blocks = blocks_of(pages, outline)
    gaps = [gap for page in pages for gap in (*page.gaps, *(Gap(place, PICTURE) for place in page.pictures))]
    return Document(blocks, "pdf", count, gaps)
