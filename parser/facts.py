"""The fact base, and the question that every check asks of it: which value is in force here?"""

from bisect import bisect_left
from collections import defaultdict
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from enum import IntEnum
from operator import attrgetter
from typing import Literal, NamedTuple

from confere.parser.expressions import Number
from confere.parser.numerals import significand
from confere.parser.passages import Scope, Span
from confere.parser.statements import Equality
from confere.parser.units import Unit
from confere.parser.vocabulary import Quantity

How = Literal["declared", "computed", "adopted", "tabulated", "prose", "bars", "used", "setting"]
_MOST_CANDIDATES = 40
_POSITION = attrgetter("span.passage.order", "span.start")
JUST_BELOW = 12
"""How many passages after a calculation its inputs may be given."""


@dataclass(slots=True, eq=False)
class Fact:
    span: Span
    how: How
    number: Number
    subject: str = ""
    """The symbol or label, as printed."""
    key: str = ""
    quantity: Quantity | None = None
    units: tuple[Unit, ...] = ()
    """The printed unit, or else each unit in which the number is plausible for its quantity."""
    equality: Equality | None = None
    misfit: Quantity | None = None
    """The quantity that it is named as, where its unit or size rules that out."""
    attribute: str = ""
    word: str = ""
    """For an attribute, its value."""

    @property
    def unit(self) -> Unit | None:
        return self.units[0] if len(self.units) == 1 else None

    @property
    def name(self) -> str:
        """The quantity or attribute as rules know it, or else the symbol."""
        return self.attribute or (self.quantity.name if self.quantity else symbol_name(self.key))


def symbol_name(key: str) -> str:
    """The name under which facts are filed by their spelling."""
    return f"'{key[:1]}{key[1:].lower() if len(key) > 2 else key[1:]}"


def used_name(name: str) -> str:
    """The name of values that only a substitution shows."""
    return f"~{name}"


class Reach(IntEnum):
    LINE = 0
    SECTION = 1
    ELEMENT = 2
    DOCUMENT = 3
    TABLES = 4


class InForce(NamedTuple):
    facts: list[Fact]
    """Every value that could be meant, likeliest first."""
    reach: Reach


