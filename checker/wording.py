"""Fills the sentences of the .toml files beside it, in both languages, with numbers as each language writes them."""

import tomllib
from collections.abc import Callable, Iterable
from functools import cache
from importlib.resources import files
from typing import Any

from confere.checker.results import Value
from confere.parser.document import Place
from confere.parser.expressions import Call, Expression, Measured, Number, Power, Product, Sum, Symbol
from confere.parser.facts import Fact
from confere.parser.passages import Span
from confere.parser.statements import Equality
from confere.parser.words import Words

Part = Words | Value | Place | str | int


def say(key: str, /, **parts: Part) -> Words:
    group, _, name = key.partition(".")
    pt, en = _messages()[group][name]
    filled = {name: words_of(part) for name, part in parts.items()}
    return Words(
        pt.format(**{name: part.pt for name, part in filled.items()}),
        en.format(**{name: part.en for name, part in filled.items()}),
    )


def joined(parts: Iterable[Part | None], between: str = " ") -> Words:
    words = [words_of(part) for part in parts if part]
    return Words(between.join(each.pt for each in words), between.join(each.en for each in words))


def subject_of(equality: Equality) -> Words:
    return words_of(equality.subject) if equality.subject else say("word.the_result")


def pointer_to(fact: Fact) -> tuple[Span, Words]:
    """A fact as a related passage, under its symbol or else its quantity's."""
    name: Part = fact.subject
    if fact.quantity and not fact.key:
        name = fact.quantity.symbol or fact.quantity.title
    return fact.span, say("related.declared") if fact.attribute else say("related.value_of", subject=name)


def check_titles() -> dict[str, Words]:
    """The checks that need no rule, by id."""
    return {f"self.{name}": Words(*title) for name, title in _messages()["check"].items()}


def words_of(part: Part) -> Words:
    if isinstance(part, Words):
        return part
    if isinstance(part, Value):
        number = f"{part.value:.{part.decimals}f}" if abs(part.value) < 1e15 else f"{part.value:.12g}"
        unit = "" if not part.unit else part.unit if part.unit == "°" else f" {part.unit}"
        return Words(number.replace(".", ",") + unit, number + unit)
    if isinstance(part, Place):
        axis = next((axis for axis in ("page", "line", "paragraph") if getattr(part, axis)), "")
        return say(f"place.{axis}", number=getattr(part, axis)) if axis else say("place.settings")
    return Words(str(part), str(part))


def show(expression: Expression, leaf: Callable[[Number | Symbol], Part]) -> Words:
    """A formula in the linear notation, with each leaf as `leaf` prints it."""

    def inner(node: Expression, brackets: tuple[type, ...] = ()) -> Words:
        words = show(node, leaf)
        compound = isinstance(node, brackets) or (Measured in brackets and " " in words.en)
        return joined(("(", words, ")"), "") if compound or (brackets and words.en.startswith("-")) else words

    match expression:
        case Sum(terms):
            signed = [joined(({1: "+", -1: "−", 0: "±"}[sign], inner(term, (Sum,)))) for sign, term in terms]
            return Words(*(each.removeprefix("+ ") for each in joined(signed)))
        case Product(factors):
            parts: list[Part] = [inner(factors[0][1], (Sum,))]
            for power, factor in factors[1:]:
                parts += ["·", inner(factor, (Sum,))] if power > 0 else ["/", inner(factor, (Sum, Product))]
            return joined(parts)
        case Power(base, exponent):
            raised = Words(*(each.replace(" ", "") for each in inner(exponent)))
            return joined((inner(base, (Sum, Product, Power, Call, Measured)), "^{", raised, "}"), "")
        case Call("sqrt", arguments):
            return joined(("√{", inner(arguments[0]), "}"), "")
        case Call(function, arguments):
            name = say(f"function.{function}") if function in _messages()["function"] else function
            taken = arguments if function in ("min", "max") else arguments[:1]
            return joined((name, "(", joined(map(inner, taken), "; "), ")"), "")
        case Measured(part, unit):
            return joined((inner(part, (Sum, Product, Power, Call)), unit.text), "" if unit.text == "°" else " ")
    return words_of(leaf(expression))


@cache
def _messages() -> dict[str, Any]:
    """Every .toml beside this file, as one set of groups."""
    groups: dict[str, Any] = {}
    for file in sorted(files("confere.checker").iterdir(), key=lambda file: file.name):
        if file.name.endswith(".toml"):
            for group, sentences in tomllib.loads(file.read_text(encoding="utf-8")).items():
                groups.setdefault(group, {}).update(sentences)
    return groups
