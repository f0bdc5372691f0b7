"""Works out how far stretched signs reach for the second reader, which sees only where each one starts."""

from operator import attrgetter

from confere.parser.document import UNREADABLE
from confere.parser.pdf.atoms import AXIS
from confere.parser.pdf.page import Glyph, Stroke

_OPENING, _CLOSING = frozenset("([{"), frozenset(")]}")
_PIECES = frozenset("⎛⎜⎝⎞⎟⎠⎡⎢⎣⎤⎥⎦⎧⎨⎩⎫⎬⎭")
_ON_THE_LINE = frozenset("=≈≅≤≥<>+−-×·⋅∙")


def settle_signs(glyphs: list[Glyph], strokes: list[Stroke]) -> None:
    """No number stays beside an unknown glyph, or beside a sign of unknown height, which may or may not span it."""
    baselines = {round(glyph.baseline) for glyph in glyphs if glyph.char.isalnum() or glyph.char in _ON_THE_LINE}
    level = [stroke for stroke in strokes if abs(stroke.y1 - stroke.y0) < 0.1]
    unsettled = [glyph for glyph in glyphs if glyph.char == "√" and not _fit_to_roof(glyph, level)]
    stretched = [
        (index, glyph)
        for index, glyph in enumerate(glyphs)
        if glyph.char in _OPENING | _CLOSING | _PIECES and round(glyph.baseline) not in baselines
    ]
    # The two of a pair start at one height, and one of them may have no operator beside it.
    lines = {round(sign.baseline): line for index, sign in stretched if (line := _operator_beside(glyphs, index))}
    for _, sign in stretched:
        if line := lines.get(round(sign.baseline)):
            axis = line.baseline - AXIS * line.size
            half = max(abs(sign.baseline - axis), sign.size / 2)
            sign.top, sign.bottom = axis - half, axis + half
        else:
            unsettled.append(sign)
    bands = {(sign.baseline - 2 * sign.size, sign.baseline + 2.5 * sign.size) for sign in unsettled}
    bands |= {(each.top - each.size / 2, each.baseline + each.size) for each in glyphs if each.char == UNREADABLE}
    for glyph in glyphs:
        if glyph.char.isdigit() and any(top < glyph.baseline < bottom for top, bottom in bands):
            glyph.char = UNREADABLE


def _operator_beside(glyphs: list[Glyph], index: int) -> Glyph | None:
    """The one drawn next to a bracket on its outer side, which stands on the bracket's line."""
    sign = glyphs[index]
    beside = index + (sign.char in _CLOSING) - (sign.char in _OPENING)
    if not 0 <= beside < len(glyphs) or (other := glyphs[beside]).char not in _ON_THE_LINE:
        return None
    apart = max(other.left - sign.right, sign.left - other.right)
    return other if apart < sign.size and abs(other.baseline - sign.baseline) < 3 * sign.size else None


def _fit_to_roof(sign: Glyph, level: list[Stroke]) -> bool:
    """A root sign reaches up to its roof, and down past any fraction under that."""
    near = [stroke for stroke in level if -3 * sign.size < stroke.y0 - sign.baseline < 2 * sign.size]
    roofs = (each for each in near if abs(each.x0 - sign.right) < 0.3 * sign.size)
    roof = min(roofs, key=attrgetter("y0"), default=None)
    if roof is None:
        return False
    under = (each for each in near if roof.x0 - 1 < each.x0 <= each.x1 < roof.x1 + 1)
    lowest = max(each.y0 for each in under if each.y0 < roof.y0 + 1.9 * sign.size)
    sign.top, sign.bottom = roof.y0, lowest + 1.1 * sign.size
    return True
