import numpy as np
import pytest
from PIL import Image, ImageDraw, ImageFont

from confere.parser.document import UNREADABLE
from confere.parser.pdf import fonts
from confere.parser.pdf.reader import read_pdf
from confere.parser.pdf.source import PdfSource

LINE = "Md = 1,4 × 2537,96 + 80 (kN/m)"
GLYPHS = LINE.replace(" ", "")


@pytest.mark.parametrize("face", ["Libertinus Serif", "New Computer Modern", "DejaVu Sans Mono"])
def test_a_font_with_no_mapping_is_read_by_shape(typeset, text_of, face):
    assert text_of(typeset(f'#set text(font: "{face}")\n{LINE}', lambda char: None)) == GLYPHS


def test_true_mappings_are_left_alone(typeset, text_of):
    text = "Il1|O0oνvρpκk—–-ºª°‰ÆßЖ½"
    assert text_of(typeset(f'#"{text}"')) == text


def test_old_style_figures_and_small_capitals_are_left_alone(typeset, text_of):
    assert text_of(typeset('#text(number-type: "old-style")[1090] #smallcaps[Fundação]')) == "1090Fundação"


def test_a_fonts_own_raised_and_lowered_figures(typeset, text_of):
    assert text_of(typeset("M#sub[1] = 10#super[−45]")) == "M₁=10⁻⁴⁵"


def test_an_exponent_that_claims_to_be_another_digit(typeset, first_page):
    page = first_page(typeset("$47.3^2 + 1$", lambda char: "1" if char == "2" else char))
    assert "".join(glyph.char for glyph in page.glyphs) == "47.32+1"
    assert page.glyphs[4].size < page.glyphs[3].size


def test_digits_that_claim_to_be_one_another(typeset, text_of):
    shifted = str.maketrans("0123456789", "1234567890")
    assert text_of(typeset(LINE, lambda char: char.translate(shifted))) == GLYPHS


def test_scripts_that_word_maps_to_a_foreign_alphabet(typeset, text_of):
    oriya = {"2": "\u0b36", "𝑐": "\u0bd6", "𝑘": "\u0bde"}
    assert text_of(typeset("$f_(c k)^2$", lambda char: oriya.get(char, char))) in ("f2ck", "fck2")


def test_letters_that_word_lists_twice(typeset, text_of):
    assert text_of(typeset("$M = q L$", lambda char: char * 2 if ord(char) > 0xFFFF else char)) == "M=qL"


@pytest.mark.parametrize("spoilt", ["0", "0123456789,"])
def test_glyphs_that_claim_to_be_spaces_are_not_lost(typeset, text_of, spoilt):
    path = typeset("N = 25000,75 kN", lambda char: " " if char in spoilt else char)
    assert text_of(path) == "N=25000,75kN"


def test_a_shape_like_no_character_is_unreadable(typeset, text_of):
    path = typeset('#set text(font: "DejaVu Sans Mono")\n4☃7', lambda char: None)
    assert text_of(path) == f"4{UNREADABLE}7"


def test_each_glyph_is_looked_at_once(typeset, monkeypatch):
    looked_at = []
    distances = fonts.distances
    monkeypatch.setattr(fonts, "distances", lambda shape: looked_at.append(shape) or distances(shape))
    with PdfSource(typeset("2525 #pagebreak() #text(20pt)[5252]", lambda char: None)) as source:
        assert [glyph.char for number in (1, 2) for glyph in source.page(number).glyphs] == list("25255252")
    assert len(looked_at) == 2


def bitmap_glyph(char, flip):
    """A Type 3 glyph at 100 pixels to the em, as TeX's bitmap fonts have them."""
    face = ImageFont.load_default(100)
    left, top, right, bottom = face.getbbox(char, anchor="ls")
    image = Image.new("1", (right - left, bottom - top))
    ImageDraw.Draw(image).text((-left, -top), char, 1, face, anchor="ls")
    bits = np.packbits(np.asarray(image), axis=1).tobytes().hex()
    low, high = sorted((-bottom * flip, -top * flip))
    return (
        f"60 0 {left} {low} {right} {high} d1 {image.width} 0 0 {image.height * flip} {left} {-bottom * flip} cm "
        f"BI /IM true /W {image.width} /H {image.height} /D [1 0] /F /AHx ID {bits}> EI",
    )


@pytest.mark.parametrize(("unit", "size", "flip"), [(0.01, 12, 1), (1, 0.12, 1), (1, 0.12, -1)])
def test_bitmap_fonts(draw, first_page, unit, size, flip):
    font = (
        f"/Subtype /Type3 /FontMatrix [{unit} 0 0 {unit} 0 0] /FontBBox [0 -80 60 80] /FirstChar 3 /LastChar 5"
        " /Widths [60 60 60] /Encoding << /Differences [3 /g3 /g4 /g5] >>"
        " /CharProcs << /g3 6 0 R /g4 7 0 R /g5 8 0 R >>"
    )
    content = rf"BT /F {size} Tf 1 0 0 {flip} 50 500 Tm (\3\4\5) Tj ET"
    page = first_page(draw(content, font=font, streams=[bitmap_glyph(char, flip) for char in "742"]))
    assert [glyph.char for glyph in page.glyphs] == list("742")
    assert page.glyphs[0].size == pytest.approx(12, rel=0.1)


def test_no_piece_of_a_tall_bracket_is_lost(typeset):
    (block,) = read_pdf(typeset("$ y = 2 lr((a + b), size: #500%) $")).blocks
    assert block.text.string.replace(" ", "") == "y=2(a+b)"


def test_glyph_numbers_that_a_printer_driver_gives_as_code_points(typeset, text_of):
    slots = {"ã": "„", "·": "ò", "μ": "¿", "𝑓": "ă"}
    assert text_of(typeset("tensão μ·3 $f$", lambda char: slots.get(char, char))) == "tensãoμ·3f"


def test_true_letters_with_no_reference_shape_are_left_alone(typeset, text_of):
    assert text_of(typeset("Müller Leonhardtè ñ ö ¿ « £")) == "MüllerLeonhardtèñö¿«£"


def test_an_unmapped_glyph_in_the_slot_of_the_space(draw, text_of):
    font = (
        "/Subtype /Type3 /FontMatrix [0.01 0 0 0.01 0 0] /FontBBox [0 -80 60 80] /FirstChar 31 /LastChar 32"
        " /Widths [60 60] /Encoding << /Differences [31 /c1f /c20] >> /CharProcs << /c1f 6 0 R /c20 7 0 R >>"
    )
    content = r"BT /F 12 Tf 50 500 Td [(\37) -600 ( ) -600 (\37)] TJ ET"
    assert text_of(draw(content, font=font, streams=[bitmap_glyph(char, 1) for char in "74"])) == "747"
