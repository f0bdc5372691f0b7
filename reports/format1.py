"""Tells people's edits from confere's words in a list of format 1, which has no fingerprints."""

import re
import tomllib
import unicodedata
from dataclasses import replace
from functools import cache
from pathlib import Path
from typing import Any

from confere.checker.results import Severity, Value
from confere.reports.model import Row, Trace
from confere.reports.notation import readable
from confere.reports.readings import Wording, results_of
from confere.reports.remarks import Baseline, Cell, fingerprint, severity_named
from confere.reports.rows import origin_of
from confere.reports.spots import Spot, spells

TOOL = "confere 0.1.0"
_AMOUNTS = ("expected", "limit", "in_force", "required", "provided", "needed", "room", "after")
_AMOUNT = r"-?[\d.,]+(?:e[-+]\d+)?(?:°| [^\s.,;]+)?"
_WITHIN_A_SENTENCE = r"(?:[A-Z][a-z]{1,4}\. (?=[A-Z])|(?![.!?] [A-ZÀ-Ú][a-zà-ú]+ [a-zà-ú]).){0,600}?"
_BLANKS = dict.fromkeys(_AMOUNTS, _AMOUNT) | {"changes": _WITHIN_A_SENTENCE + _AMOUNT}
_PLACES = re.compile(r"(?:(?:p[áa]gina|linha|par[áa]grafo|page|line|paragraph)s? [\d–, …]+)?")
_OF_A_LIMIT = re.compile(
    r"o máximo de|do mínimo de|não é atendida|, menos que|, less than|the maximum of|the minimum of|is not met"
)
_EDITED = "edited"
_KINDS = {"self.conflict": "input", "self.edition": "reference", "self.range": "label"}


def upgraded(row: Row, severity: Severity | None, *, sure: bool) -> Row:
    """With the baseline and the spot that it would have today. `severity` is what confere gave it, as far as the
    file shows, and `sure` says whether that is beyond doubt."""
    trace = row.trace
    if trace is None:
        return row
    shown = severity_named(row.cells.get("severity"))
    known = {name: is_own(name, cell, trace) for name, cell in row.cells.items()}
    known["severity"] = shown is not None and severity in (None, shown)
    own = {name: fingerprint(cell) if known[name] is not False else _EDITED for name, cell in row.cells.items()}
    unsure = [name for name, verdict in known.items() if verdict is None or (verdict and name == "description")]
    unsure += ["severity"] * (not sure and bool(known["severity"]))
    trace = replace(trace, severity=severity or shown, spots=(_spot(row, trace),))
    baseline = Baseline(own=own, origin=origin_of(trace), revision=trace.document, unsure=tuple(unsure))
    return replace(row, trace=trace, baseline=baseline)


def is_own(column: str, cell: Cell, trace: Trace | None = None) -> bool | None:
    """Whether confere wrote this; None where that cannot be told."""
    text = unicodedata.normalize("NFC", "" if cell is None else str(cell).strip())
    if column == "description":
        title, _, message = text.partition("\n")
        by_owner = trace is not None and not is_builtin(trace.rule)
        return (by_owner or is_title(title)) and is_sentence("message", message)
    if column in ("likely_cause", "consequence"):
        return not text or is_sentence(column, text)
    if column == "where":
        return bool(_PLACES.fullmatch(text))
    if trace and column in ("element", "written", "rule"):
        written = {"element": readable(trace.element), "written": trace.passage, "rule": trace.rule}[column]
        return fingerprint(text) == fingerprint(written)
    return None


def is_title(text: str) -> bool:
    return fingerprint(text) in _record()["titles"].split()


def is_builtin(rule: str) -> bool:
    return fingerprint(rule) in _record()["rules"].split()


def is_sentence(kind: str, text: str) -> bool:
    return len(text) < 5000 and bool(_sentences(kind).fullmatch(" ".join(text.split())))


@cache
def _record() -> dict[str, Any]:
    return tomllib.loads(Path(__file__).with_suffix(".toml").read_text(encoding="utf-8"))


@cache
def _sentences(kind: str) -> re.Pattern[str]:
    def pattern(sentence: str) -> str:
        parts = re.split(r"\{(\w+)\}", sentence)
        blanks = (_BLANKS.get(name, _WITHIN_A_SENTENCE) for name in parts[1::2])
        return "".join(re.escape(words) + next(blanks, "") for words in parts[::2])

    one = "|".join(map(pattern, _record()[kind]))
    return re.compile(f"(?:{one})(?: (?:{one})){{0,3}}")


def _spot(row: Row, trace: Trace) -> Spot:
    """Only the first occurrence is known, and only by the visible cells."""
    units = [each.strip(" –") or None for each in str(row.cells.get("unit") or "").split("→")]
    stated, expected = _value(row.cells.get("stated"), units[0]), _value(row.cells.get("expected"), units[-1])
    kind = trace.rule.removeprefix("self.") if trace.rule.startswith("self.") else "formula"
    kind = "limit" if _OF_A_LIMIT.search(str(row.cells.get("description"))) else _KINDS.get(trace.rule, kind)
    wording = Wording(trace.passage)
    printed = [each for each in wording.tokens if stated and each.is_number and spells(each.text, stated.value)]
    results = [each for clause in wording.clauses for each in results_of(clause)]
    points = sorted(printed, key=lambda each: (each in results) == (trace.rule == "self.input"))
    subject = readable(trace.subject)
    start = points[0].start if points else max(trace.passage.find(subject), 0) if subject else 0
    end = (
        points[0].end
        if points
        else start + len(subject)
        if subject and subject in trace.passage
        else len(trace.passage)
    )
    unsafe = str(row.cells.get("consequence")).startswith(("Contra a segurança", "On the unsafe side"))
    known = trace.rule, kind, trace.element, trace.subject, trace.passage
    return Spot(*known, start, end, trace.position, stated, expected, "unsafe" if unsafe else "unknown")


def _value(cell: Cell, unit: str | None) -> Value | None:
    """The list shows an expected value rounded, but holds it in full; four digits of it are taken to count."""
    if not isinstance(cell, int | float):
        return None
    printed = f"{cell:.10g}" if len(f"{cell:.10g}") < 9 else f"{cell:.4g}"
    return Value(float(cell), unit, 0 if "e" in printed else len(printed.partition(".")[2]))
