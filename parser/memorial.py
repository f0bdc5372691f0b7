"""From a document to all that the checks work on: passages, statements, bars, tables and the fact base."""

import re
from bisect import bisect_left
from collections.abc import Iterator, Mapping
from dataclasses import dataclass, field
from operator import attrgetter

from confere.parser.bars import BarReader, Bars
from confere.parser.chains import read_statements
from confere.parser.document import Block, Document, Gap, Text
from confere.parser.expressions import Number
from confere.parser.facts import Fact, FactBase
from confere.parser.faults import contained
from confere.parser.harvest import Harvester
from confere.parser.joining import join, untangled
from confere.parser.lexer import Lexer
from confere.parser.limits import MAX_LINE_LENGTH
from confere.parser.naming import Namer
from confere.parser.numerals import uses_decimal_comma
from confere.parser.outline import Outline, is_contents
from confere.parser.passages import Passage, Scope, whole
from confere.parser.phrases import fold
from confere.parser.statements import Member, Statement
from confere.parser.tables import Table, TableReader
from confere.parser.vocabulary import Vocabulary
from confere.parser.words import Words

_WORTH_READING = re.compile(r"[\d=<>≤≥]")
_TOO_LONG = Words("linha longa demais para ser lida", "the line is too long to be read")


@dataclass(slots=True)
class Memorial:
    document: Document
    vocabulary: Vocabulary
    namer: Namer
    scopes: list[Scope]
    passages: list[Passage] = field(default_factory=list)
    """Headings, lines and the rows of lists of values, in order; the cells of grids are in `tables`."""
    statements: list[Statement] = field(default_factory=list)
    bars: list[Bars] = field(default_factory=list)
    tables: list[Table] = field(default_factory=list)
    facts: FactBase = field(default_factory=lambda: FactBase(()))
    gaps: list[Gap] = field(default_factory=list)
    decimal_comma: bool = True

    def line_of(self, passage: Passage) -> int:
        """Its position among `passages`, by which a whole grid takes no room."""
        return bisect_left(self.passages, passage.order, key=attrgetter("order"))

    def passages_before(self, passage: Passage, count: int) -> list[Passage]:
        end = self.line_of(passage)
        return self.passages[max(end - count, 0) : end]


def parse(document: Document, vocabulary: Vocabulary, given: Mapping[str, Number | str] | None = None) -> Memorial:
    """`given` holds values and attributes that the user supplies; what the document states goes before them."""
    return _Parser(document, vocabulary).run(given or {})


class _Parser:
    def __init__(self, document: Document, vocabulary: Vocabulary) -> None:
        comma = uses_decimal_comma(text.string for block in document.blocks for text in _texts(block))
        self._lexer = Lexer(vocabulary, comma=comma)
        self._outline = Outline(vocabulary)
        self._harvester = Harvester(vocabulary, comma=comma)
        self._bar_reader = BarReader(vocabulary.notation)
        namer = self._harvester.namer
        self._table_reader = TableReader(vocabulary, self._lexer, namer, self._outline, self._new_passage)
        scopes, gaps = self._outline.scopes, list(document.gaps)
        self._memorial = Memorial(document, vocabulary, namer, scopes, gaps=gaps, decimal_comma=comma)
        self._facts: list[Fact] = []
        self._formulas: dict[str, Member] = {}
        self._order = 0

    def run(self, given: Mapping[str, Number | str]) -> Memorial:
        memorial = self._memorial
        self._give(given)
        for block in memorial.document.blocks:
            with contained(memorial.gaps, next(_texts(block), block.text).place(0, 1), block.kind):
                self._read_block(block)
        previous = None
        for statement in memorial.statements:
            facts = list(self._harvester.from_statement(statement, previous))
            previous = next((fact for fact in facts if fact.how not in ("used", "prose")), previous)
            self._facts += facts
        memorial.facts = FactBase(self._facts)
        return memorial

    def _read_block(self, block: Block) -> None:
        if block.kind == "table":
            if not is_contents(block):
                self._read_table(block)
        elif len(block.text.string) > MAX_LINE_LENGTH:
            self._memorial.gaps.append(Gap(block.text.place(0, 1), _TOO_LONG))
        else:
            is_heading = self._outline.enter(block)
            passage = self._new_passage(block.text, block)
            passage.kind = "heading" if is_heading else block.kind
            self._memorial.passages.append(passage)
            self._read(passage)

    def _give(self, given: Mapping[str, Number | str]) -> None:
        for name, value in given.items():
            printed = value if isinstance(value, str) else f"{value.value:g} {value.unit.text if value.unit else ''}"
            span = whole(self._new_passage(Text(f"confere.toml: {name} = {printed}"), Block("paragraph")))
            if isinstance(value, str):
                self._facts.append(Fact(span, "setting", Number(0), name, attribute=name, word=value))
            else:
                quantity = self._memorial.vocabulary.quantities[name]
                self._facts.append(Fact(span, "setting", value, name, "", quantity, (value.unit or quantity.unit,)))

    def _new_passage(self, text: Text, block: Block) -> Passage:
        self._order += 1
        return Passage(text, self._outline.current, self._order, fold(text.string), block.kind, block.level, block.ocr)

    def _read_table(self, block: Block) -> None:
        memorial = self._memorial
        above = [each for each in memorial.passages[-2:] if each.order > self._order - 2 and len(each.folded) < 200]
        if above and memorial.vocabulary.notation.says("caption", above[-1].folded[:8]):
            above = above[-1:]
        table = self._table_reader.read(block, " ".join(each.text.string for each in above if each.kind != "heading"))
        memorial.tables.append(table)
        memorial.passages += table.lines
        for passage in table.lines:
            self._read(passage)
        for record in table.records:
            for cell in record.cells:
                if cell.fact:
                    self._facts.append(cell.fact)
                elif cell.content.kind != "blank":
                    self._read(cell.passage)

    def _read(self, passage: Passage) -> None:
        self._facts += self._harvester.from_prose(passage)
        if not _WORTH_READING.search(passage.folded):
            self._give_lone_verdict(passage)
            return
        found = self._bar_reader.read(passage)
        self._memorial.bars += found
        self._facts += (fact for bars in found for fact in self._harvester.from_bars(bars))
        tokens = self._lexer.tokens(passage, {bars.span.start: bars.span.end for bars in found})
        statements = self._memorial.statements
        for tangle in read_statements(passage, tokens, self._memorial.vocabulary.notation):
            for statement in untangled(tangle):
                if not (statements and join(statements[-1], statement)):
                    statements.append(statement)
                self._recall_formula(statements[-1])

    def _give_lone_verdict(self, passage: Passage) -> None:
        """An "OK!" on a line or in a cell of its own belongs to the comparison before it."""
        last = self._memorial.statements[-1] if self._memorial.statements else None
        if last and not last.verdict and len(passage.folded) < 25 and last.span.passage.order == passage.order - 1:
            says = self._memorial.vocabulary.notation.says
            last.verdict = (
                "failed" if says("failed", passage.folded) else "passed" if says("passed", passage.folded) else ""
            )
            last.verdict_span = whole(passage) if last.verdict else None

    def _recall_formula(self, statement: Statement) -> None:
        for side in statement.sides:
            if side.name and side.formula:
                self._formulas[side.name] = side.formula
            elif side.name and side.substitution:
                side.earlier_formula = self._formulas.get(side.name)


def _texts(block: Block) -> Iterator[Text]:
    if not block.rows:
        yield block.text
    for row in block.rows:
        yield from row
