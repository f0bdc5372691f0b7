"""A finding in a table knows its row and the heads of its columns."""

from auditing import raised

LOADS = """
    | Trecho | g | q | g + q |
    |---|---|---|---|
    | | kN/m | kN/m | kN/m |
    | T1 | 4,0 | 2,0 | 6,0 |
    | T2 | 5,5 | 2,0 | 7,5 |
    | T3 | 6,5 | 3,0 | 9,5 |
    | T4 | 7,0 | 3,5 | 15,0 |
    """


def texts(cells):
    return [cell.text.strip() for cell in cells]


def marked(row):
    return [cell.text[cell.start : cell.end] for cell in row.cells]


def test_a_cell_has_its_row_and_every_row_of_the_heads():
    (found,) = raised(LOADS)
    row = found.excerpt.row
    assert [texts(head) for head in row.heads] == [["Trecho", "g", "q", "g + q"], ["", "kN/m", "kN/m", "kN/m"]]
    assert texts(row.cells) == ["T4", "7,0", "3,5", "15,0"]
    assert marked(row) == ["", "", "", "15,0"]
    assert found.excerpt.text == "T4 | 7,0 | 3,5 | 15,0"


def test_a_table_that_goes_on_has_the_heads_of_its_start():
    (found,) = raised(LOADS.replace("| T3 |", "\n    (continuação)\n\n    | T3 |"))
    assert texts(found.excerpt.row.heads[0]) == ["Trecho", "g", "q", "g + q"]


def test_a_table_on_its_side_has_the_heads_that_are_printed_on_top():
    (found,) = raised("""
        | Grandeza | L1 | L2 | L3 | L4 |
        |---|---|---|---|---|
        | g (kN/m²) | 4,0 | 5,5 | 6,5 | 7,0 |
        | q (kN/m²) | 2,0 | 2,0 | 3,0 | 3,5 |
        | p = g + q (kN/m²) | 6,0 | 7,5 | 9,5 | 15,0 |
        """)
    assert [texts(head) for head in found.excerpt.row.heads] == [["Grandeza", "L1", "L2", "L3", "L4"]]


def test_a_row_of_a_list_of_values_marks_its_cell():
    (found,) = raised("""
        | Parâmetro | Símbolo | Unidade | Valor |
        |---|---|---|---|
        | Resistência característica | fck | MPa | 30 |
        | Resistência média à tração | fct,m | MPa | 3,90 |
        """)
    assert texts(found.excerpt.row.heads[0]) == ["Parâmetro", "Símbolo", "Unidade", "Valor"]
    assert marked(found.excerpt.row) == ["", "", "", "3,90"]


def test_a_line_of_text_has_no_heads():
    (found,) = raised("p = 4,0 + 2,0 = 9,0 kN/m")
    assert found.excerpt.row is None
