"""The pages that a PDF's tree promises, with a place kept for each one that it has lost."""

from typing import NamedTuple

from pypdf.generic import ArrayObject, DictionaryObject, IndirectObject

from confere.parser.limits import MAX_NESTING, MAX_PAGES
from confere.parser.pdf.objects import Objects

_INHERITED = ("/Resources", "/MediaBox", "/CropBox", "/Rotate")


class Leaf(NamedTuple):
    entries: dict[str, object]
    """Those of the page's dictionary, and those that it inherits."""
    garbled: bool


class PageTree:
    def __init__(self, objects: Objects) -> None:
        self._objects = objects
        self._seen: set[int] = set()
        self._room = 2 * MAX_PAGES
        self.regular = True
        """False if readers may differ on which page is which."""
        self.leaves = self._under(objects.catalog.get("/Pages"), {}, 0) or []

    def _under(self, reference: object, inherited: dict[str, object], depth: int) -> list[Leaf | None] | None:
        """None for a node that is lost, with however many pages it held."""
        node = self._objects.dictionary(reference)
        kids = self._objects.get(node.get("/Kids"))
        garbled = self._objects.is_damaged(reference)
        if not isinstance(kids, ArrayObject):
            self._room -= 1
            self.regular &= node.get("/Type") == "/Page"
            return [Leaf(inherited | dict(node), garbled)] if _is_page(node) else None
        if depth > MAX_NESTING or self._room < 0 or not self._is_new(reference):
            return None
        inherited = inherited | {key: node.get(key) for key in _INHERITED if key in node}
        branches = [self._under(kid, inherited, depth + 1) for kid in kids if isinstance(kid, IndirectObject | dict)]
        # PDFium inherits along /Parent, not along the way down.
        self.regular &= all(self._objects.dictionary(kid).get("/Parent") == reference for kid in kids) or not inherited
        count: object = self._objects.get(node.get("/Count"))
        found = sum(len(branch) for branch in branches if branch)
        self.regular &= count == found and len(branches) == len(kids) and None not in branches and not garbled
        missing = min(count - found, MAX_PAGES + 1) if isinstance(count, int) else 0
        if garbled and not isinstance(count, int):
            missing = 1
        return _with_places_kept(branches, missing)

    def _is_new(self, reference: object) -> bool:
        if not isinstance(reference, IndirectObject):
            return True
        is_new = reference.idnum not in self._seen
        self._seen.add(reference.idnum)
        return is_new


def _is_page(node: DictionaryObject) -> bool:
    return node.get("/Type") == "/Page" or "/Contents" in node


def _with_places_kept(branches: list[list[Leaf | None] | None], missing: int) -> list[Leaf | None]:
    """Each lost branch held a page at least. The first takes any others; with no lost branch, they go last."""
    spare = max(missing - branches.count(None), 0)
    leaves: list[Leaf | None] = []
    for branch in branches:
        if branch is None:
            leaves += [None] * (1 + spare)
            spare = 0
        else:
            leaves += branch
    return leaves + [None] * spare
