"""The rules for materials, loads and wind among the other things that a memorial says."""

import pytest
from auditing import raised

QUIET = {
    "classes listed in a table": """
        CAA III. Concreto C30.

        | fck (MPa) | Eci (GPa) |
        |---|---|
        | 20 | 25 |
        | 25 | 28 |
        | 30 | 31 |
        | 35 | 33 |
        """,
    "the standard's table of factors": """
        Edifício residencial com garagem.

        | Ação | ψ0 | ψ1 | ψ2 |
        |---|---|---|---|
        | Locais com grande concentração de pessoas | 0,7 | 0,6 | 0,4 |
        | Oficinas e garagens | 0,8 | 0,7 | 0,6 |
        | Vento | 0,6 | 0,3 | 0 |
        """,
    "a room named far from the load": """
        NBR 6120:2019
        O acesso ao sobrado se dá por uma escada externa.
        1 Laje L1
        Sobrecarga: 1,5 kN/m²
        """,
    "rooms named after their loads": """
        NBR 6120:2019
        A sobrecarga é de 1,5 kN/m² nos quartos e a sobrecarga é de 2,5 kN/m² na varanda.
        """,
    "pressures quoted from another table": """
        1 Vento
        No topo, Vk = 40,0 m/s
        | Piso | Vk (m/s) | q (kN/m²) |
        |---|---|---|
        | 1 | 30,0 | 0,552 |
        | 2 | 40,0 | 0,981 |
        2 Forças do vento
        | Piso | q (kN/m²) | Ae (m²) |
        |---|---|---|
        | 1 | 0,552 | 60 |
        | 2 | 0,981 | 30 |
        """,
    "another member's size": """
        NBR 6118:2023
        1 Pilar P1
        Recebe uma laje com h = 10 cm.
        """,
    "an angle in radians": "Altura do edifício: 30 m\nθ1 = 0,00333 rad",
}


@pytest.mark.parametrize("name", QUIET)
def test_nothing_is_raised(name):
    assert [each.message.en for each in raised(QUIET[name])] == []


def test_each_table_goes_by_the_line_that_introduces_it():
    table = "\n\n| Piso | q (kN/m²) | Ae (m²) | Fa (kN) |\n|---|---|---|---|\n| 1 | 0,50 | 40 | {} |\n\n"
    text = f"1 Vento\nNa direção X, Ca = 1,10{table.format('22,0')}Na direção Y, Ca = 1,40{table}"
    assert not raised(text.format("28,0"))
    assert [each.rule for each in raised(text.format("22,0"))] == ["6123.drag"]


def test_the_class_of_the_building_reaches_its_members():
    (finding,) = raised("Edifício Aurora\nA obra fica em CAA III.\nViga V1\nCobrimento: 3,0 cm")
    assert (finding.rule, finding.expected.value) == ("6118.cover", 4.0)
