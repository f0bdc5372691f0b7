"""Finds the statements in a passage. What does not parse becomes an unread member and costs nothing else."""

import re
from dataclasses import dataclass, field, replace

from confere.parser.expressions import Number, Symbol
from confere.parser.grammar import parse_expression
from confere.parser.lexer import OPERAND_ENDS, OPERAND_STARTS, OPERATORS, Token
from confere.parser.limits import MAX_NESTING
from confere.parser.passages import Passage, Span
from confere.parser.phrases import fold
from confere.parser.runs import MATHS, lift_asides, name_word_operands, split_runs
from confere.parser.statements import Equality, Member, Statement
from confere.parser.units import Unit
from confere.parser.vocabulary import Notation

_LABEL_LENGTH = 90
_REMARK = re.compile(r"\s*[(\[][^\d()\[\]]{1,30}[)\]]")


def read_statements(passage: Passage, tokens: list[Token], notation: Notation) -> list[Statement]:
    statements: list[Statement] = []
    pending = [(tokens, 0)]
    while pending:
        stretch, depth = pending.pop()
        main, asides = lift_asides(stretch, passage.text.string, notation.units)
        statements += _Chainer(passage, notation).read(main)
        pending += [(aside, depth + 1) for aside in asides if depth < MAX_NESTING]
    return sorted(statements, key=lambda statement: statement.span.start)


@dataclass(slots=True)
class _Chainer:
    passage: Passage
    notation: Notation
    statements: list[Statement] = field(default_factory=list)
    open: Statement | None = None
    sign: str = "="
    taken: int = 0
    """How many tokens of the current piece went to the chain before."""

    def read(self, tokens: list[Token]) -> list[Statement]:
        piece: list[Token] = []
        for index, token in enumerate(tokens):
            if token.kind == "RELATION" or (
                token.kind == "OR" and self._converts(piece, tokens[index + 1 : index + 3])
            ):
                self._take(piece, followed=True, converting=token.kind == "OR")
                self.sign = "ou" if token.kind == "OR" else str(token.value)
                piece = []
            else:
                piece.append(token)
        self._take(piece, followed=False)
        return [each for each in self.statements if len(each.sides) > 1 or _says_something(each.sides[0])]

    def _converts(self, piece: list[Token], following: list[Token]) -> bool:
        """Whether "ou" stands between a result and the same in another unit."""
        kinds = [token.kind for token in following]
        plain = all(token.kind in MATHS for token in piece) and bool(piece) and piece[-1].kind in OPERAND_ENDS
        return bool(self.open) and plain and kinds in (["NUMBER", "UNIT"], ["MINUS", "NUMBER"], ["NUMBER", "TIMES"])

    def _take(self, piece: list[Token], *, followed: bool, converting: bool = False) -> None:
        """Take what stands between two signs: it may end one chain, hold prose, and begin another."""
        hint = piece.pop().value if piece and piece[-1].kind == "UNIT_HINT" else None
        piece = name_word_operands([token for token in piece if token.kind != "UNIT_HINT"], between=bool(self.open))
        runs = split_runs(piece, followed=followed and not converting, between=bool(self.open))
        self.taken = 0
        if self.open:
            if followed and piece and (len(runs) == 1 == runs[0][0] + 1 and runs[0][1] == len(piece)):
                self._extend(self._member(piece))
                return
            if _is_damaged(piece, runs, followed):
                self._extend(Member(None, self._span(piece)))
                if followed:
                    return
                runs = []
            elif runs and runs[0][0] == 0:
                self._extend(self._member(piece[: runs[0][1]]))
                self.taken, runs = runs[0][1], runs[1:]
        opening = runs.pop() if followed and runs and runs[-1][1] == len(piece) else None
        self._judge(piece)
        self.open = None
        for start, end in runs:
            self._loose(piece, start, end)
        if followed and piece:
            self._begin(piece, opening[0] if opening else len(piece), hint if isinstance(hint, Unit) else None)

    def _extend(self, member: Member) -> None:
        assert self.open
        if self.sign in ("=", "≈", "ou") or not self.open.sides[-1].members:
            member.link = self.sign
            self.open.sides[-1].members.append(member)
        else:
            self.open.relations.append(self.sign)
            self.open.sides.append(Equality([member]))

    def _begin(self, piece: list[Token], start: int, unit: Unit | None) -> None:
        run = piece[start:]
        before = piece[start - 1] if start else None
        if run and _is_part_of_label(run, before):
            run, start = [], len(piece)
        members = [self._member(run)] if run else []
        if members and before and before.kind in ("OTHER", "UNREADABLE") and not members[0].name:
            members = [Member(None, members[0].span)]
        label = self._label(piece, start)
        self.open = Statement([Equality(members or self._named_in_words(piece), label, unit)])
        self.open.adopted = self._says("adopted", label)
        self.open.premise = self._says("premise", label)
        self.statements.append(self.open)

    def _named_in_words(self, piece: list[Token]) -> list[Member]:
        """`Peso próprio` in `Peso próprio = …` serves as a symbol."""
        end = len(piece)
        while end > self.taken and piece[end - 1].kind in ("STOP", "COLON"):
            end -= 1
        start = end
        while start > self.taken and piece[start - 1].kind in ("WORD", "SYMBOL", "NUMBER", "OTHER"):
            start -= 1
        if start == end:
            return []
        span = self._span(piece[start:end])
        return [Member(Symbol(self.notation.key(span.string), span), span)]

    def _loose(self, piece: list[Token], start: int, end: int) -> None:
        """A number with no sign before it: `Sobrecarga: 2,0 kN/m²`, `cobrimento de 3 cm`, `→ adotado 6 cm`."""
        run = piece[start:end]
        before = piece[start - 1] if start else None
        if len(run) > 6 or not any(token.kind == "NUMBER" for token in run):
            return
        member = self._member(run)
        if not member.number or _ends_a_range(piece, start, end):
            return
        label = self._label(piece, start)
        listed = bool(before and run[0].gap and (before.kind == "COLON" or before.text in ("-", "–", "—", "...", "…")))
        adopted = self._says("adopted", label) or bool(before and before.kind == "ARROW")
        ends = end == len(piece) or piece[end].kind != "WORD"
        if member.number.unit or (ends and (listed or adopted)):
            self.statements.append(Statement([Equality([member], label)], loose=not listed, adopted=adopted))

    def _judge(self, piece: list[Token]) -> None:
        """Give a verdict that follows to the chain just closed."""
        words = [token for token in piece if token.kind not in MATHS or token.text.lower() == "ok"]
        if not self.open or not piece:
            return
        start = words[0].start if words else piece[-1].end
        end = next((t.start for t in words[1:] if t.text in (".", ";") and t.kind != "TIMES"), None)
        if end is None:
            # A verdict in brackets was lifted out as a remark.
            remark = _REMARK.match(self.passage.folded, piece[-1].end)
            end = remark.end() if remark else piece[-1].end
        tail = self.passage.folded[start:end]
        for verdict in ("failed", "passed"):
            for phrase in self.notation.phrases[verdict]:
                if found := phrase.search(tail):
                    self.open.verdict = "failed" if verdict == "failed" else "passed"
                    self.open.verdict_span = Span(self.passage, start + found.start(), start + found.end())
                    return
        if len(words) > 1 and words[0].kind in ("ARROW", "COLON") and not self._says("adopted", tail):
            self.open.premise = True

    def _member(self, run: list[Token]) -> Member:
        expression = parse_expression(run)
        if isinstance(expression, Number) and expression.span and run[0].kind == "MINUS":
            expression = replace(expression, span=expression.span._replace(start=run[0].start))
        if isinstance(expression, Symbol) and expression.span:
            return Member(expression, expression.span)
        return Member(expression, self._span(run))

    def _span(self, run: list[Token]) -> Span:
        return Span(self.passage, run[0].start, run[-1].end)

    def _label(self, piece: list[Token], end: int) -> str:
        """The words before `piece[end]`, back to the previous sentence or value."""
        start = end
        while start > self.taken and piece[start - 1].kind in ("STOP", "COLON", "ARROW"):
            start -= 1
        last = start
        while start > self.taken and piece[start - 1].kind not in ("UNIT", "ARROW", "SEPARATOR", "MASKED"):
            if piece[start - 1].text == "." and piece[start].gap and piece[start].text[0].isupper() and start > 3:
                break
            start -= 1
        if start >= last:
            return ""
        label = self.passage.text.string[piece[start].start : piece[last - 1].end]
        return label[-_LABEL_LENGTH:].strip(" ,.-–")

    def _says(self, role: str, text: str) -> bool:
        return bool(text) and self.notation.says(role, fold(text))


