"""A digest that an output carries of itself, so that a later run can prove that nobody has changed it."""

import hashlib
import io
import re
import zipfile

from confere.reports.archives import packed

BLANK_SEAL = "sha256:" + "0" * 32
_SEAL = re.compile(rb"sha256:[0-9a-f]{32}(?![0-9a-f])")
_PROPERTIES = "docProps/custom.xml"


def sealed(content: bytes, *, at_head: bool = False) -> bytes:
    """Fills in the last `BLANK_SEAL`, or the first. A document's own text may hold others between them."""
    head, _, tail = (content.partition if at_head else content.rpartition)(BLANK_SEAL.encode())
    return head + _digest(head + tail) + tail


def is_intact(content: bytes) -> bool:
    seals = list(_SEAL.finditer(content))
    return any(each[0] == _digest(content[: each.start()] + content[each.end() :]) for each in seals[:1] + seals[-1:])


def sealed_json(content: bytes) -> bytes:
    return sealed(content.removesuffix(b"}") + f', "seal": "{BLANK_SEAL}"}}\n'.encode())


def sealed_html(content: bytes) -> bytes:
    return sealed(content + f"\n<!-- {BLANK_SEAL} -->\n".encode())


def sealed_workbook(content: bytes) -> bytes:
    """It must have `BLANK_SEAL` among its custom properties."""
    with zipfile.ZipFile(io.BytesIO(content)) as archive:
        parts = {name: archive.read(name) for name in archive.namelist()}
    parts[_PROPERTIES] = parts[_PROPERTIES].replace(BLANK_SEAL.encode(), _digest_of_parts(parts))
    return packed(parts)


def is_intact_workbook(parts: dict[str, bytes]) -> bool:
    seal = _SEAL.search(parts.get(_PROPERTIES, b""))
    return seal is not None and seal[0] == _digest_of_parts(parts)


def _digest_of_parts(parts: dict[str, bytes]) -> bytes:
    unsealed = parts | {_PROPERTIES: _SEAL.sub(b"", parts[_PROPERTIES])}
    return _digest(b"".join(name.encode() + _digest(part) for name, part in unsealed.items()))


def _digest(content: bytes) -> bytes:
    return b"sha256:" + hashlib.sha256(content).hexdigest()[:32].encode()
