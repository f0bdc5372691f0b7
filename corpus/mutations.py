"""Alters single numbers in the clean memorials, and prints how many of the alterations confere catches."""

import argparse
import random
import re
from collections.abc import Callable, Iterator, Sequence
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import NamedTuple

from accuracy import alarms, describe, share
from alterations import KINDS, Alteration, alterations
from calculator import NUMBER
from keys import clean_memorials

import confere
from confere.checker.results import Finding, Report


class Trial(NamedTuple):
    alteration: Alteration
    caught: bool
    false_alarms: list[Finding]


def sample(memorial: str, seed: int, count: int) -> list[Alteration]:
    chance = random.Random(seed)
    possible = list(alterations(memorial, chance))
    chance.shuffle(possible)
    return [chosen for kind in KINDS for chosen in [a for a in possible if a.kind == kind][:count]]


def judge(alteration: Alteration, lines: Sequence[str], new: Sequence[Finding]) -> Trial:
    """An alarm elsewhere is false unless it names a cause, cites the altered line or repeats an altered number."""
    altered = {_digits(number) for number in alteration.numbers}

    def explained(finding: Finding) -> bool:
        line = finding.place.line or 1
        repeats = any(_digits(number) in altered for number in re.findall(NUMBER, lines[line - 1]))
        cited = [line, *(related.place.line for related in finding.related)]
        return alteration.line in cited or repeats or finding.cause is not None

    caught = any(finding.place.line == alteration.line for finding in new)
    return Trial(alteration, caught, [finding for finding in new if not explained(finding)])


def trials(audit: Callable[[Path], Report], path: Path, seed: int, count: int) -> Iterator[Trial]:
    memorial = path.read_text(encoding="utf-8")
    lines = memorial.split("\n")
    before = {(finding.place.line, finding.rule) for finding in alarms(audit(path))}
    with TemporaryDirectory() as folder:
        copy = Path(folder, path.name)
        for alteration in sample(memorial, seed, count):
            altered = [*lines[: alteration.line - 1], alteration.text, *lines[alteration.line :]]
            copy.write_text("\n".join(altered), encoding="utf-8")
            new = [f for f in alarms(audit(copy)) if (f.place.line, f.rule) not in before]
            yield judge(alteration, lines, new)


def _digits(number: str) -> str:
    """The same for 5,20 m and 520 cm."""
    return re.sub(r"\D", "", number).strip("0")


def _list_failures(name: str, trial: Trial) -> None:
    where = f"{name}:{trial.alteration.line} {trial.alteration.kind}"
    if not trial.caught:
        print(f"missed       {where}: {trial.alteration.text.strip()}  (was {', '.join(trial.alteration.numbers)})")
    for finding in trial.false_alarms:
        print(f"false alarm  {where}: {describe(finding)}")


def main(arguments: Sequence[str] | None = None) -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("files", nargs="*", type=Path, help="clean memorials in UTF-8; default: those of the corpus")
    parser.add_argument("--seed", type=int, default=1)
    parser.add_argument("--count", type=int, default=5, help="alterations of each kind in each memorial")
    parser.add_argument("-v", "--verbose", action="store_true", help="list each miss and each false alarm")
    options = parser.parse_args(arguments)
    auditor = confere.Auditor()
    done = []
    for path in options.files or clean_memorials():
        for trial in trials(auditor.audit, path, options.seed, options.count):
            done.append(trial)
            if options.verbose:
                _list_failures(path.name, trial)
    print(f"{'altered':10}{'caught':18}false alarms")
    for kind in (*KINDS, "all"):
        group = [trial for trial in done if kind in (trial.alteration.kind, "all")]
        caught = share(sum(trial.caught for trial in group), len(group))
        print(f"{kind:10}{caught:18}{sum(len(trial.false_alarms) for trial in group)}")


if __name__ == "__main__":
    main()
