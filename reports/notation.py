"""Turns the linear notation of `confere.parser.document` into text to read, or into HTML set as maths."""

import re
from dataclasses import dataclass, field
from html import escape
from typing import Literal, NamedTuple

from confere.reports.wording import printable

_Role = Literal["group", "sub", "sup", "root", "fraction"]
_OPENERS: dict[str, _Role] = {"{": "group", "_{": "sub", "^{": "sup", "√{": "root"}
_TOKEN = re.compile(r"[_^√]?\{|.", re.DOTALL)
_ONE_TERM = re.compile(r"[\w,.'°%]*|\([^()]*\)")
_RAISED = dict(zip("0123456789+-−", "⁰¹²³⁴⁵⁶⁷⁸⁹⁺⁻⁻", strict=True)) | {sign: sign for sign in "'*°"}
_DEEPEST = 40


class _Char(NamedTuple):
    text: str
    marked: bool = False


@dataclass(slots=True)
class _Node:
    role: _Role
    parts: list["_Char | _Node"] = field(default_factory=list)


def _parse(text: str, start: int, end: int) -> _Node:
    """An excerpt may be cut anywhere, so braces need not balance."""
    stack = [_Node("group")]
    for token in _TOKEN.finditer(printable(text)):
        if token[0] in _OPENERS and len(stack) < _DEEPEST:
            node = _Node(_OPENERS[token[0]])
            stack[-1].parts.append(node)
            stack.append(node)
        elif token[0] != "}":
            stack[-1].parts.append(_Char(token[0], start <= token.start() < end))
        elif len(stack) > 1:
            _recognise_fraction(stack.pop())
    return stack[0]


def _recognise_fraction(node: _Node) -> None:
    match node.parts:
        case [_Node(role="group") as above, _Char(text="/"), _Node(role="group") as below]:
            if node.role == "group":
                node.role, node.parts = "fraction", [above, below]
            else:
                node.parts = [_Node("fraction", [above, below])]


def _text(chars: list[_Char]) -> str:
    return "".join(char.text for char in chars)


def _enclosed(chars: list[_Char]) -> list[_Char]:
    return chars if _ONE_TERM.fullmatch(_text(chars).strip()) else [_Char("("), *chars, _Char(")")]


def _binds(neighbours: list[_Char | _Node], signs: str) -> bool:
    """Whether the nearest of these would read as part of a fraction written on one line."""
    for neighbour in neighbours:
        if isinstance(neighbour, _Node):
            return True
        if neighbour.text != " ":
            return neighbour.text in signs or (neighbour is neighbours[0] and neighbour.text.isalnum())
    return False


def _flatten(node: _Char | _Node) -> list[_Char]:
    if isinstance(node, _Char):
        return [node]
    if node.role == "fraction":
        above, below = (_enclosed(_flatten(part)) for part in node.parts)
        return [*above, _Char("/", all(char.marked for char in above[-1:] + below[:1])), *below]
    chars: list[_Char] = []
    for index, part in enumerate(node.parts):
        inner = _flatten(part)
        if isinstance(part, _Node) and part.role in ("group", "fraction"):
            before, after = node.parts[max(index - 2, 0) : index][::-1], node.parts[index + 1 : index + 3]
            if _binds(before, "/÷^√)") or _binds(after, "^(²³"):
                inner = _enclosed(inner)
        chars += inner
    if node.role == "root":
        return [_Char("√"), *_enclosed(chars)]
    if node.role != "sup":
        return chars
    if all(char.text in _RAISED for char in chars):
        return [_Char(_RAISED[char.text], char.marked) for char in chars]
    return [_Char("^"), *_enclosed(chars)]


def readable(text: str) -> str:
    """`f_{ct,m}·0,20^{3}` reads `fct,m·0,20³`."""
    return _text(_flatten(_parse(text, 0, 0))) if "{" in text or "}" in text else printable(text)


def readable_around(text: str, start: int, end: int) -> tuple[str, str, str]:
    """The readable text before, of and after `text[start:end]`."""
    chars = _flatten(_parse(text, start, end))
    marked = [index for index, char in enumerate(chars) if char.marked]
    first, last = (marked[0], marked[-1] + 1) if marked else (0, 0)
    return _text(chars[:first]), _text(chars[first:last]), _text(chars[last:])


_TAGS: dict[_Role, tuple[str, str]] = {
    "group": ("<span>", "</span>"),
    "sub": ("<sub>", "</sub>"),
    "sup": ("<sup>", "</sup>"),
    "root": ('<span class="radical">√</span><span class="radicand">', "</span>"),
    "fraction": ('<span class="fraction">', "</span>"),
}


def _markup(node: _Char | _Node) -> str:
    if isinstance(node, _Char):
        return f"<mark>{escape(node.text)}</mark>" if node.marked else escape(node.text)
    opening, closing = _TAGS[node.role]
    return opening + "".join(map(_markup, node.parts)) + closing


def as_html(text: str, start: int = 0, end: int = 0) -> str:
    """Escaped HTML, with `text[start:end]` marked. The report's style sheet stacks the fractions."""
    return "".join(map(_markup, _parse(text, start, end).parts)).replace("</mark><mark>", "")
