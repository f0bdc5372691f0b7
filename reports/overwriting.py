"""Decides whether a file may be written over: only if it is empty, or is confere's own and nobody has touched it."""

import re
from collections.abc import Iterator
from pathlib import Path

from confere.parser.words import ConfereError, Words
from confere.reports import seals
from confere.reports.archives import UnopenedError, unpacked
from confere.reports.model import EarlierList, Row
from confere.reports.own_copies import is_own_copy
from confere.reports.previous import FORMATS as LIST_FORMATS
from confere.reports.previous import read_list
from confere.reports.remarks import fields, fingerprint
from confere.reports.wording import listed, phrase, refusal, system_cause

_SIGNS_OF_AN_OUTPUT = {
    ".html": rb'name="?generator"? content="confere ',
    ".json": rb'"tool":\s*"confere ',
    ".csv": rb'\A[^\n]*(?:Item"?[;,]"?(?:Gravidade|Severity)|(?:estrutura|structure)"?[;,]"?element)',
}


def protect(path: Path, known: EarlierList | None) -> None:
    """`known` is what passes to the new list."""
    try:
        if not path.exists() or not path.stat().st_size:
            return
        suffix = path.suffix.lower()
        if suffix == ".pdf":
            if not is_own_copy(path):
                raise refusal("output_foreign_pdf", path=path)
            return
        content = path.read_bytes()
    except OSError as problem:
        raise refusal("output_unopened", path=path, cause=system_cause(problem)) from problem
    found = _as_list(path, content) if suffix in LIST_FORMATS else None
    if found and (lost := _lost(found, known or EarlierList())):
        raise refusal("output_has_remarks", path=path, things=lost)
    if not _is_untouched(suffix, content):
        edited = found or (suffix in _SIGNS_OF_AN_OUTPUT and re.search(_SIGNS_OF_AN_OUTPUT[suffix], content))
        raise refusal("output_edited" if edited else "output_foreign", path=path)


def is_own_output(path: Path) -> bool:
    suffix = path.suffix.lower()
    try:
        return suffix in (".xlsx", *_SIGNS_OF_AN_OUTPUT) and _is_untouched(suffix, path.read_bytes())
    except OSError:
        return False


def _is_untouched(suffix: str, content: bytes) -> bool:
    from confere.reports import unsealed_outputs

    if suffix != ".xlsx":
        return seals.is_intact(content) or unsealed_outputs.is_untouched(suffix, content)
    try:
        return seals.is_intact_workbook(unpacked(content)) or unsealed_outputs.is_untouched(suffix, content)
    except UnopenedError:
        return False


def _as_list(path: Path, content: bytes) -> EarlierList | None:
    if path.suffix.lower() == ".xlsx":
        try:
            unpacked(content)
        except UnopenedError as problem:
            raise refusal("output_unopened", path=path, cause=phrase(f"unopened.{problem}")) from problem
    try:
        return read_list(path)
    except ConfereError as problem:
        if problem.words == phrase("problem.previous_foreign", path=path):
            return None
        # A list that was edited until it could not be read was certainly worked on.
        raise refusal("output_edited", path=path) from problem


def _lost(found: EarlierList, known: EarlierList) -> Words | None:
    """The kinds of people's work that only this file holds."""
    safe = {(owner, mark) for row in known.rows for owner, _, mark in _written(row)}
    kinds = [kind for row in found.rows for owner, kind, mark in _written(row) if (owner, mark) not in safe]
    digests = {sheet.digest for sheet in known.sheets}
    kinds += ["sheet"] * any(sheet.digest not in digests for sheet in found.sheets)
    named = [phrase(f"work.{kind}") for kind in dict.fromkeys(kinds)]
    return listed(named) if named else None


def _written(row: Row) -> Iterator[tuple[str | None, str, str]]:
    """Whose it is, its kind and its fingerprint."""
    owner = row.baseline.origin if row.trace else None
    for name, cell in fields(row.remarks).items():
        kind = "severity" if name == "edit:severity" else name.partition(":")[0]
        yield owner, kind if row.trace else "row", fingerprint(cell)
    for entry in row.remarks.history:
        # confere's own entries have no author, and hold nothing that the row did not.
        if entry.by:
            yield owner, "history", fingerprint(entry.text)
