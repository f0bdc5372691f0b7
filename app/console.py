"""The user's terminal: its language, its encoding, one-line messages and the progress bar."""

import io
import locale
import os
import sys
import time
from collections.abc import Iterable, Iterator
from contextlib import ExitStack, contextmanager

from confere.parser.document import Progress
from confere.parser.words import ConfereError, Language, Words
from confere.reports.wording import phrase, printable, system_cause

_SECONDS_BEFORE_BAR = 0.5
_LONGEST_CAUSE = 200
_WIDEST_COLUMN = 60


def system_language() -> Language:
    """Windows sets none of these variables, and names its locale `Portuguese_Brazil` or `pt_BR`."""
    name = next(filter(None, map(os.environ.get, ("LC_ALL", "LC_MESSAGES", "LANG"))), None)
    return "pt" if (name or locale.setlocale(locale.LC_CTYPE)).lower().startswith(("pt", "portug")) else "en"


def prepare_streams() -> None:
    """Pipes and files get UTF-8. A terminal keeps its encoding and shows `?` for what that lacks."""
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper):
            stream.reconfigure(encoding=stream.encoding if stream.isatty() else "utf-8", errors="replace")


def tell(message: str) -> None:
    print(printable(message), file=sys.stderr)


def print_table(sections: Iterable[tuple[str, list[list[str]]]]) -> None:
    """Rows in aligned columns under their titles. Plain lines, so that a row can be found with a search."""
    for title, rows in sections:
        print(printable(title))
        widths = [min(max(map(len, column)), _WIDEST_COLUMN) for column in zip(*rows, strict=True)]
        for row in rows:
            print(printable("".join(f"  {cell:<{width}}" for cell, width in zip(row, widths, strict=True))).rstrip())
        print()


def wants_traceback(problem: Exception) -> bool:
    """For developers, and only where confere itself failed."""
    return bool(os.environ.get("CONFERE_DEBUG")) and not isinstance(problem, ConfereError)


def cause_of(problem: Exception) -> Words:
    """Any exception as one line."""
    if isinstance(problem, ConfereError):
        return problem.words
    if isinstance(problem, MemoryError):
        return phrase("problem.memory")
    if isinstance(problem, OSError) and problem.filename:
        return phrase("problem.file", path=problem.filename, cause=system_cause(problem))
    return phrase("problem.unexpected", cause=f"{type(problem).__name__}: {problem}"[:_LONGEST_CAUSE])


@contextmanager
def progress_bar(label: str) -> Iterator[Progress | None]:
    """A bar on standard error, if that is a terminal and the work lasts long enough to want one."""
    if not sys.stderr.isatty():
        yield None
        return
    from rich import progress
    from rich.console import Console

    bar = progress.Progress(
        progress.TextColumn("{task.description}", markup=False),
        progress.BarColumn(),
        progress.MofNCompleteColumn(),
        console=Console(stderr=True),
        # No refreshing thread, which would not mix with worker processes.
        auto_refresh=False,
        transient=True,
    )
    task = bar.add_task(printable(label))
    due = time.monotonic() + _SECONDS_BEFORE_BAR
    with ExitStack() as stack:

        def advance(done: int, total: int) -> None:
            nonlocal due
            if time.monotonic() >= due or (done == total and bar.live.is_started):
                if not bar.live.is_started:
                    stack.enter_context(bar)
                bar.update(task, completed=done, total=total, refresh=True)
                due = time.monotonic() + 0.1

        yield advance
