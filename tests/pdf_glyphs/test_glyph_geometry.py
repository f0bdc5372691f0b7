import pytest
from pytest import approx

from confere.parser.pdf.page import Stroke
from confere.parser.pdf.reader import read_pdf


def show(text, x=50, y=500, size=12):
    return f"BT /H {size} Tf {x} {y} Td ({text}) Tj ET\n"


def test_a_glyph_has_its_advance_ink_and_baseline(draw, first_page):
    (glyph,) = first_page(draw(show("7", size=10))).glyphs
    assert (glyph.left, glyph.right, glyph.baseline, glyph.size) == approx((50, 55.56, 100, 10), abs=0.01)
    assert (glyph.top, glyph.bottom) == approx((93, 100), abs=0.4)
    assert (glyph.font, glyph.bold) == ("Helvetica", False)


def test_size_carried_in_the_matrices(draw, first_page):
    page = first_page(draw("0.5 0 0 0.5 0 0 cm BT /H 1 Tf 18 0 4 18 100 1000 Tm (8) Tj ET"))
    assert [(glyph.char, glyph.size, glyph.left) for glyph in page.glyphs] == [("8", 9, 50)]


@pytest.mark.parametrize("shifts", [[(0.3, 0)], [(0.9, 0)], [(0, 0.9)], [(0.5, 0), (0, 0.5), (0.5, 0.5)]])
def test_a_line_struck_again_reads_once(draw, text_of, shifts):
    line = "carga de 1000 kN no pilar"
    assert text_of(draw("".join(show(line, 50 + x, 500 + y) for x, y in [(0, 0), *shifts]))) == line.replace(" ", "")


def test_each_glyph_struck_again_reads_once_and_bold(draw, first_page):
    twice = " ".join(f"({char}) 476 ({char}) 80" for char in "1000")
    glyphs = first_page(draw(f"BT /H 12 Tf 50 500 Td [{twice}] TJ ET")).glyphs
    assert [(glyph.char, glyph.bold) for glyph in glyphs] == [(char, True) for char in "1000"]


def test_a_page_struck_again_reads_once(draw, text_of):
    lines = (show(f"{n}00", 50 + shift, 500 - 15 * n) for shift in (0, 0.4) for n in range(10))
    assert text_of(draw("".join(lines))) == "".join(f"{n}00" for n in range(10))


def test_narrow_twins_are_no_overprint(draw, text_of):
    assert text_of(draw(show("III ill 11..."))) == "IIIill11..."


def test_accents_drawn_apart_join_their_letters(draw, text_of):
    assert text_of(draw(r"BT /H 12 Tf 50 500 Td [(sec) 420 (\270) -87 (a) 445 (\230) -112 (o)] TJ ET")) == "seção"


def test_an_accent_beside_a_letter_stays_apart(draw, text_of):
    assert text_of(draw(show(r"a\264 = 4"))) == "a´=4"


@pytest.mark.parametrize(
    ("rotate", "matrix", "turns", "shown_corner"),
    [
        (90, "0 1 -1 0 100 50", 0, (50, 100)),
        (0, "0 1 -1 0 100 50", 1, (100, 550)),
        (90, "1 0 0 1 50 500", 3, (500, 50)),
        (0, "-1 0 0 -1 350 100", 2, (350, 500)),
    ],
)
def test_turned_pages_read_upright(draw, first_page, rotate, matrix, turns, shown_corner):
    page = first_page(draw(f"BT /H 12 Tf {matrix} Tm (V12) Tj ET", page=f"/Rotate {rotate}"))
    first = page.glyphs[0]
    assert [glyph.char for glyph in page.glyphs] == list("V12")
    assert (first.left, first.baseline, page.quarter_turns) == (50, 100, turns)
    assert page.shown((first.left, first.baseline) * 2)[:2] == shown_corner


def test_the_crop_box_is_the_page(draw, first_page):
    page = first_page(draw(show("A") + show("B", y=20), page="/CropBox [30 100 330 550]"))
    assert (page.width, page.height) == (300, 450)
    assert [(glyph.char, glyph.left, glyph.baseline) for glyph in page.glyphs] == [("A", 20, 50)]


@pytest.mark.parametrize(
    "stamp",
    [
        "BT /H 40 Tf 0.7 0.7 -0.7 0.7 60 200 Tm (PRELIMINAR) Tj ET",
        "0.8 g BT /H 60 Tf 40 480 Td (MINUTA) Tj ET",
        "/Faint gs 1 0 0 rg BT /H 60 Tf 40 480 Td (MINUTA) Tj ET",
        "BT /H 8 Tf 0 1 -1 0 390 50 Tm (Assinado 12/03) Tj ET",
        "BT /H 12 Tf 3 Tr 50 500 Td (oculto) Tj ET",
    ],
)
def test_watermarks_and_stamps_are_dropped(draw, first_page, stamp):
    page = first_page(draw(show("Momento fletor = 32") + stamp, resources="/ExtGState << /Faint << /ca 0.3 >> >>"))
    assert "".join(glyph.char for glyph in page.glyphs) == "Momentofletor=32"
    assert not page.gaps


def test_a_large_title_is_no_watermark(draw, text_of):
    assert text_of(draw(show("Lajes", size=40) + "1 g " + show("Vigas", y=300, size=40))) == "LajesVigas"


def test_a_calculation_set_sideways_is_a_gap(draw, first_page):
    page = first_page(draw(show("Esquema das cargas da viga") + "BT /H 9 Tf 0 1 -1 0 90 90 Tm (3 x 4 = 12) Tj ET"))
    (gap,) = page.gaps
    assert gap.place.box[2] == approx(90, abs=1)


def test_lines_and_thin_rectangles_are_strokes(draw, first_page):
    content = show("a") + "0.5 w 50 400 m 90 400 l S 50 299 40 1 re f 50 100 80 60 re f 1 g 50 50 40 1 re f"
    assert first_page(draw(content)).strokes == [Stroke(50, 200, 90, 200, 0.5), Stroke(50, 300.5, 90, 300.5, 1)]


def test_a_form_places_what_it_holds(draw, first_page):
    form = (show("5", 10, 10, 6) + "10 5 m 20 5 l S", "/Subtype /Form /BBox [0 0 99 99] /Matrix [2 0 0 2 0 0]")
    page = first_page(draw("1 0 0 1 100 300 cm /X Do", streams=[form], resources="/XObject << /X 6 0 R >>"))
    assert [(glyph.left, glyph.baseline, glyph.size) for glyph in page.glyphs] == [(120, 280, 12)]
    assert page.strokes == [Stroke(120, 290, 140, 290, 2)]


def test_root_drawn_as_one_outline_with_a_clipped_roof(draw):
    outline = "70 503 m 72 504 l 74 499 l 78 510.5 78 511 79 511 c 900 511 l 900 510.5 l 79 510.5 l 74 497 l 71.5 503 l"
    root = f"q 60 490 35 30 re W n {outline} h f Q\n"
    (block,) = read_pdf(draw(show("a =") + root + show("25", 80) + show("+ 1 = 6", 99))).blocks
    assert block.text.string.replace(" ", "") == "a=√{25}+1=6"
