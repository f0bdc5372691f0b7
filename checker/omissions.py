"""Lists, for each element, the checks expected of its type that the memorial shows and those it does not."""

from collections import Counter, defaultdict

from confere.checker.case import Case, Slip
from confere.checker.results import ElementChecks
from confere.checker.wording import joined, say
from confere.parser.passages import Passage, Scope, whole

_FEWEST_CALCULATIONS = 3
_LONGEST_MENTION = 160


def check_omissions(case: Case) -> list[ElementChecks]:
    vocabulary = case.memorial.vocabulary
    shown: dict[Scope, set[str]] = defaultdict(set)
    headings: dict[Scope, Passage] = {}
    for passage in case.memorial.passages:
        headings.setdefault(passage.scope, passage)
        if len(passage.folded) < _LONGEST_MENTION:
            shown[passage.scope.owner] |= {check.name for _, check in vocabulary.check_names.find(passage.folded)}
    shows = {name: check.name for check in vocabulary.checks.values() for name in check.shown_by}
    for fact in case.facts.facts:
        if fact.name in shows:
            shown[fact.span.scope.owner].add(shows[fact.name])
    # One element may be taken up in several places, and checked in a table or along with its siblings.
    by_identity: dict[tuple[Scope | None, str], set[str]] = defaultdict(set)
    for scope, names in list(shown.items()):
        for identity in _identities(scope):
            by_identity[identity] |= names
        if scope.kind == "row" and scope.parent and not scope.tags:
            shown[scope.parent.owner] |= names
    calculations = Counter(span.scope.owner for span, _ in case.calculations)
    elements, seen = [], set()
    for scope in case.memorial.scopes:
        kinds = set(vocabulary.kinds_of(scope.element_type))
        expected = [check for check in vocabulary.checks.values() if kinds & set(check.expected_of)]
        if (
            not expected
            or calculations[scope] < _FEWEST_CALCULATIONS
            or not _is_designed_here(scope, shown)
            or seen & set(_identities(scope))
        ):
            continue
        seen |= set(_identities(scope))
        names = set().union(*(by_identity[identity] for identity in _identities(scope)))
        names |= {
            name for each in scope.lineage() if each.kind != "document" for name in (*each.checks, *shown.get(each, ()))
        }
        present = tuple(check.title for check in expected if check.name in names)
        missing = tuple(check.title for check in expected if check.name not in names)
        elements.append(
            ElementChecks(scope.name, vocabulary.elements[scope.element_type].title, scope.place, present, missing)
        )
        if missing and present and scope in headings:
            message = say("omission.missing", element=scope.title, checks=joined(missing, "; "))
            case.report(Slip("self.omission", "omission", "note", whole(headings[scope]), message, scope.title))
    return elements


def _identities(scope: Scope) -> list[tuple[Scope | None, str]]:
    structure = next(
        (each for each in list(scope.lineage())[::-1] if each.kind == "element" and each is not scope), None
    )
    return [(structure, name) for name in sorted(scope.tags) or [scope.title.lower()]]


def _is_designed_here(scope: Scope, shown: dict[Scope, set[str]]) -> bool:
    """A heading in a list of loads names an element without designing it."""
    return bool(scope.number or shown.get(scope))
