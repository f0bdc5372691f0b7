"""Whole files from a real typesetter."""

import pytest
from made_pages import contents

from confere.parser.pdf.reader import read_pdf

FORMULAS = {
    "I = (b dot h^3)/12 = (20 dot 45^3)/12": "I={{b·h^{3}}/{12}}={{20·45^{3}}/{12}}",
    "k = (a/b)/(1 + c/d)": "k={{{{a}/{b}}}/{1+{{c}/{d}}}}",
    'f_"ck"^(2\\/3) + M_d^+': "f_{ck}^{2/3}+M_{d}^{+}",
    "y = 35^(2/3)": "y=35^{{{2}/{3}}}",
    "x = sqrt(1 - M/(b d^2)) + 4": "x=√{1−{{M}/{bd^{2}}}}+4",
    "x = sqrt(2)/2": "x={{√{2}}/{2}}",
    "a = root(3, 64) = 4": "a={64}^{1/3}=4",
    "r = (M_r/M_a)^3 dot I": "r=({{M_{r}}/{M_{a}}})^{3}·I",
    "d' = h - d_(s_1)": "d'=h−d_{s_{1}}",
    "N = sum_(i=1)^n P_i": "N=Σ_{i=1}^{n}P_{i}",
    "s <= cases(30, 2 h)": "s≤30;2h",
    "s = min lr({vec(delim: #none, 30, 2 h)}) = 24": "s=min(30;2h)=24",
    "z = [(a/b)/(c/d) + (e/f)/(g/h)]^2": "z=[{{{{a}/{b}}}/{{{c}/{d}}}}+{{{{e}/{f}}}/{{{g}/{h}}}}]^{2}",
    "overline(x) = 3": "x̄=3",
}


@pytest.mark.parametrize(("formula", "linear"), FORMULAS.items())
def test_displayed_formula(typeset, formula, linear):
    document = read_pdf(typeset(f"Antes da conta.\n$ {formula} $\nDepois da conta."))
    assert [text.replace(" ", "") for text in contents(document.blocks)] == ["Antesdaconta.", linear, "Depoisdaconta."]


def test_small_fraction_in_a_line_is_no_script(typeset):
    document = read_pdf(typeset("Logo $v = 2 q/8$ e $w = 3$."))
    assert contents(document.blocks)[0].replace(" ", "") == "Logov=2{{q}/{8}}ew=3."


def test_equation_number_becomes_the_tag(typeset):
    (block,) = read_pdf(typeset('#set math.equation(numbering: "(1)")\n$ a = 2 + 3 $')).blocks
    assert (block.kind, block.text.string, block.tag) == ("equation", "a = 2 + 3", "1")


def test_aligned_chain_is_one_block(typeset):
    document = read_pdf(typeset("$ M &= q dot l \\ &= 4 dot 5 \\ &= 20 $"))
    assert contents(document.blocks) == ["M = q · l = 4 · 5 = 20"]


def test_each_number_has_its_own_box(typeset):
    (block,) = read_pdf(typeset("#set page(margin: 100pt)\ncarga = 12,5 kN")).blocks
    start = block.text.string.index("12,5")
    number, line = block.text.place(start, start + 4), block.text.place()
    assert number.page == 1
    assert line.box[0] == pytest.approx(100, abs=1)
    assert line.box[0] + 20 < number.box[0] < number.box[2] < line.box[2] - 10


def test_headings_and_nested_items_without_the_contents(typeset):
    source = """
#set heading(numbering: "1.1")
#outline(title: [Sumário])
#pagebreak()
= Cargas
== Laje de piso
As cargas da laje são as que seguem.
- permanente
  - contrapiso
- acidental
== Cobertura
"""
    found = [(block.kind, block.level, block.text.string) for block in read_pdf(typeset(source)).blocks]
    assert found[1:] == [
        ("heading", 1, "1 Cargas"),
        ("heading", 2, "1.1 Laje de piso"),
        ("paragraph", 0, "As cargas da laje são as que seguem."),
        ("item", 0, "permanente"),
        ("item", 1, "contrapiso"),
        ("item", 0, "acidental"),
        ("heading", 2, "1.2 Cobertura"),
    ]


def test_paragraph_is_whole_over_pages_and_their_headers(typeset):
    prose = " ".join(["a viga recebe as reações das lajes vizinhas e leva tudo aos pilares"] * 40)
    page = '#set page(paper: "a6", header: [Obra Norte #h(1fr) Rev. 2], numbering: "1 / 1")\n'
    document = read_pdf(typeset(page + prose))
    assert document.length > 2
    assert contents(document.blocks) == [prose]


def test_ruled_table_with_merged_cells_and_maths(typeset):
    source = """#table(columns: 3, inset: 8pt,
      table.cell(rowspan: 2)[Viga], table.cell(colspan: 2)[Momentos], [vão], [apoio],
      [V1], [$display(90/8)$], [-7,5])"""
    assert contents(read_pdf(typeset(source)).blocks) == [
        [["Viga", "Momentos", ""], ["", "vão", "apoio"], ["V1", "{{90}/{8}}", "−7,5"]]
    ]


@pytest.mark.parametrize("stroke", ["0.5pt", "none", "(x: none, y: 0.5pt)", "(x: 0.5pt, y: none)"])
def test_table_goes_on_over_pages_without_its_repeated_header(typeset, stroke):
    rows = [["Barra", "Quant.", "Peso"]] + [[f"N{n}", str(n + 3), f"{n},5"] for n in range(1, 50)]
    cells = [", ".join(f"[{cell}]" for cell in row) for row in rows]
    table = f"#table(columns: 3, stroke: {stroke}, table.header({cells[0]}), {', '.join(cells[1:])})"
    document = read_pdf(typeset(f'#set page(paper: "a6")\n{table}'))
    assert document.length > 2
    assert contents(document.blocks) == [rows]
