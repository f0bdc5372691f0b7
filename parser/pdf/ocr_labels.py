"""Names the marks of a row: the recogniser reads the row as a whole, and each mark's shape has a say."""

from collections.abc import Iterator
from itertools import pairwise
from typing import NamedTuple

from confere.parser.document import UNREADABLE
from confere.parser.pdf.ocr_marks import Mark, united
from confere.parser.pdf.ocr_model import Guess
from confere.parser.pdf.shape_verdict import distance_to, recognised
from confere.parser.pdf.shapes import distances

# Costs of an alignment, in the units of `distances`.
_PER_EM_ASTRAY = 5.0
_WORST_LIKENESS = 2.5
_UNGUESSED_MARK = 2.5
_MARKLESS_GUESS = 3.5
_TOUCHING = 1.5
_BROKEN = 0.8

_MOST_TOUCHING = 8
_MOST_PIECES = 3
_SURE = 0.9
_UNSURE = 0.6


class Labelled(NamedTuple):
    char: str
    mark: Mark


class _Step(NamedTuple):
    cost: float
    marks: int
    guesses: int


def label(row: list[Mark], guesses: list[Guess], em: float) -> list[Labelled]:
    """`guesses` have their x on the page."""
    looks = [distances(mark.shape(), measured=False) for mark in row]
    steps = _align(row, looks, guesses, em)
    labelled: list[Labelled] = []
    end, last = len(row), len(guesses)
    while end or last:
        step = steps[end, last]
        marks, own = row[end - step.marks : end], guesses[last - step.guesses : last]
        if marks and not own and _is_crumb(marks[0], row):
            found = []
        elif len(marks) == 1 and len(own) <= 1:
            found = [Labelled(_agreed(own[0], looks[end - 1]) if own else recognised(looks[end - 1]), marks[0])]
        else:
            found = _cut(united(marks), own) if marks else []
        labelled[:0] = found
        end, last = end - step.marks, last - step.guesses
    return labelled


def _align(
    row: list[Mark], looks: list[dict[str, float]], guesses: list[Guess], em: float
) -> dict[tuple[int, int], _Step]:
    """For so many marks and so many guesses, the last step of the cheapest way to pair them."""
    best = {(0, 0): _Step(0, 0, 0)}

    def offer(done: int, used: int, marks: int, taken: int, cost: float) -> None:
        total, reached = best[done, used].cost + cost, (done + marks, used + taken)
        if reached not in best or total < best[reached].cost:
            best[reached] = _Step(total, marks, taken)

    def astray(guess: Guess, left: float, right: float) -> float:
        return max(left - guess.x, guess.x - right, 0) / em * _PER_EM_ASTRAY

    for done in range(len(row) + 1):
        nearest = min(looks[done].values()) if done < len(row) else 0
        mendings = list(_mendings(row[done : done + _MOST_PIECES], em))
        for used in range(len(guesses) + 1):
            if used < len(guesses):
                offer(done, used, 0, 1, _MARKLESS_GUESS)
            if done == len(row):
                continue
            mark = row[done]
            offer(done, used, 1, 0, _UNGUESSED_MARK)
            if used == len(guesses) or astray(guess := guesses[used], mark.left, mark.right) > _PER_EM_ASTRAY:
                continue
            unlike = min((distance_to(guess.char, looks[done]) or nearest + 1) - nearest, _WORST_LIKENESS)
            offer(done, used, 1, 1, astray(guess, mark.left, mark.right) + unlike)
            # The better a mark looks like one character, the less likely it is several.
            whole = _TOUCHING + max(2.5 - nearest, 0)
            for taken in range(2, min(_MOST_TOUCHING, len(guesses) - used, int(mark.width / em / 0.22)) + 1):
                cost = sum(astray(each, mark.left, mark.right) for each in guesses[used : used + taken])
                offer(done, used, 1, taken, cost + whole)
            for count, mended in mendings:
                unlike = min((distance_to(guess.char, mended) or _WORST_LIKENESS) - 1, _WORST_LIKENESS)
                offer(done, used, count, 1, astray(guess, mark.left, row[done + count - 1].right) + unlike + _BROKEN)
    return best


def _is_crumb(mark: Mark, row: list[Mark]) -> bool:
    """A dot or chip within the width of a letter that was read without it."""
    return any(other.left <= mark.centre <= other.right and other.height > 2 * mark.height for other in row)


def _mendings(marks: list[Mark], em: float) -> Iterator[tuple[int, dict[str, float]]]:
    """What the first two or more marks look like together, if they are close enough to be one broken letter."""
    for count in range(2, len(marks) + 1):
        if marks[count - 1].left - max(mark.right for mark in marks[: count - 1]) > 0.04 * em:
            return
        yield count, distances(united(marks[:count]).shape(), measured=False)


def _agreed(guess: Guess, look: dict[str, float]) -> str:
    nearest = min(look.values())
    lead = (distance_to(guess.char, look) or nearest + 1) - nearest
    if lead < (1.6 if guess.confidence > _SURE else 0.7) or (nearest > 2 and guess.confidence > _UNSURE):
        return guess.char
    shown = recognised(look)
    # The two readers disagree, and a wrong digit is worse than none.
    return UNREADABLE if guess.char.isdigit() and guess.confidence > _SURE and shown.isdigit() else shown


def _cut(mark: Mark, guesses: list[Guess]) -> list[Labelled]:
    """Part touching characters where the ink is thinnest, about halfway between their guessed places."""
    columns = mark.ink.sum(axis=0)
    cuts = [mark.left]
    for number, (before, after) in enumerate(pairwise(guesses)):
        room = range(cuts[-1] + 1, mark.right - (len(guesses) - number - 2))
        halfway, reach = (before.x + after.x) / 2, (after.x - before.x) / 2
        cuts.append(min(room, key=lambda x: columns[x - mark.left] / columns.max() + ((x - halfway) / reach) ** 2 / 2))
    return [
        Labelled(guess.char if guess.confidence > _UNSURE else UNREADABLE, mark.part(start, end))
        for guess, start, end in zip(guesses, cuts, [*cuts[1:], mark.right], strict=True)
    ]
