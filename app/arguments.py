"""The command line's grammar, with help and complaints in the user's language."""

import argparse
import re
from collections.abc import Sequence
from functools import partial
from pathlib import Path
from typing import Any, NoReturn

from confere.console import system_language
from confere.parser.words import ConfereError, Language, Words
from confere.reports.wording import Voice, phrase, refusal

_COMPLAINTS = ("required", "unknown", "choice", "value")


def language_of(arguments: Sequence[str]) -> Language:
    """Read ahead of the parser, whose help depends on it."""
    chosen = re.findall(r"(?:^|\0)--lang[=\0](pt|en)(?=\0|$)", "\0".join(arguments))
    return ("pt" if chosen[-1] == "pt" else "en") if chosen else system_language()


class _Parser(argparse.ArgumentParser):
    def error(self, message: str) -> NoReturn:
        portuguese = message
        for key in _COMPLAINTS:
            known = phrase(f"usage.{key}", a="\0", b="\0", c="\0").en
            if found := re.fullmatch(re.escape(known).replace("\0", "(.*)"), message):
                portuguese = phrase(f"usage.{key}", **dict(zip("abc", found.groups(), strict=False))).pt
        hint = phrase("help.hint", command=self.prog)
        raise ConfereError(Words(f"{portuguese}; {hint.pt}", f"{message}; {hint.en}"))


def _formatter(say: Voice) -> type[argparse.HelpFormatter]:
    class Formatter(argparse.HelpFormatter):
        def add_usage(self, usage: Any, actions: Any, groups: Any, prefix: str | None = None) -> None:
            super().add_usage(usage, actions, groups, say("help.usage") if prefix is None else prefix)

    return Formatter


def _path(text: str) -> Path:
    """Windows hands over `"My folder\\"`, as PowerShell completes it, with a quote for the last backslash."""
    return Path(text.removesuffix('"'))


def _edition(text: str) -> tuple[str, int]:
    found = re.fullmatch(r"(?:ABNT)?\s*(?:NBR)?\s*(\d+)\s*[:/=]\s*(\d{4})", text.strip(), re.IGNORECASE)
    if not found:
        raise refusal("edition", text=text)
    return found[1], int(found[2])


def _jobs(text: str) -> int:
    if not text.isdecimal() or int(text) < 1:
        raise refusal("jobs", text=text)
    return int(text)


def _options(parser: argparse.ArgumentParser, say: Voice) -> argparse._ArgumentGroup:
    parser.formatter_class = _formatter(say)
    group = parser.add_argument_group(say("help.options"))
    group.add_argument("-h", "--help", action="help", help=say("help.help"))
    group.add_argument("--lang", choices=("pt", "en"), help=say("help.lang"))
    return group


def build_parser(say: Voice) -> argparse.ArgumentParser:
    parser = _Parser(
        "confere", description=say("help.about"), epilog=say("help.example"), add_help=False, allow_abbrev=False
    )
    commands = parser.add_subparsers(dest="command", title=say("help.commands"), prog="confere")
    _options(parser, say).add_argument("--version", action="store_true", help=say("help.version"))

    def command(name: str, epilog: str | None = None) -> argparse._ArgumentGroup:
        about = say(f"help.{name}")
        add = partial(commands.add_parser, add_help=False, allow_abbrev=False)
        return _options(add(name, help=about, description=about, epilog=epilog), say)

    path, file = say("blank.path"), say("blank.file")
    check = command("check", say("help.exit"))
    check.add_argument("paths", nargs="+", type=_path, metavar=path, help=say("help.paths"))
    check.add_argument("--output", "-o", action="append", default=[], type=_path, metavar=file, help=say("help.output"))
    check.add_argument(
        "--previous", action="append", default=[], type=_path, metavar=say("blank.list"), help=say("help.previous")
    )
    check.add_argument("--format", choices=("terminal", "json"), default="terminal", help=say("help.format"))
    check.add_argument(
        "--fail-on", choices=("error", "warning", "note", "never"), default="error", help=say("help.fail_on")
    )
    check.add_argument(
        "--edition", action="append", default=[], type=_edition, metavar=say("blank.edition"), help=say("help.edition")
    )
    check.add_argument("--jobs", type=_jobs, metavar="N", help=say("help.jobs"))

    facts = command("facts")
    facts.add_argument("file", type=_path, metavar=file, help=say("help.file"))
    facts.add_argument("--output", "-o", type=_path, metavar=file, help=say("help.facts_output"))

    rules = command("rules")
    rules.add_argument(
        "--format", choices=("terminal", "json", "markdown"), default="terminal", help=say("help.format")
    )
    rules.add_argument("--test", type=_path, metavar=path, help=say("help.test"))

    explain = command("explain")
    explain.add_argument("rule", metavar=say("blank.rule"), help=say("help.rule"))

    for group in (check, facts):
        group.add_argument("--password", metavar=say("blank.password"), help=say("help.password"))
        group.add_argument("--config", type=_path, metavar=file, help=say("help.config"))
    for group in (check, facts, rules, explain):
        group.add_argument("--rules", action="append", default=[], type=_path, metavar=path, help=say("help.packs"))
    return parser
