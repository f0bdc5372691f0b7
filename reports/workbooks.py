"""Opens a workbook that some program has saved, or says why it cannot be opened."""

import io
import re
import warnings
from functools import cached_property
from typing import Any

import openpyxl

from confere.reports.archives import UnopenedError, packed, unpacked
from confere.reports.remarks import Note
from confere.reports.sheet_copies import Position

_STRICT = re.compile(rb"http://purl\.oclc\.org/ooxml/(spreadsheetml|officeDocument|drawingml)/")
_THREAD_PREAMBLE = re.compile(r"\A\[[^\]\n]{5,40}\]\s.{0,400}?go\.microsoft\.com/fwlink/\S+\s*", re.DOTALL)


class Workbook:
    """`values` has each formula's last result, and `formulas` the formula itself."""

    def __init__(self, content: bytes) -> None:
        self.parts = unpacked(content)
        if _STRICT.search(self.parts.get("xl/workbook.xml", b"")):
            self.parts = {name: _transitional(name, part) for name, part in self.parts.items()}
            content = packed(self.parts)
        self._content = content
        self.values = _load(content, data_only=True)

    @cached_property
    def formulas(self) -> Any:
        sheets = (part for name, part in self.parts.items() if name.startswith("xl/worksheets/"))
        has_any = any(re.search(rb"<(?:\w+:)?f[ >]", part) for part in sheets)
        return _load(self._content, data_only=False) if has_any else self.values

    @property
    def author(self) -> str:
        """Excel and LibreOffice note who saved it last."""
        name = str(self.values.properties.lastModifiedBy or "")
        return "" if name.startswith("confere ") else name

    def custom_property(self, name: str) -> str | None:
        return next((str(each.value) for each in self.values.custom_doc_props.props if each.name == name), None)


def _transitional(name: str, part: bytes) -> bytes:
    """Excel's "Strict Open XML" differs in little but its namespaces, which openpyxl does not know."""
    if not name.endswith((".xml", ".rels")):
        return part
    return _STRICT.sub(rb"http://schemas.openxmlformats.org/\1/2006/", part).replace(b' conformance="strict"', b"")


def _load(content: bytes, *, data_only: bool) -> Any:
    try:
        # openpyxl warns of each Excel feature that it skips.
        with warnings.catch_warnings(action="ignore"):
            return openpyxl.load_workbook(io.BytesIO(content), data_only=data_only, keep_links=False)
    except Exception as problem:  # A damaged workbook raises whatever its XML or style parser meets first.
        raise UnopenedError("damaged") from problem


def cells_of(sheet: Any) -> dict[Position, Any]:
    """Those that the file holds. openpyxl's public ways make one for each place up to the farthest."""
    return {(row - 1, column - 1): cell for (row, column), cell in sorted(sheet._cells.items())}


def notes_of(sheet: Any) -> dict[Position, Note]:
    """Excel saves a thread of comments as a note too, after a preamble for older versions."""
    comments = {at: cell.comment for at, cell in cells_of(sheet).items() if cell.comment}
    return {
        at: Note(
            _THREAD_PREAMBLE.sub("", text_of(each.text)),
            "" if str(each.author).startswith("tc=") else each.author or "",
        )
        for at, each in comments.items()
        if (each.text or "").strip()
    }


def text_of(value: object) -> str:
    return str(value).replace("_x000D_", "")
