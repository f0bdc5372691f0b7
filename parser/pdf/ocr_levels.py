"""Gives the labelled marks of a row the baseline and type size that a text layer would have stated."""

import unicodedata
from itertools import pairwise
from statistics import median
from typing import NamedTuple

from confere.parser.document import UNREADABLE
from confere.parser.pdf.ocr_labels import Labelled
from confere.parser.pdf.ocr_marks import Mark
from confere.parser.pdf.page import Glyph
from confere.parser.pdf.shape_verdict import distance_to
from confere.parser.pdf.shapes import distances

# In ems, for a typical face.
_CAPITAL, _SMALL, _DESCENT, _AXIS = 0.7, 0.5, 0.21, 0.28
_SCRIPT = 0.75
_SHORT = "acemnorsuvwxzgpqyαγεηικμνπρστυφχω"
_DESCENDING = "gjpqyβγζημξρφϕχψ"
_UNSTEADY = "fJQt"
"""These reach a different height or depth in each face."""
_DOTS = (".", "·", ",", "'")
_DASHES = ("-", "−", "_")


class Level(NamedTuple):
    baseline: float
    size: float


def set_row(row: list[Labelled], em: float) -> list[Glyph]:
    """In pixels. `em` is the usual type size of the page."""
    levels = _letter_levels(row, em)
    main = max(levels.values(), key=lambda level: level.size, default=None) or _bare_level(row, em)
    glyphs = []
    for index, (char, mark) in enumerate(row):
        level = levels.get(index)
        if level is None:
            before = [levels[n] for n in levels if n < index][-1:]
            after = [levels[n] for n in levels if n > index][:1]
            scripts = [Level(main.baseline + shift * main.size, _SCRIPT * main.size) for shift in (0.2, -0.38)]
            char, level = _fit(char, mark, [main, *before, *after, *(scripts if char.isalpha() else [])])
        if char:
            glyphs.append(Glyph(char, mark.left, mark.top, mark.right, mark.bottom, *level))
    _spread(glyphs)
    return glyphs


def _letter_levels(row: list[Labelled], em: float) -> dict[int, Level]:
    """The level of each letter and digit whose height tells one."""
    own = {index: level for index, (char, mark) in enumerate(row) if (level := _own_level(char, mark, em))}
    groups: list[list[int]] = []
    for index, level in own.items():
        near = (group for group in groups if abs(own[group[-1]].baseline - level.baseline) < 0.1 * max(em, level.size))
        group = next(near, None)
        if group is None:
            groups.append([index])
        else:
            group.append(index)
    if not groups:
        return {}
    sizes = [median(own[index].size for index in group) for group in groups]
    # A row starts on its main line, unless it starts with the exponent of a tall bracket.
    main = next(number for number, size in enumerate(sizes) if size > 0.88 * max(sizes))
    main_size = em if abs(sizes[main] / em - 1) < 0.13 else sizes[main]
    levels: dict[int, Level] = {}
    for number, group in enumerate(groups):
        size = main_size if number == main else min(sizes[number], _SCRIPT * main_size)
        levels |= dict.fromkeys(group, Level(median(own[index].baseline for index in group), size))
    return dict(sorted(levels.items()))


def _own_level(char: str, mark: Mark, em: float) -> Level | None:
    if char == "f" and mark.height > 0.85 * em and mark.width > 0.45 * mark.height:
        # Only the italic f is so tall and so wide.
        char = "j"
    if not char.isalnum() or char in _UNSTEADY + "ºª" or len(unicodedata.normalize("NFD", char)) > 1:
        return None
    descent = _DESCENT if char in _DESCENDING else 0
    size = mark.height / ((_SMALL if char in _SHORT else _CAPITAL) + descent)
    return Level(mark.bottom - descent * size, size)


def _bare_level(row: list[Labelled], em: float) -> Level:
    """Signs and tall brackets are centred on the axis of their line."""
    return Level(max(row, key=lambda each: each.mark.height).mark.middle + _AXIS * em, em)


def _fit(char: str, mark: Mark, levels: list[Level]) -> tuple[str, Level]:
    """The level on which the mark looks most like its character. Only that tells a point from a product dot."""
    size = levels[0].size
    if char == UNREADABLE and max(mark.width, mark.height) < 0.1 * size:
        return "", levels[0]
    chars: tuple[str, ...] = (char,)
    if mark.flat and mark.height < 0.14 * size:
        chars = _DASHES
    elif mark.width < 0.24 * size and mark.height < (0.25 if char.isalnum() else 0.36) * size:
        chars = _DOTS
    fits = []
    for level in dict.fromkeys(levels):
        look = distances(mark.shape(*level))
        for each in chars:
            distance = look.get(each) or distance_to(each, look) or min(look.values())
            fits.append((distance - 0.3 * (level == levels[0]) - 0.5 * (each == char), each, level))
    return min(fits)[1:]


def _spread(glyphs: list[Glyph]) -> None:
    """Widen each box from its ink to its advance, so that only true spaces are left between glyphs."""
    for glyph in glyphs:
        if glyph.char in "fj" and glyph.bottom > glyph.baseline + 0.1 * glyph.size:
            # The tail reaches back under the space before.
            glyph.left += 0.15 * glyph.size
    bearings = [_bearing(glyph) for glyph in glyphs]
    for index, (glyph, following) in enumerate(pairwise(glyphs)):
        gap = max(following.left - glyph.right, 0)
        share = min(gap / (bearings[index] + bearings[index + 1]), 1)
        glyph.right += bearings[index] * share
        following.left -= bearings[index + 1] * share


def _bearing(glyph: Glyph) -> float:
    if glyph.char.isdigit():
        # Digits share one advance, however narrow the 1 is.
        return max((0.6 * glyph.size - (glyph.right - glyph.left)) / 2, 0.06 * glyph.size)
    return (0.09 if glyph.char in ".," else 0.01 if glyph.char in "AVWXYvwxy-" else 0.05) * glyph.size
