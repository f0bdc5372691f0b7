"""Audit results made by hand, for testing the outputs apart from the checker."""

from confere.checker.results import Calculation, Edition, Excerpt, Finding, Report, Value
from confere.parser.document import Place
from confere.parser.words import Words

PASSAGE = "M_{d} = {{8,0·5,0^{2}}/{8}} = 52,0 kN·m"
LINE = Place(line=12, column=31)


def finding(id="a", *, text=PASSAGE, point="52,0", place=LINE, **changes):
    start = text.index(point)
    fields = {
        "id": id,
        "group": id,
        "rule": "arithmetic",
        "kind": "arithmetic",
        "severity": "error",
        "title": Words("Conta errada", "Wrong arithmetic"),
        "message": Words("A conta de M_{d} dá 25,0 kN·m.", "M_{d} works out at 25.0 kN·m."),
        "element": f"Viga {id}",
        "subject": "M_{d}",
        "place": place,
        "excerpt": Excerpt(text, start, start + len(point), place),
        "stated": Value(52.0, "kN·m", 1),
        "expected": Value(25.0, "kN·m", 1),
        "recomputation": Words("{{8,0·5,0^{2}}/{8}} = 25,0", "{{8.0·5.0^{2}}/{8}} = 25.0"),
    }
    return Finding(**fields | changes)


def calculation(element, status="verified", *, text=PASSAGE, place=LINE, subject="M_{d}"):
    return Calculation(place, 25.0, status, element, subject, text)


def report(*findings, **changes):
    fields = {
        "path": "memorial.txt",
        "sha256": "0" * 64,
        "format": "text",
        "length": 400,
        "revision": "R0",
        "editions": (Edition("NBR 6118", 2023, "cited"),),
        "findings": findings,
        "calculations": tuple(calculation(each.element, "discrepant", place=each.place) for each in findings),
        "gaps": (),
        "elements": (),
    }
    return Report(**fields | changes)
