"""Builds a rule's formulas and conditions, and checks their names and dimensions."""

from collections.abc import Collection, Mapping
from dataclasses import dataclass

from confere.parser.dimensions import UnlikeTerms, common_dimension
from confere.parser.expressions import PI, Call, Expression, Number, Power, Product, Sum, Symbol
from confere.parser.limits import MAX_NESTING
from confere.parser.units import ONE, PURE, Dimension, Unit
from confere.parser.vocabulary import Vocabulary
from confere.parser.words import Words
from confere.rules.definitions import phrases
from confere.rules.model import (
    EDITION,
    ELEMENT,
    FACTOR,
    FUNCTIONS,
    Comparison,
    Condition,
    Extreme,
    Given,
    Joined,
    LookupTable,
    Mentions,
    Not,
    OneOf,
    Worked,
)
from confere.rules.packfile import Node, PackFile

SIGNS = {"<=": "≤", ">=": "≥"}


def units_of_names(vocabulary: Vocabulary, tables: Mapping[str, LookupTable]) -> dict[str, Unit]:
    """Every name that a formula may use."""
    units = {name: quantity.unit for name, quantity in vocabulary.quantities.items()}
    for name, table in tables.items():
        units |= {f"{name}.{column}": unit for column, unit in zip(table.columns, table.units, strict=True)}
    return units | {EDITION: ONE}


def values_of(vocabulary: Vocabulary, name: str) -> Collection[str] | None:
    """The words that an attribute can be; None for any other name."""
    if name == ELEMENT:
        return vocabulary.elements
    return vocabulary.attributes[name].values if name in vocabulary.attributes else None


@dataclass(slots=True)
class FormulaBuilder:
    pack: PackFile
    vocabulary: Vocabulary
    units: Mapping[str, Unit]

    def expression(self, node: Node, depth: int = 0) -> Expression:
        if depth > MAX_NESTING:
            raise self.pack.mistake(node, "fórmula aninhada demais", "the formula is nested too deeply")
        parts = node.children
        inner = [self.expression(part, depth + 1) for part in parts if hasattr(part, "data")]
        match node.data:
            case "amount":
                value, unit = self.pack.amount(parts[0])
                return Number(value, 0, unit)
            case "name":
                return self.symbol(*parts)
            case "sum":
                return Sum(tuple(zip([1, *(1 if sign == "+" else -1 for sign in parts[1::2])], inner, strict=True)))
            case "product":
                return Product(tuple(zip([1, *(1 if sign == "*" else -1 for sign in parts[1::2])], inner, strict=True)))
            case "signed":
                return Sum(((1 if parts[0] == "+" else -1, inner[0]),))
            case "power":
                return Power(inner[0], inner[1])
        if parts[0] not in FUNCTIONS:
            raise self.pack.unknown(parts[0], FUNCTIONS, "função desconhecida", "unknown function")
        if FUNCTIONS[parts[0]] not in (0, len(inner)):
            raise self.pack.mistake(node, f"{parts[0]} leva um só argumento", f"{parts[0]} takes one argument")
        if parts[0] == FACTOR and not (isinstance(inner[0], Symbol) and inner[0].key in self.vocabulary.quantities):
            raise self.pack.mistake(node, "factor leva o nome de uma grandeza", "factor takes a quantity's name")
        return Call(str(parts[0]), tuple(inner))

    def symbol(self, name: Node, unit_token: Node | None) -> Symbol:
        if name == "pi":
            return Symbol(PI)
        if name not in self.units:
            raise self.pack.unknown(name, self.units, "grandeza desconhecida", "unknown quantity")
        unit = self.pack.unit(unit_token)
        self.pack.check_unit(name, Words(name, name), unit, self.units[name])
        return Symbol(str(name), None, unit)

    def check_dimensions(self, node: Node, left: Expression, right: Expression) -> None:
        try:
            common_dimension([left, right], self._dimension)
        except UnlikeTerms:
            raise self.pack.mistake(
                node,
                "as dimensões não batem; dê unidade aos números (50 MPa) ou tome as grandezas numa unidade (fck[MPa])",
                "the dimensions disagree; give numbers a unit (50 MPa) or take quantities in a unit (fck[MPa])",
            ) from None

    def _dimension(self, leaf: Number | Symbol) -> Dimension:
        if isinstance(leaf, Number):
            return leaf.unit.dimension if leaf.unit else PURE
        return PURE if leaf.unit else self.units[leaf.key].dimension

    def condition(self, node: Node, depth: int = 0) -> Condition:
        if depth > MAX_NESTING:
            raise self.pack.mistake(node, "condição aninhada demais", "the condition is nested too deeply")
        parts = node.children
        match node.data:
            case "any" | "all":
                return Joined(tuple(self.condition(part, depth + 1) for part in parts), every=node.data == "all")
            case "negation":
                return Not(self.condition(parts[0], depth + 1))
            case "mentions" | "says":
                return Mentions(phrases(self.pack, parts[0]), headings=node.data == "mentions")
            case "given" | "stated" | "beside":
                known = {*self.vocabulary.quantities, *self.vocabulary.attributes, ELEMENT}
                if parts[0] not in known:
                    raise self.pack.unknown(parts[0], known, "grandeza desconhecida", "unknown quantity")
                return Given(str(parts[0]), node.data)
            case "extreme":
                return Extreme(largest=parts[0] == "largest")
            case "worked":
                return Worked()
            case "one_of":
                return self._one_of(parts[0], parts[1].children)
        left, sign, right = parts
        if left.data == right.data == "name" and sign == "=" and values_of(self.vocabulary, left.children[0]):
            return self._one_of(left.children[0], right.children[:1])
        comparison = Comparison(self.expression(left), SIGNS.get(sign, str(sign)), self.expression(right))
        self.check_dimensions(node, comparison.left, comparison.right)
        return comparison

    def _one_of(self, name: Node, words: list[Node]) -> OneOf:
        known = values_of(self.vocabulary, name)
        if known is None:
            raise self.pack.unknown(name, self.vocabulary.attributes, "atributo desconhecido", "unknown attribute")
        for word in words:
            if word not in known:
                raise self.pack.unknown(word, known, f"valor desconhecido de {name}", f"unknown value of {name}")
        return OneOf(str(name), tuple(map(str, words)))
