"""What each glyph of each font means, worked out once from its code point and its shape."""

import ctypes
import re
from collections.abc import Sequence
from contextlib import closing
from typing import Any, NamedTuple

import pypdfium2.raw as raw

from confere.parser.document import UNREADABLE
from confere.parser.pdf.font_probe import EM, FontProbe, Ink
from confere.parser.pdf.glyph_codes import is_bold, plain, slot_meaning
from confere.parser.pdf.shape_verdict import verdict
from confere.parser.pdf.shapes import distances

# Maths fonts, whose script and stretched forms have no Unicode, and the names that printer drivers make up.
_OFTEN_FALSE = re.compile(r"math|^TTE?[0-9A-F]{2,}|^MSTT|^T\d|^$", re.IGNORECASE)
# The top and bottom pieces of a bracket have the same box; its middle piece stands for either.
_MIDDLES = {"⎡⎣": "⎢", "⎤⎦": "⎥", "⎛⎝": "⎜", "⎞⎠": "⎟"}
_RAISED = dict(zip("0123456789-−", "⁰¹²³⁴⁵⁶⁷⁸⁹⁻⁻", strict=True))
_LOWERED = dict(zip("0123456789", "₀₁₂₃₄₅₆₇₈₉", strict=True))
_SIMPLE_CODES = 256
_COMPOSITE_CODES = 8192
_MOST_CANDIDATES = 8
_MOST_FONTS = 200
_MOST_GLYPHS = 4000


class Reading(NamedTuple):
    char: str
    """Empty for a space."""
    advance: float
    """In ems."""


class Sighting(NamedTuple):
    """All that a text page tells about which glyph it drew."""

    text: str
    unmapped: bool
    ink: Ink
    hidden: bool
    """Invisible text, whose font may be a dummy."""


class Font:
    """Outlives the pages that use it, so it keeps no handle of PDFium's: each call brings one."""

    def __init__(self, document: Any, handle: Any, name: str, procedural: bool) -> None:
        self.name = re.sub(r"^[A-Z]{6}\+", "", name)
        self.bold = is_bold(self.name)
        self._often_false = bool(_OFTEN_FALSE.search(self.name))
        self.own_shapes = procedural or raw.FPDFFont_GetIsEmbedded(handle) == 1
        """False when the file only names the font, and the shapes are those of a stand-in."""
        with closing(FontProbe(document, handle)) as probe:
            self.composite = self.own_shapes and _is_composite(probe)
            self.inks_space = self.own_shapes and _inks_space(probe, self.composite)
            """Whether a glyph with ink stands in the slot of the space."""
            self.em = _em(probe) if procedural else 1.0
            """The true type size for a font size of 1; negative if the glyphs are stored upside down."""
        self._document = document
        self._readings: dict[Sighting, Reading] = {}
        self._codes: dict[Ink, list[int]] = {}
        self._codes_seen = 0

    def read(self, handle: Any, sighting: Sighting) -> Reading:
        if sighting not in self._readings:
            if len(self._readings) > _MOST_GLYPHS:
                self._readings.clear()
            with closing(FontProbe(self._document, handle)) as probe:
                self._readings[sighting] = self._read(probe, sighting)
        return self._readings[sighting]

    def _read(self, probe: FontProbe, sighting: Sighting) -> Reading:
        text, unmapped, ink, hidden = sighting
        claim = plain(text, self.name, unmapped)
        if hidden:
            return Reading(claim, probe.advance(text[0]) or ink.right / EM)
        if ink.blank and (self.own_shapes or not claim):
            return Reading("", 0)
        candidates = self._candidates(probe, sighting)
        if not candidates:
            return Reading(claim, ink.right / EM)
        advance = probe.advance(candidates[0])
        if not self.own_shapes or slot_meaning(text, self.name, unmapped):
            return Reading(claim, advance)
        if not unmapped and (script := _script(claim, ink, self.em)) and not self._often_false:
            return Reading(script, advance)
        # Without a mapping, the slot is still a hint: many fonts keep to Latin-1.
        claim = plain(text, self.name, False) if unmapped else claim
        doubtful = unmapped or (self._often_false and (len(text) > 1 or ord(text) <= 0xFFFF))
        shapes = filter(None, (probe.shape(glyph, self.em) for glyph in candidates))
        found = {verdict(claim, distances(shape), doubtful=doubtful) for shape in shapes}
        if claim in found or (not found and not unmapped):
            return Reading(claim, advance)
        char = found.pop() if len(found) == 1 else _MIDDLES.get("".join(sorted(found)), UNREADABLE)
        # A font that misnames its glyphs may misstate their widths too. Ink stands about midway in the advance.
        centred = max(ink.left + ink.right, ink.right) / EM
        return Reading(char, advance if abs(advance - centred) < 0.12 * abs(self.em) else centred)

    def _candidates(self, probe: FontProbe, sighting: Sighting) -> Sequence[int | str]:
        """The glyphs of the font that have this very ink; nearly always one."""
        text, unmapped, ink, _ = sighting
        likely: list[int | str] = [ord(text[0])] if unmapped else [text[0], ord(text[0])]
        likely += text[0].encode("cp1252", "ignore") + text[0].encode("mac_roman", "ignore")
        for glyph in likely:
            if probe.ink(glyph) == ink or (unmapped and glyph == likely[0]):
                return [glyph]
        # A long search is spared where a miss is harmless: plain letters that stand in for a ligature.
        harmless = text.isascii() and text.isalpha() and not self._often_false
        wanted = _COMPOSITE_CODES if self.composite and not harmless else _SIMPLE_CODES
        for code in range(self._codes_seen, wanted):
            if not (found := probe.ink(code)).blank:
                self._codes.setdefault(found, []).append(code)
        self._codes_seen = max(self._codes_seen, wanted)
        return [code for code in self._codes.get(ink, []) if code < wanted][:_MOST_CANDIDATES]


