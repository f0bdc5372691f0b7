"""From a symbol in a printed formula to the facts that it may stand for, and how sure that is."""

from collections.abc import Callable, Iterator
from dataclasses import dataclass
from itertools import islice, product
from typing import NamedTuple

from confere.checker.case import Case
from confere.checker.intervals import Impossible, Interval, Reading, evaluate, point
from confere.checker.precision import coherent, held
from confere.parser.expressions import (
    Expression,
    Number,
    Power,
    Product,
    Symbol,
    rewritten,
    symbols,
)
from confere.parser.facts import JUST_BELOW, Fact, Reach, symbol_name, used_name
from confere.parser.numerals import significand
from confere.parser.passages import Span
from confere.parser.statements import Equality
from confere.parser.units import LENGTH, PURE
from confere.parser.vocabulary import Quantity

_MOST_COMBINATIONS = 48
_MOST_VALUES = 5
_LETTER_HOLDS_FOR = 60


class Meaning(NamedTuple):
    facts: list[Fact]
    trust: int
    """2: a mismatch is an error; 1: it is probably one; 0: the symbol may well mean something else here."""
    reach: Reach = Reach.DOCUMENT


def resolve(case: Case, symbol: Symbol, at: Span, asker: Equality | None) -> Meaning:
    quantities = case.memorial.namer.by_symbol(symbol.key, at.passage)
    names = [symbol_name(symbol.key), *(quantity.name for quantity in quantities)]
    asking = symbol_name(asker.name) if asker and asker.name else ""
    facts, reach = case.facts.in_force(names, at, asking, asker)
    if reach > Reach.SECTION:
        # The α of a cracking moment is not the α of an earth pressure some pages on.
        facts = [fact for fact in facts if not _is_named_by_its_setting(case, fact, quantities)]
    # Another spelling further on is more likely another method's value than this one's input.
    facts = [fact for fact in facts if not _is_a_later_namesake(fact, names[0], at)]
    # What the same formula names apart, as γsub beside γ, is not this symbol.
    others = {each.key for each in asker.formula.symbols} - {symbol.key} if asker and asker.formula else set()
    facts = [fact for fact in facts if fact.key not in others]
    if not facts:
        return Meaning([], 0)
    own = [fact for fact in facts if symbol_name(fact.key) == names[0]]
    if own:
        # Mdx is not Mdy, though both are design moments.
        facts = [fact for fact in facts if fact in own or not fact.key or fact.name not in names]
    quantity = facts[0].quantity
    shared = bool(quantity and quantity.shared)
    single = len({significand(fact.number.value) for fact in facts}) == 1
    if reach <= Reach.SECTION:
        trust = 2
    elif reach == Reach.ELEMENT:
        trust = 2 if quantity or len(symbol.key) > 1 else int(single)
    elif shared:
        trust = 2 if single and reach == Reach.DOCUMENT else 1
    else:
        trust = int(reach == Reach.DOCUMENT and single and _carries_inward(case, symbol, facts[0], at))
    other_letter = len(symbol.key) == 1 and not own and reach > Reach.SECTION and any(fact.key for fact in facts)
    if other_letter or (not shared and all(_is_too_far(case, symbol, fact, at) for fact in facts)):
        trust = 0
    doubtful = all(fact.how == "prose" for fact in facts) or not (own or (quantity and quantity.strict))
    return Meaning(facts, min(trust, 1) if doubtful else trust, reach)


def _is_named_by_its_setting(case: Case, fact: Fact, possible: list[Quantity]) -> bool:
    """Whether it is a quantity that its symbol stands for where it was given, but not here."""
    spelled = [quantity for quantity, _ in case.memorial.vocabulary.spelled(fact.key)]
    same_sort = bool(possible and fact.unit and fact.unit.dimension == LENGTH == possible[0].unit.dimension)
    return fact.quantity in spelled and fact.quantity not in possible and not same_sort


def _is_a_later_namesake(fact: Fact, name: str, at: Span) -> bool:
    return bool(fact.key) and symbol_name(fact.key) != name and fact.span.passage.order > at.passage.order


def _is_too_far(case: Case, symbol: Symbol, fact: Fact, at: Span) -> bool:
    """Inputs follow their use closely; and a letter holds for long only within a single member."""
    apart = case.memorial.line_of(fact.span.passage) - case.memorial.line_of(at.passage)
    owner = fact.span.scope.owner
    if apart > 0:
        return apart > (JUST_BELOW if fact.span.scope is at.scope else JUST_BELOW / 2)
    in_member = owner.element_type and "structure" not in case.memorial.vocabulary.kinds_of(owner.element_type)
    return len(symbol.key) == 1 and not in_member and -apart > _LETTER_HOLDS_FOR


def _carries_inward(case: Case, symbol: Symbol, fact: Fact, at: Span) -> bool:
    """A value carries into an element from the one around it, or from general data that never give it another."""
    outer = at.scope.owner.parent
    if fact.quantity and outer and fact.span.scope.owner is outer.owner and outer.owner.kind == "element":
        return True
    everywhere = {significand(each.number.value) for each in case.facts.named(symbol_name(symbol.key))[:50]}
    return len(everywhere) == 1 and (len(symbol.key) > 1 or fact.span.scope.owner is at.scope.owner)


