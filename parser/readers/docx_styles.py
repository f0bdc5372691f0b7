"""What a DOCX's styles say of a paragraph or a run."""

import re
from typing import NamedTuple

from confere.parser.limits import MAX_NESTING
from confere.parser.readers.docx_package import Element, W, integer, is_on, setting

# Built-in styles are stored under their English names, whatever the language of Word.
_HEADING_NAME = re.compile(r"heading ([1-9])")
_CONTENTS_NAME = re.compile(r"toc \d|contents \d|table of figures|(?:figure|table) index \d")
_BODY_TEXT_LEVEL = 9


class ParagraphFormat(NamedTuple):
    style: str = ""
    heading_level: int = 0
    """From 1; 0 for body text."""
    in_contents: bool = False
    list_id: str = ""
    list_level: int | None = None


class RunFormat(NamedTuple):
    alignment: str = ""
    """superscript, subscript or baseline."""
    raised: int = 0
    """Half-points above the baseline."""
    font: str = ""
    hidden: bool = False
    struck_out: bool = False


class Styles:
    def __init__(self, root: Element) -> None:
        self._styles = {style.get(W + "styleId", ""): style for style in root.iterchildren(W + "style")}
        self._paragraphs: dict[str, ParagraphFormat] = {}
        self._runs: dict[str, RunFormat] = {}

    def of_paragraph(self, paragraph: Element) -> ParagraphFormat:
        properties = paragraph.find(W + "pPr")
        return _with_paragraph_properties(self.of_style(setting(properties, W + "pStyle") or ""), properties)

    def of_style(self, name: str) -> ParagraphFormat:
        if name not in self._paragraphs:
            found = ParagraphFormat(name)
            for style in self._lineage(name):
                title = (setting(style, W + "name") or "").lower()
                if heading := _HEADING_NAME.fullmatch(title):
                    found = found._replace(heading_level=int(heading[1]))
                found = found._replace(in_contents=_CONTENTS_NAME.fullmatch(title) is not None)
                found = _with_paragraph_properties(found, style.find(W + "pPr"))
            self._paragraphs[name] = found
        return self._paragraphs[name]

    def of_run(self, run: Element) -> RunFormat:
        properties = next(run.iterchildren(W + "rPr"), None)
        name = setting(properties, W + "rStyle") or ""
        if name not in self._runs:
            found = RunFormat()
            for style in self._lineage(name):
                found = _with_run_properties(found, style.find(W + "rPr"))
            self._runs[name] = found
        return _with_run_properties(self._runs[name], properties)

    def _lineage(self, name: str) -> list[Element]:
        """A style and those it is based on, the most basic first."""
        lineage: list[Element] = []
        while name and name in self._styles and len(lineage) < MAX_NESTING:
            lineage.insert(0, self._styles[name])
            name = setting(lineage[0], W + "basedOn") or ""
        return lineage


def _with_paragraph_properties(found: ParagraphFormat, properties: Element | None) -> ParagraphFormat:
    if properties is None:
        return found
    if outline := setting(properties, W + "outlineLvl"):
        level = integer(outline, _BODY_TEXT_LEVEL)
        found = found._replace(heading_level=level + 1 if 0 <= level < _BODY_TEXT_LEVEL else 0)
    numbering = properties.find(W + "numPr")
    if list_id := setting(numbering, W + "numId"):
        found = found._replace(list_id=list_id)
    if list_level := setting(numbering, W + "ilvl"):
        found = found._replace(list_level=integer(list_level))
    return found


def _with_run_properties(found: RunFormat, properties: Element | None) -> RunFormat:
    for item in () if properties is None else properties:
        tag, value = item.tag, item.get(W + "val", "")
        if tag == W + "vertAlign":
            found = found._replace(alignment=value)
        elif tag == W + "position":
            found = found._replace(raised=integer(value))
        elif tag == W + "rFonts":
            found = found._replace(font=item.get(W + "ascii") or item.get(W + "hAnsi") or found.font)
        elif tag == W + "vanish":
            found = found._replace(hidden=is_on(value))
        elif tag in (W + "strike", W + "dstrike"):
            found = found._replace(struck_out=is_on(value))
    return found
