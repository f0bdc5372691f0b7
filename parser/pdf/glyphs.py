"""The glyphs of a page, from PDFium's text page."""

import ctypes
import math
import re
from collections import Counter
from typing import Any

import pypdfium2.raw as raw

from confere.parser.pdf import source_calls as calls
from confere.parser.pdf.glyph_codes import plain
from confere.parser.pdf.page import Glyph
from confere.parser.pdf.source_calls import Handle
from confere.parser.pdf.source_frame import Frame, moved


def text_turns(text_page: Any, count: int) -> int:
    """The clockwise quarter turns of user space that set most of the text upright."""
    matrix, (to_matrix, *_) = calls.outputs(ctypes.c_float, 6)
    text = calls.handle(text_page)
    votes: Counter[int] = Counter()
    for index in range(0, count, count // 60 + 1):
        if calls.char_generated(text, index) == 0 and calls.char_matrix(text, index, to_matrix):
            quarters = math.atan2(matrix[1], matrix[0]) / (math.pi / 2)
            if abs(quarters - round(quarters)) < 0.05:
                votes[round(quarters) % 4] += 1
    return votes.most_common(1)[0][0] if votes else 0


def read_glyphs(text_page: Any, count: int, frame: Frame) -> list[Glyph]:
    text = calls.handle(text_page)
    doubles, to_doubles = calls.outputs(ctypes.c_double, 6)
    floats, to_floats = calls.outputs(ctypes.c_float, 6)
    a, b, c, d, e, f = frame.matrix
    glyphs = []
    names: dict[int, str] = {}
    last, size, name = None, 0.0, ""
    high = 0
    for index in range(count):
        code = calls.char_code(text, index)
        if code in (32, 10, 13):
            continue
        if 0xD800 <= code < 0xDC00:
            high = code
            continue
        if 0xDC00 <= code < 0xE000:
            code = 0x10000 + ((high & 0x3FF) << 10) + (code & 0x3FF)
        address = calls.char_object(text, index)
        if not address:
            continue
        if address != last:
            last = address
            font = calls.text_font(Handle(address))
            if font not in names:
                buffer = ctypes.create_string_buffer(256)
                raw.FPDFText_GetFontInfo(text_page, index, buffer, 256, None)
                names[font] = re.sub(r"^[A-Z]{6}\+", "", buffer.value.decode("latin-1"))
            name = names[font]
            calls.text_size(Handle(address), to_floats[0])
            size = floats[0]
            calls.char_matrix(text, index, to_floats[0])
            size = abs(size * (floats[2] * b + floats[3] * d))
        if code == 2 and calls.char_hyphen(text, index):
            code = 45
        char = plain(code, name, bool(calls.char_unmapped(text, index)))
        if not char or size < 1:
            continue
        calls.char_box(text, index, to_doubles[0], to_doubles[2], to_doubles[1], to_doubles[3])
        calls.char_origin(text, index, to_doubles[4], to_doubles[5])
        calls.char_loose_box(text, index, to_floats[0])
        _, top, _, bottom = moved(doubles.tolist()[:4], frame.matrix)
        right = moved(floats.tolist()[:4], frame.matrix)[2]
        x, y = doubles[4], doubles[5]
        glyphs.append(Glyph(char, a * x + c * y + e, top, right, bottom, b * x + d * y + f, size, name, "Bold" in name))
    return glyphs
