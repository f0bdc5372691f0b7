"""What a code point from a PDF means as plain text."""

import re
import unicodedata

from confere.parser.document import UNREADABLE

# Adobe's Symbol encoding, from 0x20 and from 0xA0.
_SYMBOL = dict(
    enumerate(" !∀#∃%&∋()∗+,−./0123456789:;<=>?≅ΑΒΧΔΕΦΓΗΙϑΚΛΜΝΟΠΘΡΣΤΥςΩΞΨΖ[∴]⊥_‾αβχδεφγηιϕκλμνοπθρστυϖωξψζ{|}∼", 0x20)
)
_SYMBOL |= enumerate(
    "€ϒ′≤⁄∞ƒ♣♦♥♠↔←↑→↓°±″≥×∝∂•÷≠≡≈…⏐⎯↵ℵℑℜ℘⊗⊕∅∩∪⊃⊇⊄⊂⊆∈∉∠∇®©™∏√⋅¬∧∨⇔⇐⇑⇒⇓◊⟨®©™∑⎛⎜⎝⎡⎢⎣⎧⎨⎩⎪\ufffd⟩∫⌠⎮⌡⎞⎟⎠⎤⎥⎦⎫⎬⎭", 0xA0
)
_MT_EXTRA = {0x6C: "ℓ", 0x68: "ℏ", 0x6F: "∘", 0x6D: "∓", 0x4B: "…", 0x4C: "⋯", 0x4D: "⋮", 0x3A: "∼", 0x3B: "≃"}
_WINGDINGS = {0xFC: "✓", 0xFE: "✓", 0xFB: "✗", 0xFD: "✗", 0xE0: "→", 0xE8: "→", 0xF0: "⇒", 0xDF: "←", 0xE7: "←"}
_ADOBE_PRIVATE = dict(enumerate("‾⏐⎯®©™⎛⎜⎝⎡⎢⎣⎧⎨⎩⎪⎮⎞⎟⎠⎤⎥⎦⎫⎬⎭", 0xF8E5))
# The slots of cmex10, which its descendants keep.
_TEX_EXTENSION = dict(
    enumerate(
        "()[]⌊⌋⌈⌉{}⟨⟩|‖/\\()()[]⌊⌋⌈⌉{}⟨⟩/\\()[]⌊⌋⌈⌉{}⟨⟩/\\/\\⎛⎞⎡⎤⎣⎦⎢⎥⎧⎫⎩⎭⎨⎬⎪⏐"
        "⎝⎠⎜⎟⟨⟩⊔⊔∮∮⊙⊙⊕⊕⊗⊗∑∏∫∪∩⊎∧∨∑∏∫∪∩⊎∧∨∐∐ˆˆˆ˜˜˜[]⌊⌋⌈⌉{}√√√√√⏐⏐‖↑↓"
    )
)
_TEX_EXTENSION_FONT = re.compile(r"cmex|mathextension|lmex|[tp]xex(?!a)|euex", re.IGNORECASE)
_BOLD = re.compile(r"bold|black|heavy|demi|-medi(ital)?$|^(cm|ec|sf)(ss)?bx?(ti)?\d", re.IGNORECASE)
_SAME = {"\u00ad": "-", "µ": "μ", "∆": "Δ", "\u2010": "-", "\u2011": "-", "ℎ": "h", "𝜙": "ϕ", "⎷": "√"}


def plain(text: str, font: str, unmapped: bool) -> str:
    """What PDFium gave for one glyph, as plain text: empty for a space, UNREADABLE when it tells nothing.

    For an `unmapped` glyph, the code point is its slot in the font.
    """
    if len(text) == 2 and text[0] == text[1] and (ord(text[0]) > 0xFFFF or "math" in font.lower()):
        # Word's PDF makers list each mathematical letter twice.
        text = text[0]
    if by_slot := slot_meaning(text, font, unmapped):
        return by_slot
    if unmapped:
        return UNREADABLE
    meaning = unicodedata.normalize("NFC", "".join(_plain(char, font) for char in text))
    return UNREADABLE if UNREADABLE in meaning else meaning


def slot_meaning(text: str, font: str, unmapped: bool) -> str | None:
    """The character in this slot of a well-known font whose shapes are not among the references."""
    code = ord(text[0])
    if _TEX_EXTENSION_FONT.search(font) and (unmapped or (code < 0x80 and chr(code) not in "()[]{}|/")):
        return _TEX_EXTENSION.get(code)
    family, slot = _family(font), _slot(code)
    if unmapped or not 0x20 < slot <= 0xFF:
        return None
    if family.startswith("mtextra"):
        return _MT_EXTRA.get(slot)
    return _WINGDINGS.get(slot, "•") if family.startswith(("wingdings", "webdings")) else None


def is_bold(font: str) -> bool:
    return _BOLD.search(font) is not None


def _family(font: str) -> str:
    return font.lower().replace("-", "").replace(" ", "")


def _slot(code: int) -> int:
    """Windows puts the glyphs of symbol fonts in the private-use area."""
    return code - 0xF000 if 0xF020 <= code <= 0xF0FF else code


def _plain(char: str, font: str) -> str:
    code, category = ord(char), unicodedata.category(char)
    if code in _ADOBE_PRIVATE:
        return _ADOBE_PRIVATE[code]
    if _slot(code) == 0x20 or category[0] == "Z" or char in "\t\r\n":
        return ""
    if _slot(code) != code or (_family(font).startswith("symbol") and code < 0x7F and (char.isalpha() or char == "\\")):
        return _SYMBOL.get(_slot(code), UNREADABLE)
    if 0x1D400 <= code <= 0x1D7FF or 0xFB00 <= code <= 0xFB06 or 0xFF01 <= code <= 0xFF5E:
        return _SAME.get(char) or unicodedata.normalize("NFKC", char)
    if category[0] == "C" and char not in _SAME:
        return "" if category == "Cf" else UNREADABLE
    return _SAME.get(char, char)
