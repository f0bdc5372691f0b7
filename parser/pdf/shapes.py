"""How far a glyph's shape lies from each character that memorials use."""

from functools import cache
from pathlib import Path
from typing import NamedTuple

import numpy as np

from confere.parser.pdf.shape_features import MEASURES, Floats, Shape, features

REFERENCES = Path(__file__).parent / "data" / "shapes.npz"
FORMAT = 1


class _References(NamedTuple):
    chars: list[str]
    starts: np.ndarray
    projection: Floats
    points: Floats
    squares: Floats


def distances(shape: Shape, *, measured: bool = True) -> dict[str, float]:
    """A typical glyph lies about 1 from its own character. Unless `measured`, only the pixels count."""
    known = _references("" if measured else "bare_")
    vector = features(shape)
    # einsum rather than @, which would wake BLAS's threads for microseconds of work.
    point = np.einsum("f,fd->d", vector if measured else vector[:-MEASURES], known.projection)
    squares = known.squares - 2 * np.einsum("rd,d->r", known.points, point) + point @ point
    nearest = np.sqrt(np.maximum(np.minimum.reduceat(squares, known.starts), 0))
    return dict(zip(known.chars, nearest.tolist(), strict=True))


@cache
def _references(prefix: str) -> _References:
    with np.load(REFERENCES) as stored:
        if stored["format"] != FORMAT:
            raise ValueError(f"{REFERENCES.name} is out of date: run build_shapes.py")
        points = stored[prefix + "references"].astype(np.float32)
        projection = stored[prefix + "projection"]
        return _References(stored["chars"].tolist(), stored["starts"], projection, points, (points**2).sum(axis=1))
