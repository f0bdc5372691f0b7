"""`confere check`."""

import atexit
import gc
import os
import sys
from argparse import Namespace
from collections import Counter
from collections.abc import Iterator
from dataclasses import replace
from pathlib import Path

from confere.api import known_units, rare_collections
from confere.batch import Setup, audit_all, find_memorials
from confere.console import progress_bar, tell
from confere.parser.words import ConfereError
from confere.reports import describe, json_report, outputs
from confere.reports.merging import merge
from confere.reports.model import EarlierList, Failure, Listing
from confere.reports.previous import read_list
from confere.reports.revisions import compile_listing, next_listing
from confere.reports.wording import Voice
from confere.settings import FILE_NAME


@rare_collections()
def check(options: Namespace, say: Voice) -> int:
    atexit.register(gc.freeze)  # or Python would search all that the audit made for garbage before it exits
    found = find_memorials(options.paths)
    files, failures = found.files, found.failures
    inputs = [*files, *options.rules, *options.previous, *filter(None, [options.config])]
    targets: list[Path] = list(dict.fromkeys(options.output))
    previous = _read_lists(options.previous) if options.previous else None
    for target in targets:
        outputs.check_target(target, inputs, known=previous)

    setup = Setup(tuple(options.rules), tuple(options.edition), options.config, options.password)
    with progress_bar(f"{say('text.reading')} {files[0].name if len(files) == 1 else ''}") as progress:
        outcomes = audit_all(files, setup, options.jobs, progress)
    failures += [outcome for outcome in outcomes if isinstance(outcome, Failure)]
    reports = [each for each in outcomes if not isinstance(each, Failure)]
    listing = (
        next_listing(reports, failures, previous, known_units()) if previous else compile_listing(reports, failures)
    )
    criteria, remarks = _criteria(files, options, say)
    named = {os.path.realpath(path) for path in (*inputs, *targets)}
    skipped = dict.fromkeys(each for each in found.skipped if os.path.realpath(each.path) not in named)
    listing = replace(listing, criteria=criteria, skipped=tuple(skipped))
    remarks += _on_the_lists(previous, listing, targets, say) if previous else ()
    remarks += [say("text.own_copy", path=path) for path in found.copies]

    # Files first, so that closing a pager does not cost them; their messages last, where they are seen.
    written, messages = _write(targets, listing, say, options.password, previous) if listing.reviews else (False, [])
    _print(listing, options.format, say)
    for failure in failures:
        tell(f"confere: {failure.path}: {describe.reason(failure, say)}")
    for message in (*remarks, *messages):
        tell(message)
    if failures or not written:
        return 2
    return int(options.fail_on != "never" and listing.fails(options.fail_on))


def _read_lists(paths: list[Path]) -> EarlierList:
    """Copies of one name are told apart by their folders."""
    names = Counter(path.name for path in dict.fromkeys(paths))
    lists = {path: read_list(path) for path in paths}
    return merge([each if names[path.name] == 1 else replace(each, name=str(path)) for path, each in lists.items()])


def _on_the_lists(previous: EarlierList, listing: Listing, targets: list[Path], say: Voice) -> Iterator[str]:
    yield from map(say.words, previous.messages)
    yield from (
        say("text.paired", name=each.title, other=each.other_name) for each in listing.reviews if each.other_name
    )
    for item in listing.items:
        if item.remarks.is_met:
            yield say("text.met_but_stands", number=item.number, text=item.remarks.typed)
    suffixes = {target.suffix.lower() for target in targets}
    if previous.sheets and ".json" in suffixes and ".xlsx" not in suffixes:
        yield say("text.sheets_left")


def _criteria(files: list[Path], options: Namespace, say: Voice) -> tuple[tuple[str, ...], list[str]]:
    """The settings and packs that shaped the list, and a word on settings that a wrong name kept out of it."""
    beside = [] if options.config else list(dict.fromkeys(file.parent / FILE_NAME for file in files))
    used = [options.config] if options.config else [path for path in beside if path.is_file()]
    misnamed = [Path(f"{path}.txt") for path in beside if path not in used]
    remarks = [say("text.misnamed_settings", path=path, name=FILE_NAME) for path in misnamed if path.is_file()]
    return tuple(map(str, (*used, *options.rules))), remarks


def _write(
    targets: list[Path], listing: Listing, say: Voice, password: str | None, previous: EarlierList | None
) -> tuple[bool, list[str]]:
    """Whether every output was written, and what to tell the user. One that fails stops no other."""
    written, messages = True, []
    for target in targets:
        try:
            outputs.write(target, listing, say, password, previous)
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
