"""The XML parts of a DOCX, opened without loading any entity or outside resource."""

import io
import posixpath
import re
import zipfile
import zlib
from collections import deque
from collections.abc import Iterable, Iterator
from itertools import islice
from pathlib import Path
from typing import TypeAlias

from lxml import etree

from confere.parser.limits import MAX_UNPACKED_BYTES
from confere.parser.words import ConfereError, Words

Element: TypeAlias = etree._Element

_WORD = "http://schemas.openxmlformats.org/wordprocessingml/2006/main"
_MATHS = "http://schemas.openxmlformats.org/officeDocument/2006/math"
W = f"{{{_WORD}}}"
M = f"{{{_MATHS}}}"
_STRICT = {
    "http://purl.oclc.org/ooxml/wordprocessingml/main": _WORD,
    "http://purl.oclc.org/ooxml/officeDocument/math": _MATHS,
}
_ALTERNATIVES = "{http://schemas.openxmlformats.org/markup-compatibility/2006}AlternateContent"
_WRAPPERS = frozenset(
    W + name for name in ("sdt", "sdtContent", "customXml", "smartTag", "hyperlink", "ins", "moveTo", "dir", "bdo")
)
_REMOVED = (W + "del", W + "moveFrom")
_DAMAGE = (zipfile.BadZipFile, zlib.error, EOFError, RuntimeError, ValueError, etree.XMLSyntaxError)

_DAMAGED = Words(
    "o arquivo está danificado ou incompleto; baixe-o ou salve-o de novo",
    "the file is damaged or cut off; download or save it again",
)
_NOT_WORD = Words(
    "não é um documento do Word (é uma planilha, um .odt ou um .zip); salve-o como PDF ou .docx",
    "is not a Word document (it is a spreadsheet, an .odt or a .zip); save it as PDF or .docx",
)
_DECLARES_ENTITIES = Words(
    "o documento declara entidades XML, o que o Word nunca faz; abra-o no Word e salve-o de novo",
    "the document declares XML entities, which Word never does; open it in Word and save it again",
)
_TOO_LARGE = Words(
    f"o texto descompactado passa do limite de {MAX_UNPACKED_BYTES // 2**20} MB; divida o documento",
    f"the unpacked text is over {MAX_UNPACKED_BYTES // 2**20} MB; split the document",
)


class Package:
    """The parts that hold a document's text. Raises ConfereError, without the file's name, if they are unfit."""

    def __init__(self, path: Path) -> None:
        self._room = MAX_UNPACKED_BYTES
        try:
            with zipfile.ZipFile(path) as self._archive:
                self._entries = {entry.filename.lower(): entry for entry in self._archive.infolist()}
                main = self._related("").get("officeDocument", "word/document.xml")
                self._main = self._unpack(main)
                if not self._main:
                    raise ConfereError(_NOT_WORD)
                parts = self._related(main)
                self.styles, self.numbering, self.footnotes, self.endnotes = (
                    self._tree(parts.get(kind, "")) for kind in ("styles", "numbering", "footnotes", "endnotes")
                )
        except _DAMAGE:
            raise ConfereError(_DAMAGED) from None

    def body(self) -> Iterator[Element]:
        """The body's children, each freed once read: a whole tree takes ten times the size of its XML."""
        found = False
        try:
            for element in _parse(self._main, (W + "p", W + "tbl", W + "body")):
                body = element if element.tag == W + "body" else element.getparent()
                if body is None or body.tag != W + "body":
                    continue
                found = True
                finished = len(body) if body is element else body.index(element) + 1
                yield from list(islice(body, finished))
                del body[:finished]
        except etree.XMLSyntaxError:
            raise ConfereError(_DAMAGED) from None
        if not found:
            raise ConfereError(_NOT_WORD)

    def _unpack(self, name: str) -> bytes:
        entry = self._entries.get(name.lower())
        if entry is None:
            return b""
        self._room -= entry.file_size
        if self._room < 0:
            raise ConfereError(_TOO_LARGE)
        with self._archive.open(entry) as part:
            data = part.read(entry.file_size)  # a bare read() would inflate all there is, whatever the entry claims
        for strict, usual in _STRICT.items():
            data = data.replace(strict.encode(), usual.encode())
        return data

    def _tree(self, name: str) -> Element:
        """The root of a part; a part that is absent is an empty element."""
        data = self._unpack(name)
        return deque(_parse(data, None), maxlen=1)[0] if data else etree.Element("absent")

    def _related(self, name: str) -> dict[str, str]:
        """The parts inside the package that the part `name` refers to, by kind."""
        folder, file = posixpath.split(name)
        return {
            link.get("Type", "").rpartition("/")[2]: posixpath.normpath(
                posixpath.join(folder, link.get("Target", ""))
            ).lstrip("/")
            for link in self._tree(posixpath.join(folder, "_rels", f"{file}.rels"))
            if link.get("TargetMode") != "External"
        }


def _parse(data: bytes, tags: tuple[str, ...] | None) -> Iterator[Element]:
    """Each element with one of `tags`, as it ends."""
    events = etree.iterparse(
        io.BytesIO(data),
        tag=tags,
        resolve_entities=False,
        load_dtd=False,
        no_network=True,
        remove_comments=True,
        remove_pis=True,
    )
    for index, (_, element) in enumerate(events):
        if index == 0 and element.getroottree().docinfo.doctype:
            raise ConfereError(_DECLARES_ENTITIES)
        yield element


def unwrapped(elements: Iterable[Element]) -> Iterator[Element]:
    """The elements as they stand with every tracked change accepted, and content controls and links opened up."""
    for element in elements:
        if element.tag in _WRAPPERS:
            yield from unwrapped(element)
        elif element.tag == _ALTERNATIVES:  # the same content, told again for older programs
            yield from unwrapped(next(iter(element), ()))
        elif element.tag not in _REMOVED:
            yield element


def setting(properties: Element | None, tag: str) -> str | None:
    """The value of a property: None if it is absent, empty if it is there without a value."""
    found = None if properties is None else next(properties.iterchildren(tag), None)
    return None if found is None else found.get(tag[: tag.index("}") + 1] + "val", "")


def is_on(value: str | None) -> bool:
    return value not in (None, "0", "false", "off")


def integer(value: str | None, default: int = 0) -> int:
    return int(value) if value and re.fullmatch(r"-?[0-9]{1,9}", value) else default
