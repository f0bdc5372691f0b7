"""Reads confere.toml: an owner's packs, editions, gradings, and values that a memorial only implies."""

import re
import tomllib
from collections.abc import Iterable, Mapping
from dataclasses import dataclass, field
from difflib import get_close_matches
from fnmatch import fnmatchcase
from pathlib import Path
from typing import Any

from confere.checker.findings import Grade
from confere.checker.wording import check_titles
from confere.parser.expressions import Number
from confere.parser.numerals import match_numeral
from confere.parser.readers.source import decode
from confere.parser.words import ConfereError, Words
from confere.reports.model import SEVERITIES
from confere.reports.wording import phrase, system_cause
from confere.rules.model import Rulebook

FILE_NAME = "confere.toml"
FORMAT = 1
_LONGEST_QUOTED = 60
_SEVERITIES = {word: severity for severity in SEVERITIES for word in phrase(f"severity.{severity}")}
_SHAPES = {
    "format": int,
    "rules": list,
    "select": list,
    "ignore": list,
    "severity": dict,
    "editions": dict,
    "values": dict,
}


@dataclass(frozen=True, slots=True)
class Settings:
    path: Path | None = None
    data: Mapping[str, Any] = field(default_factory=dict)

    @property
    def packs(self) -> list[Path]:
        folder = self.path.parent if self.path else Path()
        return [folder / str(each) for each in self.data.get("rules", ())]

    def grades(self, rulebook: Rulebook) -> dict[str, Grade]:
        """By rule id. A pattern is an id, the start of one up to a dot, or has `*` in it."""
        known = [*rulebook.rules, *check_titles()]

        def matching(pattern: object) -> list[str]:
            found = [each for each in known if fnmatchcase(each, str(pattern)) or each.startswith(f"{pattern}.")]
            if not found:
                raise self.mistake("rule", name=pattern, near=_near(pattern, known))
            return found

        grades: dict[str, Grade] = {}
        for pattern, word in _flattened(self.data.get("severity", {})):
            if not (severity := _SEVERITIES.get(str(word).strip().lower())):
                raise self.mistake("severity", name=pattern)
            grades |= dict.fromkeys(matching(pattern), severity)
        selected = {each for pattern in self.data.get("select", ["*"]) for each in matching(pattern)}
        ignored = {each for pattern in self.data.get("ignore", ()) for each in matching(pattern)}
        if selected <= ignored:
            raise self.mistake("nothing")
        return grades | dict.fromkeys((each for each in known if each not in selected or each in ignored), "off")

    def editions(self, rulebook: Rulebook, chosen: Mapping[str, int]) -> dict[str, int]:
        """Those of the file, overridden by `chosen`."""
        editions = {}
        for name, year in {**self.data.get("editions", {}), **chosen}.items():
            number = re.sub(r"(?i)nbr\s*", "", str(name))
            standard = rulebook.standards.get(number)
            source = self if name not in chosen else Settings()
            if not standard:
                raise source.mistake("standard", name=name, known=", ".join(rulebook.standards))
            years = list(map(str, standard.editions))
            if str(year) not in years:
                raise source.mistake("year", name=number, year=year, known=", ".join(years))
            editions[number] = int(year)
        return editions

    def values(self, rulebook: Rulebook) -> dict[str, Number | str]:
        vocabulary = rulebook.vocabulary
        values: dict[str, Number | str] = {}
        for name, value in self.data.get("values", {}).items():
            if name in vocabulary.attributes:
                choices = {choice.lower(): choice for choice in vocabulary.attributes[name].values}
                if not (choice := choices.get(str(value).strip().lower())):
                    raise self.mistake("choice", name=name, known=", ".join(choices.values()))
                values[name] = choice
            elif name in vocabulary.quantities:
                values[name] = self._amount(rulebook, name, str(value).strip())
            else:
                raise self.mistake(
                    "quantity", name=name, near=_near(name, [*vocabulary.attributes, *vocabulary.quantities])
                )
        return values

    def _amount(self, rulebook: Rulebook, name: str, printed: str) -> Number:
        quantity = rulebook.vocabulary.quantities[name]
        printed = printed.removeprefix(quantity.class_prefix)
        found = match_numeral(printed, 0, comma="," in printed)
        rest = printed[found[1] :].strip() if found else ""
        unit = rulebook.vocabulary.notation.units.parse(rest) if rest else quantity.unit
        if not found or not unit or not quantity.accepts(unit) or not quantity.plausible(found[0].value * unit.factor):
            raise self.mistake("amount", name=name, text=printed, unit=quantity.unit.text or "1")
        return Number(found[0].value, found[0].step, unit)

    def mistake(self, key: str, /, **values: object) -> ConfereError:
        where = f"{self.path}: " if self.path else ""
        return ConfereError(Words(*(where + text for text in phrase(f"settings.{key}", **values))))


def read_settings(path: Path) -> Settings:
    settings = Settings(path, _load(path))
    data = settings.data
    if isinstance(version := data.get("format"), int) and version > FORMAT:
        raise settings.mistake("newer", version=version)
    for name, value in data.items():
        if name not in _SHAPES:
            raise settings.mistake("unknown", name=name, known=", ".join(_SHAPES))
        if not isinstance(value, _SHAPES[name]):
            raise settings.mistake(_SHAPES[name].__name__, name=name)
        # TOML files whatever follows a section's heading under that section.
        if isinstance(value, dict) and (strays := [key for key in value if key in _SHAPES]):
            raise settings.mistake("misplaced", name=strays[0])
    # In double quotes, the \r of C:\regras is a carriage return.
    if not all(str(pack).isprintable() for pack in data.get("rules", ())):
        raise settings.mistake("backslash")
    return settings


def _load(path: Path) -> dict[str, Any]:
    mistake = Settings(path).mistake
    try:
        text = decode(path.read_bytes())
    except OSError as problem:
        raise mistake("unopened", cause=system_cause(problem)) from None
    if text is None:
        raise mistake("binary")
    lines = [line.replace("\N{NO-BREAK SPACE}", " ") for line in text.rstrip("\x1a").splitlines()]
    try:
        return tomllib.loads("\n".join(lines))
    except tomllib.TOMLDecodeError as problem:
        place = re.search(r"at line (\d+)", str(problem))
        number = int(place[1]) if place else len(lines)
        line = lines[number - 1].strip()
        hint = "twice" if re.search("overwrite|twice", str(problem)) else "backslash" if "\\" in line else "quotes"
        raise mistake("syntax", line=number, text=line[:_LONGEST_QUOTED], hint=phrase(f"settings.{hint}")) from None


def _near(name: object, known: Iterable[str]) -> Words:
    spellings = {each.lower(): each for each in known}
    close = get_close_matches(str(name).lower(), spellings, 1)
    return phrase("settings.near", name=spellings[close[0]]) if close else Words("", "")


def _flattened(table: Mapping[str, Any], prefix: str = "") -> list[tuple[str, Any]]:
    """TOML reads an unquoted `6118.cover = …` as a table within a table."""
    pairs: list[tuple[str, Any]] = []
    for key, value in table.items():
        pairs += _flattened(value, f"{prefix}{key}.") if isinstance(value, dict) else [(prefix + key, value)]
    return pairs
