"""A line under construction, and the steps of the linear notation that every reader takes alike."""

import re
import unicodedata

from confere.parser.document import Place, Text

Piece = tuple[str, Place | None]
"""A stretch of the source with its place, or markup with none. Braces are always pieces of their own."""

TAB: Piece = ("\t", None)
LINE_BREAK: Piece = ("\n", None)
SUBSCRIPT = "_{"
SUPERSCRIPT = "^{"
RAISED = "⁰¹²³⁴⁵⁶⁷⁸⁹⁺⁻⁼⁽⁾ⁿⁱᵃᵇᶜᵈᵉᶠᵍʰʲᵏˡᵐᵒᵖʳˢᵗᵘᵛʷˣʸᶻ"
LOWERED = "₀₁₂₃₄₅₆₇₈₉₊₋₌₍₎ₐₑₒₓₕₖₗₘₙₚₛₜᵢᵣᵤᵥⱼᵦᵧᵨᵩᵪ"
RAISED_RUN = rf"[{RAISED}]+(?:[ᐟ⁄˒][{RAISED}]+|[,./](?<=[⁰¹²³⁴-⁹].)[⁰¹²³⁴-⁹]+)*"
LOWERED_RUN = rf"[{LOWERED}]+(?:,[{LOWERED}]+)*"
SCRIPT_RUN = re.compile(f"({RAISED_RUN}|{LOWERED_RUN})")
INVISIBLE = "\0\u00ad\u200b\u200c\u200d\u200e\u200f\u2060\u2061\u2063\u2064\ufeff\ufe0e\ufe0f"
"""Characters that print nothing. Readers blank out markup with the first, so that columns stay true."""

_SPACES = "\v\f\x1a\x85\xa0\u2028\u2029\u202f\u205f\u3000\u2062" + "".join(map(chr, range(0x2000, 0x200B)))
_LOOK_ALIKES = dict(zip("∆∑µϕϵϑϱɸℎ′’´‐‑⌀∅⋅∙", "ΔΣμφεθρφh'''--ØØ··", strict=True))
_PLAIN = str.maketrans(dict.fromkeys(_SPACES, " ") | _LOOK_ALIKES)
_STYLED = re.compile("[\U0001d400-\U0001d7ff]")
_PRINTED = str.maketrans({"{": "(", "}": ")", "\t": " ", "\n": " ", "″": "''"} | dict.fromkeys(INVISIBLE))
_SCRIPT_SIGNS = str.maketrans("−ᐟ⁄˒", "-//,")


def plain_letters(string: str) -> str:
    """Composed accents, ordinary spaces and upright letters, one character for each that an editor shows."""
    if string.isascii() and string.isprintable():
        return string
    string = _STYLED.sub(lambda letter: unicodedata.normalize("NFKC", letter[0]), string)
    return unicodedata.normalize("NFC", string).translate(_PLAIN)


def printed(string: str) -> str:
    """Text as it is passed on: nothing invisible, and no brace that could be taken for a group."""
    return string.translate(_PRINTED)


def string_of(pieces: list[Piece]) -> str:
    return "".join([string for string, _ in pieces])


def trim_end(pieces: list[Piece]) -> None:
    while pieces and not pieces[-1][0].strip():
        pieces.pop()
    if pieces and pieces[-1][0][-1] == " ":
        pieces[-1] = (pieces[-1][0].rstrip(), pieces[-1][1])


def without_start(pieces: list[Piece], count: int) -> list[Piece]:
    """The pieces less their first `count` characters."""
    for index, (string, place) in enumerate(pieces):
        if count < len(string):
            if count and place and place.column is not None:
                place = place._replace(column=place.column + count)
            return [(string[count:], place), *pieces[index + 1 :]]
        count -= len(string)
    return []


def without_end(pieces: list[Piece], count: int) -> list[Piece]:
    kept = list(pieces)
    while kept and count:
        string, place = kept.pop()
        if count < len(string):
            return [*kept, (string[:-count], place)]
        count -= len(string)
    return kept


def trimmed(pieces: list[Piece]) -> list[Piece]:
    string = string_of(pieces)
    kept = without_start(pieces, len(string) - len(string.lstrip()))
    trim_end(kept)
    return kept


def add_space(pieces: list[Piece]) -> None:
    if not pieces or not pieces[-1][0].endswith(" "):
        pieces.append((" ", None))


