"""Published results for beams and columns: each passes, and one altered is flagged with the published figure."""

import pytest
from auditing import audit

BEAM = "NBR 6118:2014. Concreto C25, aço CA-50.\n## Viga V1\nbw = 14 cm, d = 46 cm\n"
MODEL_II = BEAM + "### Força cortante, modelo II\nθ = 30°, VSd = 153 kN\n"
TORSION = "Concreto C25, aço CA-50.\n## Viga V1: torção\nAe = 1000 cm², he = 10 cm, θ = 38°, TSd = 6808 kN·cm\n"
COLUMN = "Concreto C30.\n## Pilar P1\nh = 20 cm, le = 280 cm, Nd = 1400 kN, αb = 1\nM1d,mín = 2940 kN·cm\n"
CRACKS = "Concreto C40.\n## Viga V1: fissuração\nφ = 25 mm, σs = 251,8 MPa, η1 = 2,25\n"

# The rule, the text with {} for the result, the published result, and what to multiply it by to make it unsafe.
RESULTS = [
    ("6118.flange-width", "## Viga V1, seção T\nbw = 20 cm, L = 500 cm, b2 = 300 cm\nbf = {} cm", 120, 1.2),
    ("6118.slenderness", "## Pilar P2\nb = 0,30 m, h = 0,30 m, le = 4,16 m\nλ = {}", 48.03, 0.8),
    ("6118.kappa-method", COLUMN + "Pela rigidez κ aproximada, Md,tot = {} kN·cm", 4461, 0.8),
    ("6118.domains", "Concreto C30\nx23/d = {}", 0.259, 1.2),
    ("6118.xi", "## Flecha diferida\nt0 = 10 meses\nξ0 = {}", 1.36, 1.2),
    ("6118.wk", CRACKS + "As = 137,2 cm², Acr = 1888,8 cm²\nwk = {} mm", 0.11, 0.6),
    ("6118.wk", CRACKS + "As = 137,2 cm², Acr = 1888,8 cm²\nwk = {} mm", 0.23, 0.85),
    ("6118.rho-min", "NBR 6118:2014. Concreto C40.\nρmín = {} %", 0.179, 0.8),
    ("6118.rho-min", "NBR 6118:2023. Concreto C50.\nρmín = {} %", 0.208, 0.8),
    ("6118.column-as", "## Pilar P1 (30x60)\nNd = 300 kN\nAs,mín = {} cm²", 7.2, 0.8),
    ("6118.asw-min", BEAM + "Asw,mín = {} cm²/m", 1.44, 0.8),
    ("6118.vrd2", BEAM + "VRd2 = {} kN", 279.5, 1.25),
    ("6118.vrd2", BEAM.replace("46", "39,6") + "VRd2 = {} kN", 240.6, 1.25),
    ("6118.vc", BEAM + "Vc = {} kN", 49.6, 1.2),
    ("6118.vsw", BEAM + "Para VSd = 153 kN, Asw/s = {} cm²/m", 5.73, 0.8),
    ("6118.vrd2-model2", MODEL_II + "VRd2 = {} kN", 242.0, 1.3),
    ("6118.trd2", TORSION + "TRd2 = {} kN·cm", 7797, 1.25),
    ("6118.torsion-steel", TORSION + "A90/s = {} cm²/m", 6.12, 0.8),
    ("6118.torsion-steel", TORSION + "Asl/ue = {} cm²/m", 10.02, 0.8),
    ("6118.shear-torsion", "## Torção\nVSd = 83,4 kN, VRd2 = 679,5 kN, TSd = 6808 kN·cm\nTRd2 = {} kN·cm", 7797, 0.9),
    ("6118.stirrup-spacing", BEAM + "VSd = 140 kN\nsmáx = {} cm", 27.6, 1.2),
]

# These are judged only with their working, so a wrong coefficient is carried through to the result.
WORKINGS = [
    (
        "6118.curvature-method",
        COLUMN + "ν = 0,653\nMd,tot = 1·2940 + 1400·280²/{}·0,005/(20·1,153) = {} kN·cm",
        ("10", "5319"),
        ("12", "4923"),
    ),
    (
        "6118.flexure.resistance",
        BEAM.replace("46", "39,6") + "x = 17,82 cm\nMRd = {}·0,14·0,1782·17857·(0,396 - 0,4·0,1782) = {} kN·m",
        ("0,68", "98,371"),
        ("0,80", "115,73"),
    ),
    (
        "6118.vsw-model2",
        MODEL_II + "Vc1 = 22,9 kN\nAsw/s = 100·(153 - 22,9)/({}·46·43,5·(cotg 90 + cotg 30)·sen 90) = {} cm²/m",
        ("0,9", "4,17"),
        ("1,1", "3,41"),
    ),
    (
        "6118.shift-al",
        BEAM + "VSd = 153 kN, Vc = 49,6 kN\nal = d·VSd/({0}·(VSd - Vc)) = 46·153/({0}·(153 - 49,6)) = {1} cm",
        ("2", "34,04"),
        ("2,5", "27,23"),
    ),
]


def by_standards(text):
    return [each for each in audit(text).findings if not each.rule.startswith("self.")]


def assert_judged(rule, right, wrong, published):
    assert not by_standards(right)
    (finding,) = by_standards(wrong)
    assert finding.rule == rule
    assert finding.severity != "note"
    assert finding.expected.value == pytest.approx(published, rel=0.035 if published < 0.2 else 0.007)


@pytest.mark.parametrize(("rule", "text", "published", "change"), RESULTS, ids=[each[0] for each in RESULTS])
def test_published_result(rule, text, published, change):
    right, wrong = (text.format(f"{value:.4g}".replace(".", ",")) for value in (published, published * change))
    assert_judged(rule, right, wrong, published)


@pytest.mark.parametrize(("rule", "text", "right", "wrong"), WORKINGS, ids=[each[0] for each in WORKINGS])
def test_published_working(rule, text, right, wrong):
    assert_judged(rule, text.format(*right), text.format(*wrong), float(right[1].replace(",", ".")))
