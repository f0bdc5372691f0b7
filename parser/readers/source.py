"""The characters of a text file, and the line and column at which each stands."""

import codecs
import re
from bisect import bisect_right

from confere.parser.document import Gap, Place
from confere.parser.readers.pieces import plain_letters
from confere.parser.words import Words

_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
    (codecs.BOM_UTF8, "utf-8-sig"),
)
_CONTROL = re.compile("[\0-\x08\x0e-\x19\x1c-\x1f]")
_LINE_END = re.compile("\r+\n|\r")
_STRAY_BYTE = re.compile("[\udc80-\udcff]")
_SAMPLE_BYTES = 8192


def decode(data: bytes) -> str | None:
    """The text in `data`, or None if it is binary."""
    encoding = _encoding(data)
    if encoding.startswith("utf-8"):  # a stray byte is a letter pasted from a Windows-1252 file
        text = _STRAY_BYTE.sub(_as_windows_letter, data.decode(encoding, errors="surrogateescape"))
    else:
        text = data.decode(encoding, errors="replace")
    text = text.rstrip("\0")
    sample = text[:_SAMPLE_BYTES]
    if len(_CONTROL.findall(sample)) > len(sample) / 100 or sample.count("\ufffd") > len(sample) / 10:
        return None
    return text


def _as_windows_letter(stray: re.Match[str]) -> str:
    return stray[0].encode(errors="surrogateescape").decode("cp1252", errors="replace")


def _encoding(data: bytes) -> str:
    for mark, encoding in _MARKS:
        if data.startswith(mark):
            return encoding
    sample = data[:_SAMPLE_BYTES]
    even, odd = sample[::2].count(0), sample[1::2].count(0)
    if max(even, odd) > len(sample) / 4 and min(even, odd) < len(sample) / 40:
        return "utf-16-le" if odd > even else "utf-16-be"
    text = data.decode("utf-8", errors="replace")
    broken = text.count("\ufffd") - data.count("\ufffd".encode())
    accented = len(text) - len(text.encode("ascii", errors="ignore")) - broken
    # A few broken bytes among many good accents are damage to UTF-8, not another encoding.
    return "utf-8" if broken <= accented else "cp1252"


class Source:
    """A whole text, addressed by offset, with the gaps met while reading it."""

    def __init__(self, text: str) -> None:
        self.text = plain_letters(_LINE_END.sub("\n", text.removeprefix("\ufeff")))
        self.line_starts = [0, *(end.end() for end in re.finditer("\n", self.text))]
        self.gaps: list[Gap] = []

    @property
    def line_count(self) -> int:
        return len(self.line_starts) - (self.line_starts[-1] == len(self.text))

    def place(self, offset: int) -> Place:
        line = bisect_right(self.line_starts, offset)
        return Place(None, None, line, offset - self.line_starts[line - 1] + 1)

    def line_end(self, offset: int) -> int:
        end = self.text.find("\n", offset)
        return len(self.text) if end < 0 else end

    def report(self, offset: int, reason: Words) -> None:
        self.gaps.append(Gap(self.place(offset), reason))
