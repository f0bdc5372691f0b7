"""Finds the values that a rule needs at one place of a memorial, and evaluates its formulas and conditions."""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass, field, replace
from functools import cache
from itertools import islice, pairwise, product

from confere.checker.case import Case
from confere.checker.intervals import Impossible, Interval, Reading, evaluate, hull, point
from confere.checker.nearby import describing, in_caption
from confere.checker.precision import coherent, held
from confere.checker.resolving import distinct, resolve
from confere.parser.alignment import align
from confere.parser.expressions import Call, Expression, Number, Power, Product, Sum, Symbol, symbols, walk
from confere.parser.facts import Fact, Reach, used_name
from confere.parser.phrases import mentions
from confere.rules.model import (
    EDITION,
    ELEMENT,
    FACTOR,
    Clause,
    Comparison,
    Condition,
    Given,
    Joined,
    LookupTable,
    Mentions,
    Not,
    OneOf,
)

_DEEPEST = 3
_MOST_WORLDS = 64
_MOST_OPTIONS = 6


@dataclass(frozen=True, slots=True)
class Known:
    """One value that a name may have, in coherent units, or one word of an attribute."""

    value: Interval = Interval(0, 0)  # noqa: RUF009
    word: str = ""
    facts: tuple[Fact, ...] = ()
    """What it was read or derived from."""
    doubtful: bool = False
    """Taken from running text, from outside the element, or by default."""


World = dict[str, Known]


