import pytest
from tabulating import found, slips

STOREYS = """
Pavimento | Cota (m) | Área (m²) | Peso (kN)
Térreo | 0,00 | 210 | 2150
Tipo | 3,00 | 185 | 1930
Cobertura | 6,00 | 140 | 1220
"""


def test_a_column_total_is_added_again():
    assert slips(STOREYS + "Total | 6,00 | 535 | 5300", "total") == []
    (finding,) = found(STOREYS + "Total | ~ | 535 | 4080", "total")
    assert finding.expected.value == 5300
    assert "Cobertura" in finding.likely_cause.en


def test_a_grand_total_counts_subtotals_once():
    text = "Parcela | G (kN) | Q (kN)\nA | 10,5 | 4\nB | 20,5 | 6\nSubtotal | 31,0 | 10\nC | 7,0 | 1\nD | 9,0 | 2\n"
    text += "Subtotal | 16,0 | 3\nTotal geral | {} | 13"
    assert slips(text.format("47,0"), "total") == []
    assert slips(text.format("57,0"), "total") == [(8, 57, 47)]


@pytest.mark.parametrize(
    "text",
    [
        "Pavimento | Repetições | Peso (kN)\nTérreo | 1 | 2000\nTipo | 2 | 1980\nTotal | 3 | 5960",
        "Carga | q (kN/m)\nPermanente | 12,0\nAcidental | 4,0\nTotal majorado | 22,4",
        "Trecho | A (kg) | B (kg)\nUm | 100 | 50\nDois | 200 | 70\nTotal + 10% | 330 | 132",
        "Item | Caso 1 | Caso 2\nFlecha imediata | 0,50 | 0,62\nFluência | 1,32 | 1,32\nFlecha total | 1,16 | 1,44",
    ],
)
def test_totals_that_are_no_plain_sum_pass(text):
    assert slips(text, "total") == []


def test_means_and_deviations():
    text = (
        "Furo | A | B\nF1 | 10,0 | 2,0\nF2 | 14,0 | 4,0\nF3 | 18,0 | 9,0\nMédia | 14,0 | 5,5\nDesvio padrão | 4,6 | 3,6"
    )
    assert slips(text, "total") == [(5, 5.5, 5), (6, 4.6, 4)]


def test_a_mean_of_rows_in_earlier_tables():
    head = "~ | Área (m²) | Massa (kg)\n"
    tables = [f"Bloco {n}\n\n{head}Real | {a} | {m}\n" for n, a, m in ((1, 3, 60), (2, 4, 80), (3, 8, 130))]
    assert slips("\n".join([*tables, f"Resumo\n\n{head}Média | 5,0 | 96,0"]), "total") == [(19, 96, 90)]


def test_a_column_headed_total():
    text = "Peça | a (kN) | b (kN) | Total (kN)\nUm | 2,5 | 1,0 | 3,5\nDois | 3,0 | 1,5 | 5,5"
    assert slips(text, "total") == [(3, 5.5, 4.5)]


FORCES = "Peça | F (kN) | e (m) | T = F·e/2 ({})\nUm | 20 | 1,50 | {}\nDois | 18 | 3,00 | {}"


def test_a_formula_in_the_header():
    assert slips(FORCES.format("kN.m", "15,0", "27,0"), "table", "unit") == []
    assert slips(FORCES.format("kN.cm", "1500", "2700"), "table", "unit") == []
    assert slips(FORCES.format("kN.m", "15,0", "72,0"), "table") == [(3, 72, 27)]
    assert len(slips(FORCES.format("kN.m", "30,0", "54,0"), "table")) == 2
    assert slips(FORCES.format("kN.cm", "15,0", "27,0"), "unit") == [(2, 15, 1500)]


def test_a_ratio_given_upside_down():
    (finding,) = found("Peça | u | w | u/w\nUm | 6,0 | 4,0 | 1,50\nDois | 5,0 | 4,0 | 0,80", "table")
    assert finding.kind == "label"


def test_a_formula_given_in_the_text():
    text = "T = 3·u + w²\n\nPeça | u | w | T\nUm | 1,1 | 2 | 7,3\nDois | 2,2 | 3 | 15,6\nTrês | 1,5 | 3 | 11,5"
    assert slips(text, "table") == [(6, 11.5, 13.5)]


def test_a_working_shown_beside_its_result():
    text = "Carga | Cálculo | g (kN/m²)\nLaje | 0,12 × 25 | 2,50\nPiso | 0,05 × 20 | 1,00"
    assert slips(text, "table") == [(2, 2.5, 3)]


ARMS = "Parcela | Força (kN) | Braço (m) | Momento (kN.m)\nMuro | 41,3 | 0,65 | 26,85\nBase | 22,7 | 1,20 | 27,24\n"
ARMS += "Solo | 86,4 | 1,65 | {}\nCarga | 35,2 | 1,70 | 59,84"


def test_the_row_that_breaks_an_unstated_product():
    assert slips(ARMS.format("142,56"), "relation") == []
    assert slips(ARMS.format("124,56"), "relation") == [(4, 124.56, 142.56)]


def test_a_simple_factor_may_be_meant():
    assert [each.severity for each in found(ARMS.format("71,28"), "relation")] == ["note"]


def table_of(header, rows):
    lines = [" | ".join([f"Caso {chr(65 + n)}", *(f"{value:.2f}" for value in row)]) for n, row in enumerate(rows)]
    return "\n".join([header, *lines]).replace(".", ",")


PAIRS = [(3.17, 8.2), (5.93, 1.4), (7.41, 6.6), (2.08, 3.9), (9.55, 2.7), (4.62, 9.1), (6.29, 5.3), (8.84, 7.5)]


def test_the_row_that_breaks_a_weighted_sum():
    rows = [[u, w, 2.3 * u + 0.7 * w] for u, w in PAIRS]
    assert slips(table_of("Caso | u (kN) | w (kN) | T (kN)", rows), "relation") == []
    rows[2][2] = 18.5
    ((line, stated, expected),) = slips(table_of("Caso | u (kN) | w (kN) | T (kN)", rows), "relation")
    assert (line, stated, expected) == (4, 18.5, pytest.approx(21.66, abs=0.02))


def test_a_minimum_that_takes_over_is_no_slip():
    rows = [[u, max(0.83 * u, 2.17)] for u, _ in PAIRS]
    assert slips(table_of("Caso | u (kN) | T (kN)", rows), "relation") == []


def test_a_value_that_always_comes_with_another():
    rows = [(u, w) for u, w in PAIRS[:5] for _ in range(2)] + [PAIRS[0]] * 3 + [(PAIRS[0][0], 1.4)]
    assert slips(table_of("Caso | u (kN) | w (m)", rows), "relation") == [(15, 1.4, 8.2)]


def test_ranges():
    text = "Solo | Faixa\nA | 10 a 20\nB | 20 a 40\nC | {}\nD | 60 a 90\nE | 90 a 150"
    assert found(text.format("40 a 60"), "range") == []
    assert [each.severity for each in found(text.format("400 a 60"), "range")] == ["error"]
    assert [each.severity for each in found(text.format("40 - 40"), "range")] == ["warning"]
