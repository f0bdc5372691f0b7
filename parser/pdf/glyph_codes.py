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
_SAME = {"\u00ad": "-", "µ": "μ", "∆": "Δ", "\u2010": "-", "\u2011": "-", "ℎ": "h", "𝜙": "ϕ", "⎷": "√"}


def plain(code: int, font: str, unmapped: bool) -> str:
    """The text of a glyph: empty for a space, UNREADABLE when the code tells nothing.

    For an `unmapped` glyph, `code` is its slot in the font.
    """
    if _TEX_EXTENSION_FONT.search(font) and (unmapped or (code < 0x80 and chr(code) not in "()[]{}|/")):
        return _TEX_EXTENSION.get(code, UNREADABLE)
    if unmapped or code > 0x10FFFF:
        return UNREADABLE
    if code in _ADOBE_PRIVATE:
        return _ADOBE_PRIVATE[code]
    family = font.lower().replace("-", "").replace(" ", "")
    slot = code - 0xF000 if 0xF020 <= code <= 0xF0FF else code
    if slot == 0x20:
        return ""
    if slot <= 0xFF and family.startswith("mtextra"):
        return _MT_EXTRA.get(slot, UNREADABLE)
    if slot <= 0xFF and family.startswith(("wingdings", "webdings")):
        return _WINGDINGS.get(slot, "•")
    if "symbol" in family and (slot != code or (family.startswith("symbol") and code < 0x7F and chr(code).isalpha())):
        return _SYMBOL.get(slot, UNREADABLE)
    char = chr(code)
    category = unicodedata.category(char)
    if char in _SAME:
        return _SAME[char]
    if category[0] == "Z" or category == "Cf" or char in "\t\r\n":
        return ""
    if category[0] == "C":
        return UNREADABLE
    if 0x1D400 <= code <= 0x1D7FF or 0xFB00 <= code <= 0xFB06 or 0xFF01 <= code <= 0xFF5E:
        return unicodedata.normalize("NFKC", char)
    return unicodedata.normalize("NFC", char)
