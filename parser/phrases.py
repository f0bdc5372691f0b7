"""Phrases: the patterns in which the vocabulary says how things are worded.

Accents, capitals and the punctuation between words do not count. Within a phrase:

    viga*      any ending            laje|placa   either word         [de]   an optional word
    ...        a few words more      #            the number sought
"""

import re
import unicodedata
from collections import defaultdict
from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from functools import cached_property, lru_cache
from typing import Generic, TypeVar

T = TypeVar("T")

_BETWEEN_WORDS = r"[\s\-–—:=(),./'\"“”_{}]*"
_FEW_WORDS = r"(?:(?!\.\s)[^;|]){0,50}?"
_NUMBER = r"(?<![\d.,])(\d+(?:[.,]\d+)?)(?!\d|[.,]\d)"
_LETTERS = re.compile(r"[^\W\d_]+")


class _Folding(dict[int, str]):
    def __missing__(self, code: int) -> str:
        self[code] = unicodedata.normalize("NFD", chr(code))[0].lower()[0]
        return self[code]


_FOLDING = _Folding()


def fold(text: str) -> str:
    """Lower case without accents, and of the same length, so that offsets carry over."""
    return text.lower() if text.isascii() else text.translate(_FOLDING)


@dataclass(frozen=True, eq=False)
class Phrase:
    source: str

    @cached_property
    def stems(self) -> list[tuple[str, ...]]:
        """One of each group stands in any text that matches: a cheap test that spares compiling most patterns.
        The most telling group comes first."""
        required = [word for word in fold(self.source).split() if not word.startswith("[")]
        groups = [tuple(max(_LETTERS.findall(one), key=len, default="") for one in w.split("|")) for w in required]
        return sorted(groups, key=lambda options: -min(map(len, options))) or [("",)]

    @cached_property
    def pattern(self) -> re.Pattern[str]:
        parts: list[str] = []
        for word in fold(self.source).split():
            optional = word.startswith("[")
            if word == "...":
                parts.append(rf"(?![a-z]){_FEW_WORDS}(?<![a-z])")
                continue
            options = "|".join(_word_pattern(option) for option in word.strip("[]").split("|"))
            parts.append(f"(?:{_BETWEEN_WORDS if parts else ''}(?:{options})){'?' * optional}")
        return re.compile(rf"(?<![^\W_]){''.join(parts)}(?![^\W\d_])(?!(?<=\d)\d)")

    def may_be_in(self, folded: str) -> bool:
        for group in self.stems:
            for stem in group:
                if stem in folded:
                    break
            else:
                return False
        return True

    def search(self, folded: str) -> re.Match[str] | None:
        return self.pattern.search(folded) if self.may_be_in(folded) else None


def _word_pattern(word: str) -> str:
    special = {"*": "[a-z]*", "#": _NUMBER, "-": _BETWEEN_WORDS}
    return "".join(special.get(char) or re.escape(char) for char in word)


@lru_cache(maxsize=20_000)
def mentions(phrases: tuple[Phrase, ...], folded: str) -> bool:
    return any(phrase.search(folded) for phrase in phrases)


class PhraseIndex(Generic[T]):
    """Many phrases, each with a meaning, sought at once."""

    def __init__(self, entries: Iterable[tuple[Phrase, T]]) -> None:
        self._entries = list(entries)
        self._by_keyword: dict[str, list[int]] = defaultdict(list)
        for index, (phrase, _) in enumerate(self._entries):
            for keyword in phrase.stems[0]:
                self._by_keyword[keyword].append(index)
        self._by_word: dict[str, list[int]] = {}

    def find(self, folded: str) -> Iterator[tuple[re.Match[str], T]]:
        """Every match, in the order in which the phrases were given."""
        likely = {index for word in set(_LETTERS.findall(folded)) for index in self._opened_by(word)}
        for index in sorted(likely):
            phrase, meaning = self._entries[index]
            for match in phrase.pattern.finditer(folded) if phrase.may_be_in(folded) else ():
                yield match, meaning

    def _opened_by(self, word: str) -> list[int]:
        if word not in self._by_word:
            stems = (word[:length] for length in range(min(len(word), 30) + 1))
            self._by_word[word] = [index for stem in stems for index in self._by_keyword.get(stem, ())]
        return self._by_word[word]