def _script(char: str, ink: Ink, em: float) -> str | None:
    """A font's own raised and lowered figures stand on the baseline and claim to be plain ones."""
    bottom, top = sorted((ink.bottom / em / EM, ink.top / em / EM))
    if char in _RAISED and bottom > (0.25 if char.isdigit() else 0.45):
        return _RAISED[char]
    return _LOWERED.get(char) if top < 0.36 and bottom < -0.05 else None


def _is_composite(probe: FontProbe) -> bool:
    """The codes of a simple font have one byte, so its glyphs come round again 256 codes later."""
    missing = probe.ink(0), probe.ink(_SIMPLE_CODES - 1)
    for code in range(1, _SIMPLE_CODES):
        if not (ink := probe.ink(code)).blank and ink not in missing:
            return probe.ink(code + _SIMPLE_CODES) != ink
    return True


def _inks_space(probe: FontProbe, composite: bool) -> bool:
    """A font with no space at all answers with the box of a missing glyph, as it does for its first or last slot."""
    ink = probe.ink(ord(" "))
    if ink.blank or ink in (probe.ink(0), probe.ink(_SIMPLE_CODES - 1)):
        return False
    # PDFium takes the slot for a space when the font maps it to one, and when it maps it to nothing.
    return ink == probe.ink(" ") or not (composite or probe.advance(" "))


def _em(probe: FontProbe) -> float:
    """Bitmap fonts from dvips count in pixels, and leave it to a tiny font size to make up for that."""
    inks = [ink for code in range(_SIMPLE_CODES) if not (ink := probe.ink(code)).blank]
    heights = sorted(ink.top - ink.bottom for ink in inks) or [EM]
    em = heights[len(heights) * 3 // 4] / (0.7 * EM)
    if 0.1 < em < 5:
        return 1.0
    return em if sum(ink.top + ink.bottom for ink in inks) > 0 else -em


class Fonts:
    """The fonts of one document. PDFium frees a font with its last page, so they are told apart by name and size."""

    def __init__(self, document: Any) -> None:
        self._document = document
        self._known: dict[tuple[bytes, int], Font] = {}

    def font(self, handle: Any) -> Font:
        name, length = ctypes.create_string_buffer(256), ctypes.c_size_t()
        raw.FPDFFont_GetBaseFontName(handle, name, len(name))
        raw.FPDFFont_GetFontData(handle, None, 0, length)
        key = name.value, length.value
        if key not in self._known:
            if len(self._known) > _MOST_FONTS:
                self._known.clear()
            # A Type 3 font has no font program: its glyphs are small drawings.
            self._known[key] = Font(self._document, handle, name.value.decode("latin-1"), not length.value)
        return self._known[key]
