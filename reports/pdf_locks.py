"""Opens a locked memorial for pypdf, and locks the copy with the same password."""

import unicodedata
from contextlib import suppress
from typing import cast

from pypdf import PdfReader, PdfWriter

_ENCODINGS = ("utf-8", "latin-1", "cp1252")


def unlock(reader: PdfReader, password: str | None) -> bool:
    """Whether the password was needed. Programs differ in how they turn º or ç into bytes, so each way is tried."""
    if not reader.is_encrypted or reader.decrypt(""):
        return False
    for form in (password or "", *(unicodedata.normalize(name, password or "") for name in ("NFC", "NFKC", "NFD"))):
        for encoding in _ENCODINGS:
            with suppress(UnicodeEncodeError):
                if reader.decrypt(form.encode(encoding, "surrogateescape")):
                    return True
    raise ValueError("password")


def lock(writer: PdfWriter, password: str) -> None:
    """The standard has a viewer turn º into o before it tries a password; those of Chrome and Edge do not.

    A PDF has two passwords, so each kind of viewer gets one.
    """
    # Bytes, which pypdf takes as they are; it would normalise a string.
    typed, normalised = (
        cast(str, form.encode("utf-8", "surrogateescape"))
        for form in (password, unicodedata.normalize("NFKC", password))
    )
    writer.pdf_header = max("%PDF-1.7", writer.pdf_header)
    writer.encrypt(typed, normalised, algorithm="AES-256")
