"""Puts text that stands side by side in reading order: one column to its end, then the next."""

from dataclasses import replace
from itertools import groupby, pairwise

from confere.parser.pdf.parts import MARGIN_NUMBER, Line

_MOST_GUTTERS = 40
_MOST_SPLITS = 6
_GOES_ON = "=≈≅≤≥<>→⇒∴"


def in_reading_order(lines: list[Line]) -> list[Line]:
    return [line for _, page in groupby(lines, key=lambda line: line.page) for line in _ordered(list(page), 0)]


def _ordered(lines: list[Line], depth: int) -> list[Line]:
    if depth == _MOST_SPLITS:
        return lines
    found = [
        (end - start, start, end, sides)
        for gutter in _gutters(lines)
        for start, end in _runs_beside(lines, gutter)
        if _are_columns(*(sides := _sides(lines[start:end], gutter)))
    ]
    if not found:
        return lines
    _, start, end, sides = max(found, key=lambda columns: columns[0])
    return [line for part in (lines[:start], *sides, lines[end:]) for line in _ordered(part, depth + 1)]


def _gutters(lines: list[Line]) -> list[int]:
    """Just left of whatever has something else beside it."""
    lefts = {chunk.left for line in lines for chunk in line.chunks[1:]}
    lefts |= {max(line.left, after.left) for line, after in pairwise(lines) if _are_abreast(line, after)}
    return sorted({int(left) - 1 for left in lefts})[:_MOST_GUTTERS]


def _are_abreast(one: Line, other: Line) -> bool:
    overlap = min(one.bottom, other.bottom) - max(one.top, other.top)
    return overlap > 0.2 * one.size and (one.right < other.left or other.right < one.left)


def _runs_beside(lines: list[Line], gutter: int) -> list[tuple[int, int]]:
    crossing = [index for index, line in enumerate(lines) if any(c.left < gutter < c.right for c in line.chunks)]
    return [(before + 1, after) for before, after in pairwise([-1, *crossing, len(lines)]) if after - before > 2]


def _sides(lines: list[Line], gutter: int) -> tuple[list[Line], list[Line]]:
    sides: tuple[list[Line], list[Line]] = ([], [])
    for line in lines:
        for is_right, group in groupby(line.chunks, key=lambda chunk: chunk.left >= gutter):
            chunks = list(group)
            sides[is_right].append(replace(line, chunks=chunks, baseline=chunks[0].baseline))
    return sides


def _are_columns(left: list[Line], right: list[Line]) -> bool:
    """Labels beside their formulas, and formulas beside their results or numbers, are read across instead."""
    if len(left) < 2 or len(right) < 2:
        return False
    if any(MARGIN_NUMBER.fullmatch(line.text) for line in right) or all(line.text[0] in _GOES_ON for line in right):
        return False
    abreast = [(one, other) for one in left for other in right if _are_abreast(one, other)]
    level = [(one, other) for one, other in abreast if abs(one.baseline - other.baseline) < 0.12 * one.size]
    if any(one.text[-1] in _GOES_ON or (other.text[0] in _GOES_ON and "=" in one.text) for one, other in level):
        return False
    staggered = len(abreast) - len(level)
    if staggered > max(1, len(level)):
        return True
    drawn_apart = max(line.chunks[0].order for line in left) < min(line.chunks[0].order for line in right)
    return drawn_apart and bool(abreast) and all(map(_is_running_text, (left, right)))


def _is_running_text(lines: list[Line]) -> bool:
    return 2 * sum(len(line.text) > 25 or line.text.strip("=").count("=") > 0 for line in lines) > len(lines)
