import pytest
from auditing import audit, raised

TWO_SLABS = """
    # Materiais
    Concreto C35.
    # Laje L1
    h = 0,12 m
    g = h·25 = 0,12·25 = 3,0 kN/m²
    # Laje L2
    h = 0,16 m
    g = h·25 = 0,12·25 = 3,0 kN/m²
"""


def test_a_value_copied_from_another_element_is_traced_to_it():
    (finding,) = raised(TWO_SLABS)
    assert (finding.kind, finding.severity, finding.element) == ("input", "error", "Laje L2")
    assert (finding.stated.value, finding.expected.value) == (0.12, 0.16)
    assert "Laje L1" in finding.likely_cause.en
    assert "from 3.0 kN/m² to 4.0 kN/m²" in finding.consequence.en


def test_a_leftover_of_another_concrete_class_is_carried_forward():
    report = audit("""
        Concreto C45.
        # Laje L3
        Mr = α·fct,m·Ic/yt = 1,5·2560·0,00028/0,075 = 14,3 kN·m
        fct,m = 0,3·fck^(2/3) = 0,3·25^(2/3) = 2,56 MPa
    """)
    (finding,) = [each for each in report.findings if each.severity == "error"]
    assert "C25" in finding.likely_cause.en and "C45" in finding.likely_cause.en
    assert "Mr goes from 14.3 kN·m to 21.3 kN·m" in finding.consequence.en
    assert [each.subject for each in report.findings if each.cause == finding.id and each.subject == "Mr"] == ["Mr"]


def test_a_correction_that_flips_a_verdict_ranks_first():
    findings = raised("""
        # Viga V1
        S = 2,0·3,0 = 7,0 m²
        Vk = 90 kN
        Vd = 1,4·Vk = 1,4·60 = 84 kN
        VRd2 = 110 kN
        Vd < VRd2 OK
    """)
    assert findings[0].flips_verdict and findings[0].side == "unsafe" and findings[0].stated.value == 60


@pytest.mark.parametrize(
    "text",
    [
        pytest.param(
            "γ = 19 kN/m³\nγsub = 19 - 10 = 9 kN/m³\nB = 2,0 m\nq = 0,5·γ·B = 0,5·9·2,0 = 9 kPa", id="a variant"
        ),
        pytest.param("h = 2,40 m\nc = 3 cm\na = h - c = 15 - 3 = 12 cm", id="a letter for a height and a thickness"),
        pytest.param(
            "Caso normal\nR = 300 + 80 = 380 kN\nCaso excepcional\nR = 300 + 30 = 330 kN\n"
            "U = 200 kN\nFS = R/U = 380/200 = 1,9",
            id="two load cases",
        ),
        pytest.param(
            "M = p·l²/8 = 11,5·4²/8 = 23 kN·m\n" + "Texto corrido que nada calcula.\n" * 15 + "p = 8,2 kN/m",
            id="a value given far below",
        ),
        pytest.param("μx = 3,10 / μy = 2,45\nm = μx·12/100 = 3,10·12/100 = 0,37", id="slashes between values"),
        pytest.param(
            "Válido para fck de 20 MPa a 50 MPa.\nE = 5600·√fck = 5600·√30 = 30672 MPa", id="a range in prose"
        ),
        pytest.param("Nq = 18,4\nNc = 30,1\nS = 1 + Nq/Nc = 1 + 0,61 = 1,61", id="a ratio given as one number"),
        pytest.param(
            "fck = 25 MPa\nb = 20 cm\nd = 40 cm\nM = μ·b·d²·fcd = 0,1·20·40²·2,5/1,4 = 5714 kN·cm",
            id="a quotient for one symbol",
        ),
        pytest.param("d = 41 cm\nb = 0,20 m\nS = b·d = 0,20·0,41 = 0,082 m²", id="another unit"),
        pytest.param("b = 20 cm\nd = 41 cm\nS = b·d = 41·20 = 820 cm²", id="another order"),
    ],
)
def test_what_authors_do_on_purpose_is_no_finding(text):
    assert raised(text) == []


def test_a_decimal_mark_that_no_unit_explains_is_a_wrong_input():
    (finding,) = raised("y = 16,6 cm\nd = 55 cm\nz = d - y/3 = 55 - 1,66/3 = 54,4 cm")
    assert (finding.kind, finding.stated.value, finding.expected.value) == ("input", 1.66, 16.6)


def test_a_symbol_used_twice_in_a_formula_is_one_finding():
    (finding,) = raised("h = 0,20 m\nZ = h/3 + h/2 = 0,30/3 + 0,30/2 = 0,25 m")
    assert "0.167" in finding.consequence.en


def test_a_variant_that_the_text_mentions_makes_it_a_note():
    text = "Usa-se a espessura média h_m na armadura mínima.\nh = 0,20 m\nW = h²/6 = 0,30²/6 = 0,015 m³"
    assert [each.severity for each in audit(text).findings if each.rule == "self.input"] == ["note"]


@pytest.mark.parametrize(
    ("text", "words"),
    [
        ("a = 5·p·l^4/(384·K) = 5·8·4^4/(380·9000) = 0,003 m", "has 384, but its substitution uses 380"),
        ("K = 300 kN\nT = K/12·K/90 = 8/12·300/90 = 2,22", "as 300 and also as 8"),
        ("l = 4,5 m\nT = p·l²/8 = 10·4,5/8 = 5,6", "raises l to the power 2"),
        ("z = 2·(1 + L/B) = 2·(1 + 3,0/2,0)·2,30 = 11,5 m", "factor of 2.30"),
        ("kt = 0,35\nw = 18 kN/m³\nH = 3,2 m\nP = kt·w·H = 18·3,2 = 57,6 kN/m²", "has kt"),
        ("d = 40 cm\nV = 90 kN\nT = V/(0,9·d) = 90/(9,0·40) = 2,5 kN/cm", "has 0.9, but its substitution uses 9.0"),
    ],
)
def test_a_formula_must_agree_with_its_substitution(text, words):
    (finding,) = raised(text)
    assert finding.kind == "formula" and words in finding.message.en


def test_a_result_named_after_its_own_operand_is_a_note():
    findings = audit("K = 0,9·K = 0,9·3500 = 3150").findings
    assert [(each.kind, each.severity) for each in findings if each.rule == "self.formula"] == [("label", "note")]


def test_a_check_must_quote_the_value_worked_out():
    (finding,) = raised("wk = 0,09·2 = 0,18 mm\nwk = 0,15 mm ≤ 0,30 mm OK")
    assert (finding.rule, finding.expected.value) == ("self.conflict", 0.18)
