"""Says where a wrong value probably came from."""

from confere.checker.case import Case, Slip
from confere.checker.precision import is_short, repeats
from confere.checker.wording import say
from confere.parser.expressions import Number
from confere.parser.facts import Fact, symbol_name
from confere.parser.numerals import significand
from confere.parser.vocabulary import Quantity
from confere.parser.words import Words

_MOST_SEARCHED = 2000


def class_name(quantity: Quantity, coherent: float) -> str:
    return f"{quantity.class_prefix}{coherent / quantity.unit.factor:g}"


def origin_of(case: Case, used: Number, right: Fact, slip: Slip) -> Words | None:
    """Another class, another element or another symbol with this value. Adds the passage to the slip."""
    assert used.span
    digits, here, quantity = significand(used.value), used.span.scope.owner, right.quantity
    if quantity and quantity.class_prefix and right.unit:
        listed = next((each for each in quantity.classes if significand(each) == digits), None)
        if listed:
            actual = class_name(quantity, right.number.value * right.unit.factor)
            return say("cause.other_class", wrong=class_name(quantity, listed), right=actual)
    namesakes = [
        *case.facts.named(right.name)[:_MOST_SEARCHED],
        *case.facts.named(symbol_name(right.key))[:_MOST_SEARCHED],
    ]
    twins = [fact for fact in namesakes if significand(fact.number.value) == digits and fact.span != used.span]
    if twins:
        order = used.span.passage.order
        twin = min(twins, key=lambda fact: (fact.span.passage.order > order, abs(fact.span.passage.order - order)))
        slip.related.append((twin.span, say("related.origin")))
        if twin.span.scope.owner is not here and twin.span.scope.name:
            return say("cause.other_element", element=twin.span.scope.name, place=twin.span.place)
        return say("cause.other_place", place=twin.span.place)
    if not is_short(used):
        for fact in case.facts.before(used.span, 80):
            if fact.span.scope.owner is here and fact.key and fact.how != "used" and repeats(used, fact):
                slip.related.append((fact.span, say("related.origin")))
                return say("cause.other_symbol", name=fact.subject, place=fact.span.place)
    return say("cause.swapped_digits") if sorted(digits) == sorted(significand(right.number.value)) else None