def _says_something(side: Equality) -> bool:
    return len(side.members) > 1 or bool(side.members and (side.label or side.members[0].number) and not side.name)


def _ends_a_range(piece: list[Token], start: int, end: int) -> bool:
    """Neither number of `de 20 MPa a 50 MPa` is this design's value."""
    after, before = piece[end : end + 2], piece[max(start - 2, 0) : start][::-1]
    return any(
        len(pair) == 2 and pair[0].text in ("a", "à", "até", "to") and pair[1].kind in kinds
        for pair, kinds in ((after, ("NUMBER",)), (before, ("NUMBER", "UNIT")))
    )


def _is_part_of_label(run: list[Token], before: Token | None) -> bool:
    """The 1 of `Parede 1 = …` and the 1-2 of `Trecho 1-2 = …` are names, not sums."""
    kinds = {token.kind for token in run}
    if kinds <= {"NUMBER", "PLUS", "MINUS"} and sum(token.kind == "NUMBER" for token in run) == 1:
        return before is not None
    whole_numbers = all(token.text.isdigit() and len(token.text) < 3 for token in run if token.kind == "NUMBER")
    named = before is not None and before.kind == "WORD"
    return named and whole_numbers and kinds <= {"NUMBER", "PLUS", "MINUS", "OVER"}


def _is_damaged(piece: list[Token], runs: list[tuple[int, int]], followed: bool) -> bool:
    """Whether something that is neither maths nor prose interrupts a member, so that no part can be trusted."""
    if not piece:
        return False
    end = runs[0][1] if runs and runs[0][0] == 0 else 0
    if end == len(piece):
        return False
    breaker, following = piece[end], piece[end + 1 : end + 2]
    if breaker.kind == "UNREADABLE":
        return True
    resumes = bool(following) and following[0].kind in OPERAND_STARTS | OPERATORS
    if breaker.kind == "OTHER" and (resumes or followed or (end > 0 and not breaker.gap and breaker.text == "?")):
        return True
    glued = breaker.kind == "STOP" and resumes and not following[0].gap and following[0].kind == "NUMBER"
    return glued or (end > 0 and piece[end - 1].kind in OPERATORS)
