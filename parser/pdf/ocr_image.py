"""A page's picture as level ink on blank paper."""

from typing import NamedTuple

import cv2
import numpy as np
from numpy.typing import NDArray

Pixels = NDArray[np.uint8]

_PAPER_REACH = 41
"""In pixels: wider than any stroke of type, so that closing over it leaves only the paper."""
_FAINTEST_INK = 60
_HAIRLINES = 0.72
"""Lowers the threshold: letters that touch are still read, letters in pieces are not."""
_GREATEST_SKEW = 4.0


class Scan(NamedTuple):
    """`ink` runs from 0 (paper) to 255, and `marked` is 1 where it counts as ink."""

    ink: Pixels
    marked: Pixels
    em: float
    """The usual type size, in pixels."""
    quarter_turns: int


def level_scan(colours: Pixels) -> Scan | None:
    """Turned so that its lines run across, though perhaps upside down. None when nothing looks like type."""
    darkest = np.minimum(np.minimum(colours[:, :, 0], colours[:, :, 1]), colours[:, :, 2])
    paper = cv2.morphologyEx(darkest, cv2.MORPH_CLOSE, np.ones((_PAPER_REACH, _PAPER_REACH), np.uint8))
    ink = 255 - np.asarray(cv2.divide(darkest, paper, scale=255), np.uint8)
    threshold = max(cv2.threshold(ink, 0, 1, cv2.THRESH_OTSU)[0] * _HAIRLINES, _FAINTEST_INK)
    letters = _letters(ink > threshold)
    if len(letters) < 3:
        return None
    turns = int(_runs_down(letters))
    if turns:
        ink = np.ascontiguousarray(np.rot90(ink, -1))
        letters = _letters(ink > threshold)
    if skew := _skew(letters):
        height, width = ink.shape
        turn = cv2.getRotationMatrix2D((width / 2, height / 2), skew, 1)
        ink = np.asarray(cv2.warpAffine(ink, turn, (width, height), flags=cv2.INTER_CUBIC), np.uint8)
    # Capitals and digits, about 0.7 em tall, are the taller part of any text.
    em = float(np.percentile(letters[:, 3], 80)) / 0.7
    return Scan(ink, (ink > threshold).astype(np.uint8), em, turns)


def upside_down(scan: Scan) -> Scan:
    return Scan(scan.ink[::-1, ::-1].copy(), scan.marked[::-1, ::-1].copy(), scan.em, scan.quarter_turns + 2)


def _letters(marked: NDArray[np.bool_]) -> NDArray[np.int32]:
    """Left, top, width and height of the blots that have the size of type."""
    boxes = np.asarray(cv2.connectedComponentsWithStats(marked.astype(np.uint8))[2][1:, :4], np.int32)
    sides = boxes[:, 2:]
    letters: NDArray[np.int32] = boxes[(sides.min(axis=1) >= 6) & (sides.max(axis=1) >= 12) & (sides.max(axis=1) < 150)]
    return letters


def _runs_down(letters: NDArray[np.int32]) -> bool:
    """A letter's nearest neighbour is on its own line."""
    centres = letters[:, :2] + letters[:, 2:] / 2
    steps = np.abs(centres[:: len(centres) // 300 + 1, None] - centres)
    lengths = steps.sum(axis=2)
    nearest = steps[np.arange(len(steps)), np.where(lengths > 0, lengths, np.inf).argmin(axis=1)]
    return bool((nearest[:, 1] > nearest[:, 0]).mean() > 0.6)


def _skew(letters: NDArray[np.int32]) -> float:
    """The angle, in degrees, at which the letters' feet line up best."""
    x, y = letters[:, 0] + letters[:, 2] / 2, letters[:, 1] + letters[:, 3]

    def sharpness(angle: float) -> float:
        feet = y - x * np.tan(np.radians(angle))
        counts = np.convolve(np.bincount((feet - feet.min()).round().astype(int)), [1, 2, 1])
        return float((counts**2).sum())

    best = max(np.arange(-_GREATEST_SKEW, _GREATEST_SKEW, 0.05).tolist(), key=sharpness)
    return float(best) if sharpness(best) > 1.05 * sharpness(0) else 0.0
