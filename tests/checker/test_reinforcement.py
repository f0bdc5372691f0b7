import pytest
from tabulating import found, slips

BEAM, SLAB = "1 Viga V1\n", "1 Laje L1\n"


@pytest.mark.parametrize(
    ("text", "provided"),
    [
        (BEAM + "As = 5,20 cm²\nAdotar 2 φ 16 mm", 4.02),
        (BEAM + "As = 7,10 cm²\nAdotam-se três barras de 16 mm.", 6.03),
        (BEAM + "Asw/s = 5,20 cm²/m\nEstribos Ø5 c/15 (2 ramos)", 2.62),
        (SLAB + "As = 4,20 cm²/m\nMalha de φ 8,0 mm com espaçamento de 15 cm.", 3.35),
        (SLAB + "As = 4,20 cm²/m\nAdotado φ = 8 mm, s = 15 cm", 3.35),
        (SLAB + "Asx = 3,90 cm²/m\nAsy = 2,10 cm²/m\nEm x, adota-se Ø8 c/15.\nEm y, adota-se Ø6,3 c/14.", 3.35),
        (SLAB + "As = 4,20 cm²/m\nAdotado Ø8 c/15 (As,ef = 3,35 cm²/m) nas duas faces", 3.35),
        ("Laje | Asx (cm²/m) | Asy (cm²/m) | Em x | Em y\nL1 | 3,90 | 2,10 | Ø8 c/15 | Ø6,3 c/14", 3.35),
        ("Laje | As (cm²/m) | Bitola (mm) | Espaçamento (cm)\nL1 | 3,90 | 8 | 15\nL2 | 3,10 | 8 | 15", 3.35),
        ("~ | V1 | V2\nMd (kN.m) | 50 | 60\nAs (cm²) | 3,9 | 4,6\nBarras | 2 φ 16 | 2 φ 16", 4.02),
    ],
)
def test_bars_that_fall_short(text, provided):
    (finding,) = found(text, "rebar")
    assert (finding.stated.value, finding.side) == (provided, "unsafe")


@pytest.mark.parametrize(
    "text",
    [
        BEAM + "As = 5,20 cm²\n2 φ 16 + 1 φ 12,5 (5,25 cm²)",
        BEAM + "As = 9,20 cm²\nAdotado: 3 φ 16 na primeira camada e 2 φ 16 na segunda.",
        BEAM + "As = 5,20 cm²\nComo 2 φ 16 seriam insuficientes; adotam-se 3 φ 16.",
        BEAM + "As+ = 3,10 cm²\nAs- = 5,80 cm²\nEm cima, 3 φ 16.\nEmbaixo, 3 φ 12,5.",
        BEAM + "Asw/s = 5,20 cm²/m\nAdotam-se estribos duplos φ 6,3 mm a cada 20 cm.",
        SLAB + "As = 6,90 cm²/m\nArmadura de distribuição: Ø6,3 c/12\nArmadura principal: Ø10 c/10",
        SLAB + "As = 6,90 cm²/m\nCom n = 10, s = 15 cm.",
        SLAB + "As = 3,20 cm²/m\nAdotado: 2 φ 10 por nervura.",
        "Parede | As (cm²/m) | Barras por face\nPAR1 | 6,0 | Ø8 c/15\nPAR2 | 5,0 | Ø8 c/15",
        "Viga | Asw (cm²/m) | Bitola (mm) | Ramos | Espaçamento (cm)\nV1 | 7,5 | 6,3 | 4 | 15",
    ],
)
def test_bars_that_suffice(text):
    assert found(text, "rebar") == []


@pytest.mark.parametrize(
    "text",
    [
        BEAM + "Adotado 3 φ 16 (As = {} cm²)",
        BEAM + "As,ef = {} cm² (3 φ 16)",
        BEAM + "Armadura adotada: 3 φ 16\nAs,ef = {} cm²",
        "Viga | Barras | As,ef (cm²)\nV1 | 3 φ 16 | {}",
        "Viga | n | φ (mm) | As,ef (cm²)\nV1 | 3 | 16 | {}",
    ],
)
def test_the_area_stated_for_bars(text):
    assert slips(text.format("6,00"), "rebar") == []
    assert [values for _, *values in slips(text.format("8,04"), "rebar")] == [[8.04, 6.03]]


def test_more_bars_than_the_element_has_room_for():
    sizes = "Sapata | A (cm) | B (cm)\nS1 | 200 | 180\nS2 | 220 | 190\nS3 | 250 | 200\nS4 | 240 | 210\n\nFerros\n\n"
    bars = "Sapata | Barras\nS1 | 13 φ 10 c/15\nS2 | 14 φ 10 c/15\nS3 | 16 φ 10 c/15\nS4 | {} φ 10 c/15"
    assert found(sizes + bars.format(15), "rebar") == []
    assert [each.place.line for each in found(sizes + bars.format(51), "rebar")] == [13]


def test_a_summary_against_the_bars_adopted():
    text = "1 Viga V1\nAdotado 3 φ 16\n2 Viga V2\nAdotado 4 φ 16\n3 Viga V3\nAdotado 2 φ 20\n4 Resumo\n\n"
    text += "Viga | Armadura\nV1 | 3 φ 16\nV2 | {} φ 16\nV3 | 2 φ 20"
    assert found(text.format(4), "twin") == []
    assert [each.place.line for each in found(text.format(3), "twin")] == [11]
