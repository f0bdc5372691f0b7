import sys

import pypdfium2 as pdfium
import pytest
from PIL import Image
from pypdf import PdfWriter

from confere.parser.pdf import ocr_model, pool
from confere.parser.pdf.reader import read_pdf
from confere.parser.readers.files import read
from confere.parser.words import ConfereError

needs_ocr = pytest.mark.skipif(not ocr_model.model_path(), reason="the ocr extra is not installed")

SHEET = """#set page(width: 11cm, height: 7cm, margin: 1cm)
#show math.equation: set text(weight: 500)
Verificação da viga de cobertura

$ M = (12","5 dot 4^2) / 8 = 25 $

#table(columns: 2, inset: 7pt)[Pilar][Carga][P7][346,9]
"""
PICTURE = "q 400 0 0 600 0 0 cm BI /W 1 /H 1 /CS /G /BPC 8 /F /AHx ID f0> EI Q\n"
CURVE = "{x} {y} m " + "{x} {top} {right} {top} {right} {y} c " * 3 + "f\n"


def curves(count):
    places = [(60 + n % 20 * 7, 400 - n // 20 * 14) for n in range(count)]
    return "".join(CURVE.format(x=x, y=y, right=x + 5, top=y + 8) for x, y in places)


@pytest.fixture
def without_ocr(monkeypatch):
    monkeypatch.setattr(ocr_model, "model_path", lambda: None)


@pytest.fixture
def scan(typeset, tmp_path):
    def build(degrees):
        with pdfium.PdfDocument(typeset(SHEET)) as document:
            image = document[0].render(300 / 72).to_pil().convert("L")
        image = image.rotate(degrees, Image.Resampling.BICUBIC, expand=True, fillcolor=255)
        image.point(lambda grey: 30 + grey * 0.8).save(tmp_path / "scan.pdf", resolution=300)
        return tmp_path / "scan.pdf"

    return build


@needs_ocr
@pytest.mark.parametrize(("degrees", "turns"), [(0, 0), (1.5, 0), (90, 1), (180, 2)])
def test_a_scan_gives_prose_maths_and_tables(scan, first_page, degrees, turns):
    path = scan(degrees)
    prose, equation, table = read_pdf(path).blocks
    assert prose.text.string == "Verificação da viga de cobertura"
    assert equation.text.string.replace(" ", "") == "M={{12,5·4^{2}}/{8}}=25"
    assert [[cell.string for cell in row] for row in table.rows] == [["Pilar", "Carga"], ["P7", "346,9"]]
    assert equation.ocr
    assert first_page(path).quarter_turns == turns


@needs_ocr
def test_a_picture_with_no_type_is_a_gap(draw, first_page):
    (gap,) = first_page(draw(PICTURE)).gaps
    assert "no legible text" in gap.reason.en


@pytest.mark.parametrize("content", [PICTURE, curves(60), PICTURE + "BT /H 8 Tf 50 20 Td (Assinado por X) Tj ET"])
def test_without_the_extra_the_page_is_named_with_the_command(draw, first_page, without_ocr, content):
    (gap,) = first_page(draw(content)).gaps
    assert gap.place.page == 1
    assert all('pip install ".[ocr]"' in words for words in gap.reason)


def test_without_the_extra_the_scanners_own_text_counts_as_ocr(draw, first_page, without_ocr):
    page = first_page(draw(PICTURE + "BT /H 12 Tf 3 Tr 50 500 Td (C25) Tj ET"))
    assert ([glyph.char for glyph in page.glyphs], page.ocr, page.gaps) == (list("C25"), True, [])


def test_text_over_a_background_picture_is_read_as_text(draw, first_page):
    page = first_page(draw(PICTURE + "BT /H 12 Tf 50 400 Td (Memorial de dimensionamento das lajes) Tj ET"))
    assert (len(page.glyphs), page.ocr, page.gaps) == (33, False, [])


def test_a_formula_drawn_as_curves_is_a_picture(draw, first_page):
    page = first_page(draw("BT /H 12 Tf 50 500 Td (Momento) Tj ET\n" + curves(8)))
    ((left, _, right, _),) = page.pictures
    assert (left, right) == (60, 114)


def test_without_the_extra_a_stamped_scan_is_refused_with_its_pages(draw, tmp_path, monkeypatch):
    script = "from confere.parser.pdf import ocr_model, worker; ocr_model.model_path = lambda: None; worker.serve()"
    monkeypatch.setattr(pool, "WORKER_COMMAND", [sys.executable, "-c", script])
    writer = PdfWriter()
    for stamp in ("Protocolo A", "Recebido B"):
        writer.append(draw(PICTURE + f"BT /H 8 Tf 50 20 Td ({stamp}) Tj ET"))
    writer.write(tmp_path / "scan.pdf")
    with pytest.raises(ConfereError, match=r"nothing could be read \(pages 1 to 2\).*pip install"):
        read(tmp_path / "scan.pdf")
