"""Copies memorials, one after another, into a PDF that can be annotated."""

import io
from collections.abc import Callable, Sequence
from contextlib import closing, suppress
from pathlib import Path
from typing import Any, NamedTuple

import pypdfium2 as pdfium
from pypdf import PdfReader, PdfWriter
from pypdf.generic import ArrayObject, DictionaryObject, NameObject

from confere.parser.pdf.source_file import open_pdf
from confere.reports.pdf_locks import unlock
from confere.reports.pdf_mending import mend


class Joined(NamedTuple):
    writer: PdfWriter
    starts: list[int]
    """The index of each memorial's first page."""
    locked: bool
    """Whether any of them needed the password."""


_Opener = Callable[[Path, str | None], tuple[PdfReader, bool]]


def join(paths: Sequence[Path], password: str | None) -> Joined:
    try:
        return _join(paths, password, _as_it_is)
    except Exception:  # pypdf trips, with any exception, on files that PDFium reads and can write afresh.
        return _join(paths, password, _rewritten)


def _join(paths: Sequence[Path], password: str | None, opener: _Opener) -> Joined:
    readers, locks = zip(*(opener(path, password) for path in paths), strict=True)
    for reader in readers:
        mend(reader)
        if len(readers) > 1:
            _drop_unreadable_navigation(reader)
    writer = PdfWriter(clone_from=readers[0])
    starts = [0]
    for reader in readers[1:]:
        starts.append(len(writer.pages))
        writer.append(reader)
        _carry_layers(reader, writer)
    # Highlights blend with the page, which came with PDF 1.4.
    writer.pdf_header = max("%PDF-1.4", *(reader.pdf_header for reader in readers))
    return Joined(writer, starts, any(locks))


def _as_it_is(path: Path, password: str | None) -> tuple[PdfReader, bool]:
    content = path.read_bytes()
    # Offsets count from the header, which a mail program or a portal may have put something before.
    reader = PdfReader(io.BytesIO(content[content.index(b"%PDF-") :]))
    return reader, unlock(reader, password)


def _rewritten(path: Path, password: str | None) -> tuple[PdfReader, bool]:
    stream = io.BytesIO()
    with closing(open_pdf(path, password)) as document:
        document.save(stream, flags=pdfium.raw.FPDF_REMOVE_SECURITY)
    try:
        pdfium.PdfDocument(path).close()
    except pdfium.PdfiumError:
        return PdfReader(stream), True
    return PdfReader(stream), False


def _drop_unreadable_navigation(reader: PdfReader) -> None:
    """To join files pypdf must understand their bookmarks and link targets, which matter less than their pages."""
    for reading, keys in (("named_destinations", ("/Names", "/Dests")), ("outline", ("/Outlines",))):
        try:
            getattr(reader, reading)
        except Exception:
            for key in keys:
                reader.root_object.pop(key, None)


def _carry_layers(reader: PdfReader, writer: PdfWriter) -> None:
    """pypdf leaves them behind, and a layer that was switched off would show."""
    with suppress(KeyError, TypeError):
        catalog: Any = reader.root_object
        layers = catalog["/OCProperties"].clone(writer)
        ours = writer.root_object.setdefault(NameObject("/OCProperties"), DictionaryObject()).get_object()
        ours.setdefault(NameObject("/OCGs"), ArrayObject()).get_object().extend(layers["/OCGs"])
        view = ours.setdefault(NameObject("/D"), DictionaryObject()).get_object()
        view.setdefault(NameObject("/OFF"), ArrayObject()).get_object().extend(layers["/D"]["/OFF"])
