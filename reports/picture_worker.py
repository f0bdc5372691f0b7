"""The process that `pictures.take_pictures` starts. It answers once for opening the file, then once for each page."""

import pickle
import sys
from contextlib import closing, suppress
from pathlib import Path
from typing import Any, BinaryIO

import pypdfium2 as pdfium

from confere.parser.pdf.processes import answer_stream
from confere.parser.pdf.source_file import open_pdf
from confere.parser.words import ConfereError
from confere.reports.drawing import draw
from confere.reports.pictures import Pictures, Subject


def main() -> None:
    path, password, pages = pickle.load(sys.stdin.buffer)
    answers = answer_stream()
    with suppress(ConfereError), closing(open_pdf(Path(path), password)) as document:
        _answer(answers, {})
        for subjects in pages:
            _answer(answers, _page(document, subjects))


def _answer(stream: BinaryIO, pictures: Pictures) -> None:
    pickle.dump(pictures, stream)
    stream.flush()


def _page(document: Any, subjects: list[Subject]) -> Pictures:
    pictures: Pictures = {}
    with (
        suppress(pdfium.PdfiumError),
        closing(document[subjects[0].page - 1]) as page,
        closing(page.get_textpage()) as text,
    ):
        for subject in subjects:
            with suppress(pdfium.PdfiumError):
                if picture := draw(document, page, text, subject):
                    pictures[subject] = picture
    return pictures


if __name__ == "__main__":
    main()
