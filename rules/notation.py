"""Loads vocabulary/notation.toml."""

import tomllib
from functools import cache
from importlib.resources import files
from typing import Any

from confere.parser.phrases import Phrase, fold
from confere.parser.units import PURE, Dimension, Unit, Units
from confere.parser.vocabulary import Notation


@cache
def load_notation() -> Notation:
    data = tomllib.loads(files("confere.rules").joinpath("vocabulary/notation.toml").read_text(encoding="utf-8"))
    atoms = {
        spelling: _atom(name, entry)
        for name, entry in data["units"].items()
        for spelling in (name, *entry.get("also", ()))
    }
    units = Units(atoms)
    return Notation(
        units,
        tuple(filter(None, (parse_unit(units, each) for each in data["usual_units"]))),
        {spelling: name for name, spellings in data["functions"].items() for spelling in spellings},
        {spelling: letter for letter, spellings in data["greek"].items() for spelling in spellings},
        {ord(char): letter for letter, chars in data["lookalikes"].items() for char in chars},
        frozenset(fold(data["small_words"]).split()),
        tuple(data["designations"].split()),
        tuple(data["force_systems"].split()),
        {role: tuple(map(Phrase, phrases)) for role, phrases in data["phrases"].items()},
        {name: tuple(values) for name, values in data["numbers"].items()},
        data["bars"],
    )


def parse_unit(units: Units, text: str) -> Unit | None:
    """As memorials write them, and also the inverse of one, such as 1/m."""
    inverse = units.parse(text[2:]) if text.startswith("1/") else None
    return Unit(text, 1 / inverse.factor, PURE.times(inverse.dimension, -1)) if inverse else units.parse(text)


def _atom(name: str, entry: dict[str, Any]) -> Unit:
    dimension = Dimension(*(entry.get(axis, 0) for axis in Dimension._fields))
    return Unit(name, entry["factor"], dimension, entry.get("exact", entry["factor"]) / entry["factor"])
