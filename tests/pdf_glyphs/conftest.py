"""Builds PDFs operator by operator, or typesets them and then spoils their Unicode maps."""

import io
import re

import pytest
import typst
from pypdf import PdfReader, PdfWriter

from confere.parser.pdf.source import PdfSource


def _stream(body, entries=""):
    return f"<< {entries} /Length {len(body)} >>\nstream\n{body}\nendstream"


@pytest.fixture
def draw(tmp_path):
    """A PDF of 400 by 600 points. /H is Helvetica; /F is `font`, whose `streams` are the objects from 6 on."""

    def build(content, *, page="", font="/Subtype /Type1 /BaseFont /Symbol", streams=(), resources=""):
        helvetica = "<< /Type /Font /Subtype /Type1 /BaseFont /Helvetica /Encoding /WinAnsiEncoding >>"
        objects = [
            "<< /Type /Catalog /Pages 2 0 R >>",
            "<< /Type /Pages /Kids [3 0 R] /Count 1 >>",
            f"<< /Type /Page /Parent 2 0 R /MediaBox [0 0 400 600] {page} /Contents 4 0 R"
            f" /Resources << /Font << /H {helvetica} /F 5 0 R >> {resources} >> >>",
            _stream(content),
            f"<< /Type /Font {font} >>",
            *(_stream(*stream) for stream in streams),
        ]
        text, table = "%PDF-1.7\n", "0000000000 65535 f \n"
        for number, body in enumerate(objects, 1):
            table += f"{len(text):010} 00000 n \n"
            text += f"{number} 0 obj\n{body}\nendobj\n"
        size = len(objects) + 1
        text += f"xref\n0 {size}\n{table}trailer\n<< /Size {size} /Root 1 0 R >>\nstartxref\n{len(text)}\n%%EOF\n"
        path = tmp_path / "drawn.pdf"
        path.write_bytes(text.encode("latin-1"))
        return path

    return build


@pytest.fixture
def typeset(tmp_path):
    """`remap` gives the text that each character is to claim instead, or None to leave it out of the map."""

    def build(source, remap=None):
        pdf = typst.compile(source.encode(), ignore_system_fonts=True)
        writer = PdfWriter(clone_from=PdfReader(io.BytesIO(pdf)))
        for font in writer.pages[0]["/Resources"]["/Font"].values() if remap else ():
            unicode_map = font["/ToUnicode"].get_object()
            head, marker, body = unicode_map.get_data().decode().partition("endcodespacerange")
            entries = {
                code: claim.encode("utf-16-be").hex()
                for code, text in re.findall(r"<(\w+)> <(\w+)>", body)
                if (claim := remap(bytes.fromhex(text).decode("utf-16-be")))
            }
            lines = "".join(f"<{code}> <{text}>\n" for code, text in entries.items())
            unicode_map.set_data(f"{head}{marker}\n{len(entries)} beginbfchar\n{lines}endbfchar\nendcmap".encode())
        path = tmp_path / "typeset.pdf"
        writer.write(path)
        return path

    return build


@pytest.fixture
def first_page():
    def read(path, password=None):
        with PdfSource(path, password) as source:
            return source.page(1)

    return read


@pytest.fixture
def text_of(first_page):
    return lambda path: "".join(glyph.char for glyph in first_page(path).glyphs)
