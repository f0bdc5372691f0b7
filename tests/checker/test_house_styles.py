"""Ways of writing that are right and must raise nothing, and slips that they must not hide."""

import pytest
from auditing import raised, statuses


@pytest.mark.parametrize(
    "text",
    [
        "Obtém-se 3 × 4,2 = 12,6 kN.",
        "Ka = tg²(45° – φ/2) = tg²(45° – 28°/2) = 0,361",
        "σ = 900/(0,12·sen2(50°)) = 12781 kPa",
        "l0t = α0t lb,nec = 1,8 · 40 = 72 cm",
        "As cargas são 3,2 kN/m de laje e 5,1 kN/m de parede, totalizando 8,3 kN/m.",
    ],
)
def test_verified(text):
    assert statuses(text) == ["verified"]


@pytest.mark.parametrize(
    "text",
    [
        "Inclinação: cos α = 0,87",
        "Escoamento do aço CA-50 = 500 MPa",
        "μx = 3,10/μy = 2,45",
    ],
)
def test_no_calculation(text):
    assert statuses(text) == []


@pytest.mark.parametrize(
    "text",
    [
        "# Pilar P4 (25 x 55 cm)\nh = 25 cm",
        "# Sapata S2\nh = (A - a)/3 = (200 - 35)/3 = 55 cm",
        "Concreto com agregado de granito e peso específico de 25 kN/m³.",
        "Peso específico do concreto = 25 kN/m³\n# Viga V1\nfcd = fck/γc = 30/1,4 = 21,4 MPa",
        "# Ancoragem\nlb = 44 cm\nCom gancho: lb,nec = 0,7·44 = 30,8 cm\nl0t = α0t·lb,nec = 2·44 = 88 cm",
        "A2 = 11 cm²\nM2 = y2·A2 = 10·(5·3) = 150 cm³",
        "θ = 25°\ntg 2θ = 1,19  2θ = 50°",
        "# Estaca\n| Camada | Rl (kN) |\n|---|---|\n| A | 211,5 |\n| B | 320,2 |\n| Total | 531,7 |\n\n"
        "R = Rl + Rp = 531,7 + 400 = 931,7 kN\n## Outro método\nRl = 612,4 kN",
        "Com vão de 4 m, a viga tem altura inferior a 3 m.",
        "A flecha é de 1,4 cm, valor inferior ao limite de 1,9 cm.",
        "# Viga V1\nbw = 15 cm\n\nEstribos: φ 5 c/ 15\n\nTabela 2\n\n| Viga | Barras |\n|---|---|\n| V1 | 2 φ 20 |",
        "# Pilar P1\nNd = 400 kN; le = 300 cm; M1d,mín = 840 kN·cm\n"
        "1/r = 0,005/(20·0,8) = 0,000313 cm⁻¹, limitada a 0,005/20 = 0,00025 cm⁻¹\n"
        "Md,tot = 840 + 400·300²/10·0,00025 = 1740 kN·cm",
    ],
)
def test_silent(text):
    assert raised(text) == []


@pytest.mark.parametrize(
    ("text", "rule"),
    [
        ("A flecha é de 2,4 cm, valor inferior ao limite de 1,9 cm.", "self.verdict"),
        ("O limite de flecha é 1,9 cm. O modelo dá 2,4 cm, que atende.", "self.verdict"),
        ("São 3,2 kN/m de laje e 5,1 kN/m de parede, totalizando 9,3 kN/m.", "self.total"),
        (
            "| Origem | kN/m |\n|---|---|\n| Tampa | 6,1 |\n| Fundo | 21,3 |\n| Parede | 9,2 |\n| Total | 30,5 |",
            "self.total",
        ),
        ("# Pilar P1\nEstribos: φ 5 a cada 30 cm, com grampos", "6118.column-ties"),
        ("# Pilar P1\nAs,mín = 12,4 cm²\nAdotado: 8 φ 12,5, As = 9,82 cm²", "self.rebar"),
        ("# Laje L1\nAs,mín = 3,0 cm²/m\nφ 8 c/ 10\n\nNa outra direção, armadura mínima: φ 6,3 c/ 20", "self.rebar"),
        ("# 1 Solo\nÂngulo de atrito: φ = 28°\n# 2 Empuxos\nK0 = 1 - sen 34° = 0,441", "geo.rankine"),
        ("# Viga V1\nBiapoiada, L = 6,0 m, p = 20 kN/m\nMd = 1,4·20·5,0²/8 = 87,5 kN·m", "rc.beam-formulas"),
        (
            "CAA IV\n\n| Face | wk (mm) | Limite (mm) |\n|---|---|---|\n| A | 0,11 | 0,20 |\n| B | 0,12 | 0,40 |",
            "6118.wk-limit",
        ),
        ("Em terreno plano, o fator topográfico vale S1 = 0,9.", "6123.s1"),
        (
            "# Muro\n## 1 Trecho baixo\nH = 2,40 m\n## 2 Trecho alto\nH = 3,80 m\n"
            "### 2.1 Pressão\np = γ·H = 18·2,40 = 43,2 kPa",
            "self.input",
        ),
    ],
)
def test_caught(text, rule):
    assert [finding.rule for finding in raised(text)] == [rule]


def test_a_cell_is_shown_with_its_row():
    (finding,) = raised(
        "CAA III\n\n| Peça | Cobrimento (cm) | d (cm) |\n|---|---|---|\n| V1 | 2,5 | 45 |\n| V2 | 4,0 | 50 |"
    )
    text, start, end, _ = finding.excerpt
    assert (text, text[start:end]) == ("V1 | 2,5 | 45", "2,5")
