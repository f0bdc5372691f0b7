"""Published values pass, and once altered are flagged with the published value expected."""

import pytest
from auditing import audit, raised

SLAB = "Concreto C25\n# Laje L4\n"
PUNCHING = "Concreto C25\n# Punção\n"
FOOTING = "Aço CA-50\n# Sapata S1\n"
CASES = [
    ("6118.vrd1.tau", SLAB + "τRd = {} MPa", "0,3206", "0,3900"),
    ("6118.vrd1", SLAB + "bw = 100 cm\nd = 6,5 cm\nρ1 = 0,0034\nVRd1 = {} kN", "42,7", "49,0"),
    ("6118.slab-fywd", SLAB + "h = 25 cm\nfywd = {} MPa", "342,5", "400,0"),
    ("6118.punch-k-wp", PUNCHING + "D = 40 cm\nd = 15 cm\nWp = {} cm²", "10000", "12100"),
    ("6118.punch-trd2", PUNCHING + "τRd2 = {} MPa", "4,34", "4,82"),
    ("6118.punch-trd1", PUNCHING + "ρ = 0,0100\nd = 20 cm\nτRd1 = {} MPa", "0,760", "0,880"),
    ("6118.progressive-collapse", "Aço CA-50\n# Colapso progressivo\nFSd = 600 kN\nAs,ccp = {} cm²", "20,7", "15,5"),
    ("6118.strut-limits", "Concreto C35\nfcd1 = {} MPa", "18,27", "21,25"),
    ("6118.strut-limits", "Concreto C25\nfcd3 = {} MPa", "11,57", "13,66"),
    (
        "6122.wind-increase",
        "# Estacas do galpão\nFS = 2,0\nCom vento, a carga admissível é majorada em {} %.",
        "25",
        "29",
    ),
    (
        "ftg.ceb70-flexure",
        FOOTING + "A = 265 cm; B = 205 cm; ap = 80 cm\npd = 0,03221 kN/cm²\nM1A,d = {} kN·cm",
        "36053",
        "30100",
    ),
    ("geo.vesic-factors", "# Capacidade de carga\nφ = 0°\nNc = {}", "5,14", "7,20"),
]
# These are judged only where their working shows, so the slip is in the working.
WORKED = [
    (
        "ftg.plan-size",
        FOOTING + "Nk = 1250 kN; σadm = 0,026 kN/cm²; ap = 80 cm; bp = 20 cm\n"
        "B = (bp - ap)/2 + √((bp - ap)²/4 + {}·Nk/σadm) = {} cm",
        ("1,1", "201,9"),
        ("0,8", "168,4"),
    ),
    (
        "ftg.ceb70-flexure.steel",
        FOOTING + "M1A,d = 36053 kN·cm\nd = 65 cm\nAs = 36053/({}·65·43,48) = {} cm²",
        ("0,85", "15,01"),
        ("0,95", "13,43"),
    ),
]


def expected_by(rule, text):
    return [each.expected.value for each in audit(text).findings if each.rule == rule]


def number(printed):
    return pytest.approx(float(printed.replace(",", ".")), rel=0.007)


@pytest.mark.parametrize(("rule", "text", "published", "altered"), CASES)
def test_a_stated_value(rule, text, published, altered):
    assert not raised(text.format(published))
    assert expected_by(rule, text.format(published)) == []
    assert expected_by(rule, text.format(altered)) == [number(published)]


@pytest.mark.parametrize(("rule", "text", "published", "altered"), WORKED)
def test_a_worked_value(rule, text, published, altered):
    assert not raised(text.format(*published))
    assert expected_by(rule, text.format(*altered)) == [number(published[1])]
