"""Checks the bars in a table's rows: against the areas beside them, the element's size, and its own section."""

from collections import defaultdict

from confere.checker.bar_areas import compare_stated, is_area, is_demand, is_provided, provided_for, report_short
from confere.checker.callouts import Callout, callouts_of
from confere.checker.case import Case, Slip
from confere.checker.results import Value
from confere.checker.table_grids import Sheets, data_rows
from confere.checker.table_schedules import read_schedule
from confere.checker.wording import say
from confere.parser.facts import Fact
from confere.parser.passages import Passage
from confere.parser.tables import Record, Table
from confere.parser.units import LENGTH

_ROOM_TO_SPARE = 1.3
_SHORTEST_SIDE = 0.5
_FEWEST_FITTING = 3

Placed = dict[int, dict[Record, Callout]]
"""A table's bars, by column and row."""


def check_table_bars(case: Case, callouts: list[Callout]) -> None:
    by_passage: dict[Passage, list[Callout]] = defaultdict(list)
    in_sections: dict[frozenset[str], list[Callout]] = defaultdict(list)
    for callout in callouts:
        by_passage[callout.span.passage].append(callout)
        if callout.span.scope.kind != "row":
            in_sections[callout.span.scope.owner.tags].append(callout)
    sheets = Sheets(case)
    spread: list[Callout] = []
    for table in sheets.grids:
        placed = _place(sheets, table, by_passage)
        for stirrups in (False, True):
            alike = {at: rows for at, rows in placed.items() if next(iter(rows.values())).is_stirrup == stirrups}
            _check_areas(sheets, table, alike)
        _check_against_sections(case, placed, in_sections)
        spread += (callout for rows in placed.values() for callout in rows.values())
    _check_spreads(case, [*spread, *(each for found in in_sections.values() for each in found)])


def _place(sheets: Sheets, table: Table, by_passage: dict[Passage, list[Callout]]) -> Placed:
    placed: Placed = defaultdict(dict)
    for row in data_rows(table):
        for index, cell in enumerate(row.cells):
            if len(found := by_passage.get(cell.passage, [])) == 1:
                placed[index][row] = found[0]
    schedule = None if placed else read_schedule(sheets, table)
    sizes = sum(column.key == "φ" or sheets.says("bar_diameter", column) for column in table.columns)
    for row, callout in callouts_of(sheets.case, schedule) if schedule and sizes == 1 else ():
        placed[schedule.roles["diameter"] if schedule else 0][row] = callout
    return dict(sorted(placed.items()))


def _check_areas(sheets: Sheets, table: Table, placed: Placed) -> None:
    """Columns of bars pair off in order with as many columns of areas; a single one answers the least of them."""
    if not placed:
        return
    case, sample = sheets.case, next(iter(next(iter(placed.values())).values()))
    kinds: dict[str, list[int]] = defaultdict(list)
    for index, column in enumerate(table.columns):
        facts = [fact for row in table.records if (fact := row.cells[index].fact)]
        if any(is_provided(fact, sample) for fact in facts):
            kinds[""].append(index)
        elif demand := next((fact for fact in facts if is_demand(fact, sample)), None):
            kinds[demand.name].append(index)
        elif facts and not column.title and is_area(facts[0].number):
            kinds["unnamed"].append(index)
    stated_in = kinds.pop("", [])
    for order, (at, rows) in enumerate(placed.items()):
        secondary = sheets.says("secondary", table.columns[at])
        for row, callout in rows.items():
            stated = row.cells[stated_in[order]].number if len(stated_in) == len(placed) else None
            if stated and is_area(stated):
                compare_stated(case, callout, stated)
            demands = []
            for columns in kinds.values():
                paired = len(columns) == len(placed)
                own = [columns[order]] if paired else columns if len(placed) == 1 and not secondary else []
                facts = [fact for index in own if (fact := row.cells[index].fact) and fact.number.value]
                demands += [min(facts, key=_size)] if facts else []
            for demand in sorted(demands, key=_size, reverse=True):
                provided = provided_for(case, callout, demand, stated)
                if provided and report_short(case, callout, provided, demand):
                    break


