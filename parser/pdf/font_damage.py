"""Tells which part of a font is damaged, and so by what its text can still be read."""

import re
from typing import Literal

from pypdf.generic import ArrayObject, DictionaryObject, IndirectObject, NullObject, StreamObject

from confere.parser.pdf.misspelling import has_misspelt_entry
from confere.parser.pdf.objects import Objects

FontDamage = Literal["none", "map", "shapes", "all"]
"""With its map to Unicode damaged a font is read by its shapes, and the other way round."""

MAP = "/ToUnicode"
PROGRAMS = ("/FontFile", "/FontFile2", "/FontFile3")
_PARTS = ("/DescendantFonts", "/FontDescriptor", "/Encoding", "/Differences", "/Widths", "/W", "/CIDToGIDMap")
_DEEPEST_PART = 6
_MAPPINGS = re.compile(rb"begin(bf(?:char|range))(.*?)(?:end\1|\Z)", re.DOTALL)
_CODES = re.compile(rb"(?:\s++|%[^\r\n]*+|<[0-9A-Fa-f\s]*+>|[\[\]]|/[\w.]++)*+")
_BINARY = re.compile(rb"\0\0|[\x01-\x08\x0e-\x1f]")


class FontCheck:
    def __init__(self, objects: Objects) -> None:
        self._objects = objects
        self._known: dict[int, FontDamage] = {}

    def damage(self, reference: object) -> FontDamage:
        if not isinstance(reference, IndirectObject):
            return self._damage(reference)
        if reference.idnum not in self._known:
            self._known[reference.idnum] = self._damage(reference)
        return self._known[reference.idnum]

    def is_plain(self, reference: object) -> bool:
        """Whether it keeps to a standard encoding, which has nothing in the slots of control characters."""
        font = self._objects.dictionary(reference)
        encoding: object = self._objects.get(font.get("/Encoding"))
        is_standard = encoding is None and "/FontDescriptor" not in font and font.get("/Subtype") == "/Type1"
        return MAP not in font and (is_standard or encoding in ("/WinAnsiEncoding", "/MacRomanEncoding"))

    def _damage(self, reference: object) -> FontDamage:
        font = self._objects.dictionary(reference)
        is_composite = font.get("/Subtype") == "/Type0"
        if "/Subtype" not in font or (is_composite and not {"/Encoding", "/DescendantFonts"} <= font.keys()):
            return "all"
        programs: list[object] = []
        if not self._is_sound(reference, programs, 0):
            return "all"
        drawings = font.get("/CharProcs")
        if self._objects.is_damaged(drawings):
            return "all"
        shapes = [*programs, *self._objects.dictionary(drawings).values()]
        if all(self._objects.decoded(shape).state == "whole" for shape in shapes):
            return "none" if self._has_sound_map(font) else "map" if shapes else "all"
        is_mapped = MAP in font or (not is_composite and "/Encoding" in font)
        return "shapes" if is_mapped and programs and self._has_sound_map(font) else "all"

    def _is_sound(self, value: object, programs: list[object], depth: int) -> bool:
        """Whether all is there that tells the codes and widths. Adds the font programs that it meets."""
        part = self._objects.get(value)
        if self._objects.is_damaged(value) or depth > _DEEPEST_PART:
            return False
        if isinstance(part, StreamObject):
            return self._objects.decoded(value).state == "whole"
        inner: list[object] = []
        if isinstance(part, DictionaryObject):
            if has_misspelt_entry(part):
                return False
            programs += [part.get(key) for key in PROGRAMS if not isinstance(part.get(key), NullObject | None)]
            inner = [part.get(key) for key in _PARTS if key in part]
        elif isinstance(part, ArrayObject):
            inner = [each for each in part if type(each) in (IndirectObject, DictionaryObject)]
        return all(self._is_sound(each, programs, depth + 1) for each in inner)

    def _has_sound_map(self, font: DictionaryObject) -> bool:
        reference = font.get(MAP)
        if not isinstance(self._objects.get(reference), StreamObject):
            return not self._objects.is_damaged(reference)
        data, state, checked, _ = self._objects.decoded(reference)
        if state != "whole" or checked or not data.strip():
            return state == "whole"
        sections = [found[2] for found in _MAPPINGS.finditer(data)]
        is_complete = b"endcmap" in data and len(sections) == data.count(b"endbf")
        return is_complete and not _BINARY.search(data) and all(map(_CODES.fullmatch, sections))
