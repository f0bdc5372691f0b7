"""The characters of PDFium's text page as arrays, one row for each glyph drawn."""

import ctypes
from collections import deque
from collections.abc import Callable
from functools import cache
from itertools import repeat
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from confere.parser.pdf import source_calls as calls
from confere.parser.pdf.source_calls import Handle

_BATCH = 1024
_WIDTH = 6
_HYPHEN_AT_LINE_END = 2


class Runs(NamedTuple):
    """One row for each text object: a stretch of glyphs in one font, size and colour."""

    handles: list[Handle]
    fonts: list[int]
    """Addresses, good while the page is open."""
    matrices: NDArray[np.float64]
    """a, b, c, d from ems to user space: the font size and every matrix in force, multiplied."""
    modes: NDArray[np.int64]
    bounds: NDArray[np.float64]
    """Left, bottom, right and top of the ink, in the space of the page or form that holds the run."""


class Characters(NamedTuple):
    texts: list[str]
    unmapped: NDArray[np.bool_]
    boxes: NDArray[np.float64]
    """Left, right, bottom and top of the ink, in user space."""
    origins: NDArray[np.float64]
    run_numbers: NDArray[np.intp]
    runs: Runs


def read_characters(text_page: Any, count: int) -> Characters | None:
    """None when the page draws no text."""
    text = calls.handle(text_page)
    addresses = np.array([address or 0 for address in map(calls.char_object, repeat(text), range(count))], np.uint64)
    # The spaces and line ends that PDFium makes up belong to no object, or have no size.
    drawn = np.flatnonzero(addresses)
    indices = drawn.tolist()
    if not indices:
        return None
    boxes = _gather(calls.char_box, ctypes.c_double, 4, 4, indices, text)
    origins = _gather(calls.char_origin, ctypes.c_double, 2, 2, indices, text)
    codes = np.array(list(map(calls.char_code, repeat(text), indices)), np.uint32)
    unmapped = np.array(list(map(calls.char_unmapped, repeat(text), indices))) == 1
    codes[(codes == _HYPHEN_AT_LINE_END) & ~unmapped] = ord("-")
    texts = list(np.minimum(codes, 0x10FFFF).astype("<u4").tobytes().decode("utf-32-le", "surrogatepass"))

    # A ligature or a surrogate pair comes as several characters with one box.
    sized = boxes[:, 0] != boxes[:, 1]
    repeats = np.concatenate([[False], (boxes[1:] == boxes[:-1]).all(axis=1) & (np.diff(addresses[drawn]) == 0)])
    for index in np.flatnonzero(repeats & sized)[::-1].tolist():
        texts[index - 1] = (
            (texts[index - 1] + texts[index]).encode("utf-16", "surrogatepass").decode("utf-16", "surrogatepass")
        )
    kept = np.flatnonzero(sized & ~repeats)
    if not len(kept):
        return None
    objects, firsts, run_numbers = np.unique(addresses[drawn[kept]], return_index=True, return_inverse=True)
    runs = _runs(text, list(map(Handle, objects.tolist())), drawn[kept[firsts]].tolist())
    return Characters([texts[n] for n in kept.tolist()], unmapped[kept], boxes[kept], origins[kept], run_numbers, runs)


def _runs(text: Handle, handles: list[Handle], first_characters: list[int]) -> Runs:
    sizes = _gather(calls.text_size, ctypes.c_float, 1, 1, handles)
    matrices = _gather(calls.char_matrix, ctypes.c_float, 1, 4, first_characters, text)
    bounds = _gather(calls.object_bounds, ctypes.c_float, 4, 4, handles)
    modes = np.array(list(map(calls.text_mode, handles)))
    return Runs(handles, list(map(calls.text_font, handles)), np.nan_to_num(matrices * sizes), modes, bounds)


def _gather(
    function: Callable[..., int], kind: Any, outputs: int, width: int, items: list[Any], *first: Handle
) -> NDArray[np.float64]:
    """Call `function(*first, item, *pointers)` for each item, with no Python code between the calls."""
    table, pointers = _scratch(kind)
    result = np.empty((len(items), width))
    for start in range(0, len(items), _BATCH):
        batch = items[start : start + _BATCH]
        deque(map(function, *map(repeat, first), batch, *pointers[:outputs]), maxlen=0)
        result[start : start + _BATCH] = table[: len(batch), :width]
    return result


@cache
def _scratch(kind: Any) -> tuple[NDArray[Any], list[tuple[Any, ...]]]:
    """A table for PDFium to fill, and pointers down each of its columns."""
    values, pointers = calls.outputs(kind, _BATCH * _WIDTH)
    return np.asarray(values).reshape(_BATCH, _WIDTH), [pointers[column::_WIDTH] for column in range(_WIDTH)]
