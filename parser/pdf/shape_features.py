"""A glyph's picture as a vector in which the same character, in any typeface, stays close."""

from functools import lru_cache
from math import log
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

Floats = NDArray[np.float32]

_SIDE = 32
_ZONES = 6
_DIRECTIONS = np.arange(8, dtype=np.float32)[:, None, None]


class Shape(NamedTuple):
    """`pixels` run from 0 (paper) to 1 and are cropped to the ink. The rest is in ems, up from the baseline."""

    pixels: Floats
    width: float
    bottom: float
    top: float
    centre: float
    """Of the ink, from the glyph's origin: about half its advance, which a PDF may state falsely."""


def loose_shape(pixels: Floats, width: float, bottom: float, top: float) -> Shape:
    """For ink whose origin is not known."""
    return Shape(pixels, width, bottom, top, max(width / 2 + 0.06, 0.13))


def cropped(pixels: Floats) -> Floats | None:
    """None if there is no ink."""
    rows, columns = np.flatnonzero(pixels.max(axis=1) > 0.2), np.flatnonzero(pixels.max(axis=0) > 0.2)
    return pixels[rows[0] : rows[-1] + 1, columns[0] : columns[-1] + 1] if len(rows) else None


def features(shape: Shape) -> Floats:
    """How much outline runs in each of eight directions in each zone, and how much ink lies there."""
    rows, columns = shape.pixels.shape
    aspect = columns / rows
    # Narrow glyphs are widened only in part, or a bar would fill the square as a full stop does.
    tall, wide = min(1.0, aspect**-0.5), min(1.0, aspect**0.5)
    square = _resampler(rows, round(tall, 2)) @ shape.pixels @ _resampler(columns, round(wide, 2)).T
    down, across = square[2:, 1:-1] - square[:-2, 1:-1], square[1:-1, 2:] - square[1:-1, :-2]
    turn = np.abs(np.arctan2(down, across) * np.float32(4 / np.pi) - _DIRECTIONS)
    turn = np.minimum(turn, np.abs(8 - turn))
    planes = np.concatenate([np.maximum(1 - turn, 0) * np.sqrt(down**2 + across**2), square[None, 1:-1, 1:-1] / 2])
    zones = _resampler(_SIDE - 2, 1.0, _ZONES, 0)
    return np.append(np.sqrt(zones @ planes @ zones.T), np.float32(log(aspect)))


def measures(shape: Shape) -> Floats:
    """Where the ink stands and how large it is, which alone tells s from S, l from 1, and a point from a dot."""
    values = (
        min(max(shape.top, -0.3), 1.1) * 10,
        min(max(shape.bottom, -0.5), 0.8) * 4,
        min(max(shape.centre, 0.08), 0.35) * 10,
        log(max(shape.width, 0.01)) * 1.3,
    )
    return np.array(values, np.float32)


@lru_cache(maxsize=1024)
def _resampler(length: int, share: float, cells: int = _SIDE, margin: int = 3) -> Floats:
    """The matrix that blurs `length` pixels onto the middle `share` of `cells`."""
    step = length / ((cells - 2 * margin) * max(share, 0.1))
    centres = (np.arange(cells) + 0.5 - cells / 2) * step + length / 2
    spread = max(step * (0.7 if margin else 0.5), 0.5)
    weights = np.exp(-(((np.arange(length) + 0.5 - centres[:, None]) / spread) ** 2) / 2)
    scaled: Floats = (weights / (spread * np.sqrt(2 * np.pi))).astype(np.float32)
    return scaled
