"""Turns the Markdown and LaTeX of the corpus into Typst markup."""

import re
from collections.abc import Iterator
from itertools import groupby

LINE_LABEL = "<source-line>"

_TOKEN = re.compile(r"\\(?:text|mathrm|operatorname)\{[^}]*\}|\\[A-Za-z]+|\\.|\d+(?:(?:[.,]|\{,\})\d+)*|[^\W\d_]+|\S")
_INLINE = re.compile(r"(\$[^$]+\$|\*\*[^*]+\*\*)")
_GREEK = [
    "alpha", "beta", "gamma", "delta", "eta", "theta", "kappa", "lambda", "mu", "nu", "xi", "pi", "rho", "sigma", "tau",
    "psi", "omega", "zeta", "Delta", "Sigma",
]  # fmt: skip
_SYMBOLS = {f"\\{name}": name for name in _GREEK} | {
    "\\phi": "ϕ", "\\varphi": "φ", "\\varepsilon": "ε", "\\cdot": "dot.op", "\\times": "times", "\\leq": "<=",
    "\\le": "<=", "\\geq": ">=", "\\ge": ">=", "\\rightarrow": "->", "\\Rightarrow": "=>", "\\circ": "∘", "\\%": "%",
    "\\,": "thin", "\\;": "thick", "\\quad": "quad", "\\left": "", "\\right": "", "/": "\\/", ",": "\\,", ";": "\\;",
}  # fmt: skip


def markup(markdown: str) -> str:
    """Each source line leaves a mark holding its number and page, which a query for `LINE_LABEL` returns."""
    blocks = []
    for is_table, lines in groupby(enumerate(markdown.splitlines(), 1), key=lambda line: line[1].startswith("|")):
        if is_table:
            blocks.append(_table(list(lines)))
        else:
            blocks += [_line(number, line) for number, line in lines if line]
    return "\n\n".join(blocks)


def maths(latex: str) -> str:
    return _sequence(iter(_TOKEN.findall(latex)))


def _mark(number: int) -> str:
    return f"#context [#metadata(({number}, here().page())){LINE_LABEL}];"


def _line(number: int, line: str) -> str:
    if heading := re.match(r"(#+) (.*)", line):
        return f"#heading(level: {len(heading[1])})[{_mark(number)}{_inline(heading[2])}]"
    if line.startswith("$$"):
        return f"#block(width: 100%, breakable: false)[{_mark(number)}$ {maths(line.strip('$'))} $]"
    if line.startswith(("- ", "* ")):
        return f"- {_mark(number)}{_inline(line[2:])}"
    caption = line.startswith("Tabela ")
    return f"#block(sticky: {str(caption).lower()})[{_mark(number)}{_inline(line)}]"


def _table(lines: list[tuple[int, str]]) -> str:
    header, _, *body = [(number, line.strip("|").split("|")) for number, line in lines]
    cells = [f"[#strong[{_inline(cell.strip())}]]" for cell in header[1]]
    for number, (first, *rest) in body:
        cells += [f"[{_mark(number)}{_inline(first.strip())}]", *(f"[{_inline(cell.strip())}]" for cell in rest)]
    return f"#block(breakable: false, table(columns: {len(header[1])}, {', '.join(cells)}))"


def _inline(text: str) -> str:
    pieces = []
    for index, piece in enumerate(_INLINE.split(text)):
        if index % 2 == 0:
            pieces.append(f"#{_string(piece)};")
        elif piece.startswith("$"):
            pieces.append(f"${maths(piece.strip('$'))}$")
        else:
            pieces.append(f"#strong({_string(piece.strip('*'))});")
    return "".join(pieces)


def _string(text: str) -> str:
    return '"' + text.replace("\\", "\\\\").replace('"', '\\"') + '"'


def _sequence(tokens: Iterator[str]) -> str:
    """Reads up to the brace that closes the current group."""
    text = ""
    for token in tokens:
        if token == "}":
            break
        if token in "_^":
            text += f"{token}({_atom(next(tokens), tokens)})"
        else:
            atom = _atom(token, tokens)
            # Typst prints a space that stands beside a string, and detaches a prime that follows one.
            glued = text.endswith('"') or atom.startswith(('"', "'"))
            text += atom if glued else f" {atom}"
    return text.strip()


def _atom(token: str, tokens: Iterator[str]) -> str:
    if token == "{":
        return _sequence(tokens)
    if token in ("\\frac", "\\dfrac"):
        return f"frac({_atom(next(tokens), tokens)}, {_atom(next(tokens), tokens)})"
    if token == "\\sqrt":
        return f"sqrt({_atom(next(tokens), tokens)})"
    if token in _SYMBOLS:
        return _SYMBOLS[token]
    if words := re.fullmatch(r"\\[a-z]+\{(.*)\}", token):
        return _string(words[1])
    if token.startswith("\\"):
        raise ValueError(f"no Typst equivalent is known for {token}")
    if token[0].isdigit():
        return _string(token.replace("{,}", ","))
    return " ".join(token)
