"""The numbers and bullets that Word puts before paragraphs, which the file holds only as a recipe."""

import re
from typing import NamedTuple

from confere.parser.readers.docx_package import Element, W, integer, is_on, setting
from confere.parser.readers.docx_styles import ParagraphFormat, Styles

_LEVELS = range(9)
_ROMAN = (
    *((1000, "m"), (900, "cm"), (500, "d"), (400, "cd"), (100, "c"), (90, "xc"), (50, "l"), (40, "xl")),
    *((10, "x"), (9, "ix"), (5, "v"), (4, "iv"), (1, "i")),
)
_LARGEST_IN_LETTERS = 3999


class Label(NamedTuple):
    text: str
    """Empty for a bullet."""
    level: int


class _List(NamedTuple):
    family: str
    """Lists made from one definition count on from one another."""
    levels: dict[int, Element]
    restarts: dict[int, int]
    """The levels that this list starts afresh, until it has done so, with their first numbers."""


class Numbering:
    """Counts the paragraphs of each list, so `label` is called once for each paragraph, in order."""

    def __init__(self, root: Element, styles: Styles) -> None:
        definitions = {item.get(W + "abstractNumId"): item for item in root.iterchildren(W + "abstractNum")}
        instances = {item.get(W + "numId", ""): item for item in root.iterchildren(W + "num")}
        self._lists: dict[str, _List] = {}
        self._counts: dict[str, dict[int, int]] = {}
        for list_id, instance in instances.items():
            family = setting(instance, W + "abstractNumId") or ""
            if link := setting(definitions.get(family), W + "numStyleLink"):
                family = setting(instances.get(styles.of_style(link).list_id), W + "abstractNumId") or ""
            if family in definitions:
                self._lists[list_id] = _read_list(family, definitions[family], instance)

    def label(self, paragraph: ParagraphFormat) -> Label | None:
        found = self._lists.get(paragraph.list_id)
        if found is None:
            return None
        level = paragraph.list_level
        if level is None:
            linked = (at for at, item in found.levels.items() if setting(item, W + "pStyle") == paragraph.style)
            level = next(linked, 0)
        if level not in found.levels:
            return None
        counts = self._count(found, level)
        recipe = found.levels[level]
        if setting(recipe, W + "numFmt") == "bullet":
            return Label("", level)

        def number(placeholder: re.Match[str]) -> str:
            at = int(placeholder[1]) - 1
            style = None if is_on(setting(recipe, W + "isLgl")) else setting(found.levels.get(at), W + "numFmt")
            return _spelled(counts.get(at, 1), style or "decimal")

        text = re.sub("%([1-9])", number, setting(recipe, W + "lvlText") or "").strip()
        return Label(text, level) if text else None

    def _count(self, found: _List, level: int) -> dict[int, int]:
        counts = self._counts.setdefault(found.family, {})
        for at in _LEVELS:
            recipe = found.levels.get(at)
            first = integer(setting(recipe, W + "start"))
            if at <= level and (at in found.restarts or at not in counts):
                counts[at] = found.restarts.pop(at, first)
            elif at == level:
                counts[at] += 1
            elif level < min(at, integer(setting(recipe, W + "lvlRestart"), at)):
                counts.pop(at, None)
        return counts


def _read_list(family: str, definition: Element, instance: Element) -> _List:
    recipes = [*definition.iterchildren(W + "lvl"), *instance.iter(W + "lvl")]
    levels = {integer(recipe.get(W + "ilvl")): recipe for recipe in recipes}
    restarts = {
        integer(override.get(W + "ilvl")): integer(start)
        for override in instance.iterchildren(W + "lvlOverride")
        if (start := setting(override, W + "startOverride"))
    }
    return _List(family, levels, restarts)


def _spelled(number: int, style: str) -> str:
    if style.endswith(("Letter", "Roman")) and 0 < number <= _LARGEST_IN_LETTERS:
        laps, letter = divmod(number - 1, 26)
        letters = _roman(number) if style.endswith("Roman") else chr(ord("a") + letter) * (laps + 1)
        return letters.upper() if style.startswith("upper") else letters
    return {"none": "", "bullet": "", "decimalZero": f"{number:02}", "ordinal": f"{number}º"}.get(style, str(number))


def _roman(number: int) -> str:
    letters = ""
    for value, numeral in _ROMAN:
        times, number = divmod(number, value)
        letters += numeral * times
    return letters
