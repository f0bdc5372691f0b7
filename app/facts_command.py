"""`confere facts`: the values read from a memorial, so that a reviewer can see what the checks rest on."""

from argparse import Namespace
from itertools import groupby

from confere import api
from confere.console import print_table, tell
from confere.parser.document import Place
from confere.reports import csv_list, outputs
from confere.reports.describe import with_unit
from confere.reports.notation import readable
from confere.reports.remarks import Cell
from confere.reports.wording import Voice

_SCOPE = ("structure", "element", "check")
_LONGEST_SYMBOL = 32
_Fact = dict[str, Cell]


def facts(options: Namespace, say: Voice) -> int:
    if options.output:
        outputs.check_target(options.output, [options.file, *options.rules], (".csv",))
    frame = api.Auditor(options.rules, None, options.config).facts(options.file, password=options.password)
    columns = [str(name) for name in frame.columns]
    cells = frame.astype(object).where(frame.notna(), None).to_numpy().tolist()
    rows = [_worded(dict(zip(columns, row, strict=True)), say) for row in cells]
    if options.output:
        table: list[list[Cell]] = [[say(f"fact.{name}") for name in columns], *(list(row.values()) for row in rows)]
        outputs.write_whole(options.output, csv_list.table(table, say))
        tell(say("text.written", path=options.output))
    else:
        sections = groupby(rows, key=lambda row: " › ".join(str(row[name]) for name in _SCOPE if row[name]))
        print_table((scope or say("label.whole"), [_line(row, say) for row in group]) for scope, group in sections)
    print(say.count("fact", len(rows)))
    return 0


def _worded(fact: _Fact, say: Voice) -> _Fact:
    worded = {name: readable(cell) if isinstance(cell, str) else cell for name, cell in fact.items()}
    return worded | {"how": say(f"how.{fact['how']}")}


def _line(fact: _Fact, say: Voice) -> list[str]:
    page, line, paragraph = (int(fact[name] or 0) for name in ("page", "line", "paragraph"))
    value = fact["value"]
    amount = with_unit(say.number(value) if isinstance(value, int | float) else str(fact["printed"]), str(fact["unit"]))
    # A value in prose is named by the words that lead up to it.
    symbol = str(fact["symbol"] or "")
    symbol = symbol if len(symbol) <= _LONGEST_SYMBOL else "…" + symbol[1 - _LONGEST_SYMBOL :]
    where = say.where([Place(page=page, line=line, paragraph=paragraph)])
    return [symbol, amount, str(fact["quantity"] or ""), str(fact["how"]), where]
