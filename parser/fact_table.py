"""The fact base as a pandas table."""

from typing import TYPE_CHECKING

from confere.parser.facts import Fact, FactBase

if TYPE_CHECKING:
    import pandas

_COLUMNS = "structure element check symbol quantity value unit printed how page line paragraph".split()  # noqa: SIM905


def fact_table(facts: FactBase) -> "pandas.DataFrame":
    import pandas  # Half a second to load, which an audit does not spend.

    table = pandas.DataFrame([_row(fact) for fact in facts.facts], columns=_COLUMNS)
    return table.astype({"value": "float64", "page": "Int64", "line": "Int64", "paragraph": "Int64"})


def _row(fact: Fact) -> tuple[object, ...]:
    scope, place = fact.span.scope, fact.span.place
    elements = [each.title for each in scope.lineage() if each.kind in ("element", "row") and each.title][::-1]
    check = next((each.title for each in scope.lineage() if each.kind == "check"), "")
    return (
        " › ".join(elements[:-1]),
        elements[-1] if elements else "",
        check,
        fact.subject,
        fact.attribute or (fact.quantity.name if fact.quantity else ""),
        None if fact.attribute else fact.number.value,
        fact.unit.text if fact.unit else "",
        fact.word or fact.span.string,
        fact.how,
        place.page,
        place.line,
        place.paragraph,
    )
