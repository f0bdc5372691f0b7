"""The pages of a PDF, each by the reader that can read it, and with a gap if it was not wholly read."""

from collections.abc import Callable
from contextlib import suppress
from pathlib import Path

from confere.parser.document import Gap, Place
from confere.parser.limits import MAX_PAGES
from confere.parser.pdf import reasons
from confere.parser.pdf.damage import Inspection, Inspector
from confere.parser.pdf.doubts import mark_doubts
from confere.parser.pdf.excerpt import excerpt
from confere.parser.pdf.objects import Bookmark, Objects
from confere.parser.pdf.page import Page
from confere.parser.pdf.page_tree import PageTree
from confere.parser.pdf.source import PdfSource
from confere.parser.pdf.source_file import DAMAGED, TOO_LONG, DamagedFileError, check_outside, refusal
from confere.parser.pdf.stream_filters import StreamTooLargeError
from confere.parser.words import Words

Reader = Callable[[bytes, int], Page]
"""Reads a PDF of one page, which has this number in the document."""


class Pages:
    """Raises ConfereError for a file that no reader can open. Without `pdfium`, PDFium is never called."""

    def __init__(self, path: Path, password: str | None = None, *, pdfium: bool = True) -> None:
        check_outside(path)
        self._readers = [_by_pdfium, _by_pdfplumber] if pdfium else [_by_pdfplumber]
        self._source: PdfSource | None = None
        if pdfium:
            with suppress(DamagedFileError):
                self._source = PdfSource(path, password)
        self._file = _Structure.of(path, password)
        if self._file is None and self._source is not None:
            with suppress(Exception):
                self._file = _Structure.of(self._source.rewritten(), None)
        if not len(self) or len(self) > MAX_PAGES:
            self.close()
            raise refusal(path, TOO_LONG if self._file else DAMAGED)

    def close(self) -> None:
        if self._source is not None:
            self._source.close()
        if self._file:
            self._file.objects.close()

    def __len__(self) -> int:
        listed = len(self._file.tree.leaves) if self._file else 0
        return max(listed, 0 if self._source is None else self._source.count)

    def outline(self) -> list[Bookmark]:
        with suppress(Exception):  # headings are also told by their type
            if self._source is not None:
                return self._source.outline()
            if self._file:
                return self._file.objects.outline()
        return []

    def page(self, number: int) -> Page:
        """Raises what the last reader raised, if none could read it."""
        file = self._file
        if file is None:
            assert self._source is not None
            return _with_gaps(self._source.page(number), [reasons.UNVERIFIED])
        leaf = file.tree.leaves[number - 1] if number <= len(file.tree.leaves) else None
        if leaf is None:
            return _with_gaps(Page(number, 0, 0), [reasons.LOST])
        try:
            inspection = file.inspector.inspect(leaf)
            page = self._read(file, inspection, number)
            page.broken |= "all" in inspection.fonts
            is_spoilt_scan = page.ocr and file.inspector.has_damaged_picture(inspection)
            return _with_gaps(page, inspection.faults + [reasons.DAMAGED_SCAN] * is_spoilt_scan)
        except StreamTooLargeError:
            return _with_gaps(Page(number, 0, 0), [reasons.TOO_LARGE])
        finally:
            file.objects.forget_streams()

    def _read(self, file: "_Structure", inspection: Inspection, number: int) -> Page:
        source, texts = self._source, inspection.page.texts
        is_as_written = file.tree.regular and not (file.objects.repaired or inspection.faults)
        if source is not None and is_as_written and source.is_indexed and source.count == len(file.tree.leaves):
            with suppress(Exception):
                if _has_all(page := source.page(number), texts):
                    return page
        # Without its program, PDFium would measure a font's glyphs by those of another.
        readers = self._readers[-1:] if "shapes" in inspection.fonts else self._readers
        found: list[Page] = []
        for reader in readers:
            try:
                found.append(_read_excerpt(reader, file.objects, inspection, number))
            except Exception:
                if reader is readers[-1] and not found and not inspection.faults:
                    raise
            if found and _has_all(found[-1], texts):
                return found[-1]
        page = max(found, key=lambda page: len(page.glyphs), default=Page(number, 0, 0))
        # If the readers agree, what gave no glyph is spaces, a watermark, or off the page.
        is_confirmed = len(found) > 1 and found[0].texts == found[1].texts > 0
        agree = len(found) == len(readers) and (page.texts >= texts or is_confirmed)
        return page if agree or inspection.faults else _with_gaps(page, [reasons.FAILED])


class _Structure:
    def __init__(self, objects: Objects) -> None:
        self.objects, self.tree, self.inspector = objects, PageTree(objects), Inspector(objects)

    @classmethod
    def of(cls, file: Path | bytes, password: str | None) -> "_Structure | None":
        """None if no page of it can be found."""
        try:
            structure = cls(Objects(file, password))
        except Exception:  # pypdf has no one exception for a broken file
            return None
        if any(structure.tree.leaves):
            return structure
        structure.objects.close()
        return None


def _has_all(page: Page, texts: int) -> bool:
    """Whether a reader met each of the page's runs of text and found some glyph, or else says why not."""
    if any(gap.place.box is None for gap in page.gaps):
        return True
    return page.ocr or (page.width > 0 and page.height > 0 and page.texts >= texts and bool(page.glyphs or not texts))


def _read_excerpt(reader: Reader, objects: Objects, inspection: Inspection, number: int) -> Page:
    legible = excerpt(objects, inspection.page)
    page = reader(legible, number)
    if inspection.faults:
        sound = excerpt(objects, inspection.page, only_sound=True)
        mark_doubts(page.glyphs, page.glyphs if sound == legible else reader(sound, number).glyphs)
    return page


def _by_pdfium(pdf: bytes, number: int) -> Page:
    with PdfSource(pdf, first_number=number) as source:
        return source.page(number)


def _by_pdfplumber(pdf: bytes, number: int) -> Page:
    from confere.parser.pdf.second_reader import read_page

    return read_page(pdf, number)


def _with_gaps(page: Page, faults: list[Words]) -> Page:
    page.partial = bool(page.glyphs) and (page.partial or (bool(faults) and all(gap.place.box for gap in page.gaps)))
    page.broken |= any(fault not in (reasons.DAMAGED_FONT, reasons.UNVERIFIED) for fault in faults)
    page.gaps[:0] = [Gap(Place(page.number), reason) for reason in faults]
    return page
