"""Gives the labelled marks of a row the baseline and type size that a text layer would have stated."""

import unicodedata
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
    own = {index: level for index, (char, mark) in enumerate(row) if (level := _own_level(char, mark))}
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
    levels = {}
    for number, group in enumerate(groups):
        size = main_size if number == main else min(sizes[number], _SCRIPT * main_size)
        levels |= dict.fromkeys(group, Level(median(own[index].baseline for index in group), size))
    return dict(sorted(levels.items()))


def _own_level(char: str, mark: Mark) -> Level | None:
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
    is_dot = mark.width < 0.24 * size and mark.height < 0.36 * size and not mark.flat
    chars = _DOTS if is_dot else _DASHES if mark.flat and mark.height < 0.14 * size else (char,)
    fits = []
    for level in dict.fromkeys(levels):
        look = distances(mark.shape(*level))
        favour = 0.3 if level == levels[0] else 0
        fits += [
            (
                (look.get(each) or distance_to(each, look) or min(look.values())) - favour - 0.5 * (each == char),
                each,
                level,
            )
            for each in chars
        ]
    _, fitted, level = min(fits)
    is_speck = char == UNREADABLE and max(mark.width, mark.height) < 0.1 * size
    return "" if is_speck else fitted, level


def _spread(glyphs: list[Glyph]) -> None:
    """Widen each box from its ink to its advance, so that only true spaces are left between glyphs."""
    bearings = [_bearing(glyph) for glyph in glyphs]
    for index, (glyph, following) in enumerate(zip(glyphs, glyphs[1:], strict=False)):
        gap = max(following.left - glyph.right, 0)
        share = min(gap / (bearings[index] + bearings[index + 1]), 1)
        glyph.right += bearings[index] * share
        following.left -= bearings[index + 1] * share


def _bearing(glyph: Glyph) -> float:
    if glyph.char.isdigit():
        # Digits share one advance, however narrow the 1 is.
        return max((0.6 * glyph.size - (glyph.right - glyph.left)) / 2, 0.06 * glyph.size)
    return (0.09 if glyph.char in ".," else 0.05) * glyph.size
