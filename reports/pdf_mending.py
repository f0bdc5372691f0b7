"""Mends, in memory, the flaws of a PDF that viewers pass over and pypdf does not.

The places of findings come from PDFium, so wherever the standard leaves room, this does as PDFium does.
"""

from collections.abc import Iterator
from itertools import count

from pypdf import PdfReader
from pypdf.generic import (
    ArrayObject,
    DictionaryObject,
    IndirectObject,
    NameObject,
    NullObject,
    NumberObject,
    PdfObject,
    RectangleObject,
)

from confere.parser.document import Box
from confere.reports.page_space import around, has_area, overlap

_LETTER = (0, 0, 612, 792)
_unused_numbers = count(10**9)


def mend(reader: PdfReader) -> None:
    """Afterwards each page states its own visible part and turn, and has its own list of annotations."""
    catalog = reader.root_object
    tree = catalog["/Pages"].get_object()
    assert isinstance(tree, DictionaryObject)
    catalog[NameObject("/Pages")] = _reference(reader, tree)
    pages = list(_pages(reader, tree, set()))
    tree[NameObject("/Count")] = NumberObject(len(pages))
    for page in pages:
        _state_frame(page)
        annotations = [each for each in _array(page, "/Annots") if isinstance(each.get_object(), DictionaryObject)]
        page[NameObject("/Annots")] = ArrayObject(annotations) if annotations else NullObject()
    _drop_nulls(catalog)
    _mend_bookmarks(reader)
    for owner, key in ((catalog, "/Names"), (catalog, "/Dests"), (catalog, "/AcroForm"), (reader.trailer, "/Info")):
        if not isinstance(_entry(owner, key), DictionaryObject):
            owner.pop(key, None)
    if isinstance(form := _entry(catalog, "/AcroForm"), DictionaryObject):
        form[NameObject("/Fields")] = _array(form, "/Fields")


def _entry(dictionary: DictionaryObject, key: str) -> PdfObject | None:
    return dictionary.raw_get(key).get_object() if key in dictionary else None


def _array(dictionary: DictionaryObject, key: str) -> ArrayObject:
    value = _entry(dictionary, key)
    return value if isinstance(value, ArrayObject) else ArrayObject()


def _reference(reader: PdfReader, dictionary: DictionaryObject) -> IndirectObject:
    """pypdf can link to a dictionary only if it is an object of its own."""
    if not getattr(dictionary, "indirect_reference", None):
        reader.cache_indirect_object(0, next(_unused_numbers), dictionary)
    assert dictionary.indirect_reference is not None
    return dictionary.indirect_reference


def _pages(reader: PdfReader, node: DictionaryObject, above: set[int]) -> Iterator[DictionaryObject]:
    """A lost page becomes a blank one, so that those after it keep their numbers."""
    if not isinstance(_entry(node, "/Kids"), ArrayObject):
        node[NameObject("/Type")] = NameObject("/Page")
        yield node
        return
    above = above | {id(node)}
    found = [kid.get_object() for kid in _array(node, "/Kids")]
    kids = [kid if isinstance(kid, DictionaryObject) else DictionaryObject() for kid in found if id(kid) not in above]
    node[NameObject("/Type")] = NameObject("/Pages")
    node[NameObject("/Kids")] = ArrayObject(_reference(reader, kid) for kid in kids)
    for kid in kids:
        yield from _pages(reader, kid, above)


def _state_frame(page: DictionaryObject) -> None:
    media = _box(page, "/MediaBox") or _LETTER
    shown = overlap(_box(page, "/CropBox") or media, media)
    turns = int(_number(_inherited(page, "/Rotate")) / 90) % 4
    page[NameObject("/MediaBox")] = RectangleObject(media)
    page[NameObject("/CropBox")] = RectangleObject(shown if has_area(shown) else media)
    page[NameObject("/Rotate")] = NumberObject(90 * turns)


def _inherited(page: DictionaryObject, key: str) -> PdfObject | None:
    node: PdfObject | None = page
    seen = set()
    while isinstance(node, DictionaryObject) and id(node) not in seen:
        seen.add(id(node))
        # Even a null hides the parent's value.
        if (value := _entry(node, key)) is not None:
            return value
        node = _entry(node, "/Parent")
    return None


def _box(page: DictionaryObject, key: str) -> Box | None:
    """Any two opposite corners may be named."""
    corners = _inherited(page, key)
    if not isinstance(corners, ArrayObject) or len(corners) != 4:
        return None
    x0, y0, x1, y1 = (_number(each.get_object()) for each in corners)
    box = around([(x0, y0), (x1, y1)])
    return box if has_area(box) else None


def _number(value: object) -> float:
    return float(value) if isinstance(value, int | float) else 0


def _drop_nulls(catalog: DictionaryObject) -> None:
    """An entry that is null, or refers to nothing, means the same as no entry."""
    waiting: list[PdfObject | None] = [catalog]
    seen = set()
    while waiting:
        each = waiting.pop()
        if not isinstance(each, DictionaryObject | ArrayObject) or id(each) in seen:
            continue
        seen.add(id(each))
        if isinstance(each, ArrayObject):
            waiting += [member.get_object() for member in each]
            continue
        for key in list(each):
            if (value := _entry(each, key)) is None or isinstance(value, NullObject):
                del each[key]
            waiting.append(value)


def _mend_bookmarks(reader: PdfReader) -> None:
    """New bookmarks go after the last one, so the chain of the top level must be sound and have an end."""
    catalog = reader.root_object
    root = _entry(catalog, "/Outlines")
    chain: dict[int, DictionaryObject] = {}
    following = _entry(root, "/First") if isinstance(root, DictionaryObject) else None
    while isinstance(following, DictionaryObject) and following is not root and id(following) not in chain:
        chain[id(following)] = following
        following = _entry(following, "/Next")
    if not isinstance(root, DictionaryObject) or not chain:
        catalog.pop("/Outlines", None)
        return
    *_, last = chain.values()
    last.pop("/Next", None)
    root.pop("/Parent", None)
    catalog[NameObject("/Outlines")] = _reference(reader, root)
    root[NameObject("/Last")] = _reference(reader, last)
    root[NameObject("/Count")] = NumberObject(max(int(_number(_entry(root, "/Count"))), len(chain)))
