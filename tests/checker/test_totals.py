import pytest
from auditing import audit
from tabulating import slips

NESTED = """
Permanentes:
- Laje: 2,50 kN/m²
- Piso: 1,00 kN/m²
- Total: 3,50 kN/m²
Variáveis:
- Uso: 2,00 kN/m²
- Divisórias: 0,50 kN/m²
- Total: 2,50 kN/m²
Total geral: {} kN/m²
"""


@pytest.mark.parametrize(
    "text",
    [
        "- Laje: 2,50 kN/m²\n- Piso: 3,50 kN/m²\n- Total: {} kN/m²",
        "Laje ...... 2,50 kN/m²\nPiso ...... 3,50 kN/m²\nCarga total ...... {} kN/m²",
        "Carga | Valor (kN/m²)\nLaje | 2,50\nPiso | 3,50\nTotal | {}",
        "Carga total: {} kN/m²\n- Laje: 2,50 kN/m²\n- Piso: 3,50 kN/m²",
        NESTED,
    ],
)
def test_a_list_is_added_again(text):
    assert slips(text.format("6,00"), "total") == []
    assert [values for _, *values in slips(text.format("6,50"), "total")] == [[6.5, 6]]


def test_a_total_that_holds_counts_as_verified():
    assert [each.status for each in audit(NESTED.format("6,00")).calculations] == ["verified"] * 3


@pytest.mark.parametrize("label", ["Total de cálculo", "Total quase permanente"])
def test_a_factored_total_is_no_sum(label):
    assert slips(f"- Permanente: 3,50 kN/m²\n- Acidental: 2,00 kN/m²\n- {label}: 4,10 kN/m²", "total") == []
