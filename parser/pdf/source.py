"""A PDF file as a sequence of `Page`s, through PDFium."""

from contextlib import closing
from pathlib import Path
from typing import Self

import pypdfium2 as pdfium

from confere.parser.pdf.glyphs import read_glyphs, text_turns
from confere.parser.pdf.page import Page
from confere.parser.pdf.source_frame import frame_of
from confere.parser.pdf.source_paths import read_drawing
from confere.parser.words import ConfereError, Words


class PdfSource:
    def __init__(self, path: Path, password: str | None = None) -> None:
        try:
            self._document = pdfium.PdfDocument(path, password)
        except pdfium.PdfiumError as error:
            raise ConfereError(Words(f"{path.name}: PDF danificado.", f"{path.name}: damaged PDF.")) from error

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *_: object) -> None:
        self.close()

    def close(self) -> None:
        self._document.close()

    def __len__(self) -> int:
        return len(self._document)

    def outline(self) -> list[tuple[int, str, int]]:
        entries = []
        for mark in self._document.get_toc():
            target = mark.get_dest()
            index = target.get_index() if target else None
            if index is not None:
                entries.append((mark.level + 1, mark.get_title(), index + 1))
        return entries

    def page(self, number: int) -> Page:
        with closing(self._document[number - 1]) as sheet, closing(sheet.get_textpage()) as text:
            count = text.count_chars()
            turns = text_turns(text.raw, count) if count else sheet.get_rotation() // 90
            frame = frame_of(sheet.get_bbox(), turns)
            drawing = read_drawing(sheet.raw, frame)
            glyphs = read_glyphs(text.raw, count, frame)
            return Page(
                number,
                frame.width,
                frame.height,
                glyphs,
                drawing.strokes,
                drawing.pictures,
                [],
                (turns - sheet.get_rotation() // 90) % 4,
            )
