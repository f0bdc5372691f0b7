"""Output files: the format by extension, written whole or not at all, and never over anybody's work."""

import os
from collections.abc import Iterable, Sequence
from pathlib import Path

from confere.reports.model import EarlierList, Listing
from confere.reports.overwriting import protect
from confere.reports.seals import sealed_html
from confere.reports.wording import Voice, refusal, system_cause

FORMATS = (".html", ".pdf", ".xlsx", ".csv", ".json")


def check_target(
    path: Path, inputs: Iterable[Path], formats: Sequence[str] = FORMATS, known: EarlierList | None = None
) -> None:
    """Refuse, before any long work, an output that could not or should not be written. `known` passes to it."""
    if path.suffix.lower() not in formats:
        raise refusal("output_format", path=path, formats=", ".join(formats))
    if not path.parent.is_dir():
        raise refusal("output_folder", path=path, folder=path.parent)
    if path.is_dir():
        raise refusal("output_is_folder", path=path)
    if not path.exists():
        return
    if any(source.exists() and path.samefile(source) for source in inputs):
        raise refusal("output_is_input", path=path)
    _check_unlocked(path)
    protect(path, known)


def _check_unlocked(path: Path) -> None:
    """Excel on Windows locks the file itself; LibreOffice only leaves a mark beside it."""
    if path.with_name(f".~lock.{path.name}#").exists():
        raise refusal("output_locked", path=path)
    try:
        path.open("r+b").close()
    except PermissionError as problem:
        raise refusal("output_locked", path=path) from problem


def write(
    path: Path, listing: Listing, say: Voice, password: str | None = None, known: EarlierList | None = None
) -> None:
    write_whole(path, _render(path.suffix.lower(), listing, say, password), known)


def _render(suffix: str, listing: Listing, say: Voice, password: str | None) -> bytes:
    if suffix == ".html":
        from confere.reports import html_report

        return sealed_html(html_report.render(listing, say, password))
    if suffix == ".pdf":
        from confere.reports import annotated_pdf

        return annotated_pdf.render(listing, say, password)
    if suffix == ".xlsx":
        from confere.reports import xlsx_list

        return xlsx_list.render(listing, say)
    if suffix == ".csv":
        from confere.reports import csv_list

        return csv_list.render(listing, say)
    from confere.reports import json_report

    return json_report.render(listing, say)


def write_whole(path: Path, content: bytes, known: EarlierList | None = None) -> None:
    # Somebody may have saved the file while the audit ran.
    protect(path, known)
    draft = path.with_name(f".confere-{os.getpid()}.tmp")
    try:
        try:
            draft.write_bytes(content)
            draft.replace(path)
        finally:
            draft.unlink(missing_ok=True)
    except OSError as problem:
        if isinstance(problem, PermissionError) and path.exists():
            raise refusal("output_locked", path=path) from problem
        raise refusal("output_failed", path=path, cause=system_cause(problem)) from problem
