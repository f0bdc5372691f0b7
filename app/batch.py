"""Finds the memorials under some paths and audits them, several at a time. One file's failure costs no other."""

import glob
import os
from collections.abc import Sequence
from dataclasses import dataclass, field
from functools import cache, partial
from pathlib import Path

from confere import api
from confere.checker.results import Report
from confere.console import cause_of, wants_traceback
from confere.parser.document import Progress
from confere.parser.readers import SUFFIXES
from confere.reports.model import Failure
from confere.reports.overwriting import is_own_output
from confere.reports.own_copies import is_own_copy
from confere.reports.wording import phrase, system_cause
from confere.settings import FILE_NAME

Outcome = Report | Failure
# Word keeps a "~$" file beside each open document, and Notepad adds ".txt" to a settings file.
_NOT_DELIVERED = (".", "~$", FILE_NAME, "thumbs.db", "desktop.ini")


@dataclass(frozen=True, slots=True)
class Setup:
    """What a worker process needs to build its own auditor."""

    rules: tuple[Path, ...]
    editions: tuple[tuple[str, int], ...]
    config: Path | None
    password: str | None

    def auditor(self) -> api.Auditor:
        return api.Auditor(self.rules, dict(self.editions) or None, self.config)


@dataclass(slots=True)
class Found:
    files: list[Path] = field(default_factory=list)
    failures: list[Failure] = field(default_factory=list)
    copies: list[Path] = field(default_factory=list)
    """Annotated copies from earlier runs, which are audited only when named."""
    skipped: list[Failure] = field(default_factory=list)
    """What stands in a folder and is not audited."""


def find_memorials(paths: Sequence[Path]) -> Found:
    """Each file once, in the order given; folders in name order, with their subfolders."""
    found = Found()
    seen: set[str] = set()
    for given in paths:
        for path in _expand(given):
            files = _walk(path, found) if path.is_dir() else [path]
            copies = [file for file in files if file != given and is_own_copy(file)]
            found.copies += copies
            if files == copies and path.is_dir():
                formats = ", ".join(sorted(SUFFIXES))
                found.failures.append(Failure(str(path), phrase("problem.empty_folder", formats=formats)))
            for file in files:
                if file not in copies and os.path.realpath(file) not in seen:
                    seen.add(os.path.realpath(file))
                    found.files.append(file)
    return found


def _expand(path: Path) -> list[Path]:
    """Windows' shells leave `*.pdf` to the program."""
    if not any(sign in str(path) for sign in "*?") or path.exists():
        return [path]
    return sorted(map(Path, glob.glob(str(path).replace("[", "[[]")))) or [path]  # noqa: PTH207


def _walk(folder: Path, found: Found) -> list[Path]:
    def closed(problem: OSError) -> None:
        reason = phrase("problem.closed_folder", cause=system_cause(problem))
        found.failures.append(Failure(str(problem.filename), reason))

    files = []
    for parent, folders, names in os.walk(folder, onerror=closed):
        folders[:] = sorted(name for name in folders if not name.startswith("."))
        links = (Path(parent, name) for name in folders if Path(parent, name).is_symlink())
        found.skipped += (Failure(str(link), phrase("text.skipped_link")) for link in links)
        files += [Path(parent, name) for name in names if not name.casefold().startswith(_NOT_DELIVERED)]
    for file in sorted(files):
        suffix = file.suffix.lower()
        if suffix not in (*SUFFIXES, ".rules") and not is_own_output(file):
            reason = phrase("text.skipped_format", suffix=suffix) if suffix else phrase("text.skipped_bare")
            found.skipped.append(Failure(str(file), reason))
    return sorted(file for file in files if file.suffix.lower() in SUFFIXES)


def audit_all(files: Sequence[Path], setup: Setup, jobs: int | None, progress: Progress | None) -> list[Outcome]:
    """Outcomes in the order of `files`. Progress counts the pages of a lone file, or else the files."""
    auditor = setup.auditor()
    if len(files) == 1:
        return [_audit(auditor, files[0], setup.password, jobs, progress)]
    outcomes: dict[Path, Outcome] = {}

    def record(file: Path, outcome: Outcome) -> None:
        outcomes[file] = outcome
        if progress:
            progress(len(outcomes), len(files))

    cores = jobs or os.cpu_count() or 1
    workers = min(cores, len(files))
    if workers <= 1:
        for file in files:
            record(file, _audit(auditor, file, setup.password, 1, None))
    else:
        from confere.workers import run_each

        # With more cores than files, the rest go to each file's pages.
        for file in run_each(partial(_audit_in_worker, setup, cores // workers), files, workers, record):
            record(file, Failure(str(file), phrase("problem.worker_died")))
    return [outcomes[file] for file in files]


def _audit(
    auditor: api.Auditor, file: Path, password: str | None, jobs: int | None, progress: Progress | None
) -> Outcome:
    try:
        return auditor.audit(file, password=password, jobs=jobs, progress=progress)
    except Exception as problem:
        if wants_traceback(problem):
            raise
        return Failure(str(file), cause_of(problem))


_worker_auditor = cache(Setup.auditor)


def _audit_in_worker(setup: Setup, jobs: int, file: Path) -> Outcome:
    return _audit(_worker_auditor(setup), file, setup.password, jobs, None)
