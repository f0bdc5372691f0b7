"""The objects of a PDF through pypdf, with a note of each one that it could read only by forgiving."""

import io
import mmap
import re
from collections.abc import Iterator
from contextlib import suppress
from pathlib import Path
from typing import IO

from pypdf import PdfReader
from pypdf.generic import Destination, DictionaryObject, IndirectObject, NullObject, PdfObject, StreamObject

from confere.parser.pdf.misspelling import has_misspelt_entry
from confere.parser.pdf.passwords import spellings
from confere.parser.pdf.stream_filters import LOST, Decoded, decode, stored_bytes
from confere.parser.pdf.syntax import END, NAME, SPACE, UNNAMED_TOKEN

_HEADER = re.compile(SPACE + rb"(\d+)\s+\d+\s+obj")
# A font or a colour may be named in any code page. Elsewhere, a byte that is not UTF-8 is damage.
_FREE_NAME = rb"/(?:BaseFont|FontName|FontFamily|Separation|Name)\s*+" + NAME
_PLAIN_NAME = rb"/(?:[^\0- ()<>\[\]/%\x7f-\xff]++|[\xc2-\xdf][\x80-\xbf]|[\xe0-\xef][\x80-\xbf]{2})*+" + END
_VALUE = b"|".join([rb"\d++\s++\d++\s++R", _FREE_NAME, _PLAIN_NAME, UNNAMED_TOKEN])
_BODY = re.compile(rb"(?:%b(?:%b))*+%b(endobj|stream *\r?\n?|obj)" % (SPACE, _VALUE, SPACE))
_LENGTH = re.compile(rb"/Length\s+(\d++)(?:\s+(\d+)\s+R)?")
_PICTURE = re.compile(rb"/Subtype\s*/Image\b")
_LENGTH_SLACK = 2
"""Producers differ on whether the line end before `endstream` counts."""

Bookmark = tuple[int, str, int]


class Objects:
    """Raises whatever pypdf raises on a file that it cannot open."""

    def __init__(self, file: Path | bytes, password: str | None = None) -> None:
        self._bytes: bytes | mmap.mmap
        self._stream: IO[bytes]
        if isinstance(file, bytes):
            self._bytes, self._stream = file, io.BytesIO(file)
        else:
            self._stream = file.open("rb")
            self._bytes = mmap.mmap(self._stream.fileno(), 0, access=mmap.ACCESS_READ)
        self._lost: set[int] = set()
        self._garbled: dict[int, bool] = {}
        self._sound_containers: dict[int, bool] = {}
        self.repaired = False
        """Some object was not where the file's index says, so PDFium may not have found it."""
        try:
            self._reader = PdfReader(self._stream)
            if self._reader.is_encrypted and not any(map(self._reader.decrypt, spellings(password))):
                raise PermissionError("no spelling of the password opens the file")
            self.catalog = self._reader.root_object
        except Exception:
            self.close()
            raise

    def close(self) -> None:
        if isinstance(self._bytes, mmap.mmap):
            self._bytes.close()
        self._stream.close()

    def get(self, value: object) -> PdfObject | None:
        """What a value is or refers to; None if that is null, absent or unreadable."""
        if isinstance(value, IndirectObject):
            if value.idnum in self._lost:
                return None
            reference, value = value, None
            if reference.idnum not in self._garbled:
                self.repaired |= self._start(reference) is None and reference.idnum not in self._reader.xref_objStm
            with suppress(Exception):  # pypdf has no one exception for a broken object
                value = self._reader.get_object(reference)
            if value is None:
                self._lost.add(reference.idnum)
            elif reference.idnum not in self._garbled:
                self._garbled[reference.idnum] = not self._is_well_formed(reference)
        return value if isinstance(value, PdfObject) and not isinstance(value, NullObject | IndirectObject) else None

    def dictionary(self, value: object) -> DictionaryObject:
        found = self.get(value)
        return found if isinstance(found, DictionaryObject) else DictionaryObject()

    def is_damaged(self, value: object) -> bool:
        """Whether it refers to an object that is missing, or that breaks the syntax."""
        if not isinstance(value, IndirectObject):
            return False
        self.get(value)
        return value.idnum in self._lost or self._garbled[value.idnum]

    def is_picture(self, value: object) -> bool:
        """Told without loading it, where that can be done."""
        if isinstance(value, IndirectObject) and (body := self._body(value)) and body[1].startswith(b"stream"):
            return _PICTURE.search(body[0]) is not None
        return self.dictionary(value).get("/Subtype") == "/Image"

    def decoded(self, value: object) -> Decoded:
        stream = self.get(value)
        if not isinstance(stream, StreamObject) or not isinstance(value, IndirectObject):
            return LOST
        body, size = self._body(value), len(stored_bytes(stream))
        enciphered = self._bytes[body.end() : body.end() + size] if body and self._reader.is_encrypted else b""
        result = decode(stream, enciphered)
        if result.checked or result.state != "whole":
            return result
        if not body or has_misspelt_entry(stream):
            return result._replace(state="suspect")
        return result._replace(state="cut") if self._is_short(body, size) else result

    def forget_streams(self) -> None:
        """pypdf keeps all that it has read, and a long scan would fill the memory."""
        read = self._reader.resolved_objects
        for key in [key for key, value in read.items() if isinstance(value, StreamObject)]:
            del read[key]

    def outline(self) -> list[Bookmark]:
        def entries(marks: list[object], level: int) -> Iterator[Bookmark]:
            for mark in marks:
                if isinstance(mark, list):
                    yield from entries(mark, level + 1)
                elif isinstance(mark, Destination):
                    index = self._reader.get_destination_page_number(mark)
                    if index is not None:
                        yield level, mark.title or "", index + 1

        return list(entries(list(self._reader.outline), 1))

    def _start(self, reference: IndirectObject) -> int | None:
        """Where the object's value begins, if the index leads to it."""
        offset = self._reader.xref.get(reference.generation, {}).get(reference.idnum)
        header = _HEADER.match(self._bytes, offset) if offset is not None and 0 <= offset < len(self._bytes) else None
        return header.end() if header and int(header[1]) == reference.idnum else None

    def _body(self, reference: IndirectObject) -> re.Match[bytes] | None:
        start = self._start(reference)
        return None if start is None else _BODY.match(self._bytes, start)

    def _is_well_formed(self, reference: IndirectObject) -> bool:
        if reference.idnum not in self._reader.xref_objStm:
            return self._body(reference) is not None
        number = self._reader.xref_objStm[reference.idnum][0]
        if number not in self._sound_containers:
            self._sound_containers[number] = False
            self._sound_containers[number] = self.decoded(IndirectObject(number, 0, self._reader)).state == "whole"
        return self._sound_containers[number]

    def _is_short(self, body: re.Match[bytes], size: int) -> bool:
        """Whether a stream ends before the length that it declares."""
        found = _LENGTH.search(body[0])
        if not found:
            return False
        length = self.get(IndirectObject(int(found[1]), int(found[2]), self._reader)) if found[2] else int(found[1])
        padding = 32 if self._reader.is_encrypted else 0
        return isinstance(length, int) and size + padding + _LENGTH_SLACK < length