@dataclass(slots=True)
class Surroundings:
    """What is in force around one fact, the anchor."""

    case: Case
    anchor: Fact
    overrides: Mapping[str, list[Known]] = field(default_factory=dict)
    _options: dict[str, list[Known]] = field(default_factory=dict)
    _deriving: set[str] = field(default_factory=set)

    def supposing(self, overrides: Mapping[str, list[Known]]) -> "Surroundings":
        return Surroundings(self.case, self.anchor, {**self.overrides, **overrides})

    def worlds(self, clause: Clause) -> Iterator[tuple[World, bool | None]]:
        """Each choice of values for the clause's names, with whether its condition holds. Missing names are left out."""
        if self.holds(clause.condition, {}, clause) is False:
            return
        tables = self.case.rulebook.tables
        wanted = [name for each in _names(clause) for name in _keys_or_name(each, tables)]
        choices = {name: found for name in dict.fromkeys(wanted) if (found := self._choices(name, clause))}
        for chosen in islice(product(*choices.values()), _MOST_WORLDS):
            world = dict(zip(choices, chosen, strict=True))
            yield world, self.holds(clause.condition, world, clause)

    def _choices(self, name: str, clause: Clause) -> list[Known]:
        if name == EDITION and name not in self.overrides:
            edition = self.case.editions.get(clause.rule.standard) or self.case.editions.get("6118")
            standard = self.case.rulebook.standards.get(clause.rule.standard)
            # With no sign of the edition, what is right by either of the last two main ones passes.
            years = standard.editions[-4:] if standard and edition and edition.basis == "latest" else ()
            return [Known(point(year)) for year in years or ([edition.year] if edition else [])]
        if name == self.anchor.name and name == clause.target and not self._deriving:
            return known_from(self.anchor)
        return self.options(name)

    def options(self, name: str) -> list[Known]:
        if name in self.overrides:
            return self.overrides[name]
        if name not in self._options:
            if name in self._deriving:
                return []
            self._options[name] = self._find(name)[:_MOST_OPTIONS]
        return self._options[name]

    def _find(self, name: str) -> list[Known]:
        vocabulary, anchor = self.case.memorial.vocabulary, self.anchor
        if name == ELEMENT:
            return [Known(word=word) for word in self._element_types()]
        definition = vocabulary.quantities.get(name) or vocabulary.attributes[name]
        facts, reach = self.stated(name)
        distant = reach == Reach.DOCUMENT and not definition.shared
        if distant and (
            len(distinct(facts)) > 1
            or name in vocabulary.quantities
            and vocabulary.quantities[name].symbol in ("h", "d")
        ):
            facts = []
        found = [
            replace(each, doubtful=each.doubtful or distant) for fact in distinct(facts) for each in known_from(fact)
        ]
        found += [
            Known(point(self.case.fixed[f.number].fixes[f.number] * f.units[0].factor).widened(0.005))
            for f in facts[:1]
            if f.number in self.case.fixed and f.units
        ]
        if name not in vocabulary.quantities:
            return found
        own = [fact for fact in self.case.facts.of(anchor.equality) if fact.how == "used" and fact.name == name]
        if distant and own:
            return known_from(own[0])
        if found and reach < Reach.DOCUMENT:
            return found
        found = found or [each for fact in own[:1] for each in known_from(fact)]
        derived = self._derive(name)
        if found or derived:
            return found + derived
        used, reach = self.case.facts.in_force([used_name(name)], anchor.span)
        if used and (reach <= Reach.ELEMENT or (definition.shared and reach == Reach.DOCUMENT)):
            return [replace(each, doubtful=True) for fact in distinct(used) for each in known_from(fact)]
        default = vocabulary.quantities[name].default
        return [] if default is None else [Known(point(default))]

    def stated(self, name: str) -> tuple[list[Fact], Reach]:
        attribute = self.case.memorial.vocabulary.attributes.get(name)
        if attribute and attribute.local:
            return describing(self.case.facts, name, self.anchor), Reach.LINE
        facts, reach = self.case.facts.in_force([name], self.anchor.span, self.anchor.name)
        if reach == Reach.TABLES:
            return [], reach
        facts = in_caption(facts, self.anchor) or facts
        # A required area is not met by the provided one that its symbol sometimes stands for.
        facts = [fact for fact in facts if fact.name == name]
        firm = [fact for fact in facts if fact.how != "prose"]
        return firm or facts, reach

    def _element_types(self) -> list[str]:
        """The anchor's element, or outside any, those that its own line names."""
        vocabulary, passage = self.case.memorial.vocabulary, self.anchor.span.passage
        owner = next((scope for scope in passage.scope.lineage() if scope.element_type), None)
        if owner and "structure" not in vocabulary.kinds_of(owner.element_type):
            return [owner.element_type]
        label = self.anchor.equality.label if self.anchor.equality else ""
        start = passage.text.string.rfind(label, 0, self.anchor.span.start) if label else 0
        for words in (passage.folded[max(start, 0) : self.anchor.span.start], f"{passage.setting} | {passage.folded}"):
            if named := list(dict.fromkeys(each.name for _, each in vocabulary.element_names.find(words))):
                return named
        return [owner.element_type] if owner else []

    def _derive(self, name: str) -> list[Known]:
        if len(self._deriving) >= _DEEPEST or name == self.anchor.name:
            return []
        self._deriving.add(name)
        found: dict[Interval, Known] = {}
        for clause in self.case.rulebook.derivations(name):
            for world, applies in self.worlds(clause) if governs(self.case, clause) else ():
                if applies and (value := self.expected(clause, world)):
                    facts = tuple(fact for each in world.values() for fact in each.facts)
                    doubtful = clause.rule.unconfirmed or any(each.doubtful for each in world.values())
                    found.setdefault(value, Known(value.widened(0.002), "", facts, doubtful))
        self._deriving.remove(name)
        return list(found.values())

    def expected(self, clause: Clause, world: World) -> Interval | None:
        """What a `derive` gives, in coherent units."""
        value = self.value(clause.formula, world)
        unit = clause.left.unit if isinstance(clause.left, Symbol) else None
        return value and coherent(value, unit).widened(clause.rule.tolerance)

    def value(self, expression: Expression, world: World) -> Interval | None:
        def leaf(node: Number | Symbol) -> Interval:
            if isinstance(node, Number):
                return point(node.coherent)
            table, _, column = node.key.partition(".")
            value = (
                _look_up(self.case, self.case.rulebook.tables[table], column, world)
                if column
                else world[node.key].value
            )
            return value.scaled(1 / node.unit.factor) if node.unit else value

        try:
            return evaluate(self._with_factors(expression), leaf, Reading())
        except (KeyError, Impossible):
            return None

    def _with_factors(self, node: Expression) -> Expression:
        if not _has_factor(node):
            return node
        match node:
            case Call(function, (Symbol(name),)) if function == FACTOR:
                return Number(self._factor(name))
            case Call(function, arguments):
                return Call(function, tuple(map(self._with_factors, arguments)))
            case Sum(parts) | Product(parts):
                return type(node)(tuple((sign, self._with_factors(part)) for sign, part in parts))
            case Power(base, exponent):
                return Power(self._with_factors(base), exponent)
        return node

    def _factor(self, name: str) -> float:
        """What the anchor's printed formula multiplies a quantity by. Raises KeyError if it does not show."""
        equality, namer = self.anchor.equality, self.case.memorial.namer
        formula = equality.formula.expression if equality and equality.formula else None
        if not equality or not formula:
            raise KeyError(name)
        taken = equality.substitution.expression if equality.substitution else None
        values = {
            each.symbol.key: each.taken.value
            for each in (align(formula, taken).bindings if taken else ())
            if isinstance(each.taken, Number)
        }
        keys = {
            s.key
            for s in symbols(formula)
            if any(q.name == name for q in namer.by_symbol(s.key, equality.span.passage))
        }
        for symbol in symbols(formula):
            facts = [] if symbol.key in values else resolve(self.case, symbol, equality.span, equality).facts
            values |= {symbol.key: fact.number.value for fact in facts[:1]}

        def at(size: float) -> float:
            return evaluate(
                formula,
                lambda leaf: point(
                    leaf.value if isinstance(leaf, Number) else size if leaf.key in keys else values[leaf.key]
                ),
            ).middle

        if len(keys) != 1:
            raise KeyError(name)
        return round(abs(at(2) - at(1)), 9)

    def holds(self, condition: Condition, world: World, clause: Clause) -> bool | None:
        """None where a name that it needs is unknown."""
        passage = self.anchor.span.passage
        match condition:
            case Joined(parts, every):
                results = []
                for part in parts:
                    results.append(self.holds(part, world, clause))
                    if results[-1] is (not every):
                        return not every
                return None if None in results else every
            case Not(inner):
                result = self.holds(inner, world, clause)
                return None if result is None else not result
            case Given(name):
                return bool(self.options(name))
            case Mentions(phrases, headings):
                return mentions(phrases, passage.context if headings else f"{passage.setting} | {passage.folded}")
            case OneOf(attribute, values):
                words = (
                    [world[attribute]]
                    if attribute in world
                    else self.options(attribute)
                    if attribute == ELEMENT
                    else []
                )
                kinds = self.case.memorial.vocabulary.kinds_of if attribute == ELEMENT else lambda word: [word]
                matches = {bool(set(kinds(each.word)) & set(values)) for each in words}
                return matches.pop() if len(matches) == 1 else None
            case Comparison(left, sign, right):
                one, other = self.value(left, world), self.value(right, world)
                return (
                    None
                    if one is None or other is None
                    else _compares(one.middle, sign, other.middle, one.meets(other))
                )


