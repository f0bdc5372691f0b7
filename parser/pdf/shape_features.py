"""A glyph's picture as a vector in which the same character, in any typeface, stays close."""

from functools import lru_cache
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

Floats = NDArray[np.float32]

MEASURES = 6
"""How many features, at the end of the vector, need the baseline and the type size."""

_SIDE = 32
_ZONES = 6
_DIRECTIONS = np.arange(8, dtype=np.float32)[:, None, None]


class Shape(NamedTuple):
    """`pixels` run from 0 (paper) to 1 and are cropped to the ink. The rest is in ems, up from the baseline."""

    pixels: Floats
    width: float
    bottom: float
    top: float
    advance: float


def features(shape: Shape) -> Floats:
    """How much outline runs in each of eight directions in each zone, how much ink lies there, and the measures."""
    rows, columns = shape.pixels.shape
    aspect = columns / rows
    # Narrow glyphs are widened only in part, or a bar would fill the square as a full stop does.
    tall, wide = min(1.0, aspect**-0.5), min(1.0, aspect**0.5)
    square = _resampler(rows, round(tall, 2)) @ shape.pixels @ _resampler(columns, round(wide, 2)).T
    down, across = square[2:, 1:-1] - square[:-2, 1:-1], square[1:-1, 2:] - square[1:-1, :-2]
    turn = np.abs((np.arctan2(down, across) * np.float32(4 / np.pi) - _DIRECTIONS + 4) % 8 - 4)
    planes = np.concatenate([np.maximum(1 - turn, 0) * np.hypot(down, across), square[None, 1:-1, 1:-1] / 2])
    zones = _resampler(_SIDE - 2, 1.0, _ZONES, 0)
    height = max(shape.top - shape.bottom, 0.01)
    measures = [
        np.log(aspect),
        np.clip(shape.top, -0.3, 1.1) * 6,
        np.clip(shape.bottom, -0.5, 0.8) * 3,
        np.log(min(height, 1.3)),
        np.log(max(shape.width, 0.01)),
        np.clip(shape.advance, 0.15, 1.2) * 2,
        np.clip((shape.top + shape.bottom) / 2, -0.2, 0.2) * 3,
    ]
    return np.concatenate([np.sqrt(zones @ planes @ zones.T).ravel(), np.array(measures, np.float32)])


@lru_cache(maxsize=1024)
def _resampler(length: int, share: float, cells: int = _SIDE, margin: int = 3) -> Floats:
    """The matrix that blurs `length` pixels onto the middle `share` of `cells`."""
    step = length / ((cells - 2 * margin) * max(share, 0.1))
    centres = (np.arange(cells) + 0.5 - cells / 2) * step + length / 2
    spread = max(step * (0.7 if margin else 0.5), 0.5)
    weights = np.exp(-(((np.arange(length) + 0.5 - centres[:, None]) / spread) ** 2) / 2)
    scaled: Floats = (weights / (spread * np.sqrt(2 * np.pi))).astype(np.float32)
    return scaled
