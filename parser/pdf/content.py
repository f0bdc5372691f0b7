"""Checks the operators that draw a page or a form, and parts what is sound from what damage may have touched."""

import re
from collections.abc import Iterator
from dataclasses import dataclass
from itertools import groupby
from typing import NamedTuple

from confere.parser.pdf.stream_filters import Decoded
from confere.parser.pdf.syntax import END, NAME, NUMBER, SPACE, STRING, TOKEN

_NUMERIC = rb"[lmchvyqQnSsFwJjMigGkK]|re|rg|RG|[fBbW]\*?|BT|ET|T[cwzLrs*]|EMC|d[01]|EX"
_GENERAL = rb"B[DM]C|[DM]P|gs|cs|CS|scn?|SCN?|ri|sh|d|BX|" + _NUMERIC
_NUMBERS = b"(?:" + NUMBER + SPACE + b")"
_OPERATION = b"(?:%b)%b" % (
    b"|".join(
        [
            rb"[-+.\d\s]*+(?:%b)" % _NUMERIC,
            _NUMBERS + b"{2}(?:T[dD]|" + _NUMBERS + b"{4}(?:Tm|cm))",
            rb"""(?:\[|%b{2})?+(?:%b|[-+.\d\s]++|(?<=\d)[eE])*+\]?+%b(?:T[jJ]|['"])""" % (_NUMBERS, STRING, SPACE),
            NAME + SPACE + b"(?:Do|" + _NUMBERS + b"Tf)",
            rb"BX(?s:.*?)\sEX",
            b"(?:" + TOKEN + SPACE + b")*+(?:" + _GENERAL + b")",
            # The bytes of an inline picture may hold "EI" by chance, but hardly before plain text.
            rb"BI(?=[\s/])(?s:.{0,2000}?ID.*?)EI(?=\s*\Z|\s(?:\s*Q\s|[\s!-~]{8}|[\s!-~]*\Z))",
        ]
    ),
    END,
)
_OPERATIONS = re.compile(b"(?:" + SPACE + _OPERATION + b")*+" + SPACE)
_FONT = re.compile(b"(" + NAME + rb")\s++[-+.\d]++\s++Tf")
_OBJECT = re.compile(b"(" + NAME + rb")\s++Do" + END)
_SHOWN = re.compile(rb"[)>](?<![(<].)[-+.\d\s]*+\]?\s*+T[jJ]" + END)
_ANY_SHOWN = re.compile(rb"[)>\]](?<![(<\[].)\s*+(?:T[jJ]|['\"])" + END)
_END_OF_TEXT = re.compile(rb"[\s)>\]]ET" + END)
_FRESH_START = re.compile(rb"(?<=[\s\0])(?:q|BT)(?=\s)")
_SHOWS = (b"Tj", b"TJ", b"'", b'"')
_OPERATOR = re.compile(rb"""(?:[A-Za-z]+[*01]?|['"])\Z""")
_OPEN_STRING = re.compile(
    rb"\s*\[?[-\d.\s]*(?:\((?P<plain>(?:[^()\\\0]|\0(?!\0\0)|\\.){2,})|<(?P<hex>(?:[0-9A-Fa-f]{4})+))"
)
_BLOT = re.compile(rb"\0{8}")
_LONG_BLOT = re.compile(rb"\0{16}")
_LONGEST_OPERATION = 4000
_CONTROL = re.compile(rb"[\0-\x08\x0e-\x1f](?<!\(.)(?<!\(..)")
_UTF_16 = re.compile(rb"\0[ -~]\0")
"""Some producers write it in a font that cannot show it."""


class Content(NamedTuple):
    sound: bytes
    legible: bytes
    """What is sound, and with it what parses but may be wrong or unfinished."""
    damaged: bool = False


@dataclass(slots=True)
class _Stretch:
    operations: list[bytes]
    trusted: bool
    rest: bytes | None = None
    """What follows its last operation, if it ends in damage."""


def fonts_used(data: bytes) -> set[bytes]:
    return set(_FONT.findall(data))


def objects_drawn(data: bytes) -> set[bytes]:
    return set(_OBJECT.findall(data)) if b"Do" in data else set()


def count_texts(data: bytes) -> int:
    """How many operators show some text, at the least. Those written as quotes are too easily met inside a string."""
    return len(_SHOWN.findall(data)) or int(_ANY_SHOWN.search(data) is not None)


def check(streams: list[Decoded], *, plain_text: bool = False) -> Content:
    """`plain_text` says that no font in use has glyphs in the slots of control characters."""
    parts: list[Decoded] = []
    for is_whole, group in groupby(streams, lambda stream: stream.state == "whole"):
        run = list(group)
        parts += [_joined(run)] if is_whole else run
    if len(parts) == 1 and parts[0].state == "whole" and _is_plainly_sound(parts[0], plain_text):
        return Content(parts[0].data, parts[0].data)
    stretches = [stretch for part in parts for stretch in _stretches(part, plain_text)]
    if stretches and stretches[-1].rest is None and _closing(stretches[-1].operations).startswith(b"ET"):
        stretches[-1].rest = b""
    if all(stretch.rest is None for stretch in stretches):
        data = b"".join(part.data for part in parts)
        return Content(data, data)
    return _salvaged(stretches)


