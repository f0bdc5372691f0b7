"""Searches for a relation that gives one column from others: a product of powers, a sum, or a weighted sum."""

from collections.abc import Iterator
from dataclasses import dataclass
from functools import cache
from itertools import combinations, permutations

import numpy as np
from numpy.typing import NDArray

Floats = NDArray[np.float64]
Mask = NDArray[np.bool_]

_POWERS = ((1,), (2,), (-1,), (0.5,), (1, 1), (1, -1), (1, 2), (1, -2), (1, 3), (1, 1, 1), (1, 1, -1), (1, -1, -1))
_NEAREST_FOR_WEIGHTS = 4
_SEEDS = 8
_FEWEST_TRIED = 16
_FEWEST_DISTINCT = 4
_BITS_NEEDED = 12
"""How unlikely the agreement must be by chance, over and above the number of relations tried."""


@dataclass(slots=True)
class Fit:
    inputs: tuple[int, ...]
    predicted: Floats
    """NaN where a cell is blank."""
    tolerance: Floats
    holds: Mask
    breaks: Mask
    fitted: bool
    """Its constants were taken from the rows, rather than known beforehand."""
    offset: bool = False
    """The relation adds a constant, as d = h - 5 does, which a designer may well vary."""


def most_exceptions(rows: int) -> int:
    return max(1, rows // 6)


def fits(target: Floats, slack: Floats, inputs: Floats, slacks: Floats, factors: tuple[float, ...]) -> list[Fit]:
    """Relations that nearly all rows keep, simplest first. `inputs` has a row per column, the nearest last; the
    slacks are how far each number may be from the unrounded one; `factors` are the constants to expect."""
    with np.errstate(all="ignore"):
        found = [
            *_sums(target, slack, inputs, slacks),
            *_products(np.abs(target), slack, np.abs(inputs), slacks, factors),
        ]
        return found or list(_weighted_sums(np.abs(target), slack, np.abs(inputs), slacks))


def _judged(
    target: Floats, slack: Floats, predicted: Floats, tolerance: Floats, used: list[tuple[int, ...]], free: int
) -> Iterator[Fit]:
    """`predicted` has a row for each relation, and `free` is how many constants were fitted to the data."""
    gap = np.abs(predicted - target)
    holds, breaks = gap <= tolerance, gap > tolerance
    kept, broken = holds.sum(axis=1), breaks.sum(axis=1)
    fewest = _FEWEST_DISTINCT + free if free else 2
    for index in np.flatnonzero((kept >= fewest) & (broken <= np.maximum(1, (kept + broken) // 6))):
        values, first = np.unique(target[holds[index]], return_index=True)
        if len(values) < max(fewest, 4 - len(used[index])):
            continue
        # Each row is evidence by how closely it agrees, beside where its value might have fallen.
        spread = 2 * np.abs(values - values[len(values) // 2]).mean()
        widths = np.full(len(values), spread)
        widths[0] = spread if free else max(spread, abs(values[0]))
        closeness = tolerance[index] if free else np.maximum(2 * gap[index], slack)
        bits = np.sort(np.log2(np.maximum(widths / closeness[holds[index]][first], 1)))
        if bits[: len(bits) - free].sum() >= _BITS_NEEDED + np.log2(max(len(used), _FEWEST_TRIED)):
            yield Fit(used[index], predicted[index], tolerance[index], holds[index], breaks[index], fitted=free > 0)


def _sums(target: Floats, slack: Floats, inputs: Floats, slacks: Floats) -> Iterator[Fit]:
    weights, used = _signs(len(inputs))
    if used:
        predicted, tolerance = weights @ np.nan_to_num(inputs), np.abs(weights) @ np.nan_to_num(slacks) + slack
        predicted[np.abs(weights) @ np.isfinite(inputs) < 2] = np.nan
        yield from _judged(target, slack, predicted, tolerance, used, 0)


def _products(
    target: Floats, slack: Floats, inputs: Floats, slacks: Floats, factors: tuple[float, ...]
) -> Iterator[Fit]:
    powers, used = _exponents(len(inputs))
    known = inputs > 0
    product = np.exp(powers @ np.log(np.where(known, inputs, 1)))
    product[(np.abs(powers) @ ~known > 0) | ~(target > 0)] = np.nan
    share = np.abs(powers) @ np.where(known, slacks / inputs, 0)
    ratios = np.sort(target / product, axis=1)
    middle = np.isfinite(ratios).sum(axis=1, keepdims=True) // 2
    constant = np.take_along_axis(ratios, np.minimum(middle, len(target) - 1), axis=1)
    for factor in factors:
        # Units may bring in any power of ten.
        predicted = product * factor * 10 ** np.round(np.log10(constant / factor))
        yield from _judged(target, slack, predicted, predicted * share + slack, used, 0)
    yield from _judged(target, slack, product * constant, product * constant * share + slack, used, 1)


def _weighted_sums(target: Floats, slack: Floats, inputs: Floats, slacks: Floats) -> Iterator[Fit]:
    """a·u + b·v, where v may be the constant 1. Pairs of rows propose a and b; the rows that agree refine them."""
    constant = len(inputs)
    inputs, slacks = np.vstack([inputs, np.ones_like(target)]), np.vstack([slacks, np.zeros_like(target)])
    for pair in combinations(range(max(constant - _NEAREST_FOR_WEIGHTS, 0), constant + 1), 2):
        (u, v), errors = inputs[list(pair)], slacks[list(pair)]
        rows = np.flatnonzero(np.isfinite(u + v + target))
        if len(rows) < _FEWEST_DISTINCT + 3:
            continue
        seeds = rows[np.argsort(target[rows])][np.linspace(0, len(rows) - 1, min(_SEEDS, len(rows))).astype(int)]
        one, other = (seeds[each] for each in _pairs(len(seeds)))
        crossed = (target[one] * v[other] - target[other] * v[one], u[one] * target[other] - u[other] * target[one])
        weights = np.stack(crossed, axis=1) / (u[one] * v[other] - u[other] * v[one])[:, None]
        both = np.stack([u, v])
        near = np.abs(weights @ both - target) <= 2 * (np.abs(weights) @ errors + slack)
        near &= (np.abs(weights) @ errors <= 0.1 * np.nanmax(target)).all(axis=1, where=np.isfinite(u + v))[:, None]
        best = near[near.sum(axis=1).argmax()]
        if best.sum() < len(rows) - most_exceptions(len(rows)):
            continue
        refined = np.linalg.lstsq(both.T[best], target[best], rcond=None)[0][None, :]
        used = tuple(index for index in pair if index != constant)
        for fit in _judged(target, slack, refined @ both, np.abs(refined) @ errors + slack, [used], 2):
            fit.offset = constant in pair
            yield fit


@cache
def _pairs(count: int) -> tuple[NDArray[np.intp], ...]:
    return tuple(np.triu_indices(count, 1))


@cache
def _exponents(count: int) -> tuple[Floats, list[tuple[int, ...]]]:
    terms = {
        tuple(sorted(zip(chosen, powers, strict=True))): None
        for powers in _POWERS
        for chosen in permutations(range(count), len(powers))
    }
    return _matrix(list(terms), count)


@cache
def _signs(count: int) -> tuple[Floats, list[tuple[int, ...]]]:
    terms: list[tuple[tuple[int, float], ...]] = [
        ((one, 1), (other, 1)) for one, other in combinations(range(count), 2)
    ]
    terms += [((one, 1), (other, -1)) for one, other in permutations(range(count), 2)]
    terms += [tuple((index, 1) for index in range(start, end)) for start, end in combinations(range(count + 1), 2)]
    return _matrix([term for term in dict.fromkeys(terms) if len(term) > 1], count)


def _matrix(terms: list[tuple[tuple[int, float], ...]], count: int) -> tuple[Floats, list[tuple[int, ...]]]:
    matrix = np.zeros((len(terms), count))
    for row, term in enumerate(terms):
        for index, weight in term:
            matrix[row, index] = weight
    return matrix, [tuple(index for index, _ in term) for term in terms]
