"""How far a glyph's shape lies from each character that memorials use."""

from functools import cache
from pathlib import Path
from typing import NamedTuple

import numpy as np

from confere.parser.pdf.shape_features import Floats, Shape, features, measures

REFERENCES = Path(__file__).parent / "data" / "shapes.npz"
FORMAT = 1


class _References(NamedTuple):
    """Each character has several references, from `starts` on. They lie along the last axis of each array."""

    chars: list[str]
    starts: np.ndarray
    projection: Floats
    points: Floats
    squares: Floats
    measures: Floats


def distances(shape: Shape, *, measured: bool = True) -> dict[str, float]:
    """A typical glyph lies about 1 from its own character. Unless `measured`, only the pixels count."""
    known = _references()
    # einsum rather than @, which would wake BLAS's threads for microseconds of work.
    point = np.einsum("f,fd->d", features(shape), known.projection)
    squares = known.squares - 2 * np.einsum("dr,d->r", known.points, point) + point @ point
    if measured:
        squares += ((known.measures - measures(shape)[:, None]) ** 2).sum(axis=0)
    nearest = np.sqrt(np.maximum(np.minimum.reduceat(squares, known.starts), 0))
    return dict(zip(known.chars, nearest.tolist(), strict=True))


@cache
def _references() -> _References:
    with np.load(REFERENCES) as stored:
        if stored["format"] != FORMAT:
            raise ValueError(f"{REFERENCES.name} is out of date: run build_shapes.py")
        points, sizes = (np.ascontiguousarray(stored[name].T, np.float32) for name in ("points", "measures"))
        squares = (points**2).sum(axis=0)
        return _References(stored["chars"].tolist(), stored["starts"], stored["projection"], points, squares, sizes)