def _joined(streams: list[Decoded]) -> Decoded:
    """An operation may run on from one stream into the next. Some producers end a stream as C ends a string."""
    data = b"\n".join(each.data.rstrip(b"\0") if each.checked else each.data.removesuffix(b"\0") for each in streams)
    checked = all(each.checked or not each.data.strip() for each in streams)
    return Decoded(data, "whole", checked, any(each.chained for each in streams))


def _foreign(part: Decoded, plain_text: bool) -> re.Pattern[bytes]:
    """Bytes that parse, inside a string, but that no producer would have put there."""
    return _LONG_BLOT if part.checked else _CONTROL if plain_text and not _UTF_16.search(part.data) else _BLOT


def _is_plainly_sound(part: Decoded, plain_text: bool) -> bool:
    """One pass, with no Python code for each operation."""
    data = part.data
    last_text = data.rfind(b"BT")
    if (last_text >= 0 and not _END_OF_TEXT.search(data, last_text)) or _foreign(part, plain_text).search(data):
        return False
    return _OPERATIONS.fullmatch(data) is not None


def _stretches(part: Decoded, plain_text: bool) -> Iterator[_Stretch]:
    """The runs of operations that parse."""
    data, foreign = part.data, _foreign(part, plain_text)
    spaced = data.replace(b"\0", b" ") if part.checked else data
    pattern, position = re.compile(SPACE + _OPERATION), 0
    while True:
        operations = []
        while found := pattern.match(spaced, position):
            operation = data[position : found.end()]
            if foreign.search(operation) and not operation.endswith(b"EI"):
                break
            operations.append(operation)
            position = found.end()
        rest = data[position:]
        if part.state == "whole" and re.fullmatch(SPACE, spaced[position:]):
            yield _Stretch(operations, True)
            return
        is_garbled = part.chained and not _is_unfinished_operation(rest)
        yield _Stretch(operations, part.state != "suspect" and not is_garbled, rest[:_LONGEST_OPERATION])
        fresh = _FRESH_START.search(data, position + len(rest) - len(rest.lstrip()) + 1)
        if part.chained or not fresh:
            return
        position = fresh.start()


def _is_unfinished_operation(rest: bytes) -> bool:
    unfinished = rb"(?:%b%b)*+%b(?:\((?s:.*)|<[0-9A-Fa-f\s]*|>|[A-Za-z]{0,2})" % (SPACE, TOKEN, SPACE)
    return len(rest) < _LONGEST_OPERATION and re.fullmatch(unfinished, rest) is not None


def _salvaged(stretches: list[_Stretch]) -> Content:
    sound: list[bytes] = []
    legible: list[bytes] = []
    one_font = len(fonts_used(b"".join(each for stretch in stretches for each in stretch.operations))) == 1
    font: list[bytes] = []
    for index, stretch in enumerate(stretches):
        operations = font + stretch.operations
        trusted = stretch.trusted and (not index or _stands_alone(operations))
        kept = [each for each in operations if trusted or not each.endswith((*_SHOWS, b"Do"))]
        unfinished = _unfinished_text(stretch.rest or b"")
        shows = [at for at, operation in enumerate(kept) if operation.endswith(_SHOWS)]
        if shows and stretch.rest is not None and not unfinished:
            del kept[shows[-1]]  # its line may have gone on
        closing = _closing(operations)
        sound += [*kept, closing]
        legible += [*operations, unfinished, closing]
        font = [each for each in operations if one_font and each.endswith(b"Tf")][-1:]
    return Content(b"\n".join(sound), b"\n".join(legible), damaged=True)


def _operators(operations: list[bytes]) -> Iterator[bytes]:
    return (found[0] for operation in operations if (found := _OPERATOR.search(operation[-4:])))


def _closing(operations: list[bytes]) -> bytes:
    """The operators that end what these leave open."""
    in_text, depth = False, 0
    for operator in _operators(operations):
        in_text = operator == b"BT" or (in_text and operator != b"ET")
        depth = max(depth + (operator == b"q") - (operator == b"Q"), 0)
    return b"ET" * in_text + b" Q" * depth


def _stands_alone(operations: list[bytes]) -> bool:
    """Whether operations that follow damage rely on no font, text position or saved state that was lost with it."""
    depth, in_text, has_font = 0, False, False
    for operator in _operators(operations):
        depth += (operator == b"q") - (operator == b"Q")
        in_text |= operator == b"BT"
        has_font |= operator == b"Tf"
        if depth < 0 or (operator in _SHOWS and not (in_text and has_font)):
            return False
    return True


def _unfinished_text(rest: bytes) -> bytes:
    """An operation that shows the string in which the damage begins, so that its line is known."""
    found = _OPEN_STRING.match(rest)
    if not found:
        return b""
    return b"(%b) Tj" % found["plain"] if found["plain"] else b"<%b> Tj" % found["hex"]
