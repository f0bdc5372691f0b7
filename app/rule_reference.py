"""The catalogue of rules and built-in checks, and the Markdown page made from it."""

import re
from collections.abc import Iterable, Mapping, Sequence
from typing import NamedTuple

from confere import api
from confere.parser.words import Words
from confere.reports.notation import readable
from confere.reports.wording import Voice


class Entry(NamedTuple):
    """A built-in check has no source, pack or text."""

    id: str
    title: str
    source: str = ""
    pack: str = ""
    unconfirmed: bool = False
    text: str = ""

    @property
    def marked_id(self) -> str:
        return f"{self.id} †" if self.unconfirmed else self.id


def catalogue(auditor: api.Auditor, say: Voice) -> dict[str, list[Entry]]:
    """Entries under the name of their pack, the built-in checks first."""
    builtin = [Entry(id_, readable(say.words(title))) for id_, title in api.builtin_checks().items()]
    packs = {say("reference.builtin"): builtin}
    for rule in auditor.rulebook.rules.values():
        entry = Entry(rule.id, readable(say.words(rule.title)), rule.source, rule.pack, rule.unconfirmed, rule.text)
        packs.setdefault(rule.pack, []).append(entry)
    return packs


def markdown(packs: Mapping[str, list[Entry]], skipped: Mapping[str, Words], say: Voice) -> str:
    parts = [f"# {say('reference.title')}", say("reference.about"), say("reference.unconfirmed")]
    rule, title = say("column.rule"), say("reference.subject")
    for name, entries in packs.items():
        parts.append(f"## {_escaped(name)}")
        if any(entry.pack for entry in entries):
            rows = ((entry.id, f"{entry.title} {'†' * entry.unconfirmed}", entry.source) for entry in entries)
            parts.append(_table((rule, title, say("column.clause")), rows))
        else:
            parts += [say("reference.builtin_about"), _table((rule, title), (entry[:2] for entry in entries))]
    if skipped:
        reasons = ((key, readable(say.words(reason))) for key, reason in skipped.items())
        parts += [f"## {say('reference.skipped')}", _table((say("reference.key"), say("reference.why")), reasons)]
    return "\n\n".join(parts) + "\n"


def _table(headings: Sequence[str], rows: Iterable[Sequence[str]]) -> str:
    """The first column is set as code."""
    lines = [headings, ["---"] * len(headings), *([f"`{key}`", *map(_escaped, rest)] for key, *rest in rows)]
    return "\n".join(f"| {' | '.join(cells)} |" for cells in lines)


def _escaped(text: str) -> str:
    return re.sub(r"[\\`*_|<\[]", r"\\\g<0>", text.strip())
