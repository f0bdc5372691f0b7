"""Decodes a stream and says how much of it can be trusted. PDF libraries return what they can and say nothing."""

import re
import zlib
from base64 import a85decode
from typing import Literal, NamedTuple

from pypdf.filters import decode_stream_data
from pypdf.generic import ArrayObject, DictionaryObject, NameObject, StreamObject

from confere.parser.limits import MAX_STREAM_BYTES

State = Literal["whole", "cut", "suspect"]

_BLOT = re.compile(rb"\0{4}|(.)\1{7}", re.DOTALL)
"""Compressed data looks random, so in a stream known to be damaged such a run shows where."""
_CIPHER_LAG = 32
"""AES puts a block before the data, and damage spoils the whole block that it falls in."""
_STEP = 64
_ASCII85 = re.compile(rb"[!-uz\s]*")
_HEX = re.compile(rb"[0-9A-Fa-f\s]*")
_QUICK_FILTERS = ("/FlateDecode", "/Fl", "/ASCII85Decode", "/A85", "/ASCIIHexDecode", "/AHx")


class Decoded(NamedTuple):
    data: bytes
    state: State = "whole"
    """`cut`: the data is right as far as it goes. `suspect`: any byte of it may be wrong."""
    checked: bool = False
    """A checksum vouches for it."""
    chained: bool = False
    """Each byte depends on those before, so that damage may begin well ahead of where it shows."""


LOST = Decoded(b"", "cut")


class StreamTooLargeError(Exception):
    pass


def stored_bytes(stream: StreamObject) -> bytes:
    """Deciphered, but not decoded."""
    return StreamObject.get_data(stream)


def decode(stream: StreamObject, enciphered: bytes = b"") -> Decoded:
    """`enciphered` is the stream as an encrypted file holds it."""
    result = Decoded(stored_bytes(stream))
    parameters = _listed(stream, "/DecodeParms")
    for index, name in enumerate(_listed(stream, "/Filter")):
        settings = parameters[index] if index < len(parameters) else None
        if stream.get("/Subtype") == "/Image":
            step = _check_picture(str(name), result.data)
        else:
            step = _apply(str(name), result.data, settings, b"" if index else enciphered)
        if step.checked:
            result = step
        else:
            state = result.state if step.state == "whole" or result.state == "suspect" else step.state
            result = Decoded(step.data, state, result.checked and state == "whole", result.chained or step.chained)
    return result


def _listed(stream: StreamObject, key: str) -> list[object]:
    value = stream[key] if key in stream else None  # noqa: SIM401  `get` does not follow references
    if isinstance(value, ArrayObject):
        return [each.get_object() for each in value]
    return [value] if isinstance(value, NameObject | DictionaryObject) else []


def _apply(name: str, data: bytes, settings: object, enciphered: bytes) -> Decoded:
    if not data.strip() or name == "/Crypt":
        return Decoded(data)
    if name in ("/FlateDecode", "/Fl"):
        result = _inflate(data, enciphered)
        if isinstance(settings, DictionaryObject) and settings.get("/Predictor", 1) != 1:
            return result._replace(data=_by_pypdf(name, data, settings).data) if result.checked else LOST
        return result
    if name in ("/ASCII85Decode", "/A85"):
        return _from_ascii85(data)
    if name in ("/ASCIIHexDecode", "/AHx"):
        valid, state = _valid_part(_HEX, data, b">")
        valid += b"0" * (len(valid) % 2) if state == "whole" else b""
        return Decoded(bytes.fromhex(valid[: len(valid) // 2 * 2].decode()), state)
    result = _by_pypdf(name, data, settings)
    if name in ("/RunLengthDecode", "/RL") and b"\x80" not in data[-3:]:
        return result._replace(state="cut")
    return result


def _check_picture(name: str, data: bytes) -> Decoded:
    """Only as far as damage shows without working out the pixels."""
    if name in _QUICK_FILTERS:
        return _apply(name, data, None, b"")
    is_cut_jpeg = name.startswith("/DCT") and data.startswith(b"\xff\xd8") and b"\xff\xd9" not in data
    return Decoded(data, "cut" if is_cut_jpeg else "whole")


def _inflate(data: bytes, enciphered: bytes) -> Decoded:
    inflater = zlib.decompressobj()
    try:
        plain = inflater.decompress(data, MAX_STREAM_BYTES)
        if inflater.eof:
            return Decoded(plain, checked=True)
        if len(plain) == MAX_STREAM_BYTES:
            raise StreamTooLargeError
    except zlib.error:
        plain = None
    if blot := _BLOT.search(enciphered or data):
        before, _, failed = _inflate_leniently(data[: max(blot.start() - _CIPHER_LAG * bool(enciphered), 0)])
        return Decoded(before, "suspect" if failed else "cut", chained=True)
    if plain is not None:
        return Decoded(plain, "cut", chained=True)
    plain, checksum, _ = _inflate_leniently(data)
    # The upper half of Adler-32 depends on every byte and on its place. If it agrees, only the checksum was hit.
    agrees = checksum[:2] == zlib.adler32(plain).to_bytes(4)[:2]
    return Decoded(plain, "cut" if agrees else "suspect", chained=True)


def _inflate_leniently(data: bytes) -> tuple[bytes, bytes, bool]:
    """What comes out before any error, the bytes after the last block, and whether there was an error."""
    inflater = zlib.decompressobj(-zlib.MAX_WBITS)
    plain = bytearray()
    for start in range(2, len(data), _STEP):
        try:
            plain += inflater.decompress(data[start : start + _STEP])
        except zlib.error:
            return bytes(plain), b"", True
        if len(plain) > MAX_STREAM_BYTES:
            raise StreamTooLargeError
        if inflater.eof:
            return bytes(plain), inflater.unused_data + data[start + _STEP :], False
    return bytes(plain), b"", False


def _valid_part(alphabet: re.Pattern[bytes], data: bytes, end: bytes) -> tuple[bytes, State]:
    valid = alphabet.match(data)
    assert valid
    return b"".join(valid[0].split()), "whole" if data.startswith(end, valid.end()) else "cut"


def _from_ascii85(data: bytes) -> Decoded:
    valid, state = _valid_part(_ASCII85, data.lstrip().removeprefix(b"<~"), b"~")
    try:
        plain = a85decode(valid)
    except ValueError:
        return LOST
    return Decoded(plain if state == "whole" else plain[: len(plain) // 4 * 4], state)


def _by_pypdf(name: str, data: bytes, settings: object) -> Decoded:
    stream = StreamObject()
    stream.set_data(data)
    stream[NameObject("/Filter")] = NameObject(name)
    if isinstance(settings, DictionaryObject):
        stream[NameObject("/DecodeParms")] = settings
    try:
        return Decoded(decode_stream_data(stream), chained=True)
    except Exception:  # an unknown filter, or any of the ways in which a decoder trips
        return LOST
