"""Weighs what a PDF says a glyph is against what the glyph looks like."""

import unicodedata

from confere.parser.document import UNREADABLE

# Distances as `shapes.distances` gives them.
_UNLIKE_ANY = 2.8
_CLOSE = 2.3
_SAME = 1.9
_LEAD_OVER_CLAIM = 1.6
_LEAD_OVER_DOUBTFUL_CLAIM = 1.0
_LEAD_OVER_RIVAL = 0.15

# One shape serves all the characters of a group in some typeface or other.
_ALIKE = (
    "-−–—‾_",
    "·⋅∙•∘",
    "*∗",
    "'′’´`",
    '"″”',
    "°º∘˚",
    "ØΦ∅⌀øϕ",
    "Σ∑",
    "Π∏",
    "/⁄∕",
    "|Il⏐⎜⎟⎢⎥⎪⎮",
    "~∼˜",
    "^ˆ",
    ":∶",
    "vνυ",
    "kκK",
    "pρ",
    "xχ",
    "yγ",
    "aα",
    "wω",
)
_GREEK_AS_LATIN = str.maketrans("ΑΒΕΖΗΙΚΜΝΟΡΤΥΧο", "ABEZHIKMNOPTYXo")
_USUAL = {"—": "−", "∗": "*", "∏": "Π", "⎢": "⏐"}
_TEX_ACCENTS = "¨¸¯˙ı"
_RAISED_TWINS = ("1¹", "2²", "3³")


def verdict(claim: str, distances: dict[str, float], *, doubtful: bool = False) -> str:
    """The claimed text unless the shape belies it; then the character it shows, or UNREADABLE.

    A `doubtful` claim comes from a kind of font that often lies, and yields to less.
    """
    own = distance_to(claim, distances)
    best = min(distances, key=distances.__getitem__)
    if own is None:
        stands = _believable(claim, doubtful) and not (distances[best] <= _SAME and _is_mere_slot(claim, best))
        return claim if stands else recognised(distances)
    lead = own - distances[best]
    if doubtful:
        belied = lead >= _LEAD_OVER_DOUBTFUL_CLAIM
    else:
        belied = lead >= _LEAD_OVER_CLAIM and distances[best] <= _CLOSE and not _is_styled(claim, best)
    return recognised(distances) if belied else claim


def _is_styled(claim: str, shown: str) -> bool:
    """Small capitals, old-style figures and slashed zeros look like other characters on purpose."""
    bare_claim, bare_shown = (unicodedata.normalize("NFD", text)[0].lower() for text in (claim, shown))
    return bare_claim == bare_shown or claim + shown in ("0o", "0Ø", "0ø", "0∅", "0θ", "1I", "1i", "tτ", "t†")


def _is_mere_slot(claim: str, shown: str) -> bool:
    """Ghostscript gives a glyph's number as its code point, so that ã extracts as „ and a product dot as ò."""
    if len(claim) > 1 or not (claim < "ƀ" or claim in "ς˙" or claim.encode("cp1252", "ignore")):
        return False
    if claim in _TEX_ACCENTS:
        return shown.isalpha() and shown not in "ilIr"
    return unicodedata.normalize("NFD", claim)[0] != unicodedata.normalize("NFD", shown)[0]


def distance_to(char: str, distances: dict[str, float]) -> float | None:
    """To the character or the nearest of its look-alikes; None if it has no reference shape."""
    return min((distances[each] for each in _alike(char.translate(_GREEK_AS_LATIN)) if each in distances), default=None)


def recognised(distances: dict[str, float]) -> str:
    """The nearest character, or UNREADABLE if it is far, or if a rival would change a number."""
    best, *others = sorted(distances, key=distances.__getitem__)[:6]
    # A poor match for the diameter sign is more likely a slashed zero.
    if distances[best] > (_CLOSE if best in "Øø∅" and "0" in others else _UNLIKE_ANY):
        return UNREADABLE
    if best == "ν" and distances["v"] - distances["ν"] < _LEAD_OVER_DOUBTFUL_CLAIM:
        best, others = "v", [other for other in others if other != "v"]
    for rival in (other for other in others if best + other not in _RAISED_TWINS):
        tied = distances[rival] - distances[best] < _LEAD_OVER_RIVAL and rival not in _alike(best)
        if tied and not (best.isalpha() and rival.isalpha()):
            return UNREADABLE
    return _USUAL.get(best, best)


def _alike(char: str) -> list[str]:
    return [char, *(other for group in _ALIKE if len(char) == 1 and char in group for other in group)]


def _believable(claim: str, doubtful: bool) -> bool:
    """Whether to keep a character for which there is no reference shape."""
    if not claim or claim == UNREADABLE:
        return False
    if claim == "ı":
        return True
    code = ord(claim[0])
    if doubtful and len(claim) == 1 and claim.encode("cp1252", "ignore") + claim.encode("mac_roman", "ignore"):
        # PDFium reads a slot that the mapping leaves out as Windows-1252 or Mac Roman.
        return False
    # Word gives a glyph's number as its code point, which lands in IPA, Coptic, Syriac, Oriya, Ethiopic and the like.
    foreign = (0x100 if doubtful else 0x180) <= code < 0x2B0 or (
        0x3D8 <= code < 0x1D00 and (doubtful or not "А" <= claim <= "я")
    )
    return not foreign and unicodedata.category(claim[0]) != "Cn"
