"""`confere check`."""

import atexit
import gc
import sys
from argparse import Namespace
from dataclasses import replace
from pathlib import Path

from confere.api import rare_collections
from confere.batch import Setup, audit_all, find_memorials
from confere.console import progress_bar, tell
from confere.parser.words import ConfereError
from confere.reports import describe, json_report, outputs
from confere.reports.model import Failure, Listing
from confere.reports.previous import protect_remarks, read_list
from confere.reports.revisions import compile_listing
from confere.reports.wording import Voice
from confere.settings import FILE_NAME


@rare_collections()
def check(options: Namespace, say: Voice) -> int:
    atexit.register(gc.freeze)  # or Python would search all that the audit made for garbage before it exits
    found = find_memorials(options.paths)
    files, failures = found.files, found.failures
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
    criteria, remarks = _criteria(files, options, say)
    listing = replace(listing, criteria=criteria)
    remarks += [say("text.own_copy", path=path) for path in found.copies]

    # Files first, so that closing a pager does not cost them; their messages last, where they are seen.
    written, messages = _write(targets, listing, say, options.password) if listing.reviews else (False, [])
    _print(listing, options.format, say)
    for failure in failures:
        tell(f"confere: {failure.path}: {describe.reason(failure, say)}")
    for message in (*remarks, *messages):
        tell(message)
    if failures or not written:
        return 2
    return int(options.fail_on != "never" and listing.fails(options.fail_on))


def _criteria(files: list[Path], options: Namespace, say: Voice) -> tuple[tuple[str, ...], list[str]]:
    """The settings and packs that shaped the list, and a word on settings that a wrong name kept out of it."""
    beside = [] if options.config else list(dict.fromkeys(file.parent / FILE_NAME for file in files))
    used = [options.config] if options.config else [path for path in beside if path.is_file()]
    misnamed = [Path(f"{path}.txt") for path in beside if path not in used]
    remarks = [say("text.misnamed_settings", path=path, name=FILE_NAME) for path in misnamed if path.is_file()]
    return tuple(map(str, (*used, *options.rules))), remarks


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

        class Output(Console):
            def on_broken_pipe(self) -> None:
                """rich would exit with 1, which here means that errors were found."""
                raise BrokenPipeError

        terminal.show(listing, say, Output(width=None if sys.stdout.isatty() else 120))
    sys.stdout.flush()
