import pytest

from confere.parser.document import UNREADABLE
from confere.parser.pdf.glyph_codes import plain


@pytest.mark.parametrize(
    ("text", "font", "meaning"),
    [
        ("𝑓", "CambriaMath", "f"),
        ("𝑀𝑀", "CambriaMath", "M"),
        ("𝛾", "CambriaMath", "γ"),
        ("ℎ", "CambriaMath", "h"),
        ("tt", "Calibri", "tt"),
        ("ﬁ", "Calibri", "fi"),
        ("²", "Calibri", "²"),
        ("\u2009", "Calibri", ""),
        ("\uf073", "SymbolMT", "σ"),
        ("\uf0a3", "SymbolMT", "≤"),
        ("\uf8eb", "SymbolMT", "⎛"),
        ("g", "SymbolMT", "γ"),
        ("\uf06c", "MT-Extra", "ℓ"),
        ("\uf0fc", "Wingdings-Regular", "✓"),
        ("\ue123", "Arial", UNREADABLE),
    ],
)
def test_code_points_become_plain_text(text, font, meaning):
    assert plain(text, font, unmapped=False) == meaning


@pytest.mark.parametrize(("slot", "meaning"), [(0x00, "("), (0x13, ")"), (0x58, "∑"), (0x71, "√"), (0x30, "⎛")])
def test_slots_of_the_tex_extension_font(slot, meaning):
    assert plain(chr(slot), "CMEX10", unmapped=True) == meaning


def test_mathematical_italics_in_a_file(typeset, text_of):
    assert text_of(typeset("$sigma_d = h dot gamma$")) == "σd=h⋅γ"


def test_symbol_font_in_a_file(draw, text_of):
    assert text_of(draw(r"BT /F 12 Tf 50 500 Td (s \243 2\264g) Tj ET")) == "σ≤2×γ"


def test_private_use_code_points_in_a_file(typeset, text_of):
    private = {"α": "\uf061", "≥": "\uf0b3"}
    assert text_of(typeset("α ≥ 4", lambda char: private.get(char, char))) == "α≥4"


def test_tex_extension_font_in_a_file(draw, text_of):
    font = "/Subtype /Type1 /BaseFont /CMEX10 /Encoding << /Differences [88 /X 112 /p] >>"
    assert text_of(draw("BT /F 10 Tf 50 500 Td (Xp) Tj ET", font=font)) == "∑√"
