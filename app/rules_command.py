"""`confere rules` and `confere explain`."""

import json
from argparse import Namespace
from difflib import get_close_matches
from pathlib import Path

from confere import api
from confere.console import print_table
from confere.reports.notation import readable
from confere.reports.wording import Voice, printable, refusal
from confere.rule_reference import Entry, catalogue, markdown


def rules(options: Namespace, say: Voice) -> int:
    if options.test:
        return _try_examples(options.test, say)
    auditor = api.Auditor(options.rules)
    packs = catalogue(auditor, say)
    entries = [entry for pack in packs.values() for entry in pack]
    if options.format == "json":
        print(json.dumps([entry._asdict() for entry in entries], indent=1))
    elif options.format == "markdown":
        print(markdown(packs, auditor.rulebook.skipped, say), end="")
    else:
        print_table(
            (name, [[entry.marked_id, entry.title, entry.source] for entry in pack]) for name, pack in packs.items()
        )
        print(f"{say.count('rule', len(entries))}. {say('reference.unconfirmed')}")
    return 0


def explain(options: Namespace, say: Voice) -> int:
    """A key such as `6118.fctk` shows every rule filed under it."""
    auditor = api.Auditor(options.rules)
    entries = [entry for pack in catalogue(auditor, say).values() for entry in pack]
    wanted = options.rule.strip().strip("[]")
    shown = _named(wanted, entries) or [entry for entry in entries if entry.id.lower().startswith(f"{wanted.lower()}.")]
    if shown:
        print("\n\n".join(_explanation(entry, say) for entry in shown))
    elif wanted in auditor.rulebook.skipped:
        print(say("reference.no_rule", key=wanted, reason=auditor.rulebook.skipped[wanted]))
    else:
        ids = [entry.id for entry in entries]
        near = [id_ for id_ in ids if wanted.lower() in id_.lower()][:5] or get_close_matches(wanted, ids)
        raise refusal("misspelt_rule" if near else "unknown_rule", rule=wanted, near=", ".join(near))
    return 0


def _named(wanted: str, entries: list[Entry]) -> list[Entry]:
    """Case tells `6118.Ec` from `6118.ec`, but is forgiven where it tells nothing."""
    return [entry for entry in entries if entry.id == wanted] or [
        entry for entry in entries if entry.id.lower() == wanted.lower()
    ]


def _explanation(entry: Entry, say: Voice) -> str:
    lines = [f"{entry.marked_id}: {entry.title}"]
    if entry.source:
        lines.append(f"{say('label.clause')}: {entry.source}")
    if entry.unconfirmed:
        lines.append(say("reference.unconfirmed"))
    lines += ["", *entry.text.strip().splitlines()] if entry.text else [say("reference.builtin_about")]
    return "\n".join(map(printable, lines))


def _try_examples(pack: Path, say: Voice) -> int:
    results = api.try_examples(pack)
    if not results:
        raise refusal("no_examples", path=pack)
    failed = [result for result in results if not result.ok]
    for result in failed:
        outcome = say("reference.should_flag" if result.should_flag else "reference.should_pass")
        print(printable(f"{result.file}:{result.line}: {result.rule}: {outcome}"))
        for line in result.text.splitlines():
            print(f"    │ {printable(line)}")
        for message in result.messages:
            print(f"    {readable(say.words(message))}")
    print(f"{say.count('example', len(results))}, {say.count('failed', len(failed))}")
    return int(bool(failed))
