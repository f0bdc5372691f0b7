"""Builds a pack's standards, tables and rules from their syntax trees."""

from confere.parser.expressions import symbols
from confere.parser.units import ONE, Unit
from confere.parser.vocabulary import Vocabulary
from confere.parser.words import Words
from confere.rules.definitions import phrases
from confere.rules.formulas import SIGNS, FormulaBuilder, values_of
from confere.rules.model import ALWAYS, Clause, Condition, Example, Joined, LookupTable, Rule, Standard
from confere.rules.packfile import Node, PackFile, line_of, text, title

_KINDS = ("input", "formula", "limit", "verdict", "unit", "total", "table", "rebar", "label", "omission", "arithmetic")


def build_standard(pack: PackFile, entry: Node) -> Standard:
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
            standard.implied[year] = phrases(pack, line.children[1])
    return standard


def build_table(pack: PackFile, entry: Node, vocabulary: Vocabulary) -> LookupTable:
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
        usual = vocabulary.quantities[name].unit
        pack.check_unit(name, Words(name, name), pack.unit(unit), usual)
        return number(cell, pack.unit(unit) or usual)

    def number(cell: Node, unit: Unit) -> float:
        if cell.type != "AMOUNT":
            raise pack.mistake(cell, f"{cell} não é um número", f"{cell} is not a number")
        return pack.coherent(cell, unit)

    last = key_columns[-1][0]
    if interpolated and values_of(vocabulary, last) is not None:
        raise pack.mistake(last, f"{last} não é número e não se interpola", f"{last} is no number to interpolate on")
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


def build_rule(builder: FormulaBuilder, entry: Node) -> Rule:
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
                rule.tolerance = _tolerance(pack, line.children[0])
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


def _tolerance(pack: PackFile, amount: Node) -> float:
    share = pack.coherent(amount)
    if share >= 1:
        raise pack.mistake(amount, "dê a tolerância em %, como 3 %", "give the tolerance in %, as in 3 %")
    return share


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
