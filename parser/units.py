"""Units as people type them. Values are compared in kN, m and s, here called coherent units."""

import re
from collections.abc import Mapping
from typing import NamedTuple


class Dimension(NamedTuple):
    force: float = 0
    length: float = 0
    time: float = 0
    temperature: float = 0

    def times(self, other: "Dimension", power: float = 1) -> "Dimension":
        return Dimension(*(round(mine + power * theirs, 6) for mine, theirs in zip(self, other, strict=True)))


PURE = Dimension()
LENGTH = Dimension(length=1)


class Unit(NamedTuple):
    text: str
    factor: float
    dimension: Dimension = PURE
    slack: float = 1
    """`factor` times this is the exact factor, where the customary one is rounded (1 tf = 10 kN)."""
    per_length: Dimension | None = None
    """What stands above a closing "/m": kN·m/m is a moment per metre, although its dimension is a force's."""
    length_factor: float | None = None
    """Metres in the unit of length that it is written in, if it names just one."""


ONE = Unit("", 1)

_RAISED = str.maketrans("123456-", "¹²³⁴⁵⁶⁻")
_EXPONENT = r"(?:\s?\^\s?(?:\{\s?([-−]?[1-6])\s?\}|([-−]?[1-6])(?!\d))|([2-4])(?![\d]|[.,]\d)|([²³⁴]))?"
_NOT_A_SYMBOL = r"(?![^\W\dx]|x[^\W\dcm]|['’]|\d)"
_LOWERED = {"²": "2", "³": "3", "⁴": "4"}


class Units:
    """Reads a unit such as `KN.m/m`, `kgf/cm2` or `{{kN}/{m^{2}}}` from the spellings of its parts."""

    def __init__(self, atoms: Mapping[str, Unit]) -> None:
        self._atoms = {spelling if len(spelling) == 1 else spelling.lower(): unit for spelling, unit in atoms.items()}

        def choice(wanted: Dimension | None = None) -> str:
            names = [name for name, unit in self._atoms.items() if wanted in (None, unit.dimension)]
            # One letter keeps its case, since M, T and n are symbols.
            escaped = (re.escape(n) if len(n) == 1 else f"(?i:{re.escape(n)})" for n in sorted(names, key=len)[::-1])
            return f"(?:{'|'.join(escaped)})"

        power = re.sub(r"\((?!\?)", "(?:", _EXPONENT)
        atom, length = choice() + power, choice(LENGTH) + power
        product = rf"(?:{choice(Dimension(force=1))}(?:\s?[·.*×x⋅∙]\s?|-| |){length}|{atom})"
        inline = rf"{product}(?:\s?/\s?{atom}{_NOT_A_SYMBOL})*"
        self._whole = re.compile(rf"\{{\{{\s?{product}\s?\}}/\{{\s?{atom}\s?\}}\}}|{inline}{_NOT_A_SYMBOL}|[°º%‰]")
        self._part = re.compile(rf"(/)?[\s{{]*({choice()}){_EXPONENT}")
        self._known: dict[str, Unit] = {}

    def match(self, text: str, start: int = 0) -> tuple[Unit, int] | None:
        """The unit that begins at `start`, and where it ends."""
        found = self._whole.match(text, start)
        if not found:
            return None
        if found[0] not in self._known:
            self._known[found[0]] = self._compose(found[0])
        return self._known[found[0]], found.end()

    def parse(self, text: str) -> Unit | None:
        """The unit that the whole text spells."""
        text = text.strip()
        found = self.match(text)
        return found[0] if found and found[1] == len(text) else None

    def _compose(self, text: str) -> Unit:
        printed, factor, slack, dimension, per_length = "", 1.0, 1.0, PURE, None
        lengths = set()
        for over, name, *exponents in self._part.findall(text):
            atom = self._atoms[name if len(name) == 1 else name.lower()]
            raised = next((_LOWERED.get(each, each) for each in exponents if each), "").replace("−", "-")
            power = int(raised or 1) * (-1 if over else 1)
            per_length = dimension if over and atom.dimension == LENGTH and not raised else None
            if atom.dimension == LENGTH:
                lengths.add(atom.factor)
            printed += ("/" if over else "·" if printed else "") + atom.text + raised.translate(_RAISED)
            factor *= atom.factor**power
            slack *= atom.slack**power
            dimension = dimension.times(atom.dimension, power)
        return Unit(printed, factor, dimension, slack, per_length, lengths.pop() if len(lengths) == 1 else None)


def measures(unit: Unit, usual: Unit, *, per_metre: bool) -> bool:
    """Whether `unit` can measure what `usual` does, or, with `per_metre`, that same thing per metre of width."""
    if per_metre and unit.per_length == usual.dimension:
        return True
    return unit.dimension == usual.dimension and (not _cancels_length(unit) or _cancels_length(usual))


def _cancels_length(unit: Unit) -> bool:
    return unit.per_length is not None and unit.per_length.length > 0 and unit.dimension != PURE
