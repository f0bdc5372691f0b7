"""Writes a row of a list or form as the line it stands for: `Altura útil | d | 45 | cm` is `Altura útil: d = 45 cm`."""

import re

from confere.parser.cells import Cell
from confere.parser.document import Text

_ENDS_IN_A_LIMIT = re.compile(r"[<>≤≥]=?\s?[\d.,]+\s?%?\s*$")
_VERDICTS = ("passed", "failed")


def as_line(row: list[Cell], head: list[list[Cell]]) -> Text:
    line, last, waiting = Text(), "", None
    shown = [(index, cell) for index, cell in enumerate(row) if not cell.is_blank]
    for place, (index, cell) in enumerate(shown):
        kind = cell.content.kind
        following = shown[place + 1][1].content.kind if place + 1 < len(shown) else ""
        if kind == "unit" and last != "number":
            waiting = cell.content.unit
            continue
        if following in _VERDICTS and last and cell.is_label and cell.text.isalpha():
            continue  # The "Verificação" that heads a verdict would part it from its comparison.
        line.add(_joint(last, kind, line.string) if last else "")
        line.extend(cell.passage.text)
        unit = waiting or next((each[index].content.unit for each in head if each[index].content.unit), None)
        if kind == "number" and unit and not cell.content.unit and following != "unit":
            line.add(f" {unit.text}")
        last = kind
    return line


def _joint(last: str, kind: str, so_far: str) -> str:
    if kind in ("unit", "sign") or so_far.rstrip().endswith(("=", ":", "≤", "≥", "<", ">")):
        return " "
    if kind in _VERDICTS:
        return " → "
    if kind == "text" and last in ("text", "maths") and not re.search(r"[\d=;]", so_far):
        return ": "
    if last in ("number", "unit", *_VERDICTS) or kind == "text" or _ENDS_IN_A_LIMIT.search(so_far[-20:]):
        return " ; "
    return ": " if last == "text" and kind == "maths" else " = "
