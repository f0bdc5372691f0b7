import pytest

from confere.parser.document import UNREADABLE, Place
from confere.parser.limits import MAX_LINE_LENGTH, MAX_NESTING
from confere.parser.readers import gaps, read_string


@pytest.mark.parametrize(
    "line",
    [
        "Md = 1,4*12*5^2/8 = 52,5 kN.m",
        "A = b * h * 2 = 0,4",
        "f_ctm = 0,3 x 30^(2/3)",
        "x < 3 e y > 2",
        "custa R$ 10 ou R$ 12",
        "-3,5 + 2 = -1,5",
        r"arquivo C:\obras\viga",
    ],
)
def test_typed_text_stays_as_typed(content, line):
    assert content(read_string(line)) == [line]


@pytest.mark.parametrize(
    ("source", "expected"),
    [
        (r"$\frac{M_d}{b \cdot d^2}$", "{{M_{d}}/{b · d^{2}}}"),
        (r"\(\sqrt{f_{ck}} + \sqrt[3]{8}\)", "√{f_{ck}} + {8}^{1/3}"),
        (r"$M^+_d = 2{,}5\,\text{kN}$", "M_{d}^{+} = 2,5 kN"),
        (r"$\gamma_c \leq 30^\circ$", "γ_{c} ≤ 30°"),
        (r"$\left\{ a + b \right\}$", "( a + b )"),
        (r"$c \ge \begin{cases} 2 \\ h/10 \end{cases}$", "c ≥ 2 ; h/10"),
        ("\\begin{align}\np &= 2 + 3 \\\\\n&= 5\n\\end{align}", "p = 2 + 3 = 5"),
        ("$$\nz = 0,9 d\n$$", "z = 0,9 d"),
        (r"[ z = 2 \cdot d \]", "z = 2 · d"),
        ("5 kN/m$^2$", "5 kN/m^{2}"),
        ("10⁻³ m⁴ e x₁", "10^{-3} m^{4} e x_{1}"),
        ("f<sub>yd</sub> &le; 10<sup>3</sup>", "f_{yd} ≤ 10^{3}"),
        ("**Carga** de *uso*: ~~3~~2 <!-- rever -->", "Carga de uso: 2"),
        ("𝜎\u00a0= 2 (tensa\u0303o) ⌀8", "σ = 2 (tensão) Ø8"),
    ],
)
def test_markup_becomes_linear_notation(content, source, expected):
    assert content(read_string(source)) == [expected]


def test_headings_items_and_equation_numbers():
    document = read_string(
        "---\ntitle: x\n---\n## 2.1 Laje\n- g = 3\n  - q = 2\n-\n<h3>Flecha</h3>\n$$a = 1 \\tag{7}$$"
    )
    assert [(block.kind, block.level, block.text.string, block.tag) for block in document.blocks] == [
        ("heading", 2, "2.1 Laje", ""),
        ("item", 0, "g = 3", ""),
        ("item", 1, "q = 2", ""),
        ("heading", 3, "Flecha", ""),
        ("equation", 0, "a = 1", "7"),
    ]


@pytest.mark.parametrize("source", ["p = 2 + 3\n  = 5", "p = 2 + 3 =\n= 5", "p = 2 +\n3 = 5", "p = 2 + 3 =\n\n5"])
def test_chain_over_several_lines_is_one_block(content, source):
    assert content(read_string(source)) == ["p = 2 + 3 = 5"]


def test_line_left_open_does_not_swallow_the_next_statement(content):
    assert content(read_string("p = 2 + 3 =\nq = 4")) == ["p = 2 + 3 =", "q = 4"]


@pytest.mark.parametrize("number", ["12,5", "37", "0,338"])
def test_every_number_keeps_its_line_and_column(number):
    lines = ["Laje", r"- **k** = $\frac{12,5}{37}$", "   = 0,338 m²"]
    text = read_string("\r\n".join(lines)).blocks[1].text
    line = next(at for at, written in enumerate(lines) if number in written)
    assert text.place(text.string.index(number)) == Place(line=line + 1, column=lines[line].index(number) + 1)


@pytest.mark.parametrize(
    "source",
    [
        "Viga\tb\th\nV1\t20\t50\nV2\t15\t40",
        "| Viga | b | h |\n|---|--:|--:|\n| V1 | 20 | 50 |\n| V2 | 15 | 40 |",
        "Viga    b     h\nV1     20    50\nV2     15    40",
        "<table><tr><th>Viga<th>b<th>h\n<tr><td>V1<td>20<td>50\n<tr><td>V2</td><td>15</td><td>40</td></tr></table>",
    ],
)
def test_tables_of_every_kind(content, source):
    document = read_string(source)
    assert content(document) == [[["Viga", "b", "h"], ["V1", "20", "50"], ["V2", "15", "40"]]]
    assert document.blocks[0].rows[2][1].place().line == len(source.splitlines())


def test_merged_html_cells_keep_their_columns(content):
    source = '<table><tr><td rowspan="2">L1<td colspan="2">M<tr><td>4<td>5</table>'
    assert content(read_string(source)) == [[["L1", "M", ""], ["", "4", "5"]]]


@pytest.mark.parametrize(
    "source", ["b = 20\th = 50\nd = 46\tc = 3", "1.1\tLajes\t3\n1.2\tVigas\t9", "a)\tlaje\nb)\tviga"]
)
def test_other_lines_with_tabs_are_no_table(source):
    assert [block.kind for block in read_string(source).blocks] == ["paragraph", "paragraph"]


def test_table_of_formulas_and_values_stays_a_table(content):
    assert content(read_string("| $a = b/2$ | 3,5 |\n| $c = 2a$ | 7,0 |")) == [[["a = b/2", "3,5"], ["c = 2a", "7,0"]]]


@pytest.mark.parametrize(
    ("line", "reason"),
    [
        ("x = " + "1 + " * MAX_LINE_LENGTH, gaps.TOO_LONG),
        ("$x = " + r"\sqrt{" * (MAX_NESTING + 1) + "2$", gaps.TOO_DEEP),
        ("x = ![fórmula](f.png)", gaps.PICTURE),
    ],
    ids=["long", "deep", "picture"],
)
def test_unread_line_is_reported_and_costs_no_other(content, line, reason):
    document = read_string(f"b = 20\n{line}\nh = 50")
    first, unread, last = content(document)
    assert (first, last) == ("b = 20", "h = 50")
    assert UNREADABLE in unread
    assert [(gap.place.line, gap.reason) for gap in document.gaps] == [(2, reason)]
