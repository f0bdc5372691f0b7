"""What the parser needs to know of engineering and of language. The content comes from the rule packs."""

import re
import unicodedata
from collections.abc import Mapping
from dataclasses import dataclass, field
from functools import cached_property
from typing import Literal, NamedTuple

from confere.parser.phrases import Phrase, PhraseIndex, mentions
from confere.parser.units import ONE, Unit, Units, measures
from confere.parser.words import Words

Phrases = tuple[Phrase, ...]


class Spelling(NamedTuple):
    """A symbol's key or a phrase, which counts only where one of `near` stands in the line or its headings."""

    form: str | Phrase
    near: Phrases = ()
    unit: Unit | None = None


@dataclass(slots=True, eq=False)
class Quantity:
    name: str
    title: Words
    unit: Unit = ONE
    symbol: str = ""
    """As it is printed in messages."""
    symbols: list[Spelling] = field(default_factory=list)
    called: list[Spelling] = field(default_factory=list)
    written: list[Spelling] = field(default_factory=list)
    range: tuple[float, float] | None = None
    """Plausible magnitudes, in coherent units like `classes` and `default`."""
    classes: tuple[float, ...] = ()
    class_prefix: str = ""
    default: float | None = None
    safe: Literal["high", "low", ""] = ""
    shared: bool = False
    """Declared once for many elements, as a material is."""
    everywhere: bool = False
    """Worked out for one element and relied on by others, as a pile's allowable load is by the caps."""
    per_metre: bool = False
    strict: bool = False
    """Its symbols mean nothing else, so a unit that does not fit is a mistake."""
    stands_for: tuple[str, ...] = ()
    """Quantities whose symbol a formula may show while it takes this one's value."""
    met_by: str = ""
    """For a required area of steel, the provided area that must reach it."""

    def accepts(self, unit: Unit) -> bool:
        return measures(unit, self.unit, per_metre=self.per_metre)

    def plausible(self, coherent: float) -> bool:
        return not self.range or self.range[0] * (1 - 1e-9) <= abs(coherent) <= self.range[1] * (1 + 1e-9)


@dataclass(slots=True, eq=False)
class Attribute:
    """Something a memorial says in words, such as the exposure class."""

    name: str
    title: Words
    values: dict[str, list[Spelling]] = field(default_factory=dict)
    titles: dict[str, Words] = field(default_factory=dict)
    shared: bool = False
    local: bool = False
    """It describes only the values on its own line or row, or under its heading."""


@dataclass(slots=True, eq=False)
class ElementType:
    name: str
    title: Words
    called: Phrases = ()
    tags: tuple[str, ...] = ()
    kind_of: str = ""


@dataclass(slots=True, eq=False)
class CheckType:
    name: str
    title: Words
    called: Phrases = ()
    shown_by: tuple[str, ...] = ()
    expected_of: tuple[str, ...] = ()


@dataclass(frozen=True)
class Notation:
    units: Units
    usual_units: tuple[Unit, ...]
    functions: Mapping[str, str]
    greek: Mapping[str, str]
    lookalikes: Mapping[int, str]
    small_words: frozenset[str]
    designations: tuple[str, ...]
    force_systems: tuple[str, ...]
    phrases: Mapping[str, Phrases]
    """By role: `passed`, `failed`, `adopted`, `total` and so on."""
    numbers: Mapping[str, tuple[float, ...]]
    bars: Mapping[str, str]

    def says(self, role: str, folded: str) -> bool:
        return mentions(self.phrases[role], folded)

    def key(self, printed: str) -> str:
        """One spelling for f_{ct,m}, fct,m and f_ctm, or for gama_c and γc."""
        text = printed.translate(self.lookalikes)
        if (named := self._greek_names.match(text)) and (letter := self.greek.get(named[0].lower())):
            text = (letter.upper() if named[0] == "Delta" else letter) + text[named.end() :]
        return re.sub(r"[\s_{},.^\u0300-\u0303\u0327]|(?<=.)-(?=\w)", "", unicodedata.normalize("NFD", text))

    @cached_property
    def _greek_names(self) -> re.Pattern[str]:
        names = "|".join(sorted(self.greek, key=len, reverse=True))
        return re.compile(rf"(?i:{names})(?=[A-Za-z]?(?![^\W\d_])|[A-Z][a-z]\d?\b)")


@dataclass(frozen=True)
class Vocabulary:
    notation: Notation
    quantities: Mapping[str, Quantity]
    attributes: Mapping[str, Attribute]
    elements: Mapping[str, ElementType]
    checks: Mapping[str, CheckType]

    def spelled(self, key: str) -> list[tuple[Quantity, Spelling]]:
        """What a symbol may stand for. Capitals matter in short symbols alone: αE is not αe, but Fck is fck."""
        return self._by_key.get(key) or (self._by_lower_key.get(key.lower(), []) if len(key) > 2 else [])

    def kinds_of(self, element_type: str) -> list[str]:
        """The type and those it is a kind of."""
        kinds: list[str] = []
        while element_type in self.elements and element_type not in kinds:
            kinds.append(element_type)
            element_type = self.elements[element_type].kind_of
        return kinds

    @cached_property
    def _by_key(self) -> dict[str, list[tuple[Quantity, Spelling]]]:
        index: dict[str, list[tuple[Quantity, Spelling]]] = {}
        for quantity in self.quantities.values():
            for spelling in quantity.symbols:
                index.setdefault(str(spelling.form), []).append((quantity, spelling))
        return index

    @cached_property
    def _by_lower_key(self) -> dict[str, list[tuple[Quantity, Spelling]]]:
        index: dict[str, list[tuple[Quantity, Spelling]]] = {}
        for key, meanings in self._by_key.items():
            index.setdefault(key.lower(), []).extend(meanings)
        return index

    @cached_property
    def called(self) -> PhraseIndex[tuple[Quantity, Spelling]]:
        entries = ((quantity, each) for quantity in self.quantities.values() for each in quantity.called)
        return PhraseIndex((entry[1].form, entry) for entry in entries if isinstance(entry[1].form, Phrase))

    @cached_property
    def written(self) -> PhraseIndex[tuple[Quantity, Spelling]]:
        entries = ((quantity, each) for quantity in self.quantities.values() for each in quantity.written)
        return PhraseIndex((entry[1].form, entry) for entry in entries if isinstance(entry[1].form, Phrase))

    @cached_property
    def attribute_values(self) -> PhraseIndex[tuple[Attribute, str, Spelling]]:
        return PhraseIndex(
            (spelling.form, (attribute, value, spelling))
            for attribute in self.attributes.values()
            for value, spellings in attribute.values.items()
            for spelling in spellings
            if isinstance(spelling.form, Phrase)
        )

    @cached_property
    def element_names(self) -> PhraseIndex[ElementType]:
        return PhraseIndex((phrase, each) for each in self.elements.values() for phrase in each.called)

    @cached_property
    def check_names(self) -> PhraseIndex[CheckType]:
        return PhraseIndex((phrase, each) for each in self.checks.values() for phrase in each.called)
