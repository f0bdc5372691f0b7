"""Published values pass, and an altered one is flagged with the published value as the expected one."""

import pytest
from auditing import audit, raised

ANCHORAGE = "Concreto {}, aço {}.\n1 Ancoragem em {} aderência\nφ = {} mm\n{}"
SHED = "1 Vento\nCategoria II, classe B\nz = 6,5 m\n"
YOUNG = "NBR 6118:{}\nConcreto C60 com cimento CP III.\nAos 7 dias: fckj = {{}} MPa"

CASES = [
    ("6118.fctm", "NBR 6118:2014\nfck = 60 MPa\nfct,m = {} MPa", "4,300", "4,800"),
    ("6118.fctm", "NBR 6118:2023\nfck = 60 MPa\nfct,m = {} MPa", "4,355", "4,800"),
    ("6118.eci", "fck = 25 MPa\nαE = 1,0\nEci = {} MPa", "28000", "29500"),
    ("6118.ecs", "NBR 6118:2014\nfck = 25 MPa\nαE = 1,0\nEcs = {} MPa", "24150", "25900"),
    ("6118.fckj", YOUNG.format(2014), "41,032", "49,124"),
    ("6118.fckj", YOUNG.format(2026), "49,124", "54,000"),
    ("6118.lb", ANCHORAGE.format("C25", "CA-50", "boa", 10, "lb = {} cm"), "38", "31"),
    ("6118.lb", ANCHORAGE.format("C25", "CA-50", "má", 10, "lb = {} cm"), "54", "38"),
    ("6118.lb", ANCHORAGE.format("C30", "CA-50", "boa", 16, "lb = {} cm"), "53", "45"),
    ("6118.lb", ANCHORAGE.format("C25", "CA-60", "boa", 8, "η1 = 1,0\nlb = {} cm"), "81", "58"),
    (
        "6118.lap-tension",
        "1 Emendas de barras retas\nφ = 10 mm\nlb = 37,67 cm\nCom 50 % das barras emendadas, l0t = {} cm",
        "67,8",
        "52,7",
    ),
    ("6118.gamma-n-column", "1 Pilar P1\nb = 16 cm\nγn = {}", "1,15", "1,05"),
    ("6123.s2", SHED + "S2 = {}", "0,943", "0,880"),
    ("6123.vk", SHED + "V0 = 40 m/s\nS1 = 1,0\nS3 = 0,95\nVk = {} m/s", "35,82", "33,10"),
    ("6123.q", "1 Vento\nVk = 35,82 m/s\nq = {} kN/m²", "0,787", "0,687"),
    ("7480.bars", "φ = 12,5 mm\nMassa linear da barra: {} kg/m", "0,963", "0,785"),
    ("7480.bars", "φ = 16 mm\nAφ = {} mm²", "201,1", "251,3"),
]


@pytest.mark.parametrize(("rule", "text", "published", "altered"), CASES)
def test_published_value_is_reproduced(rule, text, published, altered):
    assert [each.message.en for each in audit(text.format(published)).findings if each.rule == rule] == []
    (finding,) = raised(text.format(altered))
    assert finding.rule == rule
    assert finding.expected.value == pytest.approx(float(published.replace(",", ".")), rel=0.01)
