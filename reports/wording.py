"""The reports' own phrases, and numbers and places as the reviewer's language writes them."""

import errno
import re
import tomllib
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from functools import cache
from pathlib import Path

from confere.parser.document import Place
from confere.parser.words import ConfereError, Language, Words

# Control characters, direction overrides and what XML or UTF-8 cannot hold.
_UNPRINTABLE = re.compile("[\x00-\x1f\x7f-\x9f\u2028-\u202e\u2066-\u2069\ud800-\udfff\ufffe\uffff]")
_PLACES_LISTED = 12


def printable(text: str) -> str:
    """One line of the same length, with nothing in it that a terminal or a file format would act on."""
    return _UNPRINTABLE.sub(" ", text)


@cache
def _phrases() -> dict[str, Words]:
    sections = tomllib.loads(Path(__file__).with_suffix(".toml").read_text(encoding="utf-8"))
    return {f"{section}.{key}": Words(*pair) for section, pairs in sections.items() for key, pair in pairs.items()}


def phrase(key: str, /, **values: object) -> Words:
    """The phrase `section.key` of wording.toml, filled in."""
    pt, en = _phrases()[key]
    return Words(
        pt.format_map({name: value.pt if isinstance(value, Words) else value for name, value in values.items()}),
        en.format_map({name: value.en if isinstance(value, Words) else value for name, value in values.items()}),
    )


def listed(parts: Sequence[Words], between: str = ", ") -> Words:
    return Words(between.join(each.pt for each in parts), between.join(each.en for each in parts))


def has_phrase(key: str) -> bool:
    return key in _phrases()


def refusal(key: str, /, **values: object) -> ConfereError:
    return ConfereError(phrase(f"problem.{key}", **values))


def system_cause(problem: OSError) -> Words:
    """The system words its errors in English only."""
    key = f"system.{errno.errorcode.get(problem.errno or 0)}"
    return _phrases().get(key) or Words(*[str(problem.strerror or problem)] * 2)


def position(place: Place) -> int | None:
    """The page, line or paragraph: whichever this kind of document counts."""
    return place.page or place.line or place.paragraph


def _axis(place: Place) -> str:
    return "page" if place.page else "line" if place.line else "paragraph"


@dataclass(frozen=True, slots=True)
class Voice:
    """Speaks one language."""

    language: Language

    def __call__(self, key: str, /, **values: object) -> str:
        return phrase(key, **values).say(self.language)

    def words(self, words: Words | None) -> str:
        return words.say(self.language) if words else ""

    def noun(self, noun: str, count: int) -> str:
        one, many = self(f"count.{noun}").split("|")
        return one if count == 1 else many

    def count(self, noun: str, count: int) -> str:
        return f"{count} {self.noun(noun, count)}"

    def number(self, value: float, decimals: int | None = None) -> str:
        text = f"{value:.12g}" if decimals is None else f"{value:.{max(decimals, 0)}f}"
        return text.replace(".", ",") if self.language == "pt" else text

    def where(self, places: Iterable[Place], most: int | None = _PLACES_LISTED) -> str:
        """As in `pages 3, 7–9`."""
        known = [place for place in places if position(place)]
        if not known:
            return ""
        numbers = sorted({position(place) or 0 for place in known})
        runs: list[list[int]] = []
        for number in numbers:
            if runs and runs[-1][-1] == number - 1:
                runs[-1].append(number)
            else:
                runs.append([number])
        listed = [str(run[0]) if len(run) == 1 else f"{run[0]}–{run[-1]}" for run in runs]
        if most is not None and len(listed) > most:
            listed[most:] = ["…"]
        return f"{self.noun(_axis(known[0]), len(numbers))} {', '.join(listed)}"
