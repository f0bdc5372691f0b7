"""What the checks of tables share: whole grids, and one way to report a cell."""

import re
from collections.abc import Iterable
from dataclasses import dataclass, field, replace

from confere.checker.case import Case, Slip
from confere.checker.precision import is_short, like, value_of
from confere.checker.recomputation import Recomputation
from confere.checker.results import Kind, Severity
from confere.checker.wording import Part, say
from confere.parser.cells import Cell
from confere.parser.expressions import Number
from confere.parser.passages import Passage
from confere.parser.phrases import fold
from confere.parser.tables import Column, Record, Table

LEEWAY_OF_A_CHOICE = 0.15
_UNIT_IN_BRACKETS = re.compile(r"\s*[(\[][^()\[\]]*[)\]](?!\s*[·*/^=])")


@dataclass(slots=True)
class Sheets:
    """A memorial's grids, each joined with its continuations. A cell is reported once, by whichever check is first."""

    case: Case
    grids: list[Table] = field(default_factory=list)
    _reported: set[Passage] = field(default_factory=set)

    def __post_init__(self) -> None:
        for table in self.case.memorial.tables:
            if table.continues and self.grids:
                self.grids[-1].records += table.records
            elif table.records:
                self.grids.append(replace(table, records=list(table.records)))
        self._reported = {slip.span.passage for slip in self.case.slips if slip.severity != "note"}

    def is_reported(self, cell: Cell) -> bool:
        return cell.passage in self._reported

    def says(self, role: str, column: Column) -> bool:
        return self.case.notation.says(role, " ".join(cell.passage.folded for cell in column.headers))

    def calls(self, role: str, text: str) -> bool:
        """As `says`, but also where the words end a symbol, as in σadm."""
        return self.case.notation.says(role, re.sub(r"[^\x00-\x7f]", " ", fold(text)))

    def verified(self, cell: Cell, subject: str) -> None:
        if cell.number:
            self.case.record(cell.span, cell.number.value, "verified", subject)

    def report(
        self,
        rule: str,
        kind: Kind,
        severity: Severity,
        cell: Cell,
        right: Recomputation | float | None,
        key: str,
        **parts: Part,
    ) -> Slip | None:
        """`right` is what the cell should hold, in its own unit. The sentence may use {stated} and {expected},
        and of a recomputation, {working} and {outcome}."""
        if self.is_reported(cell):
            return None
        self._reported.add(cell.passage)
        number, equation = cell.number, None
        if isinstance(right, Recomputation):
            parts |= {"working": right.working, "outcome": right.outcome}
            equation = right.equation()
            right = right.value
        stated = value_of(number) if number else None
        expected = like(right, number) if number and right is not None else None
        message = say(key, stated=stated or cell.text, expected=expected or "", **parts)
        subject = parts.get("subject")
        slip = Slip(
            rule, kind, severity, cell.span, message, subject if isinstance(subject, str) else "", stated, expected
        )
        slip.recomputation = equation
        if number and right is not None and kind != "label":
            slip.fixes, slip.quantity = {number: right}, cell.fact.quantity if cell.fact else None
        return self.case.report(slip)


def data_rows(table: Table) -> list[Record]:
    return [record for record in table.records if not record.summary]


def column_numbers(records: Iterable[Record], index: int) -> list[Number]:
    return [number for record in records if (number := record.cells[index].number)]


def numeric_columns(table: Table) -> list[int]:
    return [index for index in range(len(table.columns)) if any(row.cells[index].number for row in table.records)]


def name_of(column: Column) -> str:
    """The header without its unit: the symbol alone, where there is one."""
    worded = [cell for cell in column.headers if cell.content.kind != "unit"]
    if worded and column.key and worded[-1].content.key == column.key:
        worded = worded[-1:]
    names = (_UNIT_IN_BRACKETS.sub("", cell.text, 1) if cell.content.unit else cell.text for cell in worded)
    return " ".join(names).partition("=")[0].strip() or (column.unit.text if column.unit else "")


def in_unit_of(number: Number, other: Number) -> float:
    """The value of `number` in the unit of `other`, where both have one."""
    alike = number.unit and other.unit and number.unit.dimension == other.unit.dimension
    return number.coherent / other.unit.factor if alike and other.unit else number.value


def is_excused(cell: Cell, expected: float, others: list[Number], row: Record, *, curved: bool = True) -> bool:
    """Whether a value that leaves an unstated formula may well do so on purpose. `others` keep the formula;
    `curved` says that it is more than a plain sum or product, so that a floor may lie on one of its inputs."""
    number = cell.number
    assert number
    printed, expected, sizes = abs(number.value), abs(expected), [abs(each.value) for each in others]
    footnoted = cell.span.end < len(cell.passage.text.string.rstrip()) and not cell.content.unit
    low = sorted(sizes)[len(sizes) // 4 if curved else 0]
    floor = expected < printed <= low and (curved or is_short(number))
    cap = max(sizes) <= printed < expected and is_short(number)
    beside = [each.number.value for each in row.cells if each.number and each.number.step < 1]
    governed = printed > expected and beside.count(number.value) > 1
    chosen = is_chosen([*others, number]) and abs(printed - expected) < LEEWAY_OF_A_CHOICE * expected
    return footnoted or floor or cap or governed or chosen


def is_chosen(numbers: list[Number]) -> bool:
    """Sizes that a designer picks end in 0 or 5, or have few digits."""
    return all(each.value % 5 == 0 or (is_short(each) and each.value % 1 == 0) for each in numbers)
