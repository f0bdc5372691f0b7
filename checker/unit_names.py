"""The real units that a calculation's numbers may come out in, before they are converted to its result's."""

from collections.abc import Iterator
from itertools import product

from confere.checker.case import Case
from confere.parser.units import LENGTH, ONE, PURE, Dimension, Unit

DEGREE = Unit("°", 1)
_FORCE = Dimension(force=1)
_STRESS = Dimension(force=1, length=-2)
_RAISED = str.maketrans("0123456789", "⁰¹²³⁴⁵⁶⁷⁸⁹")

System = tuple[Unit, Unit]
"""A unit of force and one of length."""


def systems(case: Case, first: Unit, *, printed_only: bool = False) -> list[System]:
    """Those that the memorial works in, beginning with the force that `first` is written in."""
    usual = case.notation.usual_units
    heads = (case.notation.units.parse(head(unit)) for unit in (first, *case.units))
    forces = [unit for unit in heads if unit and unit.dimension == _FORCE]
    forces += [] if printed_only and forces else [unit for unit in usual if unit.dimension == _FORCE]
    # Bars are in mm in any memorial, so only a compound unit shows that it calculates in mm.
    worked = {unit.length_factor for unit in (first, *case.units, *usual) if unit.dimension != LENGTH}
    lengths = [unit for unit in usual if unit.dimension == LENGTH and not unit.per_length and unit.factor in worked]
    return list(product(dict.fromkeys(forces), lengths))


def head(unit: Unit) -> str:
    """The kN of kN·m and of kN/m²."""
    return unit.text.replace("/", "·").partition("·")[0]


def in_system(dimension: Dimension, system: System) -> Unit:
    force, length = system
    axes = ((force.text, dimension.force), (length.text, dimension.length))
    return (
        ONE
        if dimension == PURE
        else Unit(written(*axes), force.factor**dimension.force * length.factor**dimension.length, dimension)
    )


def written(*axes: tuple[str, float]) -> str:
    """`kN/m²`, from each name and its power."""

    def part(name: str, power: float) -> str:
        return name if power == 1 else name + f"{power:g}".translate(_RAISED)

    above = "·".join(part(name, power) for name, power in axes if power > 0) or "1"
    return "/".join([above, *(part(name, -power) for name, power in axes if power < 0)])


def alike(case: Case, unit: Unit, *, printed_only: bool = False) -> Iterator[Unit]:
    """Those that measure the same as `unit`, the more usual first. `printed_only` keeps to the memorial's forces."""
    yield unit
    if unit.dimension == PURE:
        yield DEGREE if unit.factor > 1 else ONE
    elif unit.per_length and unit.per_length.length > 0:
        for system in systems(case, unit, printed_only=printed_only):
            above, length = in_system(unit.per_length, system), system[1]
            yield Unit(f"{above.text}/m", above.factor, unit.dimension)
            yield Unit(f"{above.text}/{length.text}", above.factor / length.factor, unit.dimension)
    else:
        usual = (each for each in case.notation.usual_units if each.dimension.force == 0 or each.dimension == _STRESS)
        yield from (each for each in (*usual, *case.units) if each.dimension == unit.dimension and not each.per_length)
        if not (unit.dimension.time or unit.dimension.temperature):
            yield from (in_system(unit.dimension, each) for each in systems(case, unit, printed_only=printed_only))


def mixed(case: Case, unit: Unit) -> Iterator[Unit]:
    """What operands of two systems leave: MPa·cm² for a force, and kN/MPa or m·cm for an area."""
    plain = [each for each in case.notation.usual_units if "/" not in each.text]
    stresses, forces, lengths = ([each for each in plain if each.dimension == it] for it in (_STRESS, _FORCE, LENGTH))
    sections = [each for each in plain if not each.dimension.force and each.dimension.length > 1]
    for ones, others, power in ((stresses[:1], sections, 1), (forces, stresses[:1], -1), (lengths[:1], lengths, 1)):
        for one, other in product(ones, others):
            dimension = one.dimension.times(other.dimension, power)
            if dimension in (unit.dimension, unit.per_length):
                text = written((one.text, 1), (other.text, power)) + "/m" * (dimension != unit.dimension)
                yield Unit(text, one.factor * other.factor**power, unit.dimension)
