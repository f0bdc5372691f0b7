"""Loads vocabulary/notation.toml."""

import tomllib
from functools import cache
from importlib.resources import files
from typing import Any

from confere.parser.phrases import Phrase, fold
from confere.parser.units import Dimension, Unit, Units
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
        tuple(filter(None, map(units.parse, data["usual_units"]))),
        {spelling: name for name, spellings in data["functions"].items() for spelling in spellings},
        {spelling: letter for letter, spellings in data["greek"].items() for spelling in spellings},
        {ord(char): letter for letter, chars in data["lookalikes"].items() for char in chars},
        frozenset(fold(data["small_words"]).split()),
        {role: tuple(map(Phrase, phrases)) for role, phrases in data["phrases"].items()},
        {name: tuple(values) for name, values in data["numbers"].items()},
        data["bars"],
    )


def _atom(name: str, entry: dict[str, Any]) -> Unit:
    dimension = Dimension(*(entry.get(axis, 0) for axis in Dimension._fields))
    return Unit(name, entry["factor"], dimension, entry.get("exact", entry["factor"]) / entry["factor"])
