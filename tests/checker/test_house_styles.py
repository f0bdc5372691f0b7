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
    text, start, end, *_ = finding.excerpt
    assert (text, text[start:end]) == ("V1 | 2,5 | 45", "2,5")


@pytest.mark.parametrize(
    "text",
    [
        "# Pilar P2\nSeção 25 × 45 cm\nAc = hx·hy = 25·45 = 1125 cm²",
        "# Laje L1\nFaixa com b = 6,40 m\nAs,mín = ρmín·bw·h = 0,0015·100·14 = 2,10 cm²/m",
        "# Laje L1\nlx = 3 m\nXx = p·lx²/βx = 8·3²/12,5 = 5,76 kN·m/m\nKX = 0,071",
        "# Laje L1\nu = 3,85 m\nτSd = FSd/(u·d) = 0,9/(3,85·0,2) = 1,169 MPa\nu'' = 2,1 + 4,17 = 6,27 m\n"
        "τSd = 0,9/(6,27·0,2) = 0,718 MPa",
        "Concreto C70.\n\nAté a classe C50, o diagrama tem αc = 0,85.",
        "CAA IV\n\n| Agressividade | I | II | III | IV |\n|---|---|---|---|---|\n"
        "| Concreto | C20 | C25 | C30 | C40 |\n| Cobrimento (mm) | 25 | 30 | 40 | 50 |\n"
        "| wk,lim (mm) | 0,4 | 0,3 | 0,3 | 0,2 |",
        "Mr = α·fctm·Ic/yt = 1,5·2900·1,00·0,20³/12/0,100 = 29,0 kN·m",
        "# Flutuação\nU = γw·hw·A = 10·1,80·2,50·3,40 = 153 kN",
        "# Pilar P1\nMw = w·h²/2 = 4·8²/2 = 128 kN·m",
        "Vento: b = 0,94\n\nh/b = 8/20 = 0,4     a/b = 50/20 = 2,5",
        "ly/lx = 1,25\nφ = 10 mm\nσs = 280,4 MPa\nEs = 210000 MPa\nfctm = 3,51 MPa\n"
        "w1 = φ/(12,5·η1)·σs/Es·3·σs/fctm = 10/(12,5·2,25)·280,4/210000·3·280,4/3,51 = 0,114 mm",
        "As = 6,2 cm²/m\nTd = 270 kN\nσ = 2,1 MPa\nwk = 0,1 mm\nFerro vertical: φ 8 c/ 20",
    ],
)
def test_a_symbol_or_a_table_that_means_something_else(text):
    assert raised(text) == []


@pytest.mark.parametrize(
    ("text", "rule"),
    [
        (
            "# Sapata S1\nNk ....... 90 tf     Base A x B ...... 200 x 180 cm\nTensão no solo ..... 2,1 kgf/cm2",
            "ftg.base-pressure",
        ),
        (
            "FUNDAÇÕES DO GALPÃO\n\nσadm = 200 kPa\n\nSapata S1\n\nTensão no solo = 240 kPa",
            "6122.compressed-area.pressure",
        ),
        ("Tombamento: FS = 41/30 = 1,37 (mínimo 1,5) ok", "self.verdict"),
        ("# Bloco B1\nAs,lado = 610/43,5 = 14,02 cm²\nAdotado: 4 φ 20", "self.rebar"),
        ("Concreto C35; fcd = 25 MPa\n# Punção\nTauRd2 = 5,09 MPa", "6118.punch-trd2"),
    ],
)
def test_slips_in_forms_and_remarks(text, rule):
    assert rule in [finding.rule for finding in raised(text)]


@pytest.mark.parametrize(
    ("text", "rule"),
    [
        (
            "Coeficiente de recalque Kv (MPa)\n\n| Solo | Valor |\n|---|---|\n| Areia | 40 |\n| Argila | 20 |",
            "self.unit",
        ),
        ("# Laje L1\nlx = 4 m; p = 8 kN/m²; αx = 16\nmx = p·lx²/αx = 8·4²/16 = 8,0 kN·m²", "self.unit"),
        ("Concreto C30\nEci = 5600·√3 = 9699 MPa", "6118.eci"),
        (
            "| Nível | M (kN·m) |\n|---|---|\n| P1 | 211,3 |\n| P2 | 520,4 |\n| Total | 731,7 |\n\n"
            "M1 = 1,4·731,7 = 1024,4 kgf·m",
            "self.unit",
        ),
    ],
)
def test_units_and_sizes_that_only_the_surroundings_belie(text, rule):
    assert [finding.rule for finding in raised(text)] == [rule]


@pytest.mark.parametrize(
    "text",
    [
        "θ = 30°\nk = sen(θ)² = sen(30°)² = 0,25",
        "γ = 18 kN/m³; γsub = 8 kN/m³\np = γ·2 + γsub·3 = 18·2 + 8·3 = 60 kPa",
        "# Sapata S1\nN = 450 kN\nσ = N/A = 450/1,5² = 200 kPa",
        "# Laje L1\nAs = 3,20 cm²/m → Ø8 c/12,5\nAs,dist = 0,2·As = 0,2·3,20 = 0,64 cm²/m",
        "# Viga V1\nMd = 1,4·Mk = 1,4·5,2 = 7,28 tf·m",
    ],
)
def test_notation_that_only_looks_like_a_slip(text):
    assert raised(text) == []


_LOADS_IN_KN = "".join(f"F{n} = {10 + n} kN\n" for n in range(12))


def test_the_one_result_in_another_system_of_units():
    assert [each.rule for each in raised(_LOADS_IN_KN + "R = 2,5·3,3 = 8,25 tf")] == ["self.unit"]
    assert raised(_LOADS_IN_KN + "R = 82,5/10 = 8,25 tf") == []


def test_a_force_taken_ten_times_too_large_is_no_conversion():
    findings = raised("# Viga V1\nP = 42,5 kN; a = 2 m\nM = P·a = 425·2 = 85 kN·m")
    assert [each.rule for each in findings] == ["self.input"]
