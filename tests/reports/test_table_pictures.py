"""Pictures of a table's cells, and of pages that PDFium cannot draw."""

import base64
import io
import sys

import numpy as np
import pytest
import typst
from auditing import AUDITOR
from made_reports import EN
from PIL import Image
from pypdf import PdfWriter
from pypdf.generic import FloatObject, NameObject, RectangleObject

from confere.reports import html_report, pictures
from confere.reports.pictures import Band, Subject, subject_of, take_pictures
from confere.reports.revisions import compile_listing


def loads_table(rows, header="table.header({})"):
    """Its heads are blue, the last one green, and the last sum is wrong."""
    heads = "text(blue)[Trecho], text(blue)[g], text(blue)[q], text(rgb(0, 200, 0))[g + q]"
    body = [f"[T{n}], [{n + 3}], [{n % 4 + 1}], [{n + n % 4 + 4 + 50 * (n == rows)}]" for n in range(1, rows + 1)]
    return f"#table(columns: (70pt,) * 4, align: center, {header.format(heads)}, {', '.join(body)})"


def typeset(tmp_path, source):
    path = tmp_path / "memorial.pdf"
    path.write_bytes(typst.compile(source.encode(), ignore_system_fonts=True))
    return path


def pictured(path, password=None):
    (found,) = [each for each in AUDITOR.audit(path, password=password).findings if each.severity != "note"]
    (picture,) = take_pictures(str(path), password, [subject_of(found.place, found.excerpt)]).values()
    return np.array(Image.open(io.BytesIO(base64.b64decode(picture.address.split(",")[1]))).convert("RGB"), dtype=int)


def assert_marked_under_its_head(image):
    red, green, blue = image.transpose(2, 0, 1)
    masks = (green - np.maximum(red, blue) > 80, np.minimum(red, green) - blue > 100, blue - red > 100)
    head, mark, others = (np.argwhere(mask) for mask in masks)
    assert head[:, 1].mean() == pytest.approx(mark[:, 1].mean(), abs=12)
    assert head[:, 0].max() < mark[:, 0].min()
    assert others[:, 1].min() < head[:, 1].min() - 400
    assert image.shape[0] < 400


@pytest.mark.parametrize(
    "source",
    [
        loads_table(5),
        loads_table(30),
        loads_table(90),
        loads_table(90, header="{}"),
        "#set page(margin: (inside: 120pt, outside: 50pt))\n" + loads_table(50, header="{}"),
        f"#rotate(-90deg, reflow: true)[{loads_table(20)}]",
    ],
    ids=["short", "long", "heads repeated", "heads two pages back", "facing margins", "sideways"],
)
def test_a_cell_is_pictured_under_its_head(tmp_path, source):
    assert_marked_under_its_head(pictured(typeset(tmp_path, source)))


@pytest.mark.parametrize(
    ("key", "value"), [("/Rotate", FloatObject("90.0")), ("/CropBox", RectangleObject([0, 0, 0, 0]))]
)
def test_a_locked_and_oddly_written_page_is_pictured(tmp_path, key, value):
    path = typeset(tmp_path, loads_table(25))
    writer = PdfWriter(clone_from=path)
    writer.pages[0][NameObject(key)] = value
    writer.encrypt("aço nº 5", algorithm="AES-128")
    writer.write(path)
    assert_marked_under_its_head(pictured(path, "aço nº 5"))


def test_heads_that_fit_no_columns_give_no_picture(tmp_path):
    path = typeset(tmp_path, loads_table(30))
    (found,) = AUDITOR.audit(path).findings
    subject = subject_of(found.place, found.excerpt)
    squeezed = Band(1, (tuple((80 + 12 * n, 75, 90 + 12 * n, 85) for n in range(4)),))
    assert list(take_pictures(str(path), None, [subject, subject._replace(heads=squeezed)])) == [subject]


def test_a_page_that_draws_blank_is_quoted_as_text(tmp_path):
    path = typeset(tmp_path, "p = 4,0 + 2,0 = 9,0 kN/m")
    listing = compile_listing([AUDITOR.audit(path)])
    assert b"<img" in html_report.render(listing, EN)
    typeset(tmp_path, "")
    page = html_report.render(listing, EN)
    assert b"<img" not in page
    assert b"<mark>9,0" in page


@pytest.mark.parametrize("fault", ["os._exit(3)", "threading.Event().wait()"])
def test_a_page_that_kills_or_stalls_pdfium_costs_no_other(tmp_path, monkeypatch, fault):
    path = typeset(tmp_path, "#pagebreak()".join(["Carga de 12 kN"] * 3))
    script = (
        "import os, threading, confere.reports.picture_worker as worker\n"
        "sound = worker.draw\n"
        "def draw(*given):\n"
        f"    if given[-1].page == 2: {fault}\n"
        "    return sound(*given)\n"
        "worker.draw = draw\n"
        "worker.main()"
    )
    monkeypatch.setattr(pictures, "WORKER_COMMAND", [sys.executable, "-c", script])
    monkeypatch.setattr(pictures, "MAX_PAGE_SECONDS", 6)
    subjects = [Subject(page, (70, 68, 140, 82), None) for page in (1, 2, 3)]
    assert [subject.page for subject in take_pictures(str(path), None, subjects)] == [1, 3]
