"""Picks the facts that speak of one value in particular: those of its own words, heading or caption."""

from confere.parser.facts import Fact, FactBase
from confere.parser.memorial import Memorial
from confere.parser.passages import Passage

_CLASSES = ("I", "II", "III", "IV")
_SHORTEST_CATALOGUE = 4
_FACTS_IN_A_TABLE = 150


def describing(facts: FactBase, attribute: str, value: Fact) -> list[Fact]:
    """The attribute's words on the value's line or row, or else in the nearest heading that has any."""
    passage = value.span.passage
    line = [each for each in facts.within(attribute, passage.scope) if each.span.passage is passage]
    if line:
        values = [each for each in facts.within(value.name, passage.scope) if each.span.passage is passage]
        return _own_share(line, [each.span.start for each in values], value.span.start) or line
    for scope in passage.scope.lineage():
        own = (each for each in facts.within(attribute, scope) if each.span.scope is scope)
        if found := [each for each in own if scope.kind == "row" or each.span.passage.kind == "heading"]:
            return found
    return []


def _own_share(words: list[Fact], starts: list[int], start: int) -> list[Fact]:
    """A line that lists several values puts the words either before each or after each."""
    if words[0].span.start < min(starts, default=start):
        previous = max((each for each in starts if each < start), default=-1)
        return [each for each in words if previous < each.span.start < start]
    following = min((each for each in starts if each > start), default=len(words[0].span.passage.folded))
    return [each for each in words if start < each.span.start < following]


def of_the_building(facts: FactBase, attribute: str) -> list[Fact]:
    """What is said of the one building holds for its members, even where the headings do not nest them in it."""
    found = [each for each in facts.named(attribute) if each.span.scope.owner.element_type == "structure"]
    return found if len({each.span.scope.owner for each in found}) == 1 else []


def in_the_preamble(facts: FactBase, name: str, value: Fact) -> list[Fact]:
    """General data under a first line that happens to name a kind of element, as `Fundações do galpão` does."""
    first = facts.named(name)[:1]
    owner = first[0].span.scope.owner if first else None
    if not owner or not owner.informal or owner.tags or owner.kind != "element" or first[0].name != name:
        return []
    opens = owner is facts.facts[0].span.scope.owner and first[0].span.position < value.span.position
    return list(first) if opens else []


def in_caption(facts: list[Fact], value: Fact) -> list[Fact]:
    """Where a section has several tables, each goes by the line that introduces it."""
    setting = value.span.passage.setting
    if value.how != "tabulated" or not facts or facts[0].span.scope is value.span.scope:
        return []
    return [each for each in facts if each.how != "tabulated" and each.span.passage.folded in setting]


def varies_by_row(facts: FactBase, found: list[Fact], value: Fact) -> bool:
    """What is given storey by storey, in another table or in the text, cannot be taken for this row from one line."""
    row = value.span.scope
    if row.kind != "row" or row.tags or not found or found[0].span.scope is row:
        return False
    around = facts.within(found[0].name, found[0].span.scope.owner)[-_FACTS_IN_A_TABLE:]
    if len({each.number.value for each in around if each.how == "computed"}) > 2:
        return True
    tabulated = (each for each in facts.named(found[0].name) if each.how == "tabulated")
    return found[0].span.scope is not row.parent and any(not each.span.scope.tags for each in tabulated)


def is_catalogued(facts: FactBase, value: Fact) -> bool:
    """One of a run of classes, as C20 is in a table copied from the standard. It is not this design's."""
    passage = value.span.passage
    if not value.quantity or not value.quantity.class_prefix or (passage.setting and passage.scope.element_type):
        return False
    around = (*facts.before(value.span, _FACTS_IN_A_TABLE), *facts.after(value.span, _FACTS_IN_A_TABLE))
    caption = passage.setting.partition(" | ")[0]
    classes = {
        each.number.value
        for each in around
        if each.name == value.name
        and (each.span.passage is passage or (passage.setting and each.span.passage.setting.startswith(f"{caption} |")))
    }
    return len(classes) >= _SHORTEST_CATALOGUE


def in_catalogues(memorial: Memorial) -> set[Passage]:
    """The cells of tables that run through the classes I, II, III, and so are copied from the standard."""
    return {
        cell.passage
        for table in memorial.tables
        if any(sum(cell.text in _CLASSES for cell in row) >= _SHORTEST_CATALOGUE - 1 for row in table.cells[:2])
        for row in table.cells
        for cell in row
    }
