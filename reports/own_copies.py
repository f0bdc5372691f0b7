"""Tells confere's annotated copy from a memorial, by a comment at the end of the file.

Any program that saves the copy again moves or drops the comment, so a copy that someone worked on is no longer ours.
"""

import os
import re
from pathlib import Path

_MARK = b"%annotated by confere\n"
_ENDING = re.compile(re.escape(_MARK) + rb"startxref\s+\d+\s+%%EOF\s*\Z")
_TAIL_BYTES = 80


def marked(pdf: bytes) -> bytes:
    """After the trailer, where it moves no object."""
    body, keyword, offset = pdf.rpartition(b"startxref")
    return body + _MARK + keyword + offset


def is_own_copy(path: Path) -> bool:
    if path.suffix.lower() != ".pdf":
        return False
    try:
        with path.open("rb") as file:
            file.seek(-_TAIL_BYTES, os.SEEK_END)
            return bool(_ENDING.search(file.read()))
    except OSError:
        return False
