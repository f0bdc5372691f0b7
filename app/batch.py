"""Finds the memorials under some paths and audits them, several at a time. One file's failure costs no other."""

import glob
import os
import signal
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from functools import cache
from pathlib import Path

from confere import api
from confere.checker.results import Report
from confere.console import cause_of
from confere.parser.document import Progress
from confere.parser.words import ConfereError
from confere.reports.model import Failure
from confere.reports.wording import phrase

# An old .doc is taken up so that it is reported, with how to convert it, rather than passed over.
_MEMORIAL_SUFFIXES = (".pdf", ".docx", ".doc", ".txt", ".md", ".lst")
_MOST_WORKERS = 61  # Windows waits on no more.

Outcome = Report | Failure


@dataclass(frozen=True, slots=True)
class Setup:
    """What a worker process needs to build its own auditor."""

    rules: tuple[Path, ...]
    editions: tuple[tuple[str, int], ...]
    config: Path | None
    password: str | None

    def auditor(self) -> api.Auditor:
        return api.Auditor(self.rules, dict(self.editions) or None, self.config)


def find_memorials(paths: Sequence[Path]) -> tuple[list[Path], list[Failure]]:
    """Each file once, in the order given; folders in name order, with their subfolders."""
    files: list[Path] = []
    failures: list[Failure] = []
    for path in (match for given in paths for match in _expand(given)):
        if not path.is_dir():
            files.append(path)
        elif found := _walk(path, failures):
            files += found
        else:
            failures.append(Failure(str(path), phrase("problem.empty_folder", formats=", ".join(_MEMORIAL_SUFFIXES))))
    unique: dict[str, Path] = {}
    for file in files:
        unique.setdefault(os.path.realpath(file), file)
    return list(unique.values()), failures


def _expand(path: Path) -> list[Path]:
    """Windows' shells leave `*.pdf` to the program."""
    if not any(sign in str(path) for sign in "*?") or path.exists():
        return [path]
    return sorted(map(Path, glob.glob(str(path).replace("[", "[[]")))) or [path]  # noqa: PTH207


def _walk(folder: Path, failures: list[Failure]) -> list[Path]:
    def closed(problem: OSError) -> None:
        failures.append(Failure(str(problem.filename), phrase("problem.closed_folder", cause=problem.strerror)))

    found = []
    for parent, folders, names in os.walk(folder, onerror=closed):
        folders[:] = [name for name in folders if not name.startswith(".")]
        # Word keeps a "~$" file beside each open document.
        found += [Path(parent, name) for name in names if not name.startswith((".", "~$"))]
    return sorted(path for path in found if path.suffix.lower() in _MEMORIAL_SUFFIXES)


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

    workers = min(jobs or os.cpu_count() or 1, len(files), _MOST_WORKERS)
    if workers <= 1:
        for file in files:
            record(file, _audit(auditor, file, setup.password, 1, None))
    else:
        # A dying worker takes the whole pool with it, so what was lost is tried again, each file alone.
        for file in _in_pool(files, setup, workers, record):
            if _in_pool([file], setup, 1, record):
                record(file, Failure(str(file), phrase("problem.worker_died")))
    return [outcomes[file] for file in files]


def _audit(
    auditor: api.Auditor, file: Path, password: str | None, jobs: int | None, progress: Progress | None
) -> Outcome:
    try:
        return auditor.audit(file, password=password, jobs=jobs, progress=progress)
    except Exception as problem:
        if os.environ.get("CONFERE_DEBUG") and not isinstance(problem, ConfereError):
            raise
        return Failure(str(file), cause_of(problem))


def _in_pool(files: Sequence[Path], setup: Setup, workers: int, record: Callable[[Path, Outcome], None]) -> list[Path]:
    """Returns the files that were lost to a worker's death."""
    import multiprocessing
    from concurrent.futures import as_completed
    from concurrent.futures.process import BrokenProcessPool, ProcessPoolExecutor

    others = set(multiprocessing.active_children())
    lost = dict.fromkeys(files)
    # Workers leave Ctrl-C to this process, which ends them.
    context = multiprocessing.get_context("spawn")
    with ProcessPoolExecutor(workers, context, signal.signal, (signal.SIGINT, signal.SIG_IGN)) as pool:
        try:
            futures = {pool.submit(_audit_in_worker, file, setup): file for file in files}
            for future in as_completed(futures):
                if not isinstance(future.exception(), BrokenProcessPool):
                    record(futures[future], future.result())
                    del lost[futures[future]]
        except BrokenProcessPool:
            pass
        except BaseException:
            for worker in set(multiprocessing.active_children()) - others:
                worker.terminate()
            raise
    return list(lost)


_worker_auditor = cache(Setup.auditor)


def _audit_in_worker(file: Path, setup: Setup) -> Outcome:
    return _audit(_worker_auditor(setup), file, setup.password, 1, None)
