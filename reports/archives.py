"""A workbook as the parts of its archive, which can be had without loading openpyxl."""

import io
import zipfile

from confere.parser.limits import MAX_UNPACKED_BYTES
from confere.parser.readers.compound_files import is_compound, is_encrypted


class UnopenedError(Exception):
    """Its argument is `password`, `old_excel`, `too_large` or `damaged`."""


def unpacked(content: bytes) -> dict[str, bytes]:
    if is_compound(content):
        raise UnopenedError("password" if is_encrypted(content) else "old_excel")
    try:
        with zipfile.ZipFile(io.BytesIO(content)) as archive:
            fits = sum(member.file_size for member in archive.infolist()) <= MAX_UNPACKED_BYTES
            parts = {name: archive.read(name) for name in archive.namelist() if fits}
    except Exception as problem:  # A damaged archive raises whatever its decompressor meets first.
        raise UnopenedError("damaged") from problem
    if not fits:
        raise UnopenedError("too_large")
    return parts


def packed(parts: dict[str, bytes]) -> bytes:
    stream = io.BytesIO()
    with zipfile.ZipFile(stream, "w") as archive:
        for name, part in parts.items():
            archive.writestr(zipfile.ZipInfo(name), part, zipfile.ZIP_DEFLATED)
    return stream.getvalue()
