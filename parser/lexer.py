"""Cuts a line that mixes prose and maths into tokens, and tells symbols and units from words."""

import re
from dataclasses import dataclass

from confere.parser.document import UNREADABLE
from confere.parser.expressions import PI, Number, Symbol
from confere.parser.numerals import match_numeral
from confere.parser.passages import Passage, Span
from confere.parser.phrases import fold
from confere.parser.units import Unit
from confere.parser.vocabulary import Vocabulary

_LETTER = r"[^\W\d_º]"
_PRIMES = r"['’′″\u0304\u0305]*"
_NESTED = r"(?:[^{}]|\{[^{}]*\}){0,60}"
_NAME = re.compile(
    rf"(?:[Ø∅⌀∆∑]|{_LETTER})(?:{_LETTER}|\d|['’′″\u0304\u0305]|,(?={_LETTER}|∞|\d(?![\d,.])))*"
    rf"(?:\s?_(?:\{{{_NESTED}\}}|(?:{_LETTER}|\d|∞|,(?={_LETTER}))+){_PRIMES}(?:,{_LETTER}+)*)*"
    rf"(?:\^\{{(?:[*+\-−'′]|{_LETTER}{{3,}})\}}|\^\*|\*(?=\s*[=)]))?(?:_\{{{_NESTED}\}})?"
)
_SECTION_NUMBER = re.compile(r"\d{1,2}(?:\.\d{1,2}){2,}(?![\d,])")
_SIGN = re.compile(r"<=|>=|=>|==?>|[-−]+>+|\*\*|~=|\.{3}|.", re.DOTALL)
_KINDS = {
    sign: kind
    for kind, signs in {
        "PLUS": "+", "MINUS": "- − – —", "PLUS_MINUS": "± ∓", "TIMES": "· × * ⋅ ∙ • ∗", "OVER": "/ ÷ ⁄ ∕",
        "POWER": "^ **", "OPEN": "( [ {", "CLOSE": ") ] }", "ROOT": "√", "SEPARATOR": ";", "COLON": ":",
        "RELATION": "= ≈ ≅ ≃ ~= < > ≤ ≥ <= >= ⩽ ⩾ ≦ ≧", "ARROW": "→ ⇒ ⟹ ⟶ ∴ ⇔ ↔ ➔ ⇨",
        "STOP": ", . ! ... …", "BAR_OPEN": "|", "UNREADABLE": f"{UNREADABLE} ¿",
    }.items()
    for sign in signs.split()
}  # fmt: skip
_RELATIONS = {"<=": "≤", "⩽": "≤", "≦": "≤", ">=": "≥", "⩾": "≥", "≧": "≥", "≅": "≈", "≃": "≈", "~=": "≈"}
_TIMES_X = re.compile(r"[xX](?=\s*[\d(\[{√π])|(?<=\s)[xX](?=\s+[^\W\d_])")
_CROSSES_LETTERS = re.compile(r"x [^\W\d_](?= ?=| x | ?\.{4})")
_LEADER = re.compile(r"(?:[.…_] ?){4,200}+:?(?=\s*-?\d)(?!\s*\d+\s*$)")
"""Dots that lead from a label to its value, rather than from a title to its page."""
_QUALIFIED_RATIO = re.compile(rf"\(({_LETTER}[\w{{}}]{{0,8}})/(s)\)_?\{{?({_LETTER}{{2,5}})\}}?(?= ?=)")
"""(Asw/s)mín is Asw,mín/s."""
_ORDINARY_WORD = re.compile(r"(?:[a-z]{3,}|[A-Z][a-z]{2,}|[A-Z]{4,})")
_NEED_BRACKETS = ("min", "max", "abs", "round", "floor", "ceil")
_VOWELS = re.compile("[aeiou]")

OPERATORS = frozenset({"PLUS", "MINUS", "PLUS_MINUS", "TIMES", "OVER", "POWER"})
OPERAND_ENDS = frozenset({"NUMBER", "SYMBOL", "UNIT", "CLOSE", "BAR_CLOSE"})
OPERAND_STARTS = frozenset({"NUMBER", "SYMBOL", "OPEN", "ROOT", "FUNCTION", "BAR_OPEN"})


@dataclass(slots=True)
class Token:
    kind: str
    start: int
    end: int
    text: str
    gap: int = 0
    """Spaces before it."""
    value: Number | Symbol | Unit | str | None = None


