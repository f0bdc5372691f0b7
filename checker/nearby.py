"""Picks the facts that speak of one value in particular: those of its own words, heading or caption."""

from confere.parser.facts import Fact, FactBase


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


def in_caption(facts: list[Fact], value: Fact) -> list[Fact]:
    """Where a section has several tables, each goes by the line that introduces it."""
    setting = value.span.passage.setting
    if value.how != "tabulated" or not facts or facts[0].span.scope is value.span.scope:
        return []
    return [each for each in facts if each.how != "tabulated" and each.span.passage.folded in setting]
