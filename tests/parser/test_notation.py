import pytest
from auditing import AUDITOR

from confere.parser.memorial import parse
from confere.parser.numerals import read_numeral
from confere.parser.readers import read_string

VOCABULARY = AUDITOR.rulebook.vocabulary


def parsed(text):
    return parse(read_string(text), VOCABULARY)


def chains(text):
    return [
        [[member.span.string for member in side.members] for side in statement.sides]
        for statement in parsed(text).statements
    ]


@pytest.mark.parametrize(
    ("printed", "comma", "value"),
    [
        ("2,90", True, 2.9),
        ("21.454,5", True, 21454.5),
        ("31.875", True, 31875),
        ("31.875", False, 31.875),
        ("1,234.5", False, 1234.5),
        ("12.5", True, 12.5),
        ("6,67E-04", True, 6.67e-4),
        ("1 250 000", True, 1.25e6),
    ],
)
def test_numbers_follow_the_habit_of_the_document(printed, comma, value):
    assert read_numeral(printed, comma=comma).value == pytest.approx(value)


@pytest.mark.parametrize(
    ("printed", "text", "factor"),
    [
        ("KN.m", "kN·m", 1),
        ("Mpa", "MPa", 1e3),
        ("kgf/cm2", "kgf/cm²", 100),
        ("tfm/m", "tf·m/m", 10),
        ("cm^{−1}", "cm⁻¹", 100),
        ("{{kN}/{m^{3}}}", "kN/m³", 1),
    ],
)
def test_units_are_read_as_typed(printed, text, factor):
    unit = VOCABULARY.notation.units.parse(printed)
    assert (unit.text, unit.factor) == (text, pytest.approx(factor))


@pytest.mark.parametrize("spelling", ["f_{ct,m}", "fct,m", "f_ctm", "Fctm"])
def test_spellings_of_a_symbol_name_one_quantity(spelling):
    assert [fact.name for fact in parsed(f"{spelling} = 2,9 MPa").facts.facts] == ["fctm"]


def test_a_chain_is_parted_from_the_prose_around_it():
    text = "Logo, o momento vale M = p·l²/8 = 10·4²/8 = 20 kN·m ou 2 tf·m, como se queria."
    assert chains(text) == [[["M", "p·l^{2}/8", "10·4^{2}/8", "20 kN·m", "2 tf·m"]]]


def test_lines_with_limits_are_joined_side_by_side():
    text = "S = N/f ≥ 0,004·A\nS = 900/43,5 ≥ 0,004·800\nS = 20,7 cm² ≥ 3,2 cm²"
    assert chains(text) == [[["S", "N/f", "900/43,5", "20,7 cm^{2}"], ["0,004·A", "0,004·800", "3,2 cm^{2}"]]]


def test_a_value_holds_in_its_element_and_in_none_beside_it():
    memorial = parsed("Concreto C30\n# Viga V1\nd = 41 cm\n# Viga V2\nMd = 80 kN·m")
    (moment,) = memorial.facts.named("Md")
    assert memorial.facts.in_force(["d"], moment.span).facts == []
    assert [fact.number.value for fact in memorial.facts.in_force(["fck"], moment.span).facts] == [30]


def test_scopes_nest_from_structure_to_check():
    memorial = parsed("1 Reservatório\n1.1 Laje de fundo\nVerificação da fissuração\nwk = 0,12 mm")
    (fact,) = memorial.facts.named("wk")
    assert (fact.span.scope.kind, fact.span.scope.name) == ("check", "Reservatório › Laje de fundo")


@pytest.mark.parametrize("working", ["(" * 500 + "1" + ")" * 500, "9^9^9^9", "2·1e300", "10^400·2"])
def test_what_passes_a_limit_is_unread(working):
    report = AUDITOR.audit_text(f"x = {working} = 5\ny = 2·3 = 6")
    assert [calculation.status for calculation in report.calculations] == ["unread", "verified"]


def test_a_structures_own_checks_are_no_part_of_its_last_slab():
    memorial = parsed("1 Reservatório\nLaje de topo\nh = 15 cm\nVerificação da flutuação\nFS = 1,4")
    assert [fact.span.scope.name for fact in memorial.facts.facts] == ["Reservatório › Laje de topo", "Reservatório"]


@pytest.mark.parametrize("line", ["Peso das paredes", "2.3 Escada  18"])
def test_a_load_or_a_line_of_the_contents_opens_no_element(line):
    assert [scope.title for scope in parsed(f"1 Reservatório\n{line}\ng = 5 kN").scopes if scope.element_type] == [
        "Reservatório"
    ]


def test_what_the_title_block_states_holds_in_every_section():
    memorial = parsed("EDIFÍCIO AURORA\nConcreto C35\n[1] VIGA V1\nMd = 80 kN·m")
    (moment,) = memorial.facts.named("Md")
    assert moment.span.scope.number == "1"
    assert [fact.number.value for fact in memorial.facts.in_force(["fck"], moment.span).facts] == [35]


def test_a_multiple_of_the_diameter_is_no_set_of_bars():
    assert parsed("lb = 25φ = 25 × 1,6 = 40 cm").bars == []