def extend(pieces: list[Piece], more: list[Piece]) -> None:
    """Append without doubling a space, since two spaces part one statement from the next."""
    doubled = more and more[0][0] == " " and pieces and pieces[-1][0].endswith(" ")
    pieces += more[1:] if doubled else more


def add_script(pieces: list[Piece], opening: str, script: list[Piece]) -> None:
    """Attach a script to what stands before it: the subscript first, and two subscripts as one."""
    script = trimmed(script)
    if not script:
        return
    trim_end(pieces)
    string = string_of(script)
    if opening == SUPERSCRIPT and _is_sign(string, pieces):
        pieces.append((string if string[0] in "'ª" else "°" + string[1:], script[0][1]))
        return
    if opening == SUBSCRIPT and pieces and pieces[-1][0] == "_":  # a typed underscore, as low as the script
        script.insert(0, pieces.pop())
    before = _final_script(pieces)
    if before is None or opening == SUPERSCRIPT:
        pieces += [(opening, None), *script, ("}", None)]
    elif pieces[before][0] == SUBSCRIPT:
        pieces[-1:-1] = script
    else:
        pieces[before:before] = [(opening, None), *script, ("}", None)]


def _is_sign(script: str, before: list[Piece]) -> bool:
    """Whether a superscript is a prime, a degree sign or an ordinal mark, which are raised already."""
    if script in ("o", "O"):
        return bool(before) and before[-1][0][-1].isdigit()
    return script in ("∘", "◦", "°", "º", "˚", "ª", "∘C", "◦C", "°C") or not script.strip("'")


def _final_script(pieces: list[Piece]) -> int | None:
    """Where the script opens that the pieces end with, if they end with one."""
    if not pieces or pieces[-1][0] != "}":
        return None
    depth = 0
    for index in range(len(pieces) - 1, -1, -1):
        string = pieces[index][0]
        depth += string.count("}") - string.count("{")
        if depth == 0:
            return index if string in (SUBSCRIPT, SUPERSCRIPT) else None
    return None


def add_unicode_script(pieces: list[Piece], run: str, place: Place) -> None:
    script = unicodedata.normalize("NFKC", run.translate(_SCRIPT_SIGNS)).translate(_SCRIPT_SIGNS)
    add_script(pieces, SUPERSCRIPT if run[0] in RAISED else SUBSCRIPT, [(script, place)])


def add_typed(pieces: list[Piece], string: str, place: Place) -> None:
    """Add characters that hold no markup, though some may be raised or lowered ones."""
    for index, part in enumerate(SCRIPT_RUN.split(printed(string))):
        if index % 2:
            add_unicode_script(pieces, part, place)
        elif part:
            pieces.append((part, place))


def fraction(numerator: list[Piece], denominator: list[Piece]) -> list[Piece]:
    return [("{{", None), *trimmed(numerator), ("}/{", None), *trimmed(denominator), ("}}", None)]


def radical(radicand: list[Piece], degree: list[Piece], place: Place) -> list[Piece]:
    degree = trimmed(degree)
    if string_of(degree) in ("", "2"):
        return [("√", place), ("{", None), *trimmed(radicand), ("}", None)]
    if not string_of(degree).isalnum():
        degree = [("(", None), *degree, (")", None)]
    return [("{", None), *trimmed(radicand), ("}", None), (SUPERSCRIPT, None), ("1/", None), *degree, ("}", None)]


def accented(base: list[Piece], mark: str) -> list[Piece]:
    """A combining mark set on the first letter. A bar over a number or a sum is a ruling, and is dropped."""
    base = trimmed(base)
    if not base or not base[0][0][0].isalpha():
        return base
    string, place = base[0]
    letter = "i" if string[0] == "ı" else string[0]
    return [(unicodedata.normalize("NFC", letter + mark) + string[1:], place), *base[1:]]


def stacked(rows: list[list[Piece]], *, chain: bool) -> list[Piece]:
    """Rows one after the other. In a `chain`, a row that starts or follows a sign goes on from the one before."""
    joined: list[Piece] = []
    for row in filter(None, map(trimmed, rows)):
        if joined:
            goes_on = row[0][0][0] in "=≈≅≤≥<>→⇒∴+·×" or joined[-1][0][-1] in "=+-−·×→⇒"
            joined.append((" " if chain and goes_on else " ; ", None))
        joined += row
    return joined


def to_text(pieces: list[Piece]) -> Text:
    text = Text()
    length = 0
    for string, place in pieces:
        if place is not None and string:
            text.starts.append(length)
            text.places.append(place)
        length += len(string)
    text.string = string_of(pieces)
    return text
