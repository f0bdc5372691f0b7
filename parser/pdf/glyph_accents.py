"""Accents that were drawn apart from their letters, as TeX draws them."""

import unicodedata

import numpy as np
from numpy.typing import NDArray

from confere.parser.pdf.page import Glyph

_SPACING = dict(
    zip(
        "´`ˆ^˜~¨¸ˊˋ¯ˉ˙ˇ",
        "\u0301\u0300\u0302\u0302\u0303\u0303\u0308\u0327\u0301\u0300\u0304\u0304\u0307\u030c",
        strict=True,
    )
)
_MARKS = _SPACING | {chr(code): chr(code) for code in (*range(0x300, 0x339), 0x20D7)}
_PRIME = "\u0301"


def join_accents(glyphs: list[Glyph], chars: list[str], inks: NDArray[np.float64]) -> list[Glyph]:
    """Put each accent on the letter that it stands over. `chars` and `inks` list the glyphs' text and ink boxes."""
    if _MARKS.keys().isdisjoint(chars):
        return glyphs
    letters = np.array([char.isalpha() and char not in _MARKS for char in chars])
    left, top, right, bottom = inks.T
    joined = set()
    for index in (index for index, char in enumerate(chars) if char in _MARKS):
        accent, mark = glyphs[index], _MARKS[chars[index]]
        middle, reach = (left[index] + right[index]) / 2, accent.size / 4
        gap = top[index] - bottom if mark == "\u0327" else top - bottom[index]
        # A slanted letter carries its accent a little to the right of its ink.
        near = np.flatnonzero(letters & (left < middle) & (middle < right + reach / 4) & (np.abs(gap) < reach))
        if len(near):
            letter = glyphs[near[np.abs(left[near] + right[near] - 2 * middle).argmin()]]
            # A long arrow or bar is built of several.
            letter.char = unicodedata.normalize("NFC", letter.char.replace("ı", "i").removesuffix(mark) + mark)
            letter.top = min(letter.top, accent.top)
            joined.add(index)
        elif accent.char == _PRIME:
            accent.char = "′"
    return [glyph for index, glyph in enumerate(glyphs) if index not in joined]
