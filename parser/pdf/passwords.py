"""The bytes that a typed password may have become when a PDF was locked with it."""

import unicodedata
from contextlib import suppress
from typing import Final

# AES-256 asks for NFKC, which turns "º" into "o", and not every producer obeys. A Mac types accents apart.
_FORMS: Final = ("NFC", "NFKC", "NFD", "NFKD")
# The older ciphers ask for a code page close to Latin-1; producers use their system's, or UTF-8.
_ENCODINGS = ("utf-8", "cp1252", "latin-1", "mac-roman")


def spellings(password: str | None) -> list[bytes]:
    """To be tried in order. The last is empty: one password serves a batch, in which some files need none."""
    typed = password or ""
    found = []
    for text in (typed, *(unicodedata.normalize(form, typed) for form in _FORMS)):
        for encoding in _ENCODINGS:
            with suppress(UnicodeError):
                found.append(text.encode(encoding, "surrogateescape"))
    return list(dict.fromkeys([*found, b""]))
