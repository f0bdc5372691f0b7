"""A row's trace as the text of one hidden cell, packed so that an edit to it cannot go unnoticed."""

import base64
import json
import zlib
from dataclasses import asdict, replace
from typing import Any

from confere.reports.model import Trace

LIST_FORMAT = 1
"""Raised when an older confere could no longer read a spreadsheet back."""

CELL_LENGTH = 32_767
"""What a cell holds in Excel."""

_UNPACKED_LENGTH = 2**22


class NewerFormatError(ValueError):
    def __init__(self, version: int) -> None:
        self.version = version


def pack(trace: Trace) -> str:
    key = f"k{LIST_FORMAT}:{base64.b64encode(zlib.compress(json.dumps(asdict(trace)).encode())).decode()}"
    if len(key) <= CELL_LENGTH:
        return key
    # Thousands of occurrences: the first ones are enough to know the item again.
    halved: dict[str, Any] = {
        name: value[: (len(value) + 1) // 2]
        for name, value in asdict(trace).items()
        if isinstance(value, tuple | str) and len(value) > len(trace.sha256)
    }
    return pack(replace(trace, **halved))


def unpack(key: str) -> Trace:
    """Raises ValueError if the key was altered."""
    version, _, packed = key.removeprefix("k").partition(":")
    if int(version) > LIST_FORMAT:
        raise NewerFormatError(int(version))
    try:
        return trace_from(json.loads(zlib.decompressobj().decompress(base64.b64decode(packed), _UNPACKED_LENGTH)))
    except (zlib.error, KeyError, TypeError) as problem:
        raise ValueError(key) from problem


def trace_from(fields: dict[str, Any]) -> Trace:
    return Trace(
        number=int(fields["number"]),
        ids=tuple(map(str, fields["ids"])),
        effects=tuple(map(str, fields["effects"])),
        rule=str(fields["rule"]),
        element=str(fields["element"]),
        subject=str(fields["subject"]),
        passage=str(fields["passage"]),
        position=int(fields["position"]),
        document=str(fields["document"]),
        sha256=str(fields["sha256"]),
        length=int(fields["length"]),
    )