class FactBase:
    """A fact holds in its section, in the rest of its element, and in the elements inside that; never in a sibling."""

    def __init__(self, facts: Iterable[Fact]) -> None:
        self.facts = sorted(facts, key=_POSITION)
        self._named: dict[str, list[Fact]] = defaultdict(list)
        self._within: dict[tuple[str, Scope], list[Fact]] = defaultdict(list)
        self._tagged: dict[tuple[str, str, Scope], list[Fact]] = defaultdict(list)
        self._in_tables: dict[tuple[str, Scope], list[Fact]] = defaultdict(list)
        self._of_equality: dict[Equality, list[Fact]] = defaultdict(list)
        self._by_digits: dict[tuple[str, Scope], list[Fact]] = defaultdict(list)
        for fact in self.facts:
            self._file(fact)

    def _file(self, fact: Fact) -> None:
        names = {fact.name, *(fact.quantity.stands_for if fact.quantity else ())}
        if fact.how == "used":
            names = {used_name(fact.name)}
        elif fact.key:
            names.add(symbol_name(fact.key))
        if fact.equality:
            self._of_equality[fact.equality].append(fact)
        owner = fact.span.scope.owner
        outside = owner.parent.owner if owner.parent else owner
        if fact.how != "used" and not fact.attribute:
            self._by_digits[significand(fact.number.value), owner].append(fact)
        for name in names:
            self._named[name].append(fact)
            for scope in fact.span.scope.lineage():
                self._within[name, scope].append(fact)
                if scope is owner:
                    break
            for tag in owner.tags:
                self._tagged[name, tag, outside].append(fact)
            if owner.kind == "row" and not owner.tags:
                self._in_tables[name, outside].append(fact)

    def named(self, name: str) -> Sequence[Fact]:
        return self._named.get(name, ())

    def within(self, name: str, scope: Scope) -> Sequence[Fact]:
        return self._within.get((name, scope), ())

    def with_digits(self, value: float, owner: Scope) -> Sequence[Fact]:
        """What an element states with these digits, in whatever unit."""
        return self._by_digits.get((significand(value), owner), ())

    def before(self, at: Span, count: int) -> list[Fact]:
        """The last facts before a place, nearest first."""
        end = bisect_left(self.facts, at.position, key=_POSITION)
        return self.facts[max(end - count, 0) : end][::-1]

    def after(self, at: Span, count: int) -> list[Fact]:
        start = bisect_left(self.facts, at.position, key=_POSITION)
        return self.facts[start : start + count]

    def of(self, equality: Equality | None) -> Sequence[Fact]:
        """What an equality states, and what its substitution used."""
        return self._of_equality.get(equality, ()) if equality else ()

    def in_force(self, names: Sequence[str], at: Span, asking: str = "", besides: Equality | None = None) -> InForce:
        """The nearest facts of these names. `asking` names the value at `at`: where a section works it out more
        than once, each time has its own inputs. Nothing stated by `besides` counts."""
        owner = at.scope.owner
        adrift = next((scope for scope in at.scope.lineage() if scope.adrift), None)
        later: list[Fact] = []
        for scope in at.scope.lineage():
            if adrift and scope is adrift.parent and not self._is_shared(names):
                return InForce(later, Reach.ELEMENT)
            if not (scope is owner and owner.tags) and not any((name, scope) in self._within for name in names):
                continue
            before, after = self._around(names, scope, at, besides)
            if scope is at.scope:
                line = [fact for fact in (*before, *after) if fact.span.passage is at.passage]
                if line and any(fact.how != "prose" for fact in line):
                    return InForce(line + before[:1] * (line[0] not in before), Reach.LINE)
                before, later = self._same_round(before, after, asking, at)
            if scope is owner:
                before += self._of_same_tag(names, owner, besides)
                later = later or [fact for fact in after[:1] if not before or _is_just_below(fact, at)]
            reach = self._reach(at.scope, scope)
            if before and (reach <= Reach.ELEMENT or not later):
                return InForce(_firmest(before, later), reach)
            if before:
                return InForce([*later, *_firmest(before, [])], Reach.ELEMENT)
        if later:
            return InForce(later, Reach.SECTION if later[0].span.scope is at.scope else self._reach(at.scope, owner))
        rows = (self._in_tables.get((name, scope), ()) for name in names for scope in at.scope.lineage())
        return InForce(
            [fact for facts in rows for fact in facts[-200:] if fact.span.scope is not at.scope], Reach.TABLES
        )

    def _is_shared(self, names: Sequence[str]) -> bool:
        """Materials and the like are declared once, so lost text is unlikely to have changed them."""
        firsts = (facts[0] for name in names if (facts := self._named.get(name)))
        return any(fact.quantity and fact.quantity.shared for fact in firsts)

    def _around(self, names: Sequence[str], scope: Scope, at: Span, besides: Equality | None) -> list[list[Fact]]:
        """The facts before `at` and those after it, each nearest first."""
        before: list[Fact] = []
        after: list[Fact] = []
        lists = [facts for name in names if (facts := self._within.get((name, scope)))]
        for facts in lists:
            split = bisect_left(facts, at.position, key=_POSITION)
            before += reversed(facts[max(split - _MOST_CANDIDATES, 0) : split])
            after += facts[split : split + _MOST_CANDIDATES]
        if len(lists) > 1:
            before = sorted(dict.fromkeys(before), key=_POSITION, reverse=True)
            after = sorted(dict.fromkeys(after), key=_POSITION)
        if besides:
            before, after = ([fact for fact in side if fact.equality is not besides] for side in (before, after))
        return [before, [fact for fact in after if fact.span != at]]

    def _same_round(
        self, before: list[Fact], after: list[Fact], asking: str, at: Span
    ) -> tuple[list[Fact], list[Fact]]:
        earlier, coming = (
            [fact for fact in side if fact.span.passage is not at.passage]
            for side in self._around([asking], at.scope, at, None)
        )
        if earlier:
            before = [fact for fact in before if fact.span.position > earlier[0].span.position] or before
        if coming:
            after = [fact for fact in after if fact.span.position < coming[0].span.position] or after[: not before]
        return before, after[:1]

    def _of_same_tag(self, names: Sequence[str], owner: Scope, besides: Equality | None) -> list[Fact]:
        keys = ((name, tag, scope) for tag in sorted(owner.tags) for name in names for scope in owner.lineage())
        found = (fact for key in keys for fact in self._tagged.get(key, ())[:_MOST_CANDIDATES])
        return [fact for fact in found if fact.span.scope.owner is not owner and owner.kind != "row"]

    @staticmethod
    def _reach(origin: Scope, scope: Scope) -> Reach:
        if scope is origin:
            return Reach.SECTION
        start = origin
        while start.kind == "row" and start.parent and not start.tags:
            start = start.parent
        inside = scope.kind != "document" and scope.owner is start.owner
        return Reach.ELEMENT if inside or scope is start else Reach.DOCUMENT


def _is_just_below(fact: Fact, at: Span) -> bool:
    return fact.span.passage.order - at.passage.order <= JUST_BELOW


def _firmest(before: list[Fact], later: list[Fact]) -> list[Fact]:
    """Values stated with a symbol go before those read from running text."""
    return sorted([*before, *later], key=lambda fact: fact.how == "prose")
