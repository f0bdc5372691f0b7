"""Reads a PDF into a document."""

import os
from pathlib import Path

from confere.parser.document import Document, Gap, Progress
from confere.parser.pdf.flow import blocks_of
from confere.parser.pdf.parts import PageLayout
from confere.parser.pdf.pool import Pool
from confere.parser.readers.gaps import PICTURE


def read_pdf(
    path: Path, *, password: str | None = None, jobs: int | None = None, progress: Progress | None = None
) -> Document:
    """`jobs` is the most workers to use; by default, one for each core. The result does not depend on it."""
    pages: list[PageLayout] = []
    with Pool(path, password, jobs or os.cpu_count() or 1) as pool:
        count, outline = pool.open()
        for layout in pool.read(count):
            pages.append(layout)
            if progress:
                progress(len(pages), count)
    pages.sort(key=lambda page: page.number)
    blocks = blocks_of(pages, outline)
    gaps = [gap for page in pages for gap in (*page.gaps, *(Gap(place, PICTURE) for place in page.pictures))]
    return Document(blocks, "pdf", count, gaps, frozenset(page.number for page in pages if page.partial))
