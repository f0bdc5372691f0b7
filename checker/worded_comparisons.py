"""Finds comparisons that are made in words, so that they can be judged like those made with a sign."""

import re
from collections.abc import Iterator
from itertools import groupby, pairwise

from confere.checker.case import Case
from confere.parser.expressions import Number
from confere.parser.numerals import read_numeral
from confere.parser.passages import Passage, Span
from confere.parser.phrases import fold
from confere.parser.statements import Equality, Member, Statement

_SAME_SORT = 3
_BOUND = re.compile(r"\s\(([a-z]+)\.?\s?(?:de |[:=] ?)?(\d{1,6}(?:[.,]\d{1,2})?)\)")
_AFTER_ITS_UNIT = re.compile(r"[^,]{0,16}?(?:,|(?= que )|(?= e ))(.{1,70})")


def worded_comparisons(case: Case) -> Iterator[Statement]:
    for passage, group in groupby(case.memorial.statements, key=lambda statement: statement.span.passage):
        statements = list(group)
        lone = len(statements) == 1 and "(" not in passage.folded
        if lone or any(statement.relations for statement in statements):
            continue
        if case.notation.says("negation", passage.folded) or case.notation.says("obligation", passage.folded):
            continue
        if case.notation.says("passed", passage.folded):
            yield from filter(None, (_with_its_bound(case, each.sides[0]) for each in statements))
        values = [side for each in statements for side in each.sides if side.results and side.results[0].unit]
        found = [_by_its_words(case, passage, *pair) for pair in pairwise(values) if _are_alike(*pair)]
        yield from filter(None, found if any(found) else [_against_its_limit(case, passage, values)])


def _are_alike(one: Equality, other: Equality) -> bool:
    first, second = one.results[0], other.results[0]
    alike = first.unit and second.unit and first.unit.dimension == second.unit.dimension
    return bool(alike and second.value and 1 / _SAME_SORT < first.coherent / second.coherent < _SAME_SORT)


def _by_its_words(case: Case, passage: Passage, one: Equality, other: Equality) -> Statement | None:
    """`2,1 cm, valor inferior ao limite de 1,9 cm`. In `vão de 5 m, flecha inferior a 3 m` the subject changes."""
    end = one.results[-1].span
    between = _AFTER_ITS_UNIT.fullmatch(passage.folded[end.end : other.span.start]) if end else None
    for role, sign in (("under", "≤"), ("over", "≥")) if between and ". " not in between[1] else ():
        assert between
        for found in filter(None, (phrase.search(between[1]) for phrase in case.notation.phrases[role])):
            if all(case.notation.says("linking", word) for word in between[1][: found.start()].split()):
                return Statement([one, other], [sign], "passed", loose=True)
    return None


def _against_its_limit(case: Case, passage: Passage, values: list[Equality]) -> Statement | None:
    """`O limite é 1,9 cm. O modelo dá 2,1 cm, que atende.`"""
    says = case.notation.says
    limits = [side for side in values if says("limit", fold(side.label))]
    if len(limits) != 1 or not says("passed", passage.folded) or says("least", passage.folded):
        return None
    others = [side for side in values if side is not limits[0] and _are_alike(side, limits[0])]
    return Statement([others[0], limits[0]], ["≤"], "passed", loose=True) if len(others) == 1 else None


def _with_its_bound(case: Case, side: Equality) -> Statement | None:
    """`FS = 2,7 (mínimo 3,0) ok`."""
    end = side.results[-1].span if side.results else None
    found = _BOUND.match(end.passage.folded, end.end) if end else None
    if not (end and found):
        return None
    sign = "≥" if case.notation.says("fewest", found[1]) else "≤" if case.notation.says("most", found[1]) else ""
    value, step, _ = read_numeral(found[2], comma=True)
    span = Span(end.passage, *found.span(2))
    bound = Equality([Member(Number(value, step, None, span), span)])
    return Statement([side, bound], [sign], "passed", loose=True) if sign and not side.results[-1].unit else None
