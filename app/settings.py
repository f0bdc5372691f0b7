"""Reads confere.toml: an owner's packs, editions, gradings, and values that a memorial only implies."""

import re
import tomllib
from collections.abc import Mapping
from dataclasses import dataclass, field
from fnmatch import fnmatchcase
from pathlib import Path
from typing import Any

from confere.checker.findings import Grade
from confere.checker.wording import check_titles
from confere.parser.expressions import Number
from confere.parser.numerals import match_numeral
from confere.parser.readers.source import decode
from confere.parser.words import ConfereError, Words
from confere.rules.model import Rulebook

FILE_NAME = "confere.toml"
FORMAT = 1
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
                raise self.mistake(f"nenhuma regra se chama {pattern}", f"no rule is called {pattern}")
            return found

        grades: dict[str, Grade] = {}
        for pattern, severity in _flattened(self.data.get("severity", {})):
            if severity not in ("error", "warning", "note"):
                raise self.mistake(
                    f"a gravidade de {pattern} deve ser error, warning ou note",
                    f"the severity of {pattern} must be error, warning or note",
                )
            grades |= dict.fromkeys(matching(pattern), severity)
        selected = {each for pattern in self.data.get("select", ["*"]) for each in matching(pattern)}
        ignored = {each for pattern in self.data.get("ignore", ()) for each in matching(pattern)}
        return grades | dict.fromkeys((each for each in known if each not in selected or each in ignored), "off")

    def editions(self, rulebook: Rulebook, chosen: Mapping[str, int]) -> dict[str, int]:
        """Those of the file, overridden by `chosen`."""
        editions = {}
        for name, year in {**self.data.get("editions", {}), **chosen}.items():
            number = re.sub(r"(?i)nbr\s*", "", str(name))
            standard = rulebook.standards.get(number)
            source = self if name not in chosen else Settings()
            if not standard:
                known = ", ".join(rulebook.standards)
                raise source.mistake(
                    f"norma desconhecida: {name}; há {known}", f"unknown standard: {name}; there are {known}"
                )
            if year not in standard.editions:
                known = ", ".join(map(str, standard.editions))
                raise source.mistake(
                    f"não há NBR {number} de {year}; há {known}",
                    f"there is no NBR {number} of {year}; there are {known}",
                )
            editions[number] = int(year)
        return editions

    def values(self, rulebook: Rulebook) -> dict[str, Number | str]:
        vocabulary = rulebook.vocabulary
        values: dict[str, Number | str] = {}
        for name, value in self.data.get("values", {}).items():
            if name in vocabulary.attributes:
                if value not in list(vocabulary.attributes[name].values):
                    known = ", ".join(vocabulary.attributes[name].values)
                    raise self.mistake(f"{name} deve ser um destes: {known}", f"{name} must be one of: {known}")
                values[name] = value
            elif name in vocabulary.quantities:
                values[name] = self._amount(rulebook, name, str(value).strip())
            else:
                raise self.mistake(f"grandeza desconhecida: {name}", f"unknown quantity: {name}")
        return values

    def _amount(self, rulebook: Rulebook, name: str, printed: str) -> Number:
        quantity = rulebook.vocabulary.quantities[name]
        printed = printed.removeprefix(quantity.class_prefix)
        found = match_numeral(printed, 0, comma="," in printed)
        rest = printed[found[1] :].strip() if found else ""
        unit = rulebook.vocabulary.notation.units.parse(rest) if rest else quantity.unit
        if not found or not unit or not quantity.accepts(unit) or not quantity.plausible(found[0].value * unit.factor):
            usual = quantity.unit.text or "1"
            raise self.mistake(
                f'{name} = "{printed}" não é um valor plausível em {usual}',
                f'{name} = "{printed}" is not a plausible value in {usual}',
            )
        return Number(found[0].value, found[0].step, unit)

    def mistake(self, pt: str, en: str) -> ConfereError:
        where = f"{self.path}: " if self.path else ""
        return ConfereError(Words(where + pt, where + en))


def read_settings(path: Path) -> Settings:
    empty = Settings(path)
    try:
        data = tomllib.loads(decode(path.read_bytes()) or "")
    except OSError as error:
        raise empty.mistake(f"não foi possível ler ({error.strerror})", f"cannot be read ({error.strerror})") from None
    except tomllib.TOMLDecodeError as error:
        raise empty.mistake(f"não é um TOML válido: {error}", f"is not valid TOML: {error}") from None
    for key, value in data.items():
        if key not in _SHAPES:
            known = ", ".join(_SHAPES)
            raise empty.mistake(f"opção desconhecida: {key}; há {known}", f"unknown setting: {key}; there are {known}")
        if not isinstance(value, _SHAPES[key]):
            pt, en = {
                int: ("um número", "a number"),
                list: ("uma lista [...]", "a list [...]"),
                dict: ("uma seção", "a section"),
            }[_SHAPES[key]]
            raise empty.mistake(f"{key} deve ser {pt}", f"{key} must be {en}")
    if data.get("format", FORMAT) > FORMAT:
        raise empty.mistake(
            f"o formato {data['format']} pede um confere mais novo", f"format {data['format']} needs a newer confere"
        )
    return Settings(path, data)


def _flattened(table: Mapping[str, Any], prefix: str = "") -> list[tuple[str, Any]]:
    """TOML reads an unquoted `6118.cover = …` as a table within a table."""
    pairs: list[tuple[str, Any]] = []
    for key, value in table.items():
        pairs += _flattened(value, f"{prefix}{key}.") if isinstance(value, dict) else [(prefix + key, value)]
    return pairs
