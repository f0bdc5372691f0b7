"""Authors reuse symbols. Before a number is called wrong, see whether its symbol may fairly mean it here."""

import re

from confere.checker.case import Case
from confere.checker.precision import is_short, repeats
from confere.checker.resolving import Meaning
from confere.parser.expressions import Number, Symbol
from confere.parser.facts import Fact, Reach, symbol_name
from confere.parser.numerals import significand
from confere.parser.statements import Equality
from confere.parser.units import LENGTH

_UNMARKED = re.compile("['*]")
_MOST_SEARCHED = 300
_DEFINED_BELOW_WITHIN = 25
_MENTIONED_WITHIN = 15
_SAME_SORT = 3
_FACTS_SINCE_A_TABLE = 40


def second_meaning(case: Case, equality: Equality, symbol: Symbol, used: Number, meaning: Meaning) -> Fact | None:
    """Another load case of the same name, a variant such as γsub for γ, or a value that has no symbol."""
    assert used.span
    owner = used.span.scope.owner
    for name in dict.fromkeys((symbol_name(symbol.key), meaning.facts[0].name)):
        for twin in case.facts.within(name, owner)[-_MOST_SEARCHED:]:
            if twin.equality is not equality and repeats(used, twin) and not _is_outdated(case, twin, used, meaning):
                return twin
    # The total of a table just above has no symbol of its own.
    for twin in case.facts.before(used.span, _FACTS_SINCE_A_TABLE):
        unnamed = twin.how == "tabulated" and not twin.key and not is_short(used)
        distant = meaning.reach > Reach.SECTION or meaning.facts[0].span.position > used.span.position
        if unnamed and distant and twin.number.value == used.value:
            return twin
    nearest = meaning.facts[0]
    if owner.element_type == "column" and nearest.how == "prose":
        # "30 x 50" does not say which side is bent.
        for twin in case.facts.before(nearest.span, 1):
            if twin.span.passage is nearest.span.passage and twin.name == "bw" and repeats(used, twin):
                return twin
    elsewhere = meaning.reach > Reach.SECTION
    doubtful = meaning.trust < 2 or (elsewhere and len(symbol.key) == 1)
    for scope in used.span.scope.lineage():
        for twin in case.facts.with_digits(used.value, scope)[-_MOST_SEARCHED:]:
            unnamed = doubtful and scope is owner and not is_short(used) and not (twin.quantity and twin.key)
            fresh = nearest.span.position < twin.span.position < used.span.position
            primed = _UNMARKED.sub("", twin.key) == _UNMARKED.sub("", symbol.key) and twin.key != symbol.key
            primed &= fresh or (elsewhere and twin.span.scope is used.span.scope)
            # A formula shown once is then applied to other values, under their own names.
            unnamed |= not equality.formula and scope is owner and twin.key != symbol.key and not is_short(used)
            if twin.key == symbol.key and _is_outdated(case, twin, used, meaning):
                continue
            if twin.equality is not equality and (unnamed or primed or _is_variant(twin.key, symbol.key)):
                return twin
    return None


def may_fairly_differ(case: Case, equality: Equality, symbol: Symbol, used: Number, meaning: Meaning) -> bool:
    """Whether the number is no slip although the memorial states it nowhere."""
    return (
        _is_something_else(symbol, used, meaning)
        or _is_another_quantity(case, equality, symbol, used, meaning)
        or _is_strip_width(case, used, meaning)
        or _is_required_steel(equality, meaning)
    )


def _is_something_else(symbol: Symbol, used: Number, meaning: Meaning) -> bool:
    """A letter given as 2,15 m in one line and taken as 12 in another is a height and a thickness, not a slip."""
    fact = meaning.facts[0]
    if len(symbol.key) > 1 or (fact.quantity and fact.quantity.shared and fact.number.unit):
        return False
    if not used.value or not fact.number.value:
        return meaning.reach > Reach.SECTION
    ratio = abs(used.value / fact.number.value)
    if not fact.unit or fact.unit.dimension != LENGTH:
        return (meaning.reach > Reach.SECTION or not fact.number.unit) and not 1 / _SAME_SORT < ratio < _SAME_SORT
    scales = [fact.unit.factor / unit for unit in ((used.unit.factor,) if used.unit else (1, 1e-2))]
    return not any(1 / _SAME_SORT < ratio / scale < _SAME_SORT for scale in (1, *scales))


def _is_another_quantity(case: Case, equality: Equality, symbol: Symbol, used: Number, meaning: Meaning) -> bool:
    """γc taken as 1,4 is the partial factor, whatever unit weight the text gives in words."""
    taken = next((fact.quantity for fact in case.facts.of(equality) if fact.span == used.span), None)
    return taken is not None and all(
        fact.key != symbol.key and fact.quantity and fact.quantity.unit.dimension != taken.unit.dimension
        for fact in meaning.facts
    )


def _is_required_steel(equality: Equality, meaning: Meaning) -> bool:
    """One area as a share of another, as in 0,2·As, takes the area required rather than the bars chosen."""
    bars, unit = meaning.facts[0], equality.results[0].unit if equality.results else None
    return bars.how == "bars" and unit is not None and bars.unit is not None and unit.dimension == bars.unit.dimension


def _is_strip_width(case: Case, used: Number, meaning: Meaning) -> bool:
    """A slab is designed a metre at a time, however wide it is."""
    assert used.span
    kinds = case.memorial.vocabulary.kinds_of(used.span.scope.owner.element_type)
    widths = {significand(each) for each in case.notation.numbers["strip_width"]}
    return meaning.facts[0].name == "bw" and significand(used.value) in widths and not {"beam", "column"} & set(kinds)


def variant_is_mentioned(case: Case, symbol: Symbol, used: Number) -> bool:
    """The text above speaks of an h_m, and never gives its value."""
    assert used.span
    pattern = re.compile(rf"(?<![^\W\d]){re.escape(symbol.key)}_\{{?([^\W\d_]+)")
    passages = case.memorial.passages_before(used.span.passage, _MENTIONED_WITHIN)
    return any(
        not case.facts.within(symbol_name(symbol.key + found[1]), used.span.scope.owner)
        for passage in passages
        if "=" not in passage.folded and passage.scope is used.span.scope
        for found in pattern.finditer(passage.text.string)
    )


def _is_variant(key: str, plain: str) -> bool:
    """By a word such as sub, ef or máx; d' and Vd are other things than d and V."""
    return key.startswith(plain) and len(key) >= len(plain) + 2 and key[len(plain) :].isalpha()


def _is_outdated(case: Case, twin: Fact, used: Number, meaning: Meaning) -> bool:
    """Whether the section has set the symbol anew, so that the twin is what a copied block left behind."""
    assert used.span
    nearest = meaning.facts[0]
    if nearest.span.position > used.span.position:
        return False
    if meaning.reach > Reach.SECTION:
        # Each chapter opens with its own value, and this chapter's was passed over.
        chapter, other = nearest.span.scope, twin.span.scope
        siblings = chapter is not other and chapter.parent is other.parent and bool(chapter.number and other.number)
        declared = nearest.how == twin.how == "declared" and nearest.key == twin.key
        return siblings and declared and chapter in used.span.scope.lineage()
    if twin.span.position > used.span.position:
        return twin.span.passage.order - used.span.passage.order > _DEFINED_BELOW_WITHIN
    consumed = (leaf for leaf in case.users.get(twin, ()) if leaf.span and leaf.span.position < nearest.span.position)
    return nearest.how != "computed" or any(consumed)
