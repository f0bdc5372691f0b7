import pytest
from auditing import AUDITOR, raised

from confere.parser.memorial import parse
from confere.parser.readers import read_string


def facts(text):
    return parse(read_string(text), AUDITOR.rulebook.vocabulary).facts


def scope_of(text, name="Md"):
    return facts(text).named(name)[-1].span.scope


@pytest.mark.parametrize("title", ["--- Viga V8 (borda) ---", "=== Viga V8 ===", "Viga V8, vão de 6,10 m"])
def test_a_title_may_be_ornamented_or_described(title):
    assert scope_of(f"{title}\nMd = 80 kN·m").owner.tags == {"V8"}


def test_roman_numerals_in_sequence_open_chapters():
    scope = scope_of("I - DADOS\n\nII - PAREDES\n\nh = 20 cm\n\nIII - LAJE DE TAMPA\n\nMd = 8 kN·m")
    assert scope.name == "LAJE DE TAMPA"


def test_roman_numerals_inside_a_numbered_section_open_none():
    assert scope_of("# 2 Viga V1\n\nI - Flexão\n\nMd = 80 kN·m").owner.tags == {"V1"}


def test_a_slab_is_of_the_kind_that_its_chapter_names():
    assert scope_of("# Lajes nervuradas\n## Laje L4\nMd = 8 kN·m").owner.element_type == "ribbed_slab"


def test_a_summary_is_no_part_of_the_last_element():
    text = "# Vigas\n## Viga V2\nh = 40 cm\n\n| Viga | Md (kN·m) |\n|---|---|\n| V2 | 31 |\n| V1 | 52 |"
    assert scope_of(text).name == "Vigas › V1"


def test_page_numbers_in_a_table_of_contents_are_no_values():
    titles = ["1 Objetivo", "2 Materiais", "2.1 Cobrimento", "3 Cargas", "4 Vigas"]
    rows = "".join(f"| {title} | {page} |\n" for page, title in enumerate(titles, 10))
    assert not facts(rows).named("cover")


def test_worded_entries_above_a_lists_first_number_are_read():
    rows = "| Item | Valor |\n|---|---|\n| Classe de agressividade | IV |\n| Concreto | C25 |\n| Cobrimento | 5 cm |"
    assert [finding.rule for finding in raised(rows)] == ["6118.fck-min"]


def test_rows_named_after_elements_are_records_whatever_else_they_hold():
    rows = (
        "| Viga | Seção | Vão (m) | Extra |\n|---|---|---|---|\n| V1 | 20 × 50 | 4,2 | 1 |\n| V2 | 20 × 60 | 5,1 | 2 |"
    )
    assert [(fact.span.scope.title, fact.number.value) for fact in facts(rows).named("span")] == [
        ("V1", 4.2),
        ("V2", 5.1),
    ]


def test_sides_given_together_go_each_to_its_symbol():
    base = facts("# Sapata S1\nBase A x B = 240 x 210 cm\nPilar a x b = 55 x 25 cm")
    sides = {name: base.named(name)[0].number.value for name in ("base_A", "base_B", "column_a", "column_b")}
    assert sides == {"base_A": 240, "base_B": 210, "column_a": 55, "column_b": 25}


def test_a_numbered_title_may_carry_its_span():
    assert scope_of("1) DADOS\n\n2) VIGA V4 – biapoiada – L = 6,40 m\n\nMd = 80 kN·m").owner.tags == {"V4"}


def test_an_underlined_title_may_hold_a_colon():
    assert scope_of("Viga V4: flexão\n---------------\n\nMd = 80 kN·m").owner.tags == {"V4"}
