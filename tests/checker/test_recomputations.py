import random
from dataclasses import replace
from pathlib import Path

import pytest
from auditing import AUDITOR, audit, raised
from made_memorials import memorials
from pocket_calculator import typed
from redoing import MARKS, fault, shown

from confere.checker.results import Value
from confere.parser.words import Words
from confere.reports.notation import readable

CORPUS = Path(__file__).parents[2] / "corpus" / "memorials"


def _planted():
    return (path.read_text("utf-8") for path in CORPUS.iterdir() if path.suffix != ".tsv" and "clean" not in path.name)


def _flagged():
    rules = AUDITOR.rulebook.rules.values()
    return (text for rule in rules for text, should_flag, _ in rule.examples if should_flag)


@pytest.mark.parametrize(
    ("texts", "fewest"), [(lambda: memorials(random.Random(7), 360), 400), (_planted, 35), (_flagged, 200)]
)
def test_every_recomputation_gives_the_result_shown(texts, fewest):
    findings = [finding for text in texts() for finding in AUDITOR.audit_text(text).findings]
    for language in MARKS:
        equations = [(finding, members) for finding in findings for members in shown(finding, language)]
        # What cannot be typed raises, so none is passed over.
        faults = [(" = ".join(members), fault(finding, members, language)) for finding, members in equations]
        assert [each for each in faults if each[1]] == []
        assert len(faults) >= fewest


def test_a_wrong_result_always_comes_with_its_working():
    findings = [each for text in memorials(random.Random(8), 60) for each in AUDITOR.audit_text(text).findings]
    wrong = [each for each in findings if each.rule in ("self.arithmetic", "self.total") and each.severity == "error"]
    assert len(wrong) > 20
    assert all(each.recomputation for each in wrong)


@pytest.mark.parametrize(
    ("written", "redone"),
    [
        ("k = 1,3 · 1,4 = 12,00", "1,3 · 1,4 = 1,82"),
        ("A = (25 + 8 × 6) + (20 + 35) = 4015 mm²", "(25 + 8 · 6) + (20 + 35) = 128 mm²"),
        ("M = 14 · 120 = 18,20 kN·m", "14 · 120 = 1680 kN·cm = 16,80 kN·m"),
        ("M = 14 kN · 120 cm = 90,00 kN·m", "14 kN · 120 cm = 1680 kN·cm = 16,80 kN·m"),
        ("N = 630 kN; A = 900 cm²; σ = N/A = 630/900 = 21 MPa", "630 / 900 = 0,7 kN/cm² = 7 MPa"),
        ("As = 52/(0,9·0,4·435) = 3,60 cm²", "52 / (0,9 · 0,4 · 435) = 0,332 kN/MPa = 3,32 cm²"),
        ("L = 3 m + 40 cm = 3,7 m", "3 m + 0,40 m = 3,4 m"),
        ("ρ = 3,2/800 = 0,45 %", "3,2 / 800 = 0,0040 = 0,40 %"),
        ("y = (-3)² − (−2) = 15", "(-3)² − (-2) = 11"),
        ("y = sen²30° + cos 60° = 0,9", "(sen(30°))² + cos(60°) = 0,75"),
        ("y = 20·cos(π/3) = 11,5 m", "20 · cos((π / 3) rad) = 10,0 m"),
        ("k = 300/20·50² = 0,0066", "300 / (20 · 50²) = 0,0060"),
        ("σ = 90 ± 25 = 60 kPa", "90 − 25 = 65 kPa"),
        ("y = 2·10^-6·400 = 0,0011", "0,000002 · 400 = 0,0008"),
        ("a = 3 m; b = 4 m; c = a·b + a = 3,5·4 + 3,5 = 17,5 m", "c = 3,0 · 4 + 3,0 = 15,0 m"),
        ("bw = 2 m; Lt = 3·bw = 3·2,4 = 7,2 m + 1 m = 8,2 m", "Lt = 3 · 2,0 + 1 = 7,0 m"),
        ("h = 30 cm; b = 20 cm; Ac = b·h = 20·35 = 7000 cm²", "Ac = 20 · 30 = 600 cm²"),
        ("p = 4 tf/m; L = 600 cm; M = p·L²/8 = 0 tf/m·(600 cm)²/8 = 0 tf·m", "M = 4 tf/m · (6,00 m)² / 8 = 18 tf·m"),
        ("Vk = 47 kN; d = 0,83 m; M = Vk·d = 44·0,83 = 37 kN·m", "M = 47 · 0,83 = 39 kN·m"),
    ],
)
def test_what_is_shown(written, redone):
    (finding,) = raised("# Viga V1\n\n" + written.replace("; ", "\n\n"))
    assert readable(finding.recomputation.pt) == redone


def test_going_on_with_the_right_value_is_no_second_slip():
    text = "Vd = 1,4 × 24,5 × 7,00 / 2 = 920,1 kN\nVc = 95,0 kN\nVr = Vd − Vc = 120,1 − 95,0 = 25,1 kN"
    assert [(each.subject, each.expected.value) for each in raised(text)] == [("Vd", 120.1)]


def test_a_number_with_no_unit_is_converted_by_a_real_one_or_not_at_all():
    assert "1680 kN·cm is 16.80 kN·m" in raised("M = 14 · 120 = 1680 = 18,20 kN·m")[0].message.en
    assert "1680 is 1680.00 kN" in raised("N = 14 · 120 = 1680 = 18,20 kN")[0].message.en


@pytest.mark.parametrize(
    ("equation", "expected", "problem"),
    [
        ("2 · 3 = 60", Value(60, None, 0), "the numbers give 6"),
        ("2 m + 30 cm = 32 m", Value(32, "m", 0), "the operands' units give something else"),
        ("2 · 300 = 600 kN·cm = 60 kN·m", Value(60, "kN·m", 0), "the conversion is false"),
        ("2 · 3 = 6", Value(7, None, 0), "the expected value or the message differs"),
    ],
)
def test_the_calculator_catches_what_is_false(equation, expected, problem):
    finding = replace(audit("y = 2 · 3 = 9").findings[0], recomputation=Words(equation, equation), expected=expected)
    assert fault(finding, equation.split(" = "), "en") == problem


@pytest.mark.parametrize("keys", ["2 ·", "2 · b", "2.5 · 2", "2 3"])
def test_the_calculator_refuses_what_cannot_be_typed(keys):
    with pytest.raises(ValueError):
        typed(keys, ",")