def _size(fact: Fact) -> float:
    return abs(fact.number.value)


def _check_against_sections(case: Case, placed: Placed, in_sections: dict[frozenset[str], list[Callout]]) -> None:
    """A summary that mostly repeats the bars adopted for each element should repeat them all."""
    compared = []
    for rows in placed.values():
        for row, callout in rows.items():
            own = in_sections.get(row.scope.tags, []) if row.scope.tags else []
            own = [each for each in own if each.span.position < callout.span.position and _same_sort(each, callout)]
            if own:
                compared.append((row, callout, own, any(_same_bars(callout, each) for each in own)))
    agreeing = sum(same for *_, same in compared)
    for row, callout, own, same in compared if agreeing >= max(2, len(compared) * 2 / 3) else ():
        if not same:
            other = next((each for each in own[::-1] if each.parts[0].diameter == callout.parts[0].diameter), own[-1])
            message = say(
                "rebar.twin", element=row.scope.title, bars=callout.text, other=other.text, place=other.span.place
            )
            slip = Slip("self.twin", "rebar", "warning", callout.span, message, callout.text)
            slip.related = [(other.span, say("reference.other"))]
            case.report(slip)


def _same_sort(one: Callout, other: Callout) -> bool:
    first, second = one.parts[0], other.parts[0]
    return bool(first.spacing and second.spacing) or bool(first.count and second.count and not first.spacing)


def _same_bars(one: Callout, other: Callout) -> bool:
    return all(
        any(
            mine.diameter == theirs.diameter
            and (mine.spacing == theirs.spacing if mine.spacing and theirs.spacing else mine.count == theirs.count)
            for theirs in other.parts
        )
        for mine in one.parts
    )


def _check_spreads(case: Case, callouts: list[Callout]) -> None:
    """So many bars at such a spacing need room. Where like elements show that their largest known length is that
    room, it must be so for each."""
    spaced = [each for each in callouts if each.parts[0].count and each.parts[0].spacing and each.span.scope.owner.tags]
    lengths: dict[frozenset[str], list[Fact]] = defaultdict(list)
    for fact in case.facts.facts if spaced else ():
        if fact.unit and fact.unit.dimension == LENGTH and fact.how != "bars" and _metres(fact) > _SHORTEST_SIDE:
            lengths[fact.span.scope.owner.tags].append(fact)
    measured = []
    for callout in spaced:
        owner, bars = callout.span.scope.owner, callout.parts[0]
        if known := lengths.get(owner.tags):
            needed = ((bars.count or 0) - 1) * (bars.spacing or 0)
            measured.append((callout, needed, max(known, key=_metres)))
    fitting: dict[str, list[bool]] = defaultdict(list)
    for callout, needed, longest in measured:
        fitting[callout.span.scope.owner.element_type].append(0.4 < needed / _metres(longest) <= 1.05)
    reported = {slip.span.passage for slip in case.slips}
    for callout, needed, longest in measured:
        alike = fitting[callout.span.scope.owner.element_type]
        usual = sum(alike) >= max(_FEWEST_FITTING, 0.75 * len(alike))
        if usual and needed > _ROOM_TO_SPARE * _metres(longest) and callout.span.passage not in reported:
            room, width = Value(_metres(longest), "m"), Value(needed, "m")
            message = say("rebar.spread", bars=callout.text, needed=width, room=room, place=longest.span.place)
            slip = Slip("self.rebar", "rebar", "warning", callout.span, message, callout.text)
            slip.stated = Value(callout.parts[0].count or 0, None, 0)
            slip.related = [(longest.span, say("related.value_of", subject=longest.subject))]
            case.report(slip)


def _metres(fact: Fact) -> float:
    return abs(fact.number.value) * (fact.unit.factor if fact.unit else 1)
