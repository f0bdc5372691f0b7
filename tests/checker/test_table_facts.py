import pytest
from auditing import AUDITOR, audit
from hypothesis import given, settings
from hypothesis import strategies as st
from tabulating import found, slips, tabbed

from confere.parser.memorial import parse
from confere.parser.readers import read_string


def facts(text, name):
    memorial = parse(read_string(tabbed(text)), AUDITOR.rulebook.vocabulary)
    return [(each.span.scope.title, each.number.value, each.unit.text) for each in memorial.facts.named(name)]


@pytest.mark.parametrize(
    "text",
    [
        "Viga | Md (kN.m) | d (cm)\nV1 | 52,4 | 45\nV2 | 71,0 | 55",
        "Viga | Md | d\n~ | kN.m | cm\nV1 | 52,4 | 45\nV2 | 71,0 | 55",
        "Viga | Flexão | ~\n~ | Md [kN.m] | Altura útil (cm)\nV1 | 52,4 | 45\nV2 | 71,0 | 55",
        "~ | V1 | V2\nMd (kN.m) | 52,4 | 71,0\nd (cm) | 45 | 55",
        "Grandeza | Unidade | V1 | V2\nMd | kN.m | 52,4 | 71,0\nd | cm | 45 | 55",
        "Viga | Md (kN.m) | d (cm)\nV1 | 52,4 | 45\nViga | Md (kN.m) | d (cm)\nV2 | 71,0* | 55",
        "Viga | Md (kN.m) | d (cm)\nV1 | 52,4 | 45\n\nTabela 1 (cont.)\n\nViga | Md (kN.m) | d (cm)\nV2 | 71,0 | 55",
    ],
)
def test_each_layout_gives_the_same_facts(text):
    assert facts(text, "Md") == [("V1", 52.4, "kN·m"), ("V2", 71.0, "kN·m")]
    assert facts(text, "d") == [("V1", 45, "cm"), ("V2", 55, "cm")]


def test_a_lower_header_completes_the_symbol_above_it():
    text = "Laje | As (cm²/m) | ~\n~ | calc | mín\nL1 | 1,20 | 1,50\nL2 | 2,40 | 1,80"
    assert [value for _, value, _ in facts(text, "As_min")] == [1.5, 1.8]


def test_a_point_is_decimal_in_a_column_of_decimals():
    text = "Carga de 2,5 kN, 3,5 kN e 0,5 kN\n\nViga | Md (kN.m) | d (cm)\nV1 | 0.935 | 45\nV2 | 1.208 | 55"
    assert [value for _, value, _ in facts(text, "Md")] == [0.935, 1.208]


def test_a_form_is_read_as_lines_with_their_verdicts():
    text = """
    Vd (kN) = | 410,0 | ≤ | VRd2 (kN) = 350,0 | Situação | OK
    d (cm) | 45 | ~ | ~ | ~ | ~
    """
    assert [value for _, value, _ in facts(text, "d")] == [45]
    assert len(found(text, "verdict")) == 1


def test_metres_under_a_header_of_centimetres_are_reported_once_and_read_as_metres():
    text = "Viga | d (cm) | Md (kN.m)\nV1 | 0,45 | 52,4\nV2 | 0,55 | 71,0"
    assert slips(text, "unit") == [(1, 0.45, 0.45)]
    assert facts(text, "d") == [("V1", 0.45, "m"), ("V2", 0.55, "m")]


CELLS = ["~", "0", "1", "12,5", "-3", "1.250", "9" * 30, "V1", "Total", "Média", "Desvio padrão", "OK", "≤", "kN", "Ø"]
CELLS += ["As (cm²)", "d (cm)", "Quant.", "Comprimento (m)", "Peso (kg)", "2 φ 10 c/0", "a/b", "a", "b", "1 a 2", "1/0"]


@settings(max_examples=120, deadline=None, derandomize=True)
@given(
    st.integers(2, 5).flatmap(lambda n: st.lists(st.lists(st.sampled_from(CELLS), min_size=n, max_size=n), max_size=7))
)
def test_any_table_is_audited_without_a_fault(rows):
    report = audit(tabbed("Dados: x = 1\n\n" + "\n".join(" | ".join(row) for row in rows)))
    assert not report.gaps
