"""Draws single glyphs of a PDF font, by character code, on a text object that belongs to no page."""

import ctypes
from typing import Any, NamedTuple

import numpy as np
import pypdfium2.raw as raw

from confere.parser.pdf import source_calls as calls
from confere.parser.pdf.shape_features import Floats, Shape, cropped

EM = 1000
_PIXELS_PER_EM = 56
_MOST_PIXELS = 160


class Ink(NamedTuple):
    """The box around a glyph's ink, from its origin, y upwards. PDFium keeps it in whole thousandths of an em."""

    left: int
    bottom: int
    right: int
    top: int

    @property
    def blank(self) -> bool:
        return self.right - self.left < 3 or self.top - self.bottom < 3


class FontProbe:
    """PDFium tells a glyph's Unicode but not its code, so a code is picked here and then known by its ink."""

    def __init__(self, document: Any, font: Any) -> None:
        self._document = document
        self._text = raw.FPDFPageObj_CreateTextObj(document, font, EM)
        self._handle = calls.handle(self._text)
        self._floats, self._to_floats = calls.outputs(ctypes.c_float, 4)
        self._codes, self._to_codes = calls.outputs(ctypes.c_uint32, 2)

    def close(self) -> None:
        raw.FPDFPageObj_Destroy(self._text)

    def ink(self, glyph: int | str, times: int = 1) -> Ink:
        """The ink of a character code, or of the code that the font itself gives for a text."""
        if isinstance(glyph, int):
            self._codes[0] = self._codes[1] = glyph
            calls.set_codes(self._handle, self._to_codes[0], ctypes.c_size_t(times))
        else:
            encoded = ctypes.create_string_buffer((glyph * times + "\0").encode("utf-16-le", "surrogatepass"))
            raw.FPDFText_SetText(self._text, ctypes.cast(encoded, raw.FPDF_WIDESTRING))
        calls.object_bounds(self._handle, *self._to_floats)
        return Ink._make(map(round, self._floats))

    def advance(self, glyph: int | str) -> float:
        """In ems."""
        return (self.ink(glyph, 2).right - self.ink(glyph).right) / EM

    def shape(self, glyph: int | str, em: float = 1) -> Shape | None:
        """None if the glyph draws nothing. `em` is the true type size for a font size of 1, negative to flip it."""
        ink, unit = self.ink(glyph), EM * abs(em)
        scale = min(_PIXELS_PER_EM / unit, _MOST_PIXELS / max(ink.right - ink.left, ink.top - ink.bottom, 1))
        pixels = None if ink.blank else cropped(rendered(self._document, self._text, scale))
        if pixels is None:
            return None
        bottom, top = sorted((ink.bottom / EM / em, ink.top / EM / em))
        centre = (ink.left + ink.right) / 2 / unit
        return Shape(pixels if em > 0 else pixels[::-1], (ink.right - ink.left) / unit, bottom, top, centre)


def rendered(document: Any, text_object: Any, scale: float) -> Floats:
    """How much of each pixel the object covers; all paper if PDFium cannot draw it."""
    bitmap = raw.FPDFTextObj_GetRenderedBitmap(document, None, text_object, scale)
    if not bitmap:
        return np.zeros((1, 1), np.float32)
    height, stride = raw.FPDFBitmap_GetHeight(bitmap), raw.FPDFBitmap_GetStride(bitmap)
    bgra = ctypes.string_at(raw.FPDFBitmap_GetBuffer(bitmap), height * stride)
    raw.FPDFBitmap_Destroy(bitmap)
    return np.divide(np.frombuffer(bgra, np.uint8).reshape(height, stride)[:, 3::4], 255, dtype=np.float32)
