import pytest
from auditing import raised


@pytest.mark.parametrize(
    ("text", "words"),
    [
        ("N = 12,0·2,5 = 30 tf ou 3000 kN", "30 tf is 300 kN"),
        ("Es = 210 MPa", "seems to be in GPa"),
        ("VRd2 = 350 kN·m/m", "is measured in"),
        ("L = 4,20 m\nt = L/300 = 4,20/300 = 0,014 cm", "it is 1.4 cm"),
        ("G = 140 kN\nT = G + Q = 140 + 35 = 175 kgf", "it is 17500 kgf"),
        ("Q = 450 kN · 18 m² = 8100 kN/m²", "give kN·m²"),
        ("p = 3,0 kN/m² + 2,0 m = 5,0 kN/m²", "units do not agree"),
    ],
)
def test_a_wrong_unit_is_reported(text, words):
    (finding,) = raised(text)
    assert finding.kind == "unit" and words in finding.message.en


@pytest.mark.parametrize(
    "text",
    [
        "N = 12,0·2,5 = 30 tf ou 294 kN",
        "g = 0,12 m · 25 kN/m³ = 3,0 kN/m",
        "p = 80 kN/(1,20·1,50) = 44,4 kN/m²",
        "h = 0,12 m\ng = 25·h = 25·0,12 = 3,0 kN/m²",
        "T = 60 kN·m\nz = 0,40 m\nf = 435000 kPa\nS = T/(z·f)·10^4 = 60/(0,40·435000)·10^4 = 3,45 cm²",
        "A = 56 kN·m\nB = 11200 kN·cm\nJ = 1000 cm⁴\nK = 400 cm⁴\nY = (A/B)·J + (1 - A/B)·K = 700 cm⁴",
    ],
)
def test_customary_uses_of_units_are_no_finding(text):
    assert raised(text) == []


@pytest.mark.parametrize(
    "text",
    [
        "FS = 210/150 = 1,40 ≥ 1,5 OK!",
        "Sd = 130 kN\nRd = 118 kN\nSd < Rd → atende",
        "a = 2,1 cm ≤ alim = 18 mm (verifica)",
        "Sd = 130 kN\nRd = 118 kN\nSd ≤ Rd\nOK",
    ],
)
def test_a_false_verdict_is_an_unsafe_error(text):
    (finding,) = raised(text)
    assert (finding.kind, finding.severity, finding.side) == ("verdict", "error", "unsafe")


@pytest.mark.parametrize(
    "text",
    [
        "FS = 240/150 = 1,60 ≥ 1,5 OK!",
        "FS = 210/150 = 1,40 ≥ 1,5 não atende",
        "Se FS = 1,2 ≥ 1,5, dispensa-se o dente.",
        "a = 1,6 cm ≤ alim = 18 mm OK",
        "k = 0,00028 ≤ 0,00017\nk = 0,00017 cm^{−1}",
    ],
)
def test_a_true_or_supposed_comparison_is_no_finding(text):
    assert raised(text) == []
