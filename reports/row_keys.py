"""What a row keeps for the next run: as JSON, and as the text of one hidden cell, packed so that an edit to it
cannot go unnoticed."""

import base64
import json
import math
import zlib
from dataclasses import asdict, replace
from typing import Any, NamedTuple, get_args

from confere.checker.results import Side, Value
from confere.reports.model import SEVERITIES, STATES, Change, Row, State, Trace
from confere.reports.remarks import Baseline, Entry
from confere.reports.spots import Spot
from confere.reports.wording import refusal

LIST_FORMAT = 2
"""Raised when an older confere could no longer read a spreadsheet back whole."""

CELL_LENGTH = 32_767
"""What a cell holds in Excel."""

_UNPACKED_LENGTH = 2**22


class NewerFormatError(ValueError):
    def __init__(self, version: int) -> None:
        self.version = version


class Stored(NamedTuple):
    trace: Trace | None = None
    baseline: Baseline | None = None
    """None in a list of format 1, and in a row that was just added."""
    state: State | None = None
    change: Change | None = None
    history: tuple[Entry, ...] = ()


def stored(row: Row) -> dict[str, Any]:
    before, after = row.change or (None, None)
    return {
        "state": row.state,
        "before": before,
        "after": after or None,
        "history": [entry._asdict() for entry in row.remarks.history],
        "trace": asdict(row.trace) | {"spots": list(map(_stored_spot, row.trace.spots))} if row.trace else None,
        "baseline": asdict(row.baseline),
    }


def _stored_spot(spot: Spot) -> dict[str, Any]:
    values = {"stated": spot.stated, "expected": spot.expected}
    return asdict(spot) | {name: each if each and math.isfinite(each.value) else None for name, each in values.items()}


def pack(row: Row) -> str:
    key = f"k{LIST_FORMAT}:{base64.b64encode(zlib.compress(json.dumps(stored(row)).encode())).decode()}"
    if len(key) <= CELL_LENGTH:
        return key
    # Thousands of occurrences: the first ones are enough to know the item again.
    trace = row.trace
    if trace and len(trace.spots) > 1:
        return pack(replace(row, trace=replace(trace, spots=trace.spots[: len(trace.spots) // 2])))
    if trace and max(len(trace.ids), len(trace.effects)) > 2:
        ids, effects = (each[: max(len(each) // 2, 2)] for each in (trace.ids, trace.effects))
        return pack(replace(row, trace=replace(trace, ids=ids, effects=effects)))
    raise refusal("row_too_long", number=row.number)


def unpack(key: str) -> Stored:
    """Raises ValueError if the key was altered."""
    version, _, packed = key.removeprefix("k").partition(":")
    if int(version) > LIST_FORMAT:
        raise NewerFormatError(int(version))
    try:
        fields = json.loads(zlib.decompressobj().decompress(base64.b64decode(packed), _UNPACKED_LENGTH))
        return restored(fields if int(version) > 1 else {"trace": fields})
    except (zlib.error, KeyError, TypeError, AttributeError) as problem:
        raise ValueError(key) from problem


def restored(fields: dict[str, Any]) -> Stored:
    """From what `stored` gave, now or in format 1."""
    before, after = fields.get("before"), fields.get("after")
    trace = _trace(fields["trace"]) if fields["trace"] else None
    return Stored(
        trace,
        _baseline(fields["baseline"]) if fields.get("baseline") and (not trace or trace.spots) else None,
        fields["state"] if fields.get("state") in STATES else None,
        None if before is None else Change(str(before), str(after or "")),
        tuple(
            Entry(int(each["round"]), *(str(each[name]) for name in Entry._fields[1:]))
            for each in fields.get("history", ())
        ),
    )


def _trace(fields: dict[str, Any]) -> Trace:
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
        severity=fields["severity"] if fields.get("severity") in SEVERITIES else None,
        spots=tuple(map(_spot, fields.get("spots", ()))),
        inferred=bool(fields.get("inferred")),
    )


def _spot(fields: dict[str, Any]) -> Spot:
    rule, kind, element, subject, text = (str(fields[name]) for name in ("rule", "kind", "element", "subject", "text"))
    start, end, position = (int(fields[name]) for name in ("start", "end", "position"))
    stated, expected = (_value(*fields[name]) if fields[name] else None for name in ("stated", "expected"))
    side: Side = fields["side"] if fields["side"] in get_args(Side) else "unknown"
    turn = (int(fields["turn"][0]), int(fields["turn"][1])) if fields["turn"] else None
    peers, rivals, known = (
        None if fields[name] is None else tuple(map(str, fields[name])) for name in ("peers", "rivals", "known")
    )
    return Spot(
        rule, kind, element, subject, text, start, end, position, stated, expected, side, peers, rivals, known, turn
    )


def _value(value: float, unit: str | None, decimals: int) -> Value:
    return Value(float(value), str(unit) if unit else None, int(decimals))


def _baseline(fields: dict[str, Any]) -> Baseline:
    sent, own = ({str(name): str(each) for name, each in fields[part].items()} for part in ("sent", "own"))
    unsure = tuple(map(str, fields["unsure"]))
    return Baseline(sent, own, str(fields["origin"]), str(fields["revision"]), int(fields["round"]), unsure)
