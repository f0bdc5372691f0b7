"""Puts together chains that are spread over several lines, or interleaved with their limits on one."""

from confere.parser.expressions import Call
from confere.parser.statements import Equality, Member, Statement

_MOST_PASSAGES_APART = 2


def untangled(statement: Statement) -> list[Statement]:
    """Authors write "=" between whole inequalities, which then read as one long comparison."""
    sides, relations = statement.sides, statement.relations
    half = len(relations) // 2
    repeats_itself = half and relations[:half] == relations[half:] and len(sides[half].members) == 2
    if repeats_itself and half == 2:
        # 0,5 ≤ h/c ≤ 1,5 = 0,5·65 ≤ h ≤ 1,5·65
        end, start = (Equality([member]) for member in sides[half].members)
        statement.sides, statement.relations = [start, *sides[half + 1 :]], relations[half:]
        return [Statement([*sides[:half], end], relations[:half]), statement]
    if repeats_itself and half == 1 and _is_open(sides[0]) and sides[0].formula and sides[1].members[1].is_numeric:
        # lb = formula ≥ 25·φ = numbers ≥ 25·1,25 = result
        limit, numbers = sides[1].members
        sides[0].members.append(numbers)
        statement.sides, statement.relations = [sides[0], Equality([limit, *sides[2].members])], relations[:1]
    if _ends_in_shared_result(statement):
        limit_side = statement.sides[1]
        count = len(limit_side.results)
        limit_side.members, results = limit_side.members[:-count], limit_side.members[-count:]
        _bound(statement, results)
    return [statement]


def join(earlier: Statement, statement: Statement) -> bool:
    """Add `M = numbers` or `M = result` to the `M = formula` just above it, if that is what it is."""
    side, open_side = statement.sides[0], earlier.sides[0]
    if not side.name or len(side.members) < 2 or open_side.name != side.name or not _is_open(open_side):
        return False
    last = open_side.members[-1]
    apart = side.span.passage.order - last.span.passage.order
    if last.span.scope is not side.span.scope or apart > _MOST_PASSAGES_APART or (last.is_numeric and side.formula):
        return False
    if not earlier.relations:
        open_side.members += side.members[1:]
        earlier.sides += statement.sides[1:]
        earlier.relations = statement.relations
    elif earlier.relations == statement.relations and not earlier.verdict:
        open_side.members += side.members[1:]
        for ours, theirs in zip(earlier.sides[1:], statement.sides[1:], strict=True):
            _carry_limit(ours, theirs)
    elif len(earlier.relations) == 1 and not (statement.relations or side.working or earlier.verdict):
        return _bound(earlier, side.members[1:])
    else:
        return False
    earlier.verdict, earlier.verdict_span = statement.verdict, statement.verdict_span
    return True


def _is_open(side: Equality) -> bool:
    return bool(side.name) and not side.results and side.members[-1] in side.working


def _carry_limit(ours: Equality, theirs: Equality) -> None:
    """A limit already given as a number is merely repeated on the next line."""
    ours.members = theirs.members if ours.results or theirs.name else [*ours.members, *theirs.members]


def _ends_in_shared_result(statement: Statement) -> bool:
    """In `e = 0,001·273 ≥ 546/600 = 0,91` the result is that of e, whichever side it came from."""
    if len(statement.relations) != 1 or statement.verdict:
        return False
    first, limit = statement.sides
    worked = bool(limit.results and limit.substitution) and not limit.name
    return worked and _is_open(first) and first.members[-1].is_numeric


def _bound(statement: Statement, results: list[Member]) -> bool:
    """Rewrite `x = a ≥ b` with its results as `x = max(a; b) = results`."""
    side, limit = statement.sides
    value, bound = side.members[-1], limit.members[-1]
    if not (value.expression and bound.expression and value.is_numeric and bound.is_numeric):
        return False
    function = "max" if statement.relations[0] in ">≥" else "min"
    for index, member in enumerate(side.members[1:], 1):
        beside = [each for each in limit.members if each.span.passage is member.span.passage]
        twin = next((each for each in beside if each.is_numeric == member.is_numeric), beside[-1] if beside else None)
        if member.expression and twin and twin.expression:
            span = member.span._replace(end=max(member.span.end, twin.span.end))
            side.members[index] = Member(Call(function, (member.expression, twin.expression)), span, bounded=True)
    side.members += results
    statement.sides, statement.relations = [side], []
    return True
