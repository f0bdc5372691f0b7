"""Where something stands in a memorial's logic: the scope it holds in, its passage, and its span there."""

from collections.abc import Iterator
from dataclasses import dataclass, field
from typing import Literal, NamedTuple

from confere.parser.document import Place, Text

ScopeKind = Literal["document", "section", "element", "check", "row"]


@dataclass(slots=True, eq=False)
class Scope:
    """A section of the document, or one row of a table. An element that holds other elements is a structure."""

    kind: ScopeKind
    title: str = ""
    """Without its number, which changes between revisions."""
    parent: "Scope | None" = None
    number: str = ""
    element_type: str = ""
    tags: frozenset[str] = frozenset()
    """Names such as V1 or P12, by which a table's row and a section are known to concern one element."""
    checks: frozenset[str] = frozenset()
    context: str = ""
    """The folded titles from the top of the document down to here."""
    place: Place = field(default_factory=Place)
    informal: bool = False
    """Opened by a short line that only looks like a title."""
    adrift: bool = False
    """It follows lost text, which may have named another element or declared other values."""

    def lineage(self) -> Iterator["Scope"]:
        scope: Scope | None = self
        while scope:
            yield scope
            scope = scope.parent

    @property
    def owner(self) -> "Scope":
        """The nearest element or row, or else the document."""
        scope = self
        while scope.parent and scope.kind not in ("element", "row"):
            scope = scope.parent
        return scope

    @property
    def name(self) -> str:
        """As in `Reservatório › Laje de fundo`; outside any element, the section's title."""
        worded = [scope for scope in self.lineage() if any(map(str.isalpha, scope.title))]
        titles = [scope.title for scope in worded if scope.kind in ("element", "row")]
        if not titles:
            titled = sorted(worded, key=lambda scope: scope.informal)
            return titled[0].title if titled else ""
        return " › ".join(reversed(titles))


@dataclass(slots=True, eq=False)
class Passage:
    """A logical line or a table's cell."""

    text: Text
    scope: Scope
    order: int
    folded: str
    """The text without accents or capitals, character for character."""
    kind: str = "paragraph"
    level: int = 0
    ocr: bool = False
    setting: str = ""
    """Folded words that say what a cell is about: its table's caption, its header and its row's label."""

    @property
    def context(self) -> str:
        return f"{self.scope.context} | {self.setting} | {self.folded}"


class Span(NamedTuple):
    passage: Passage
    start: int
    end: int

    @property
    def string(self) -> str:
        return self.passage.text.string[self.start : self.end]

    @property
    def place(self) -> Place:
        return self.passage.text.place(self.start, self.end)

    @property
    def position(self) -> tuple[int, int]:
        return self.passage.order, self.start

    @property
    def scope(self) -> Scope:
        return self.passage.scope


def whole(passage: Passage) -> Span:
    return Span(passage, 0, len(passage.text.string))
