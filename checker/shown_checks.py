"""Finds which checks a memorial shows for an element: in its own sections, in tables, or along with its siblings."""

import re
from collections import defaultdict
from dataclasses import dataclass, field

from confere.parser.memorial import Memorial
from confere.parser.passages import Passage, Scope

Identity = tuple[Scope | None, str]
"""A structure, and an element's tag or title in it."""

_LONGEST_MENTION = 160
_TAG = re.compile(r"\b([a-z]{1,4})[-_.]?\{?0*(\d{1,3}[a-z]?)\b")


@dataclass(slots=True)
class _JointCheck:
    """A section that checks several elements at once, such as `Flechas das lajes`."""

    scope: Scope
    order: int
    tags: set[str] = field(default_factory=set)


class ShownChecks:
    def __init__(self, memorial: Memorial) -> None:
        self._vocabulary = memorial.vocabulary
        self._own: dict[Scope, set[str]] = defaultdict(set)
        self._starts: dict[Scope, int] = {}
        self._joint: dict[Scope, _JointCheck] = {}
        self._tags = {tag for scope in memorial.scopes for tag in scope.tags}
        for passage in memorial.passages:
            self._read(passage)
        shows: dict[str, set[str]] = defaultdict(set)
        for check in self._vocabulary.checks.values():
            for name in check.shown_by:
                shows[name].add(check.name)
        for fact in memorial.facts.facts:
            if fact.name in shows:
                self._own[fact.span.scope.owner] |= shows[fact.name]
        self._tagged = [scope for scope in self._own if scope.tags]
        self._by_identity: dict[Identity, set[str]] = defaultdict(set)
        for scope, names in list(self._own.items()):
            if scope.kind == "row" and scope.parent and not scope.tags:
                self._own[scope.parent.owner] |= names
        for scope, names in self._own.items():
            for identity in self.identities(scope):
                self._by_identity[identity] |= names

    def within(self, scope: Scope) -> set[str]:
        """Those shown wherever the element itself is taken up."""
        return set().union(*(self._by_identity.get(identity, ()) for identity in self.identities(scope)))

    def of(self, scope: Scope) -> set[str]:
        above = [each for each in scope.lineage() if each.kind != "document"]
        names = self.within(scope).union(*(each.checks | self._own.get(each, set()) for each in above))
        if not scope.tags:
            names = names.union(*(self._own[each] for each in self._tagged if self._is_one_of(each, scope)))
        return names.union(*(joint.scope.checks for joint in self._joint.values() if self._covers(joint, scope)))

    def identities(self, scope: Scope) -> list[Identity]:
        return [(self._structure(scope), name) for name in sorted(scope.tags) or [scope.title.lower()]]

    def is_kind(self, scope: Scope, element_type: str) -> bool:
        return element_type in self._vocabulary.kinds_of(scope.element_type)

    def _structure(self, scope: Scope) -> Scope | None:
        return next((each for each in scope.lineage() if each is not scope and self.is_kind(each, "structure")), None)

    def _is_one_of(self, tagged: Scope, group: Scope) -> bool:
        """As `Parede 2` is one of the `Paredes` of its tank."""
        return tagged.element_type == group.element_type and self._structure(tagged) is self._structure(group)

    def _read(self, passage: Passage) -> None:
        scope, owner = passage.scope, passage.scope.owner
        self._starts.setdefault(scope, passage.order)
        # A structure's opening paragraphs name many checks that they do not show.
        if len(passage.folded) < _LONGEST_MENTION or not self.is_kind(owner, "structure"):
            self._own[owner] |= self._named_in(f"{passage.setting} | {passage.folded}")
        for each in scope.lineage():
            if each.checks and not each.owner.tags and (each is each.owner or self._is_general(each.owner)):
                joint = self._joint.setdefault(each, _JointCheck(each, passage.order))
                named = {f"{letters}{number}".upper() for letters, number in _TAG.findall(passage.folded)}
                joint.tags |= named & self._tags

    def _named_in(self, words: str) -> set[str]:
        """`Momento de fissuração` names a quantity, and no check of cracking."""
        found = list(self._vocabulary.check_names.find(words))
        phrases = list(self._vocabulary.called.find(words)) if found else []
        return {
            check.name
            for name, check in found
            if not any(
                phrase.start() < name.start() and name.end() <= phrase.end() and quantity.name not in check.shown_by
                for phrase, (quantity, _) in phrases
            )
        }

    def _is_general(self, owner: Scope) -> bool:
        return owner.kind == "document" or self.is_kind(owner, "structure")

    def _covers(self, joint: _JointCheck, scope: Scope) -> bool:
        """Before the element, such a section only sets criteria. One that names elements covers no other."""
        if joint.order < self._starts.get(scope, 0) or self._structure(joint.scope) not in (
            None,
            self._structure(scope),
        ):
            return False
        if joint.tags:
            return bool(joint.tags & scope.tags)
        return not joint.scope.element_type or self.is_kind(scope, joint.scope.element_type)
