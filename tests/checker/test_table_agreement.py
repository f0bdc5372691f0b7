import pytest
from tabulating import found, slips

BARS = """
Pos. | Bitola (mm) | Quant. | Comprimento (cm) | ~
~ | ~ | ~ | Unit. | Total
1 | 10 | 4 | 320 | 1280
2 | 12,5 | 3 | 450 | {total}
3 | 10 | 6 | 210 | 1260
4 | 5 | 30 | VAR | 3150

Resumo

Bitola (mm) | Comprimento (m) | Massa (kg/m) | Peso + 10% (kg)
5 | 31,5 | 0,154 | 5,3
10 | {length} | {rate} | {mass}
12,5 | 13,5 | 0,963 | 14,3
"""
RIGHT = {"total": "1350", "length": "25,4", "rate": "0,617", "mass": "17,2"}


@pytest.mark.parametrize(
    ("change", "expected"),
    [
        ({}, []),
        ({"rate": "0,63", "mass": "17,6"}, []),
        ({"length": "27,4", "mass": "18,6"}, [(12, 27.4, 25.4)]),
        ({"rate": "0,395", "mass": "11,0"}, [(12, 0.395, 0.617)]),
        ({"mass": "12,7"}, [(12, 12.7, 17.2)]),
        ({"total": "1530"}, [(4, 1530, 1350), (13, 13.5, 15.3)]),
    ],
)
def test_a_schedule_and_its_summary(change, expected):
    assert slips(BARS.format(**RIGHT | change), "schedule") == expected


def test_a_summary_on_its_side():
    text = "Bitola (mm) | 6,3 | 8 | 10\nComprimento total (m) | 120 | 340 | 210\nPeso total (kg) | 29,4 | 134,3 | {}"
    assert slips(text.format("129,6"), "schedule", "total") == []
    assert [line for line, *_ in slips(text.format("192,6"), "schedule")] == [3]


def columns(forces, moments=("12,1", "8,4", "15,3", "9,9", "11,0")):
    rows = (f"P{n} | {force} | {moment}" for n, (force, moment) in enumerate(zip(forces, moments, strict=True), 1))
    return "\n".join(["Cargas\n\nPilar | F (kN) | T (kN.m)", *rows, "\n"])


FORCES = ["451,2", "612,7", "388,1", "522,9", "701,3"]


def test_one_element_differs_between_two_tables():
    assert slips(columns(FORCES) + columns([*FORCES[:4], "710,3"]), "twin") == [(17, 710.3, 701.3)]
    assert slips(columns(FORCES) + columns(["451", "613", "388", "523", "701"]), "twin") == []


def test_tables_of_two_cases_raise_no_warning():
    assert found(columns(FORCES) + columns(["480,0", "650,1", "402,2", "522,9", "733,0"]), "twin") == []
    other = columns([*FORCES[:4], "745,3"], ("32,1", "28,4", "35,3", "29,9", "31,0"))
    assert [each.severity for each in found(columns(FORCES) + other, "twin")] == ["note"]


def test_a_table_for_each_element_quotes_a_table_of_all():
    quotes = [f"Pilar P{n}\n\n~ | F (kN) | T (kN.m)\nCargas | {f} | 99,0\n" for n, f in enumerate(FORCES, 1)]
    assert len(found(columns(FORCES) + "\n".join(quotes), "twin")) == 5


def test_a_summary_against_the_sections():
    text = """
    1 Viga V1
    Md = 1,4 × 45,2 = 63,3 kN.m
    Vd = 1,4 × 50 = 70,0 kN
    2 Viga V2
    Md = 1,4 × 61 = 85,4 kN.m
    Vd = 1,4 × 66 = 92,4 kN
    3 Resumo

    Viga | Md (kN.m) | Vd (kN)
    V1 | 63,3 | 70,0
    V2 | {} | 92,4
    """
    assert slips(text.format("85,4"), "twin") == []
    assert slips(text.format("58,4"), "twin") == [(11, 58.4, 85.4)]


def test_a_cell_left_over_from_the_table_before():
    def facade(areas):
        return "\n".join(
            ["Fachada\n\nNível | u (m²)", *(f"Piso {chr(65 + n)} | {a}" for n, a in enumerate(areas)), "\n"]
        )

    assert slips(facade([30] * 6) + facade([48, 48, 30, 48, 48, 48]), "twin") == [(16, 30, 48)]


CHART = (
    "u | ka1 | kb1\n1,0 | 4,23 | 7,10\n1,1 | 4,98 | 7,75\n1,2 | 5,75 | 8,32\n1,3 | 6,44 | 8,96\n1,4 | 7,10 | 9,41\n\n"
)


@pytest.mark.parametrize(
    ("used", "expected"),
    [
        ("u = 1,2\nka1 = 5,75; kb1 = 8,32", []),
        ("u = 1,24\nka1 = 6,03; kb1 = 8,96", []),
        ("u = 1,2\nka1 = 5,75; kb1 = 8,96", [(9, 8.96, 8.32)]),
        ("u = 1,2\nka1 = 4,23; kb1 = 7,10", [(9, 4.23, 5.75), (9, 7.1, 8.32)]),
    ],
)
def test_values_are_looked_up_again(used, expected):
    assert sorted(slips(CHART + used, "lookup")) == expected


@pytest.mark.parametrize(
    "text",
    [
        "Peça | Solicitante (kN) | Resistente (kN) | Situação\nUm | 145 | 320 | OK\nDois | 361 | 320 | OK",
        "Caso | Atuante | Limite | Unidade | Situação\nUm | 1,1 | 1,6 | cm | Atende\nDois | 0,4 | 0,3 | mm | Atende",
        "Caso | Obtido | Mínimo | Atende?\nUm | 2,10 | 1,50 | Sim\nDois | 1,32 | 1,50 | Sim",
        "Peça | u (kN) | w (kN) | u ≤ w\nUm | 120 | 150 | OK\nDois | 170 | 150 | OK",
        "Peça | Sd/Rd | Situação\nUm | 0,82 | OK\nDois | 1,12 | OK",
        "Peça | Razão (≥ 1,5) | Situação\nUm | 1,82 | OK\nDois | 1,12 | OK",
    ],
)
def test_a_row_marked_as_passed_is_judged_again(text):
    assert [(each.place.line, each.flips_verdict) for each in found(text, "verdict")] == [(3, True)]


@pytest.mark.parametrize(
    "text",
    [
        "Peça | Solicitante (kN) | Resistente (kN) | Situação\nUm | 145 | 320 | OK\nDois | 361 | 320 | Não atende",
        "Caso | Valor | Limite | Situação\nFlecha | 1,10 | 1,60 | OK\nFS ao tombamento | 2,1 | 1,5 | OK",
        "Viga | As,mín (cm²) | As,calc (cm²) | As,ef (cm²) | Situação\nV1 | 1,5 | 1,1 | 1,57 | OK",
        "Viga | VSd (kN) | VRd1 (kN) | VRd2 (kN) | Situação\nV1 | 120 | 60 | 350 | OK",
    ],
)
def test_verdicts_that_hold(text):
    assert found(text, "verdict") == []
