"""Sorts atoms into strands: what stands on one baseline, with its subscripts and superscripts."""

from collections import defaultdict
from dataclasses import dataclass, field

from confere.parser.pdf.atoms import AXIS, Atom, box_of, by_left

_BAND = 12.0
_NO_SCRIPTS = frozenset("([{=")


@dataclass(slots=True, eq=False)
class Strand:
    """`bases` stand on the baseline, from left to right; `scripts` holds what is attached to each."""

    bases: list[Atom]
    baseline: float
    size: float
    slack: float
    right: float
    scripts: dict[Atom, list[Atom]] = field(default_factory=dict)

    def atoms(self) -> list[Atom]:
        return self.bases + [atom for script in self.scripts.values() for atom in script]

    def end_of(self, base: Atom) -> float:
        script = self.scripts.get(base)
        return max(base.right, *[atom.right for atom in script]) if script else base.right

    def add_base(self, atom: Atom) -> None:
        self.bases.append(atom)
        if atom.right > self.right:
            self.right = atom.right
        if not atom.slack and (self.slack or atom.size > 0.85 * self.size or atom.text[:1].isalnum()):
            self.baseline, self.size, self.slack = atom.baseline, atom.size, 0.0
        elif atom.slack < self.slack:
            self.baseline, self.slack = atom.baseline, atom.slack

    def add_script(self, atom: Atom) -> None:
        self.scripts.setdefault(self.bases[-1], []).append(atom)
        self.right = max(self.right, atom.right)

    def takes_as_script(self, atom: Atom) -> bool:
        gap = atom.left - self.right
        size = self.size
        if gap > 0.7 * size or (atom.text and atom.slack and atom.height > 1.6 * size):
            return False
        base = self.bases[-1]
        if base.text in _NO_SCRIPTS or atom.size < 0.25 * size:
            return False
        drop = atom.baseline - self.baseline
        if base not in self.scripts and gap < size / 2 and _tops_bracket(atom, base, size):
            return True
        if atom.size > 0.93 * size:
            return self._is_shifted(atom, drop, gap)
        if not atom.text and abs(drop - AXIS * (atom.size - size)) < 0.14 * size:
            return False  # a fraction in small type, on the axis of the line
        script = self.scripts.get(base)
        if not script and abs(drop) < self.slack + 0.05 * size:
            return False
        if script and _follows(atom, script):
            return abs(drop) > 0.04 * size
        if -0.14 * size < drop < 0.06 * size or (atom.text and gap > 0.2 * size and atom.size > 0.82 * size):
            return False
        if base.height > 1.2 * size and base.top - 0.3 * size < atom.middle < base.bottom + 0.2 * size:
            return True
        # Word lifts an exponent further when its base has a subscript already.
        smallest = (0.85 if script else 0.75) * size
        if abs(gap) < 0.06 * size and atom.size < smallest and 0.5 * size <= abs(drop) < 0.9 * size:
            return True
        return (-0.72 if atom.text else -1.0) * size < drop < 0.5 * size and atom.left > base.left

    def _is_shifted(self, atom: Atom, drop: float, gap: float) -> bool:
        """Text raised or lowered by hand, in full size, close behind what it belongs to."""
        size, base = self.size, self.bases[-1]
        if abs(gap) > 0.12 * size or atom.slack or self.slack or atom.size > 1.05 * size or len(atom.text) > 5:
            return False
        if (script := self.scripts.get(base)) and abs(script[-1].baseline - atom.baseline) < 0.3:
            return True
        if not atom.text[:1].isalnum() or script:
            return False
        if drop > 0:
            return 0.14 * size < drop < 0.45 * size and base.text.isalpha() and len(base.text) < 3
        return -0.6 * size < drop < -0.2 * size and (base.text[-1:].isalnum() or base.text in (")", "]"))


def _tops_bracket(atom: Atom, base: Atom, size: float) -> bool:
    """Whatever stands at the top corner of a tall closing bracket is its exponent."""
    is_tall = base.text in (")", "]") and base.height > 1.6 * size
    return is_tall and base.top - size / 2 < atom.middle < base.top + base.height / 4 and atom.size < 1.05 * size


def _follows(atom: Atom, script: list[Atom]) -> bool:
    """Whether the atom goes on from a script, or is a script of that script."""
    for before in script[-6:]:
        if atom.left - before.right < 0.6 * before.size:
            reach = 0.6 if atom.size < 0.93 * before.size else 0.15
            if abs(atom.baseline - before.baseline) < reach * before.size + atom.slack + before.slack:
                return True
    return False


def strands_of(atoms: list[Atom]) -> list[Strand]:
    """From the top down. Each atom, from left to right, joins the nearest strand that has a place for it."""
    strands: list[Strand] = []
    bands: defaultdict[int, list[Strand]] = defaultdict(list)
    for atom in sorted(atoms, key=by_left):
        best, best_cost, as_script = None, 1e9, False
        for strand in bands[int(atom.baseline // _BAND)]:
            drop = abs(atom.baseline - strand.baseline)
            gap = atom.left - strand.right
            size = strand.size
            script = drop > 0.3 and gap < size and strand.takes_as_script(atom)
            if script or drop <= 0.3 * (size if size < atom.size else atom.size) + atom.slack + strand.slack:
                cost = (gap if gap > 0 else 0) + 2 * drop
                if cost < best_cost:
                    best, best_cost, as_script = strand, cost, script
        if best is None:
            best = Strand([atom], atom.baseline, atom.size, atom.slack, atom.right)
            strands.append(best)
        elif as_script:
            best.add_script(atom)
            continue
        else:
            known = best.baseline
            best.add_base(atom)
            if atom.text and not atom.slack and abs(known - atom.baseline) < 1:
                continue
        reach = 1.2 * atom.size
        for band in range(int((atom.top - reach) // _BAND), int((atom.bottom + reach) // _BAND) + 1):
            if best not in bands[band]:
                bands[band].append(best)
    strands.sort(key=lambda strand: strand.baseline)
    return _merge_interlocked(strands) if len(strands) > 1 else strands


def _merge_interlocked(strands: list[Strand]) -> list[Strand]:
    """Formulas set as objects sit a little off the line of the words around them."""
    merged = strands[:1]
    for strand in strands[1:]:
        above = merged[-1]
        if strand.baseline - above.baseline < 0.62 * max(strand.size, above.size) and not _collide(above, strand):
            main = max(above, strand, key=lambda one: len(one.bases))
            main.bases = sorted(above.bases + strand.bases, key=by_left)
            main.scripts = above.scripts | strand.scripts
            main.right = max(above.right, strand.right)
            merged[-1] = main
        else:
            merged.append(strand)
    return merged


def _collide(one: Strand, other: Strand) -> bool:
    left, _, right, _ = box_of(other.bases)
    near = [atom for atom in one.bases if atom.left < right and atom.right > left]
    return any(min(a.right, b.right) - max(a.left, b.left) > 0.25 * a.size for a in near for b in other.bases)
