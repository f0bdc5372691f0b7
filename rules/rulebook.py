"""Loads the built-in packs, and any others, into one rulebook."""

from collections.abc import Sequence
from functools import cache
from pathlib import Path

from confere.parser.expressions import symbols
from confere.parser.units import ONE
from confere.parser.vocabulary import Vocabulary
from confere.parser.words import ConfereError, Words
from confere.rules.definitions import build_vocabulary, phrases
from confere.rules.formulas import SIGNS, FormulaBuilder, units_of_names, values_of
from confere.rules.model import ALWAYS, Clause, Condition, Example, Joined, LookupTable, Rule, Rulebook, Standard
from confere.rules.notation import load_notation
from confere.rules.packfile import Node, PackFile, line_of, read_pack, text, title

_HERE = Path(__file__).parent
_KINDS = ("input", "formula", "limit", "verdict", "unit", "total", "table", "rebar", "label", "omission", "arithmetic")


def load_rulebook(extra: Sequence[Path] = ()) -> Rulebook:
    """`extra` holds packs, or folders of packs, to add to the built-in ones."""
    notation = load_notation()
    known = {pack.path.resolve() for pack in _builtin_packs()}
    added = {path.resolve(): path for given in extra for path in pack_paths(given) if path.resolve() not in known}
    packs = [*_builtin_packs(), *(read_pack(path, notation.units) for path in added.values())]
    vocabulary = build_vocabulary(packs, notation)

    def entries(kind: str) -> dict[str, tuple[PackFile, Node]]:
        found: dict[str, tuple[PackFile, Node]] = {}
        for pack, entry in [(each, node) for each in packs for node in each.entries if node.data == kind]:
            name = str(entry.children[0])
            if name in found:
                first = found[name][0].path.name
                raise pack.mistake(entry, f"{name} já existe em {first}", f"{name} already exists in {first}")
            found[name] = pack, entry
        return found

    tables = {name: _table(pack, entry, vocabulary) for name, (pack, entry) in entries("table").items()}
    units = units_of_names(vocabulary, tables)
    return Rulebook(
        vocabulary,
        {
            name: _rule(FormulaBuilder(pack, vocabulary, units), entry)
            for name, (pack, entry) in entries("rule").items()
        },
        tables,
        {name: _standard(pack, entry) for name, (pack, entry) in entries("standard").items()},
        {name: Words(*map(text, entry.children[1:])) for name, (_, entry) in entries("skip").items()},
    )


def pack_paths(path: Path) -> list[Path]:
    if not path.is_dir():
        return [path]
    if found := sorted(path.glob("*.rules")):
        return found
    raise ConfereError(Words(f"{path}: a pasta não tem arquivos .rules", f"{path}: the folder holds no .rules file"))


@cache
def _builtin_packs() -> list[PackFile]:
    paths = [*pack_paths(_HERE / "vocabulary"), *pack_paths(_HERE / "packs")]
    return [read_pack(path, load_notation().units) for path in paths]


def _standard(pack: PackFile, entry: Node) -> Standard:
    number, editions, *lines = entry.children
    standard = Standard(str(number), tuple(sorted(int(pack.coherent(year)) for year in editions.children)))
    for line in lines:
        year = int(pack.coherent(line.children[0]))
        if line.data == "covered":
            standard.covered_from = year
        elif line.data == "reissues":
            standard.reissues = tuple(int(pack.coherent(each)) for each in line.children)
            standard.editions = tuple(sorted({*standard.editions, *standard.reissues}))
        elif line.data == "current":
            standard.current = year
        else:
            standard.implied[year] = phrases(line.children[1])
    return standard


def _table(pack: PackFile, entry: Node, vocabulary: Vocabulary) -> LookupTable:
    _, keys, gives, interpolated, *lines = entry.children
    key_columns = [column.children for column in keys.children]
    units = tuple(pack.unit(column.children[1]) or ONE for column in gives.children)

    def key(name: Node, unit: Node | None, cell: Node) -> str | float:
        words = values_of(vocabulary, name)
        if words is not None and cell not in words:
            raise pack.unknown(cell, words, f"valor desconhecido de {name}", f"unknown value of {name}")
        if words is not None:
            return str(cell)
        if name not in vocabulary.quantities:
            raise pack.unknown(name, vocabulary.quantities, "grandeza desconhecida", "unknown quantity")
        return number(cell, pack.unit(unit) or vocabulary.quantities[name].unit)

    def number(cell: Node, unit: Node) -> float:
        if cell.type != "AMOUNT":
            raise pack.mistake(cell, f"{cell} não é um número", f"{cell} is not a number")
        return pack.coherent(cell, unit)

    rows = []
    for line in lines:
        cells, count = line.children, len(key_columns)
        if len(cells) != count + len(units):
            raise pack.mistake(
                line, f"a linha deve ter {count + len(units)} valores", f"the row needs {count + len(units)} values"
            )
        row_keys = tuple(key(name, unit, cell) for (name, unit), cell in zip(key_columns, cells, strict=False))
        rows.append((row_keys, tuple(number(cell, unit) for cell, unit in zip(cells[count:], units, strict=True))))
    names = tuple(str(column.children[0]) for column in gives.children)
    return LookupTable(tuple(str(name) for name, _ in key_columns), names, units, tuple(rows), bool(interpolated))


def _rule(builder: FormulaBuilder, entry: Node) -> Rule:
    pack = builder.pack
    name, words, source, *lines = entry.children
    rule = Rule(str(name), title(words), text(source), pack.path.stem, pack.text_of(entry))
    applies = [builder.condition(line.children[0]) for line in lines if line.data == "applies"]
    for line in lines:
        match line.data:
            case "unconfirmed" | "advisory":
                setattr(rule, line.data, True)
            case "kind":
                if line.children[0] not in _KINDS:
                    raise pack.unknown(line.children[0], _KINDS, "tipo desconhecido", "unknown kind")
                rule.kind = str(line.children[0])
            case "tolerance":
                rule.tolerance = pack.coherent(line.children[0])
            case "derive" | "accept" | "require":
                rule.clauses += _clauses(builder, rule, line, applies)
            case "assume":
                rule.assumptions += _clauses(builder, rule, line, [])
            case "passes" | "flags":
                rule.examples.append(Example(text(line.children[0]), line.data == "flags", line_of(line)))
    if not rule.clauses:
        raise pack.mistake(
            entry, f'a regra {name} não tem "derive" nem "require"', f'rule {name} has no "derive" or "require"'
        )
    return rule


def _clauses(builder: FormulaBuilder, rule: Rule, line: Node, applies: list[Condition]) -> list[Clause]:
    """One for each quantity that the line is applied to."""
    first, second, formula, *stated_in, when = line.children
    derives = line.data != "require"
    left = builder.symbol(first, second) if derives else builder.expression(first)
    right = builder.expression(formula)
    builder.check_dimensions(line, left, right)
    named = [builder.symbol(name, None) for each in stated_in if each for name in each.children[0].children]
    targets = [symbol.key for symbol in named] or [next((symbol.key for symbol in symbols(left)), "")]
    if not set(targets) <= set(builder.vocabulary.quantities):
        raise builder.pack.mistake(
            line, "o lado esquerdo deve começar por uma grandeza", "the left side must begin with a quantity"
        )
    condition = Joined((*applies, builder.condition(when) if when else ALWAYS), every=True)
    sign = "=" if derives else SIGNS.get(second, str(second))
    return [Clause(rule, each, left, sign, right, condition, derives, line.data == "accept") for each in targets]
