"""Runs every check on a memorial, in the order in which they build on one another."""

from collections.abc import Mapping

from confere.checker.arithmetic import check_arithmetic
from confere.checker.case import Case
from confere.checker.citations import revision_of
from confere.checker.conflicts import check_conflicts
from confere.checker.consequences import trace_consequences
from confere.checker.editions import settle_editions
from confere.checker.findings import Grade, finish
from confere.checker.inputs import check_inputs
from confere.checker.labels import check_labels
from confere.checker.omissions import check_omissions
from confere.checker.references import check_references
from confere.checker.reinforcement import check_reinforcement
from confere.checker.results import Report
from confere.checker.rule_checks import check_rules
from confere.checker.rule_repeats import merge_repeated_limits
from confere.checker.table_checks import check_tables
from confere.checker.totals import check_totals
from confere.checker.transcript import transcribe
from confere.checker.unit_checks import check_units
from confere.checker.unit_systems import check_unit_systems
from confere.checker.verdicts import check_verdicts
from confere.checker.working_units import check_working_units
from confere.parser.document import Place
from confere.parser.faults import contained
from confere.parser.memorial import Memorial
from confere.rules.model import Rulebook


def _check_verdicts_and_consequences(case: Case) -> None:
    trace_consequences(case, check_verdicts(case))


_CHECKS = (
    check_arithmetic,
    check_inputs,
    check_units,
    check_conflicts,
    check_totals,
    check_rules,
    check_working_units,
    check_unit_systems,
    check_tables,
    check_reinforcement,
    check_references,
    check_labels,
    _check_verdicts_and_consequences,
    merge_repeated_limits,
)


def audit_memorial(
    memorial: Memorial,
    rulebook: Rulebook,
    editions: Mapping[str, int],
    grades: Mapping[str, Grade],
    path: str = "",
    sha256: str = "",
) -> Report:
    case = Case(memorial, rulebook)
    settle_editions(case, editions)
    for check in _CHECKS:
        with contained(memorial.gaps, Place(), check.__name__):
            check(case)
    elements = check_omissions(case)
    calculations = sorted(case.calculations, key=lambda entry: entry[0].position)
    return Report(
        path,
        sha256,
        memorial.document.format,
        memorial.document.length,
        revision_of(case),
        tuple(case.editions.values()),
        finish(case, grades),
        tuple(calculation for _, calculation in calculations),
        tuple(memorial.gaps),
        tuple(elements),
        transcribe(case, grades),
    )
