import pytest
from tabulating import found

TABLES = "As cargas estão na Tabela 1.\n\nTabela 1 - Cargas\n\nOs vãos estão na Tabela 2.\n\nTabela 2 - Vãos\n\n"
SECTIONS = "1 Dados\n1.1 Materiais\nTexto.\n1.2 Cargas\nTexto.\n"
EQUATIONS = "a = b + c (1)\n\nd = a·b (2)\n\n"


def notes(text):
    return [each.message.en for each in found(text, "reference", "label")]


@pytest.mark.parametrize(
    ("text", "words"),
    [
        (TABLES + "O solo consta da Tabela 9.", "cites Table 9, which is not"),
        (TABLES + "Ver as Tabelas 2 e 3.", "cites Table 3, which is not"),
        (TABLES + "Tabela 3 - Solos\n\nTabela 2 - Reações\n\nTabela 5 - Aço", "already Table 2"),
        (TABLES + "As reações estão na Tabela 2, abaixo.\n\nTabela 3 - Reações", "what follows is Table 3"),
        (EQUATIONS + "A soma vem da equação (4).\n\ne = d + a (3)", "what follows is equation 3"),
        (EQUATIONS + "e = d + a (2)\n\nf = e·a (3)", "already equation 2"),
        (SECTIONS + "1.2 Combinações\nTexto.", "1.2 is already"),
        (SECTIONS + "1.1.1 Peso próprio\nTexto.", "stands inside section 1.2"),
        (SECTIONS + "O valor foi calculado no item 1.5.", "cites section 1.5"),
        (
            SECTIONS + "c) Vento de frente\nd) Vento de lado\nRepete-se o caso a).",
            "the letters in this section are c), d)",
        ),
        ("LISTA DE TABELAS\nTabela 1 - Cargas ..... 3\nTabela 2 - Reações ..... 4\n\n" + TABLES, "another title"),
        ("NBR 15575-2: Desempenho - Parte 3: Pisos", "says part 2"),
        ("1 Viga V1\nTexto.\n2 Viga V2\nPortanto, a viga V1 atende.", "names V1"),
        ("1 Viga V1\nTexto.\n2 Viga V2\nFigura 2 - Momentos da V1", "names V1"),
        ("Tx = 2·ux + wx = 2·3 + 1 = 7\nTx = 2·uy + wy = 2·4 + 1 = 9", "direction y"),
        ("k_1 = fator de forma da base\nk_1 = fator de inclinação da carga", "already defined"),
        ("Laje | r (kN/m) | t (kN/m)\nL1 | 4,37 | 1\nL2 | 6,12 | 2\n\n2 Viga V1\nL1: 6,12 kN/m", "that of L2"),
    ],
)
def test_what_is_noted(text, words):
    (note,) = notes(text)
    assert words in note


def test_a_title_row_left_from_the_table_before():
    table = "Quadro {} - Reações pelo modelo {}\n\nReações - modelo {} | ~ | ~\nApoio | u | w\nA | 1 | 2\n\n"
    first = table.format(1, "elástico", "elástico")
    assert notes(first + table.format(2, "plástico", "plástico")) == []
    assert len(notes(first + table.format(2, "plástico", "elástico"))) == 1


@pytest.mark.parametrize(
    "text",
    [
        TABLES,
        TABLES + "A sobrecarga vem da Tabela 10 da NBR 6120.",
        TABLES + "O vento segue a NBR 6123. O fator vem da Tabela 3.",
        TABLES + "Usa-se a Tabela 14 de Bares.",
        TABLES + "A taxa mínima é a da Tabela 17.3.",
        TABLES + "Tabela 2 - Vãos (continuação)",
        TABLES + "ANEXO\n\nTabela 1 - Sondagens\n\nTabela 2 - Ensaios",
        "LISTA DE TABELAS\nTabela 1 - Cargas\nTabela 2 - Vãos\n\n" + TABLES,
        EQUATIONS + "e = d + a (3)\n\nRetomando:\n\na = b + c (1)\n\nf = e·a (4)",
        SECTIONS + "A flecha é limitada conforme o item 13.3.",
        "1 Viga V1\nTexto.\n2 Viga V2\nPortanto, a armadura é igual à da V1.",
    ],
)
def test_what_is_in_order(text):
    assert notes(text) == []