class Lexer:
    def __init__(self, vocabulary: Vocabulary, *, comma: bool) -> None:
        self.comma = comma
        self._vocabulary = vocabulary
        self._notation = vocabulary.notation
        names = "|".join(sorted(map(re.escape, self._notation.functions), key=len, reverse=True))
        self._function = re.compile(rf"(?i:{names})(?![A-Za-zÀ-ú_,])")
        self._designation = re.compile(
            rf"(?:{'|'.join(self._notation.designations)})(?:-\d+[A-Z]?| \d{4, 5})(?![\w·*/^]|[.,]\d)"
        )
        self._names: dict[str, tuple[str, str]] = {}

    def tokens(self, passage: Passage, masked: dict[int, int] | None = None) -> list[Token]:
        """`masked` maps starts to ends of stretches that were read otherwise, such as bars; each is one word."""
        text = passage.text.string
        tokens: list[Token] = []
        at = 0
        while True:
            before = at
            while at < len(text) and text[at].isspace():
                at += 1
            if at >= len(text):
                break
            if masked and at in masked:
                token = Token("MASKED", at, masked[at], text[at : masked[at]])
            else:
                token = self._next(passage, at, tokens, at - before)
            token.gap = at - before
            tokens.append(token)
            at = token.end
        self._settle(passage, tokens)
        return tokens

    def _next(self, passage: Passage, at: int, tokens: list[Token], gap: int) -> Token:
        text = passage.text.string
        char = text[at]
        last = tokens[-1].kind if tokens else ""
        if char in "0123456789":
            return self._number(passage, at, tokens, gap)
        if last in ("NUMBER", "CLOSE") and (unit := self._unit(text, at, tokens)):
            return unit
        if char in "xX" and last in OPERAND_ENDS and (_TIMES_X.match(text, at) or self._glued_x(text, at, last, gap)):
            return Token("TIMES", at, at + 1, char)
        if last == "SMALL_WORD" and len(tokens[-1].text) == 1 and _CROSSES_LETTERS.match(text, at):
            return Token("TIMES", at, at + 1, char)
        if char == PI:
            return Token("SYMBOL", at, at + 1, char, value=Symbol(PI, Span(passage, at, at + 1)))
        if char == "(" and (ratio := _QUALIFIED_RATIO.match(text, at)):
            key = self._notation.key(f"{ratio[1]},{ratio[3]}") + f"/{ratio[2]}"
            return Token("SYMBOL", at, ratio.end(), ratio[0], value=Symbol(key, Span(passage, at, ratio.end())))
        if char.isupper() and (designation := self._designation.match(text, at)):
            return Token("WORD", at, designation.end(), designation[0])
        if name := _NAME.match(text, at):
            return self._name(passage, name)
        if tokens and (leader := _LEADER.match(text, at)):
            return Token("RELATION", at, leader.end(), "=", value="=")
        found = _SIGN.match(text, at)
        assert found
        sign = found[0]
        kind = _KINDS.get(sign, "ARROW" if sign.endswith(">") else "OTHER")
        if kind == "BAR_OPEN" and last in OPERAND_ENDS:
            kind = "BAR_CLOSE"
        if sign == "." and last in OPERAND_ENDS and _is_product_dot(text, at, gap):
            kind = "TIMES"
        return Token(kind, at, found.end(), sign, value=_RELATIONS.get(sign, sign))

    def _number(self, passage: Passage, at: int, tokens: list[Token], gap: int) -> Token:
        text = passage.text.string
        after_dot = bool(tokens) and tokens[-1].kind == "TIMES" and tokens[-1].text == "." and not gap
        if not after_dot and (section := _SECTION_NUMBER.match(text, at)):
            return Token("OTHER", at, section.end(), section[0])
        found = match_numeral(text, at, comma=self.comma, after_dot=after_dot)
        if not found:
            end = at + len(text[at:]) - len(text[at:].lstrip("0123456789"))
            return Token("UNREADABLE", at, end, text[at:end])
        (value, step, other), end = found
        return Token("NUMBER", at, end, text[at:end], value=Number(value, step, None, Span(passage, at, end), other))

    def _unit(self, text: str, at: int, tokens: list[Token]) -> Token | None:
        if text.startswith("^{o}", at):
            return Token("UNIT", at, at + 4, "°", value=self._notation.units.parse("°"))
        found = self._notation.units.match(text, at)
        if not found:
            return None
        unit, end = found
        # After a bracket a lone letter is a symbol, unless the bracket held a number: (a + b)·N against 0,20^{2} m.
        if tokens[-1].kind == "CLOSE" and end - at == 1 and text[at].isalpha():
            inside = next((token for token in reversed(tokens) if token.kind in ("NUMBER", "SYMBOL")), None)
            if not inside or inside.kind == "SYMBOL":
                return None
        return Token("UNIT", at, end, text[at:end], value=unit)

    def _glued_x(self, text: str, at: int, last: str, gap: int) -> bool:
        """As in 0,6xfctd."""
        rest = _NAME.match(text, at + 1)
        return not gap and last != "SYMBOL" and bool(rest and self._vocabulary.spelled(self._notation.key(rest[0])))

    def _name(self, passage: Passage, name: re.Match[str]) -> Token:
        text, at, end = passage.text.string, name.start(), name.end()
        if function := self._function.match(text, at):
            canonical = self._notation.functions[function[0].lower()]
            following = text[function.end() :].lstrip()[:1]
            if following in ("(", "[", "{") or (canonical not in _NEED_BRACKETS and following not in "=.:"):
                return Token("FUNCTION", at, function.end(), function[0], value=canonical)
        if name[0] not in self._names:
            self._names[name[0]] = self._classify(name[0])
        kind, key = self._names[name[0]]
        return Token(kind, at, end, name[0], value=Symbol(key, Span(passage, at, end)))

    def _classify(self, printed: str) -> tuple[str, str]:
        key, folded = self._notation.key(printed), fold(printed)
        if folded in ("ou", "or"):
            return "OR", key
        if folded in self._notation.small_words and (printed.islower() or printed.istitle()):
            return "SMALL_WORD", key
        if folded == "pi":
            return "SYMBOL", PI
        if self._vocabulary.spelled(key) or not key.isascii():
            return "SYMBOL", key
        plain = re.split("['’,]", key)[-1] if len(key) > 5 else key
        wordy = "_" not in printed and _ORDINARY_WORD.fullmatch(plain) and _VOWELS.search(folded)
        return ("WORD" if wordy and not ("," in printed and printed.index(",") < 4) else "SYMBOL"), key

    def _settle(self, passage: Passage, tokens: list[Token]) -> None:
        """Decide what only the neighbours can: "a" and "As" are words or symbols, a dash is a minus or a pause."""
        kinds = ["", *(token.kind for token in tokens), "", ""]
        for index, token in enumerate(tokens):
            before, after = kinds[index], kinds[index + 2]
            if token.kind == "SMALL_WORD":
                bound = before in _BINDING or after in _BINDING or (before == "NUMBER" and not token.gap)
                bound |= before == "OPEN" and tokens[index - 1].text == "{"
                signed = "MINUS" in (before, after) and not {"WORD", "UNIT", "SMALL_WORD"} & {before, after}
                # The "se" of "adota-se" hangs on its verb.
                hyphenated = (
                    before == "MINUS" and kinds[index - 1] == "WORD" and not (token.gap or tokens[index - 1].gap)
                )
                bound, signed = bound and not hyphenated, signed and len(token.text) < 3 and not hyphenated
                token.kind = "SYMBOL" if (bound or signed) and after not in ("WORD", "SMALL_WORD") else "WORD"
            elif token.kind == "FUNCTION" and after not in OPERAND_STARTS | {"POWER", "MINUS"}:
                token.kind = "WORD"
            kinds[index + 1] = token.kind
        depth = 0
        for index, token in enumerate(tokens):
            before, after = kinds[index], kinds[index + 2]
            depth = max(depth + (token.kind == "OPEN") - (token.kind == "CLOSE"), 0)
            if token.kind == "MINUS" and _is_pause(tokens, index, before, after, kinds[index + 3], bracketed=depth > 0):
                token.kind = "STOP"
            elif token.kind == "OVER" and _parts_assignments(tokens, index):
                token.kind = "SEPARATOR"


