"""Parts the maths in a stretch of tokens from the prose around it."""

from confere.parser.expressions import Symbol
from confere.parser.lexer import OPERAND_ENDS, OPERAND_STARTS, OPERATORS, Token
from confere.parser.units import Units

MATHS = OPERAND_ENDS | OPERAND_STARTS | OPERATORS
_TYING = OPERATORS - {"MINUS"}


def lift_asides(tokens: list[Token], text: str, units: Units) -> tuple[list[Token], list[list[Token]]]:
    """Take out brackets that hold a remark, such as `(tabelado)`, `(MPa)` or `(h = 4 m)`, rather than a factor."""
    main: list[Token] = []
    asides: list[list[Token]] = []
    opened: list[int] = []
    for index, token in enumerate(tokens):
        main.append(token)
        if token.kind == "OPEN":
            opened.append(len(main) - 1)
        if token.kind != "CLOSE" or not opened:
            continue
        start = opened.pop()
        first, inside = main[start], main[start + 1 : -1]
        if first.text == "{":
            continue
        before = main[start - 1] if start else None
        after = tokens[index + 1] if index + 1 < len(tokens) else None
        unit = units.parse(text[first.end : token.start]) if before and len(inside) < 12 else None
        if not unit and start == 1 and not after and len(inside) == 2:
            # A narrow column breaks its header anywhere, as in `L (c m)`.
            unit = units.parse("".join(each.text for each in inside))
        if unit and before and before.kind not in OPERATORS | {"FUNCTION", "ROOT", "RELATION"}:
            kind = "UNIT" if before.kind == "NUMBER" and not (after and after.kind == "RELATION") else "UNIT_HINT"
            main[start:] = [Token(kind, first.start, token.end, unit.text, first.gap, unit)]
        elif _is_remark(inside, first, before, after):
            asides.append(inside)
            if before and before.kind == "MINUS" and before.gap:
                before.kind = "STOP"
            resumes = after is not None and after.kind in OPERAND_STARTS | {"MINUS"}
            main[start:] = [Token("WORD", first.start, token.end, "", first.gap)] * resumes
    return main, asides


def _is_remark(inside: list[Token], first: Token, before: Token | None, after: Token | None) -> bool:
    kinds = {token.kind for token in inside}
    if "RELATION" in kinds:
        return True
    if (before and before.kind in _TYING | {"FUNCTION", "ROOT"}) or (after and after.kind in _TYING):
        return False
    cites = "OTHER" in kinds and first.gap and before and before.kind in ("UNIT", "NUMBER")
    if kinds & {"WORD", "MASKED", "OR"} or cites or not inside:
        return not (before and before.kind == "RELATION" and kinds & _TYING)
    if not before or kinds & (OPERATORS - {"POWER"}) or not first.gap:
        return False
    closes = not after or after.kind not in MATHS | {"RELATION"} or after.text.lower() == "ok"
    return before.kind in ("UNIT", "MASKED") or (before.kind == "NUMBER" and closes)


def name_word_operands(piece: list[Token], *, between: bool) -> list[Token]:
    """Words that a formula calculates with, as in `Espaçamento/2`, are one symbol."""
    if not between or not any(token.kind == "WORD" for token in piece):
        return piece
    named: list[Token] = []
    index = 0
    while index < len(piece):
        end = index
        while end < len(piece) and piece[end].kind in ("WORD", "SYMBOL") and isinstance(piece[end].value, Symbol):
            end += 1
        words = piece[index:end]
        before = piece[index - 1].kind if index else "EDGE"
        after = piece[end].kind if end < len(piece) else "EDGE"
        enclosed = before in OPERATORS | {"OPEN", "EDGE"} and after in OPERATORS | {"CLOSE", "EDGE"}
        tied = before in _TYING | {"OPEN"} or after in _TYING
        if enclosed and tied and len(words) < 7 and any(word.kind == "WORD" for word in words):
            named.append(_as_symbol(words))
        else:
            named += words or [piece[index]]
        index = max(end, index + 1)
    return named


def _as_symbol(words: list[Token]) -> Token:
    parts = [word.value for word in words if isinstance(word.value, Symbol)]
    span = parts[0].span and parts[0].span._replace(end=words[-1].end)
    symbol = Symbol("".join(part.key for part in parts), span)
    return Token("SYMBOL", words[0].start, words[-1].end, symbol.key, words[0].gap, symbol)


def split_runs(piece: list[Token], *, followed: bool, between: bool) -> list[tuple[int, int]]:
    """Starts and ends of the stretches of maths. `followed` says that a sign such as "=" comes next, and
    `between` that one came before too."""
    if between and followed and [token.kind for token in piece] == ["SYMBOL", "SYMBOL"] and piece[1].gap == 1:
        return [(0, 2)]
    runs: list[tuple[int, int]] = []
    start: int | None = None
    calls: list[bool] = []
    for index, token in enumerate(piece):
        if token.kind == "OPEN":
            calls.append(index > 0 and piece[index - 1].kind == "FUNCTION")
        elif token.kind == "CLOSE" and calls:
            calls.pop()
        elif token.kind == "CLOSE" and not _is_surplus_bracket(piece, index, followed):
            token.kind = "UNREADABLE"
        elif token.kind == "CLOSE":
            token.kind = "STOP"
        if any(calls) and token.text in (";", ","):
            token.kind = "SEPARATOR"
        is_maths = (token.kind in MATHS and token.text.lower() != "ok") or (token.kind == "SEPARATOR" and any(calls))
        if start is not None and (not is_maths or _begins_anew(piece, index, followed)):
            runs.append((start, index))
            start = None
        if is_maths and start is None:
            start = index
    return [*runs, (start, len(piece))] if start is not None else runs


def _is_surplus_bracket(piece: list[Token], index: int, followed: bool) -> bool:
    """A closing bracket with no opening one is harmless after a list letter or at the end of a line."""
    return index <= 1 or (not followed and (index + 1 == len(piece) or piece[index + 1].kind not in MATHS))


def _begins_anew(piece: list[Token], index: int, followed: bool) -> bool:
    """Whether two neighbours are separate things although no punctuation parts them."""
    token, before = piece[index], piece[index - 1]
    if before.kind not in OPERAND_ENDS or not token.gap:
        return False
    last = index + 1 == len(piece)
    if token.kind == "NUMBER":
        return before.kind in ("NUMBER", "UNIT") and not (followed and before.kind == "NUMBER" and token.gap == 1)
    if token.kind != "SYMBOL":
        return False
    if followed and token.gap > 1 and before.kind in ("NUMBER", "UNIT"):
        return True
    if last and followed:
        lone = index == 1 or piece[index - 2].kind not in MATHS
        return before.kind == "UNIT" or token.gap > 1 or (before.kind == "SYMBOL" and lone and len(before.text) > 1)
    ends_line = not followed and (last or piece[index + 1].kind not in MATHS)
    return ends_line and before.kind == "UNIT" and before.text != "%"
