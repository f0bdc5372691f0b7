"""`confere check`."""

import sys
from argparse import Namespace
from pathlib import Path

from confere.batch import Setup, audit_all, find_memorials
from confere.console import progress_bar, tell
from confere.parser.words import ConfereError
from confere.reports import json_report, outputs
from confere.reports.model import Failure, Listing
from confere.reports.previous import protect_remarks, read_list
from confere.reports.revisions import compile_listing
from confere.reports.wording import Voice


def check(options: Namespace, say: Voice) -> int:
    files, failures = find_memorials(options.paths)
    inputs = [*files, *options.rules, *filter(None, (options.previous, options.config))]
    targets: list[Path] = list(dict.fromkeys(options.output))
    previous = read_list(options.previous) if options.previous else None
    for target in targets:
        outputs.check_target(target, inputs)
        protect_remarks(target, previous or ())

    setup = Setup(tuple(options.rules), tuple(options.edition), options.config, options.password)
    with progress_bar(f"{say('text.reading')} {files[0].name if len(files) == 1 else ''}") as progress:
        outcomes = audit_all(files, setup, options.jobs, progress)
    failures += [outcome for outcome in outcomes if isinstance(outcome, Failure)]
    listing = compile_listing([each for each in outcomes if not isinstance(each, Failure)], failures, previous)

    # Files first, so that closing a pager does not cost them; their messages last, where they are seen.
    written, messages = _write(targets, listing, say, options.password) if listing.reviews else (False, [])
    _print(listing, options.format, say)
    for path, reason in failures:
        message = say.words(reason)
        tell(f"confere: {message}" if Path(path).name in message else f"confere: {path}: {message}")
    for message in messages:
        tell(message)
    if failures or not written:
        return 2
    return int(options.fail_on != "never" and listing.fails(options.fail_on))


def _write(targets: list[Path], listing: Listing, say: Voice, password: str | None) -> tuple[bool, list[str]]:
    """Whether every output was written, and what to tell the user. One that fails stops no other."""
    written, messages = True, []
    for target in targets:
        try:
            outputs.write(target, listing, say, password)
        except ConfereError as problem:
            written = False
            messages.append(f"confere: {say.words(problem.words)}")
            continue
        if target.suffix.lower() == ".pdf":
            messages += [
                say("text.left_out", path=each.name) for each in listing.reviews if each.report.format != "pdf"
            ]
        messages.append(say("text.written", path=target))
    return written, messages


def _print(listing: Listing, style: str, say: Voice) -> None:
    if style == "json":
        sys.stdout.write(json_report.render(listing, say).decode("ascii"))
    else:
        from rich.console import Console

        from confere.reports import terminal

        terminal.show(listing, say, Console(width=None if sys.stdout.isatty() else 120))
    sys.stdout.flush()
