"""A PDF file as a sequence of `Page`s, through PDFium."""

import io
from contextlib import closing
from pathlib import Path
from typing import Self

import pypdfium2 as pdfium
import pypdfium2.raw as raw

from confere.parser.document import Gap, Place
from confere.parser.limits import MAX_GLYPHS_PER_PAGE, MAX_NESTING, MAX_OBJECTS_PER_PAGE
from confere.parser.pdf import reasons
from confere.parser.pdf.fonts import Fonts
from confere.parser.pdf.glyph_rescue import rescue
from confere.parser.pdf.glyphs import Lettering, read_glyphs, text_turns
from confere.parser.pdf.page import Page
from confere.parser.pdf.source_calls import Handle
from confere.parser.pdf.source_file import open_pdf
from confere.parser.pdf.source_frame import frame_of
from confere.parser.pdf.source_paths import read_drawing
from confere.parser.pdf.source_scans import lacks_text, lettered_areas, note_sideways
from confere.parser.pdf.source_text import read_characters

_PAGES_PER_OPENING = 250
"""PDFium keeps every object that it has parsed until the file is closed."""


class PdfSource:
    """Raises ConfereError for a file that cannot be opened. PDFium does not tell damage: see `pages`."""

    def __init__(self, file: Path | bytes, password: str | None = None, first_number: int = 1) -> None:
        self._file, self._password, self._first_number = file, password, first_number
        self._open()
        self.count = len(self._document)
        self.is_indexed = bool(raw.FPDF_DocumentHasValidCrossReferenceTable(self._document.raw))
        """False if PDFium had to search the file for its objects."""

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *_: object) -> None:
        self.close()

    def close(self) -> None:
        self._document.close()

    def rewritten(self) -> bytes:
        """The file as PDFium understood it, deciphered, with its streams as they were."""
        buffer = io.BytesIO()
        self._document.save(buffer, flags=raw.FPDF_REMOVE_SECURITY)
        return buffer.getvalue()

    def outline(self) -> list[tuple[int, str, int]]:
        """The level, title and page of each bookmark, counting from 1."""
        entries = []
        for mark in self._document.get_toc(max_depth=MAX_NESTING):
            target = mark.get_dest()
            index = target.get_index() if target else None
            if index is not None:
                entries.append((mark.level + 1, mark.get_title(), index + 1))
        return entries

    def page(self, number: int) -> Page:
        """Raises PdfiumError for a page that does not load."""
        if self._pages_read == _PAGES_PER_OPENING:
            self.close()
            self._open()
        self._pages_read += 1
        with closing(self._document[number - self._first_number]) as sheet:
            if raw.FPDFPage_CountObjects(sheet.raw) > MAX_OBJECTS_PER_PAGE:
                return Page(number, 0, 0, gaps=[Gap(Place(number), reasons.OVERDRAWN)])
            with closing(sheet.get_textpage()) as text:
                return self._read(number, sheet, text)

    def _open(self) -> None:
        file = self._file
        self._document = pdfium.PdfDocument(file) if isinstance(file, bytes) else open_pdf(file, self._password)
        self._fonts = Fonts(self._document.raw)
        self._pages_read = 0

    def _read(self, number: int, sheet: pdfium.PdfPage, text: pdfium.PdfTextPage) -> Page:
        count, shown_turns = text.count_chars(), sheet.get_rotation() // 90
        if count > MAX_GLYPHS_PER_PAGE:
            return Page(number, sheet.get_width(), sheet.get_height(), gaps=[Gap(Place(number), reasons.CROWDED)])
        characters = read_characters(text.raw, count)
        frame = frame_of(sheet.get_bbox(), text_turns(characters) if characters else shown_turns)
        lettering = read_glyphs(characters, frame, self._fonts) if characters else Lettering([])
        drawing = read_drawing(sheet.raw, frame)
        doubted = [(Handle(address), matrix) for address, matrix in drawing.texts if address not in lettering.whole]
        glyphs = rescue(lettering.glyphs, doubted, frame, self._document.raw)
        page = Page(
            number, frame.width, frame.height, glyphs, drawing.strokes, drawing.pictures, texts=len(drawing.texts)
        )
        page.quarter_turns, page.ocr = (frame.turns - shown_turns) % 4, lettering.hidden
        if lettering.sideways:
            note_sideways(page, *lettering.sideways)
        if lacks_text(page, drawing.lettering):
            return _by_ocr(sheet, page)
        page.pictures += lettered_areas(drawing.lettering)
        return page


def _by_ocr(sheet: pdfium.PdfPage, page: Page) -> Page:
    """Failing that, the page as it is: with the scanner's own text layer if it has one, or else with a gap."""
    from confere.parser.pdf.ocr_model import model_path

    if model_path():
        from confere.parser.pdf.ocr import recognise

        if recognised := recognise(sheet, page.number):
            return recognised
    page.pictures = []
    if not page.ocr:
        page.gaps.append(Gap(Place(page.number), reasons.OCR_FOUND_NOTHING if model_path() else reasons.NO_TEXT))
    return page
