"""Scores confere against the corpus keys, and counts what it raises on the clean twins."""

import argparse
import math
from collections.abc import Iterable, Sequence
from pathlib import Path
from typing import NamedTuple

from keys import Defect, clean_memorials, key_of, keyed_memorials, read_key

import confere
from confere.checker.results import Finding, Report


class Score(NamedTuple):
    defects: int
    alarms: int
    missed: list[Defect]
    false_alarms: list[Finding]


def alarms(report: Report) -> list[Finding]:
    return [finding for finding in report.findings if finding.severity != "note"]


def score(findings: Sequence[Finding], key: Sequence[Defect]) -> Score:
    """A note is enough for a wrong reference; any other defect needs an error or a warning."""
    raised = [finding for finding in findings if finding.severity != "note"]
    missed = [
        defect
        for defect in key
        if not any(_lands(f, defect, defect.also) for f in (findings if defect.kind == "reference" else raised))
    ]
    false_alarms = [f for f in raised if not any(_lands(f, defect, defect.also + defect.effects) for defect in key)]
    return Score(len(key), len(raised), missed, false_alarms)


def share(part: int, whole: int) -> str:
    return f"{part}/{whole} ({part / whole:.0%})" if whole else "-"


def describe(finding: Finding) -> str:
    return f"{finding.place.page or finding.place.line} {finding.rule}: {finding.message.en}"


def _lands(finding: Finding, defect: Defect, elsewhere: Iterable[int]) -> bool:
    if (finding.place.page or finding.place.line) not in (defect.at, *elsewhere):
        return False
    if (finding.kind == "reference") != (defect.kind == "reference"):
        return False
    # A page holds many calculations, so being on the right one is not enough.
    return finding.place.page is None or _same_number(finding, defect) or finding.kind == defect.kind != "arithmetic"


def _same_number(finding: Finding, defect: Defect) -> bool:
    try:
        return finding.stated is not None and math.isclose(finding.stated.value, float(defect.stated))
    except ValueError:
        return False


def _row(name: str, scores: Sequence[Score], verified: str) -> str:
    defects, raised = sum(s.defects for s in scores), sum(s.alarms for s in scores)
    recall = share(defects - sum(len(s.missed) for s in scores), defects)
    precision = share(raised - sum(len(s.false_alarms) for s in scores), raised)
    return f"{name:32}{recall:16}{precision:16}{verified}"


def main(arguments: Sequence[str] | None = None) -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("files", nargs="*", type=Path, help="default: the whole corpus; no key means a clean memorial")
    parser.add_argument("-v", "--verbose", action="store_true", help="list each miss and each false alarm")
    options = parser.parse_args(arguments)
    auditor = confere.Auditor()
    keyed, on_clean = [], []
    print(f"{'memorial':32}{'recall':16}{'precision':16}verified")
    for path in options.files or [*keyed_memorials(), *clean_memorials()]:
        report = auditor.audit(path)
        key = read_key(path) if key_of(path).exists() else []
        result = score(report.findings, key)
        verified = share(sum(c.status == "verified" for c in report.calculations), len(report.calculations))
        if key:
            keyed.append(result)
            print(_row(path.name, [result], verified))
        else:
            on_clean += result.false_alarms
            print(f"{path.name:32}{f'{result.alarms} false alarms':32}{verified}")
        if options.verbose:
            for defect in result.missed:
                print(f"  missed       {defect.at} {defect.kind}: {defect.why}")
            for finding in result.false_alarms:
                print(f"  false alarm  {describe(finding)}")
    print(_row("total", keyed, f"{len(on_clean)} false alarms on clean memorials"))


if __name__ == "__main__":
    main()
