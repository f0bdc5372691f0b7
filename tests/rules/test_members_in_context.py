"""How rules find their inputs, tell methods apart and explain a slip, shown on beams and columns."""

import pytest
from auditing import audit, raised

BEAM = "NBR 6118:2014. Concreto C25, aço CA-50.\n## Viga V1\nbw = 20 cm, h = 50 cm, d = 45 cm\n"


def only(text):
    (finding,) = raised(text)
    return finding


def test_strength_of_another_class_is_traced_into_the_cracking_moment():
    finding = only("""
        Concreto C35.
        ## Laje L2
        Mr = α·fct,m·Ic/yt = 1,5·2565·0,000144/0,06 = 9,23 kN·m
        fct,m = 0,3·fck^(2/3) = 0,3·25^(2/3) = 2,565 MPa
    """)
    assert (finding.kind, finding.severity, finding.place.line) == ("input", "error", 4)
    assert "C25" in finding.likely_cause.en
    assert "C35" in finding.likely_cause.en
    assert "to 11.5" in finding.consequence.en


@pytest.mark.parametrize(
    "lines",
    [
        "Md = 9000 kN·cm\nAs = Md/(0,85·d·fyd) = 9000/(0,85·45·43,5) = 5,41 cm²",
        "VRd2 = 0,43·bw·d = 0,43·20·45 = 387 kN",
        "VSd = 90 kN\nsmáx = 0,6·d = 0,6·45 = 27 cm ≤ 30 cm",
        "Md = 150 kN·m\nx = 26,5 cm, logo é preciso armadura dupla.\nA's = 1,2 cm²",
        "As = 5,2 cm²\nAdotado 3 φ 16\nαe = 8,7\nxII = 12,96 cm",
    ],
)
def test_other_accepted_ways_raise_nothing(lines):
    assert not raised(BEAM + lines)


def test_cause_names_the_quantity_taken_by_mistake():
    finding = only(BEAM + "Vc = 0,6·0,128·20·50 = 76,8 kN")
    assert finding.likely_cause.en == "It uses h in place of d."


def test_expected_value_uses_the_inputs_as_written():
    finding = only("## Laje L1\nh = 0,15 - 0,03 = 0,12 m\nb = 1 m\nW0 = b·h²/4 = 1·0,12²/4 = 0,00360 m³")
    assert finding.expected.value == pytest.approx(0.0024, abs=1e-5)


def test_slab_is_taken_as_a_strip_of_one_metre():
    text = "Concreto C25\n## Laje L1\nd = 9 cm, Md = 12 kN·m/m\nKMD = 12/(1·0,09²·{}) = {}"
    assert not raised(text.format("17857", "0,083"))
    assert only(text.format("25000", "0,059")).rule == "rc.kmd"


def test_formula_in_symbols_alone_is_compared():
    assert not raised("VRd2 = 0,27·αv2·fcd·bw·d\nVc = 0,6·fctd·bw·d\nMd,mín = 0,8·W0·fctk,sup")
    finding = only("VRd2 = 0,37·αv2·fcd·bw·d")
    assert (finding.kind, finding.stated.value, finding.expected.value) == ("formula", 0.37, 0.27)


def test_formula_of_another_case_is_left_alone():
    assert not raised("Md = pd·L²/12\nMr = 1,2·fctm·Ic/yt\nAsw,mín = 20·fctm·bw/fywk")


def test_misplaced_decimal_point_in_a_coefficient():
    text = "C25\n## Fissuração\nφ = 16 mm, η1 = 2,25, σs = 247 MPa\nwk = 16/({}·2,25)·247/210000·3·247/2,56 = 0,19 mm"
    assert not raised(text.format("12,5"))
    assert only(text.format("1,25")).expected.value == 12.5


def test_false_verdict_on_the_right_limit_is_one_finding():
    assert only(BEAM + "x/d = 0,52 ≤ 0,45 OK").kind == "verdict"
    assert only(BEAM + "VSd = 420 kN\nVRd2 = 390,5 kN\nVSd ≤ VRd2 OK").kind == "verdict"


def test_strength_worked_out_inside_a_substitution_is_not_taken_for_its_first_number():
    assert not raised("C25\n## Pilar P1 (20x50)\nNd = 1400 kN\nν = Nd/(Ac·fcd) = 1400/(1000·2,5/1,4) = 0,78")


def test_limit_may_be_any_of_those_that_follow():
    text = "## Pilar P1\nλx = 30\nλy = 55\nλ1x = 35\nλ1y = {}\nOs efeitos de 2ª ordem podem ser desprezados."
    assert not raised(text.format(62))
    assert only(text.format(41)).stated.value == 55


def test_brittleness_factor_follows_the_edition():
    text = "NBR 6118:{}. Concreto C50.\n## Viga V1\nbw = 20 cm, d = 45 cm, Md = 250 kN·m\nx = 12,9 cm"
    assert not raised(text.format(2014))
    assert only(text.format(2023)).expected.value == pytest.approx(14.1, abs=0.1)


def test_conservative_bare_value_is_a_note():
    (finding,) = [each for each in audit(BEAM + "VRd2 = 350 kN").findings if each.rule == "6118.vrd2"]
    assert finding.severity == "note"
