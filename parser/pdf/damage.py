"""Finds what is damaged among the things that a page is drawn from, and what is to stand in for each."""

import re
from collections.abc import Iterable, Mapping
from dataclasses import dataclass, field

from pypdf.generic import ArrayObject, DictionaryObject, IndirectObject, NameObject, StreamObject

from confere.parser.limits import MAX_FORM_NESTING
from confere.parser.pdf import content, reasons
from confere.parser.pdf.content import Content
from confere.parser.pdf.font_damage import FontCheck, FontDamage
from confere.parser.pdf.misspelling import has_misspelt_entry
from confere.parser.pdf.objects import Objects
from confere.parser.pdf.page_tree import Leaf
from confere.parser.pdf.stream_filters import Decoded
from confere.parser.words import Words

_ESCAPE = re.compile(rb"#([0-9A-Fa-f]{2})")


@dataclass(slots=True)
class Canvas:
    """A page or a form, with only the resources that it uses."""

    entries: Mapping[str, object]
    resources: DictionaryObject
    content: Content
    fonts: dict[str, tuple[object, FontDamage]] = field(default_factory=dict)
    forms: dict[str, "Canvas"] = field(default_factory=dict)
    pictures: dict[str, object] = field(default_factory=dict)
    texts: int = 0
    """How many runs of text it draws at the least, those of its forms included."""


@dataclass(slots=True)
class Inspection:
    page: Canvas
    faults: list[Words]
    fonts: set[FontDamage]
    pictures: list[object]


class Inspector:
    """For the pages of one file, which share their fonts."""

    def __init__(self, objects: Objects) -> None:
        self._objects = objects
        self._font_check = FontCheck(objects)
        self._faults: dict[Words, None] = {}
        self._fonts: set[FontDamage] = set()
        self._pictures: list[object] = []
        self._forms: dict[int, Canvas | None] = {}

    def inspect(self, leaf: Leaf) -> Inspection:
        self._faults, self._fonts, self._pictures, self._forms = {}, set(), [], {}
        entries = leaf.entries
        contents = entries.get("/Contents")
        listed = self._objects.get(contents)
        parts = list(listed) if isinstance(listed, ArrayObject) else [contents]
        parts = [part for part in parts if self._objects.get(part) is not None or self._objects.is_damaged(part)]
        boxes = [entries.get("/MediaBox"), entries.get("/CropBox"), contents if listed is not None else None]
        if leaf.garbled or has_misspelt_entry(entries) or any(map(self._objects.is_damaged, boxes)):
            self._faults[reasons.DAMAGED_CONTENT] = None
        page = self._canvas(entries, list(map(self._objects.decoded, parts)), DictionaryObject(), 0)
        return Inspection(page, list(self._faults), self._fonts, self._pictures)

    def has_damaged_picture(self, inspection: Inspection) -> bool:
        """Worth its cost only for a scan: other pictures are listed as unread anyway."""
        return any(self._objects.decoded(picture).state != "whole" for picture in inspection.pictures)

    def _canvas(
        self, entries: Mapping[str, object], streams: list[Decoded], outer: DictionaryObject, depth: int
    ) -> Canvas:
        resources = self._objects.dictionary(entries.get("/Resources")) or outer
        fonts = self._named(resources, outer, "/Font")
        is_plain = not all(stream.checked for stream in streams) and all(map(self._font_check.is_plain, fonts.values()))
        canvas = Canvas(entries, resources, content.check(streams, plain_text=is_plain))
        data = canvas.content.legible
        canvas.texts = content.count_texts(data)
        if canvas.content.damaged:
            self._faults[reasons.DAMAGED_CONTENT] = None
        for name in _names(content.fonts_used(data), fonts) if canvas.texts else ():
            damage = self._font_check.damage(fonts.get(name))
            canvas.fonts[name] = fonts.get(name), damage
            if damage != "none" and (name in fonts or not canvas.content.damaged):
                self._faults[reasons.DAMAGED_FONT] = None
            self._fonts.add(damage)
        drawn = self._named(resources, outer, "/XObject")
        for name in _names(content.objects_drawn(data), drawn):
            if self._objects.is_picture(drawn.get(name)):
                canvas.pictures[name] = drawn.get(name)
                self._pictures.append(drawn.get(name))
            elif form := self._form(drawn.get(name), resources, depth + 1):
                canvas.forms[name] = form
                canvas.texts += form.texts
        return canvas

    def _named(self, resources: DictionaryObject, outer: DictionaryObject, kind: str) -> DictionaryObject:
        return self._objects.dictionary(resources.get(kind)) or self._objects.dictionary(outer.get(kind))

    def _form(self, reference: object, outer: DictionaryObject, depth: int) -> Canvas | None:
        form = self._objects.get(reference)
        if not isinstance(reference, IndirectObject) or not isinstance(form, StreamObject):
            self._faults[reasons.DAMAGED_CONTENT] = None
            return None
        if depth > MAX_FORM_NESTING:
            self._faults[reasons.TOO_DEEP] = None
            return None
        if reference.idnum not in self._forms:
            self._forms[reference.idnum] = None  # a form that draws itself adds nothing by it
            if self._objects.is_damaged(reference) or has_misspelt_entry(form):
                self._faults[reasons.DAMAGED_CONTENT] = None
            if form.get("/Subtype") != "/PS":
                self._forms[reference.idnum] = self._canvas(form, [self._objects.decoded(reference)], outer, depth)
        return self._forms[reference.idnum]


def _names(written: Iterable[bytes], known: DictionaryObject) -> list[str]:
    """The names in a content stream, spelt as pypdf spells the keys of a dictionary."""
    names = []
    for name in sorted(written):
        unescaped = _ESCAPE.sub(lambda code: bytes.fromhex(code[1].decode()), name)
        spelt = [unescaped.decode(charset, "replace") for charset in NameObject.CHARSETS]
        names.append(next((each for each in spelt if each in known), spelt[0]))
    return names
