"""Builds the vocabulary from the packs' quantities, attributes, elements and checks."""

from collections.abc import Collection, Sequence

from confere.parser.phrases import Phrase
from confere.parser.units import ONE
from confere.parser.vocabulary import (
    Attribute,
    CheckType,
    ElementType,
    Notation,
    Phrases,
    Quantity,
    Spelling,
    Vocabulary,
)
from confere.rules.model import EDITION, ELEMENT, FUNCTIONS
from confere.rules.packfile import Node, PackFile, text, title


def build_vocabulary(packs: Sequence[PackFile], notation: Notation) -> Vocabulary:
    """Names are declared first and filled in after, so that a pack may use what a later one defines."""
    builder = _Builder(notation)
    entries = [(pack, entry) for pack in packs for entry in pack.entries]
    for pack, entry in entries:
        builder.declare(pack, entry)
    for pack, entry in sorted(entries, key=lambda pair: pair[1].data == "extension"):
        builder.describe(pack, entry)
    return Vocabulary(notation, builder.quantities, builder.attributes, builder.elements, builder.checks)


def phrases(pack: PackFile, node: Node | None) -> Phrases:
    if node is None:
        return ()
    if node.data == "near":
        return phrases(pack, node.children[0])
    for token in node.children:
        # Such a phrase would be found in every line.
        if not any(word.strip("[].*|") for word in text(token).split() if not word.startswith("[")):
            raise pack.mistake(token, "a frase não tem palavra obrigatória", "the phrase has no required word")
    return tuple(Phrase(text(token)) for token in node.children)


class _Builder:
    def __init__(self, notation: Notation) -> None:
        self._notation = notation
        self.quantities: dict[str, Quantity] = {}
        self.attributes: dict[str, Attribute] = {}
        self.elements: dict[str, ElementType] = {}
        self.checks: dict[str, CheckType] = {}

    def declare(self, pack: PackFile, entry: Node) -> None:
        name = str(entry.children[0])
        values = {*self.quantities, *self.attributes, *FUNCTIONS, EDITION, ELEMENT, "pi"}
        taken = {"quantity": values, "attribute": values, "element": self.elements, "check": self.checks}
        if name in taken.get(entry.data, ()):
            raise pack.mistake(
                entry, f'{name} já existe; use "extend" para ampliá-lo', f'{name} exists; use "extend" to add to it'
            )
        if entry.data == "quantity":
            self.quantities[name] = Quantity(name, title(entry.children[2]), pack.unit(entry.children[1]) or ONE)
        elif entry.data == "attribute":
            self.attributes[name] = Attribute(name, title(entry.children[1]))
        elif entry.data == "element":
            self.elements[name] = ElementType(name, title(entry.children[1]))
        elif entry.data == "check":
            self.checks[name] = CheckType(name, title(entry.children[1]))

    def describe(self, pack: PackFile, entry: Node) -> None:
        name, kind = entry.children[0], entry.data
        if kind == "extension":
            owners = {
                "quantity": self.quantities,
                "attribute": self.attributes,
                "check": self.checks,
                "element": self.elements,
            }
            kind = next((kind for kind, names in owners.items() if name in names), None)  # type: ignore[operator]
            if not kind:
                raise pack.unknown(name, self.quantities, "nome desconhecido", "unknown name")
        describers = {
            "quantity": self._quantity,
            "attribute": self._attribute,
            "element": self._element,
            "check": self._check,
        }
        if kind not in describers:
            return
        for line in entry.children[1:]:
            if getattr(line, "data", "title") != "title" and not describers[kind](pack, str(name), line):
                raise pack.mistake(line, f"esta linha não se aplica a {name}", f"this line does not apply to {name}")

    def _quantity(self, pack: PackFile, name: str, line: Node) -> bool:
        quantity, parts = self.quantities[name], line.children
        match line.data:
            case "symbols":
                printed = text(parts[0]).split()
                quantity.symbol = quantity.symbol or "".join(printed[:1])
                quantity.symbols += [Spelling(self._notation.key(each), phrases(pack, parts[1])) for each in printed]
            case "called":
                quantity.called += [Spelling(each, phrases(pack, parts[1])) for each in phrases(pack, parts[0])]
            case "written":
                if any("#" not in each.source for each in phrases(pack, parts[0])):
                    raise pack.mistake(line, "falta o # que marca o número", "the # that marks the number is missing")
                quantity.written += [
                    Spelling(each, phrases(pack, parts[2]), pack.unit(parts[1])) for each in phrases(pack, parts[0])
                ]
            case "range":
                quantity.range = pack.coherent(parts[0], quantity.unit), pack.coherent(parts[1], quantity.unit)
                if quantity.range[0] >= quantity.range[1]:
                    raise pack.mistake(line, "a faixa vai do menor ao maior", "a range goes from low to high")
            case "classes":
                quantity.class_prefix = text(parts[0])
                quantity.classes = tuple(pack.coherent(each, quantity.unit) for each in parts[1:])
            case "default":
                quantity.default = pack.coherent(parts[0], quantity.unit)
            case "safe":
                quantity.safe = "high" if _known(pack, parts, ("high", "low")) == ("high",) else "low"
            case "shared" | "everywhere" | "per_metre" | "strict":
                setattr(quantity, line.data, True)
            case "stands_for":
                quantity.stands_for = _known(pack, parts[0].children, self.quantities)
            case "met_by":
                (quantity.met_by,) = _known(pack, parts, self.quantities)
            case _:
                return False
        return True

    def _attribute(self, pack: PackFile, name: str, line: Node) -> bool:
        attribute = self.attributes[name]
        if line.data in ("shared", "local"):
            setattr(attribute, line.data, True)
        elif line.data == "value":
            value, words, wording, near = line.children
            attribute.values.setdefault(str(value), []).extend(
                Spelling(each, phrases(pack, near)) for each in phrases(pack, wording)
            )
            if words:
                attribute.titles[str(value)] = title(words)
        return line.data in ("shared", "local", "value")

    def _element(self, pack: PackFile, name: str, line: Node) -> bool:
        element = self.elements[name]
        if line.data == "called":
            element.called += phrases(pack, line.children[0])
        elif line.data == "tags":
            element.tags += tuple(text(line.children[0]).split())
        elif line.data == "kind_of":
            (element.kind_of,) = _known(pack, line.children, self.elements)
        return line.data in ("called", "tags", "kind_of")

    def _check(self, pack: PackFile, name: str, line: Node) -> bool:
        check = self.checks[name]
        if line.data == "called":
            check.called += phrases(pack, line.children[0])
        elif line.data == "shown_by":
            check.shown_by += _known(pack, line.children[0].children, self.quantities)
        elif line.data == "expected_of":
            check.expected_of += _known(pack, line.children[0].children, self.elements)
        return line.data in ("called", "shown_by", "expected_of")


def _known(pack: PackFile, tokens: list[Node], known: Collection[str]) -> tuple[str, ...]:
    for token in tokens:
        if token not in known:
            raise pack.unknown(token, known, "nome desconhecido", "unknown name")
    return tuple(map(str, tokens))
