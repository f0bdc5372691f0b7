"""Opens a locked memorial for pypdf, and locks the copy with the same password."""

import unicodedata
from typing import cast

from pypdf import PdfReader, PdfWriter
from pypdf.errors import WrongPasswordError

from confere.parser.pdf.passwords import spellings


def unlock(reader: PdfReader, password: str | None) -> bool:
    """Whether the password was needed."""
    if not reader.is_encrypted or reader.decrypt(b""):
        return False
    if not any(map(reader.decrypt, spellings(password))):
        raise WrongPasswordError
    return True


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
