import pytest
from auditing import audit, raised, statuses

RIGHT = [
    "M = 12,5·4,20²/8 = 27,56 kN·m",
    "M = 12,5 x 4,20^2 / 8 = 27,5 kN.m",
    "M = 12.5*4.20**2/8 = 27.56 kNm",
    "A = π·0,40²/4 = 0,126 m²",
    "A = 3,14·0,40²/4 = 0,1256 m²",
    "E = 5600·√25 = 28.000 MPa ou 28 GPa",
    "I = 0,20·0,45³/12 = 1,52·10^-3 m⁴",
    "Ka = tg²(45 - 32/2) = 0,307",
    "θ = arctg(17/28) = 31,3°",
    "t = 1 + 0,2·log(50/0,1) = 1,54",
    "s = min(0,6·41; 30) = 24,6 cm",
    "n = floor(340/15) + 1 = 23",
    "P = 15%·820 = 123 kN",
    "g = 2(0,12 + 0,03)25 = 7,5 kN/m",
    "z = 2·1,8 = 3,6 m + 1,2 m = 4,8 m",
    "V = (2,10·1,40·(0,20 + 0,05) = 0,735 m³",
    "As = 48,2/(0,92·0,41·43,5) = 2,94 cm²",
    "f = 2,25·1,0·1,28 = 2,88 MPa  [EN 1992-1-1, § 8.4.2 (2)]",
    "μ = 2·1,5 - 1 = 2,0 - for T ≥ 0,4",
    "410 kN · 35 cm = 143,5 kN·m −>",
    "lb = φ·fyd/(4·fbd) ≥ 25·φ = 1,6·435/(4·2,88) ≥ 25·1,6 = 60,4 cm",
    "ea = 0,002·150 ≥ 300/400 = 0,75 cm",
    "As = 40/43,5 ≥ 6/3\nAs = 2,0 cm²",
    "M = p·l²/8\nM = 10·5²/8\nM = 31,25 kN·m",
]


@pytest.mark.parametrize("text", RIGHT)
def test_a_right_calculation_is_verified(text):
    assert set(statuses(text)) == {"verified"}
    assert raised(text) == []


@pytest.mark.parametrize(
    ("text", "stated", "expected"),
    [
        ("M = 12,5·4,20²/8 = 25,76 kN·m", 25.76, 27.56),
        ("M = p·l²/8\nM = 10·5²/8\nM = 35,25 kN·m", 35.25, 31.25),
        ("Ka = tg²(45 - 32/2) = 0,333", 0.333, 0.307),
        ("lb = φ·fyd/(4·fbd) ≥ 25·φ = 1,6·435/(4·2,88) ≥ 25·1,6 = 50,4 cm", 50.4, 60.4),
        ("b = 1,20 m\nc = 2,50 m\nS = b·c = 3,60 m²", 3.6, 3.0),
        ("a = 3,00 m\nb = 2,00 m\na/b = 1,8", 1.8, 1.5),
        ("k = 1/(100·√36) = 0,00017", 0.00017, 0.0017),
        ("k = 1 - 30/250 = 8,8", 8.8, 0.88),
    ],
)
def test_a_wrong_result_is_reported_with_the_right_one(text, stated, expected):
    (finding,) = raised(text)
    assert (finding.kind, finding.stated.value) == ("arithmetic", stated)
    assert finding.expected.value == pytest.approx(expected, rel=0.003)


def test_transposed_digits_are_named_as_the_cause():
    (finding,) = raised("M = 12,5·4,20²/8 = 25,76 kN·m")
    assert "transposed" in finding.likely_cause.en


@pytest.mark.parametrize("text", ["k = 12/(4 - 4) = 3", "x = √(1 - 2,5) = 0,4"])
def test_an_impossible_calculation_is_a_finding(text):
    assert [finding.kind for finding in raised(text)] == ["arithmetic"]


def test_a_result_left_below_its_own_floor_is_reported():
    (finding,) = raised("As = 40/43,5 ≥ 6/3\nAs = 0,92 cm²")
    assert (finding.kind, finding.expected.value) == ("limit", 2)


def test_a_floor_that_is_then_adopted_is_no_finding():
    assert raised("k = 40/43,5 ≥ 6/3\nk = 0,92\nAdotado k = 2,0") == []


def test_equal_signs_between_inequalities_are_no_calculation():
    assert raised("0,5 ≤ h/c ≤ 1,5 = 0,5·80 ≤ h ≤ 1,5·80") == []


@pytest.mark.parametrize("text", ["M = 12,5·4,2\ufffd/8 = 27,56 kN·m", "M = 12,5 ? 4,20/8 = 27,56", "M = 2·/·3 = 7"])
def test_damaged_text_is_unread_and_costs_no_other_line(text):
    report = audit(f"{text}\nV = 10·5/2 = 25 kN")
    assert [calculation.status for calculation in report.calculations] == ["unread", "verified"]
    assert [finding for finding in report.findings if finding.severity != "note"] == []


def test_a_step_in_symbols_takes_a_strength_that_is_only_implied():
    given = "Aço CA-50\nT = 87 kN\n"
    assert statuses(f"{given}S = T/fyd = 2,0 cm²") == ["verified"]
    assert [finding.expected.value for finding in raised(f"{given}S = T/fyd = 2,6 cm²")] == [2.0]
