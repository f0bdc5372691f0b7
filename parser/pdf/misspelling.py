"""Tells a name that one wrong byte has spoilt. Readers skip a name that they do not know, and what it held is lost."""

import re
from collections.abc import Mapping
from functools import lru_cache

_VITAL_KEYS = (
    "/Contents /Resources /MediaBox /CropBox /Rotate /Filter /Subtype /Matrix /ToUnicode /Encoding /Widths /FirstChar "
    "/LastChar /BaseFont /DescendantFonts /FontDescriptor /Differences /BaseEncoding /CIDToGIDMap /CharProcs "
    "/FontMatrix /FontFile /FontFile2 /FontFile3 /Flags"
)
_VITAL_VALUES = (
    "/Form /Identity /Identity-H /Identity-V /WinAnsiEncoding /MacRomanEncoding /TrueType /Type0 /Type1 /Type3 "
    "/CIDFontType0 /CIDFontType2"
)
_VITAL = frozenset(f"{_VITAL_KEYS} {_VITAL_VALUES}".split())
_NAMING = ("/Subtype", "/Encoding", "/BaseEncoding", "/CIDToGIDMap")


def has_misspelt_entry(entries: Mapping[str, object]) -> bool:
    values = [value for key in _NAMING if isinstance(value := entries.get(key), str)]
    return any((meant := _meant(key)) and meant not in entries for key in entries) or any(map(_meant, values))


@lru_cache(maxsize=1000)
def _meant(name: str) -> str | None:
    """The vital name that differs from this one in one character, or in one more at its end."""
    if name in _VITAL:
        return None
    for vital in sorted(_VITAL):
        if len(name) == len(vital) and sum(map(str.__ne__, name, vital)) == 1:
            return vital
        if name.startswith(vital) and not re.match("[-_.A-Za-z]", name[len(vital)]):
            return vital
    return None