_BINDING = (OPERATORS - {"MINUS"}) | {"RELATION", "FUNCTION", "ROOT"}


def _is_product_dot(text: str, at: int, gap: int) -> bool:
    following = text[at + 1 : at + 2]
    if following.isspace():
        return gap > 0 or bool(re.match(r"\s[(\[{√]|\s\d+,\d", text[at + 1 : at + 12]))
    return following.isalnum() or following in ("(", "[", "{", "√")


def _parts_assignments(tokens: list[Token], index: int) -> bool:
    """The slash of `μx = 2,30 / μy = 2,00` or `b = 20 cm / h = 50 cm` divides nothing."""
    after = tokens[index + 1 : index + 4]
    if [token.kind for token in after] != ["SYMBOL", "RELATION", "NUMBER"]:
        return False
    has_unit = tokens[index - 1].kind == "UNIT"
    before = tokens[max(index - 3 - has_unit, 0) : index - has_unit]
    if [token.kind for token in before] != ["SYMBOL", "RELATION", "NUMBER"]:
        return False
    next_unit = tokens[index + 4].text if index + 4 < len(tokens) else ""
    alike = before[0].text[0] == after[0].text[0]
    if not (tokens[index].gap and after[0].gap):
        # Typesetting drops the spaces; `γ1 = 1/γ2 = 0,71` is still a quotient.
        return alike and not before[2].text.isdigit() and len(before[0].text) > 1 < len(after[0].text)
    return alike or (has_unit and tokens[index - 1].text == next_unit)


def _is_pause(tokens: list[Token], index: int, before: str, after: str, later: str, *, bracketed: bool) -> bool:
    if before in ("WORD", "MASKED", "STOP", "OTHER") or after in ("WORD", "MASKED", "", "STOP"):
        return after != "NUMBER" or tokens[index + 1].gap > 0 or not tokens[index].gap
    spaced = tokens[index].gap > 0 and tokens[index + 1].gap > 0
    if spaced and after == "SYMBOL" and (later == "WORD" or (before == "UNIT" and not bracketed)):
        return True
    # As in "Viga V1 - Md = 30".
    return spaced and after == "SYMBOL" and index > 1 and tokens[index - 2].kind == "WORD" and later == "RELATION"
