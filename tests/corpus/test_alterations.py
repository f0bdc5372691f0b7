import random

import pytest
from alterations import alterations
from calculator import Number, calculations

MEMORIAL = "p = 12,0 kN/m\nL = 4,00 m\nM = p · L²/8 = 12,0 · 4,00²/8 = 24,0 kN·m"


def of_kind(kind):
    found = [a for seed in range(20) for a in alterations(MEMORIAL, random.Random(seed)) if a.kind == kind]
    assert found
    return found


@pytest.mark.parametrize(
    ("line", "mark"),
    [
        (r"$M = \frac{3{,}0 \times 4^{2}}{\sqrt{4}} = 24\,\mathrm{kN}$", ","),
        ("M = 1.200 x (3 − 1) / 100 = 24 tf", ","),
        ("M = 0.24*raiz(100)*10^1 = 24 kN", "."),
        ("M = 12% . [5 – 3] . 10² = 24 cm²", ","),
    ],
)
def test_each_notation_is_redone(line, mark):
    (calculation,) = calculations(line, mark)
    assert calculation.value() == pytest.approx(24) == calculation.result.value


@pytest.mark.parametrize("line", ["a = b · 2 = 4", "a = 2 · (3 = 6", "a = 1/0 = 0", "a = 2 · 3 = 3 + 3", "a = 2 · = 2"])
def test_anything_but_plain_arithmetic_is_passed_over(line):
    assert list(calculations(line, ",")) == []


def test_an_altered_number_keeps_its_separators():
    assert Number("1.250,5", 0, ",").printed_alike(12345.67).text == "12.345,7"
    assert Number("0{,}50", 0, ",").printed_alike(2).text == "2{,}00"


@pytest.mark.parametrize("kind", ["result", "operand"])
def test_a_slip_lies_beyond_rounding(kind):
    for alteration in of_kind(kind):
        (calculation,) = calculations(alteration.text, ",")
        assert calculation.value() != pytest.approx(calculation.result.value, abs=0.45)


def test_an_altered_input_is_a_declared_one_and_its_result_follows():
    for alteration in of_kind("input"):
        (calculation,) = calculations(alteration.text, ",")
        assert calculation.value() == pytest.approx(calculation.result.value, abs=0.051)
        assert [operand.text for operand in calculation.operands] != ["12,0", "4,00", "8"]
        assert calculation.operands[-1].text == "8"


def test_an_altered_unit_leaves_the_numbers_alone():
    assert {(a.line, a.text) for a in of_kind("unit")} == {(3, "M = p · L²/8 = 12,0 · 4,00²/8 = 24,0 kgf·m")}
