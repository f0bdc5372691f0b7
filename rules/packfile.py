"""One pack's text as a syntax tree, and mistakes in it as errors that give the file, the line and the cause."""

import difflib
import re
import textwrap
from collections.abc import Collection, Iterator
from dataclasses import dataclass
from functools import cache
from importlib.resources import files
from pathlib import Path
from typing import Any

import lark

from confere.parser.readers.source import decode
from confere.parser.units import ONE, Unit, Units
from confere.parser.words import ConfereError, Words
from confere.rules.notation import parse_unit

FORMAT = 1
_LARGEST = 1e30
Node = Any
"""A lark tree or token."""

_TERMINALS = {
    "AMOUNT": Words("um número", "a number"),
    "NAME": Words("um nome", "a name"),
    "ID": Words("um identificador", "an id"),
    "TEXT": Words("um texto entre aspas", "a text in quotes"),
    "UNIT": Words("uma [unidade]", "a [unit]"),
    "COMPARATOR": Words("<=, >= ou =", "<=, >= or ="),
    "SIGN": Words("+ ou -", "+ or -"),
    "TIMES": Words("* ou /", "* or /"),
    "$END": Words("o fim do arquivo", "the end of the file"),
}


@dataclass(slots=True)
class PackFile:
    path: Path
    source: str
    entries: list[Node]
    units: Units

    def mistake(self, node: Node, pt: str, en: str) -> ConfereError:
        return _mistake(self.path, line_of(node), pt, en)

    def unknown(self, token: Node, known: Collection[str], pt: str, en: str) -> ConfereError:
        close = difflib.get_close_matches(str(token), known, 1)
        hints = Words(f"; seria {close[0]}?", f"; did you mean {close[0]}?") if close else Words("", "")
        return self.mistake(token, f"{pt}: {token}{hints.pt}", f"{en}: {token}{hints.en}")

    def unit(self, token: Node | None) -> Unit | None:
        if token is None:
            return None
        return self._unit(token, token.strip("[]"))

    def amount(self, token: Node) -> tuple[float, Unit | None]:
        number, _, unit = token.partition(" ")
        if not float(number) < _LARGEST:
            raise self.mistake(token, f"número grande demais: {number[:20]}", f"number too large: {number[:20]}")
        return float(number), self._unit(token, unit) if unit else None

    def coherent(self, token: Node, usual: Unit = ONE) -> float:
        value, unit = self.amount(token)
        self.check_unit(token, Words("o valor", "the value"), unit, usual)
        return value * (unit or usual).factor

    def check_unit(self, node: Node, name: Words, unit: Unit | None, usual: Unit) -> None:
        if unit and usual.dimension not in (unit.dimension, unit.per_length):
            raise self.mistake(
                node, f"{name.pt} não se mede em {unit.text}", f"{name.en} is not measured in {unit.text}"
            )

    def _unit(self, token: Node, text: str) -> Unit:
        unit = parse_unit(self.units, text)
        if not unit:
            raise self.mistake(token, f"unidade desconhecida: {text}", f"unknown unit: {text}")
        return unit

    def text_of(self, entry: Node) -> str:
        tokens = list(_tokens(entry))
        start = self.source.rfind("\n", 0, tokens[0].start_pos) + 1
        end = self.source.find("\n", tokens[-1].end_pos)
        return self.source[start : end if end >= 0 else None]


def read_pack(path: Path, units: Units) -> PackFile:
    try:
        source = (decode(path.read_bytes()) or "").replace("\r\n", "\n").replace("\r", "\n")
    except OSError as error:
        pt, en = f"não foi possível ler as regras ({error.strerror})", f"cannot read the rules ({error.strerror})"
        raise ConfereError(Words(f"{path}: {pt}", f"{path}: {en}")) from None
    version = re.match(r"(?:\s|#[^\n]*\n)*format\s+(\d+)", source)
    if not version:
        raise _mistake(
            path, 1, f'o arquivo deve começar com "format {FORMAT}"', f'the file must begin with "format {FORMAT}"'
        )
    if not 1 <= int(version[1]) <= FORMAT:
        raise _mistake(
            path, 1, f"o formato {version[1]} pede um confere mais novo", f"format {version[1]} needs a newer confere"
        )
    try:
        return PackFile(path, source, _parser().parse(source).children[1:], units)
    except lark.UnexpectedInput as error:
        raise _syntax_mistake(path, source, error) from None


def text(token: Node) -> str:
    if token.startswith('"""'):
        return textwrap.dedent(token[3:-3]).strip("\n")
    return str(token[1:-1].replace("\\n", "\n"))


def title(node: Node) -> Words:
    return Words(text(node.children[0]), text(node.children[1]))


def line_of(node: Node) -> int:
    return next((int(token.line) for token in _tokens(node)), 1)


def _tokens(node: Node) -> Iterator[Node]:
    pending = [node]
    while pending:
        node = pending.pop()
        if isinstance(node, lark.Token):
            yield node
        elif node is not None:
            pending += node.children[::-1]


def _mistake(path: Path, line: int, pt: str, en: str) -> ConfereError:
    return ConfereError(Words(f"{path}, linha {line}: {pt}", f"{path}, line {line}: {en}"))


def _syntax_mistake(path: Path, source: str, error: lark.UnexpectedInput) -> ConfereError:
    token = getattr(error, "token", None)
    names = sorted(getattr(error, "accepts", None) or getattr(error, "allowed", None) or ())
    words = [_TERMINALS.get(name) or Words(*[f'"{_parser().get_terminal(name).pattern.value}"'] * 2) for name in names]
    at_end = token is not None and token.type == "$END"
    found = '"' + "".join(source[error.pos_in_stream or 0 :].split()[:1])[:30] + '"'
    seen = _TERMINALS["$END"] if at_end else Words(found, found)
    pt, en = (", ".join(each[index] for each in words[:8]) + "…" * (len(words) > 8) for index in (0, 1))
    return _mistake(path, error.line, f"encontrado {seen.pt} onde cabe {pt}", f"found {seen.en} where {en} can stand")


@cache
def _parser() -> lark.Lark:
    return lark.Lark(files("confere.rules").joinpath("language.lark").read_text(encoding="utf-8"), parser="lalr")