@dataclass(slots=True)
class Outcome:
    """A symbolic formula worked out with one choice of facts."""

    formula: Expression
    facts: dict[str, Fact]
    trust: int
    value: Interval
    in_coherent_units: bool


def work_out(
    case: Case, formula: Expression, at: Span, asker: Equality | None, derive: Callable[[Symbol], Meaning] | None = None
) -> list[Outcome]:
    """Every value that a formula in symbols can have here; none if a symbol is unknown even to `derive`."""
    formula = _split_products(case, formula, at, asker)
    meanings = {symbol.key: _resolve_or_recall(case, symbol, at, asker) for symbol in symbols(formula)}
    for symbol in symbols(formula):
        if derive and not meanings[symbol.key].facts:
            meanings[symbol.key] = derive(symbol)
    if not all(meaning.facts for meaning in meanings.values()):
        return []
    trust = min((meaning.trust for meaning in meanings.values()), default=2)
    choices = [distinct(meaning.facts)[:_MOST_VALUES] for meaning in meanings.values()]
    return [
        Outcome(formula, facts, trust, value, is_coherent)
        for chosen in islice(product(*choices), _MOST_COMBINATIONS)
        for facts in [dict(zip(meanings, chosen, strict=True))]
        for value, is_coherent in _values(formula, facts)
    ]


def as_printed(outcome: Outcome) -> float | None:
    """What the formula gives with each fact's bare number, whatever its unit."""

    def leaf(node: Number | Symbol) -> Interval:
        return point(node.value if isinstance(node, Number) else outcome.facts[node.key].number.value)

    try:
        return evaluate(outcome.formula, leaf).middle
    except Impossible:
        return None


def distinct(facts: list[Fact]) -> list[Fact]:
    if len(facts) < 2:
        return facts
    first: dict[tuple[str, float], Fact] = {}
    for fact in facts:
        first.setdefault((fact.word, round(fact.number.value * (fact.unit.factor if fact.unit else 1), 12)), fact)
    return list(first.values())


def _resolve_or_recall(case: Case, symbol: Symbol, at: Span, asker: Equality | None) -> Meaning:
    """A value never declared may have been used in a substitution, or be the customary one."""
    meaning = resolve(case, symbol, at, asker)
    quantities = case.memorial.namer.by_symbol(symbol.key, at.passage)
    if meaning.facts or not quantities:
        return meaning
    used, reach = case.facts.in_force([used_name(quantities[0].name)], at)
    if used:
        return Meaning(used, int(reach <= Reach.ELEMENT))
    quantity = quantities[0]
    if quantity.default is None:
        return meaning
    number = Number(quantity.default / quantity.unit.factor, 0, quantity.unit)
    return Meaning([Fact(at, "setting", number, symbol.key, symbol.key, quantity, (quantity.unit,))], 0)


def _values(formula: Expression, facts: dict[str, Fact]) -> Iterator[tuple[Interval, bool]]:
    """In coherent units, as printed, and in each quantity's usual unit, which empirical formulas expect."""

    def leaves(mode: str) -> Interval:
        def leaf(node: Number | Symbol) -> Interval:
            if isinstance(node, Number):
                converts = mode == "coherent" or (node.unit and node.unit.dimension == PURE)
                return point(node.coherent if converts else node.value)
            fact = facts[node.key]
            unit = fact.units[0] if fact.units else None
            if mode == "printed" and not (unit and unit.dimension == PURE):
                return held(fact)
            value = coherent(held(fact), unit)
            usual = fact.quantity.unit if mode == "usual" and fact.quantity else None
            return value.scaled(1 / usual.factor) if usual and usual.dimension != PURE else value

        return evaluate(formula, leaf, Reading(rough_pi=True, with_units=mode == "coherent"))

    for mode in ("coherent", "printed", "usual"):
        try:
            yield leaves(mode), mode == "coherent"
        except Impossible:
            continue


def _split_products(case: Case, formula: Expression, at: Span, asker: Equality | None) -> Expression:
    """Read `pl²` as p·l², where pl is nothing known and p and l are."""

    def split(node: Expression) -> Expression | None:
        match node:
            case Symbol():
                letters = _split_symbol(case, node, at, asker)
                return Product(tuple((1, each) for each in letters)) if len(letters) > 1 else node
            case Power(Symbol() as base, exponent):
                *before, last = _split_symbol(case, base, at, asker)
                return Product((*((1, each) for each in before), (1, Power(last, exponent)))) if before else node
            case Power(base, exponent):
                return Power(rewritten(base, split), exponent)
        return None

    return rewritten(formula, split)


def _split_symbol(case: Case, symbol: Symbol, at: Span, asker: Equality | None) -> list[Symbol]:
    if not 1 < len(symbol.key) <= 8 or case.memorial.vocabulary.spelled(symbol.key):
        return [symbol]
    if resolve(case, symbol, at, asker).facts or (symbol.span and symbol.span.string[1:2] in "_,"):
        return [symbol]
    for cut in range(1, len(symbol.key)):
        first = Symbol(symbol.key[:cut], symbol.span)
        if _resolve_or_recall(case, first, at, asker).facts:
            rest = _split_symbol(case, Symbol(symbol.key[cut:], symbol.span), at, asker)
            if all(_resolve_or_recall(case, each, at, asker).facts for each in rest):
                return [first, *rest]
    return [symbol]
