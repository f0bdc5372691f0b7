from pathlib import Path

import pytest
from auditing import AUDITOR

from confere.cli import main

RULES = AUDITOR.rulebook.rules


@pytest.mark.parametrize("name", RULES)
def test_rule_passes_and_flags_its_examples(name):
    rule = RULES[name]
    assert {example.should_flag for example in rule.examples} == {True, False}
    for text, should_flag, line in rule.examples:
        findings = [each for each in AUDITOR.audit_text(text).findings if each.rule == name]
        raised = [each.message.en for each in findings if each.severity != "note" or rule.advisory]
        assert bool(raised) == should_flag, f"{rule.pack}.rules, line {line}: {raised}"


def test_the_reference_in_the_manual_is_current(capsys):
    main(["rules", "--format", "markdown", "--lang", "en"])
    manual = Path(__file__).parents[2] / "docs" / "rule-reference.md"
    assert manual.read_text(encoding="utf-8").splitlines() == capsys.readouterr().out.splitlines()