def known_from(fact: Fact) -> list[Known]:
    if fact.attribute:
        return [Known(word=fact.word, facts=(fact,))]
    return [Known(coherent(held(fact), unit).magnitude(), "", (fact,), fact.how == "prose") for unit in fact.units]


def governs(case: Case, clause: Clause) -> bool:
    """Whether the rule speaks for the edition in force."""
    standard, edition = case.rulebook.standards.get(clause.rule.standard), case.editions.get(clause.rule.standard)
    return not standard or not edition or edition.year >= standard.covered_from


def _compares(one: float, sign: str, other: float, meet: bool) -> bool:
    return {
        "=": meet,
        "≤": one < other or meet,
        "≥": one > other or meet,
        "<": one < other and not meet,
        ">": one > other and not meet,
    }[sign]


@cache
def _has_factor(expression: Expression) -> bool:
    return any(isinstance(node, Call) and node.function == FACTOR for node in walk(expression))


@cache
def _names(clause: Clause) -> tuple[str, ...]:
    sides = (clause.formula,) if clause.derives else (clause.left, clause.formula)
    return (*(symbol.key for side in sides for symbol in symbols(side)), *_condition_names(clause.condition))


def _condition_names(condition: Condition) -> list[str]:
    match condition:
        case Joined(parts):
            return [name for part in parts for name in _condition_names(part)]
        case Not(inner):
            return _condition_names(inner)
        case OneOf(attribute):
            return [attribute]
        case Comparison(left, _, right):
            return [symbol.key for side in (left, right) for symbol in symbols(side)]
    return []


def _keys_or_name(name: str, tables: Mapping[str, LookupTable]) -> tuple[str, ...]:
    return tables[name.partition(".")[0]].keys if "." in name else (name,)


def _look_up(case: Case, table: LookupTable, column: str, world: World) -> Interval:
    """Raises KeyError where the table has no such row."""
    index = table.columns.index(column)

    def fits(name: str, cell: str | float) -> bool:
        if isinstance(cell, float):
            return world[name].value.widened(1e-6).meets(point(cell))
        return cell == world[name].word or (
            name == ELEMENT and cell in case.memorial.vocabulary.kinds_of(world[name].word)
        )

    exact = table.keys[:-1] if table.interpolated else table.keys
    rows = [(keys[-1], values[index]) for keys, values in table.rows if all(map(fits, exact, keys))]
    if rows and not table.interpolated:
        return point(rows[0][1])
    sought = world[table.keys[-1]].value
    points = sorted((float(key), value) for key, value in rows) if table.interpolated else []
    found = [
        first + (second - first) * (min(max(at, low), high) - low) / (high - low)
        for (low, first), (high, second) in pairwise(points)
        if high > low and sought.meets(Interval(low, high))
        for at in sought
    ]
    if not found:
        raise KeyError(column)
    return hull(*found)
