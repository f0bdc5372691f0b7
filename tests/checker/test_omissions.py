from auditing import audit

BENDING = """
Mk = 6,0·4,0²/8 = 12,0 kN·m
Md = 1,4·12,0 = 16,8 kN·m
As,mín = 0,0015·100·14 = 2,1 cm²
"""
SLABS = f"# 1 Lajes\n## 1.1 Laje L1{BENDING}## 1.2 Laje L2{BENDING}"
ALL_BUT_BENDING = {"Shear", "Deflection", "Cracking"}


def missing(text):
    return {each.element.rpartition(" › ")[2]: {check.en for check in each.missing} for each in audit(text).elements}


def test_missing_checks_become_one_note_at_the_heading():
    report = audit(f"# Laje L1{BENDING}")
    (element,) = report.elements
    assert [check.en for check in element.present] == ["Bending", "Minimum steel"]
    (note,) = [each for each in report.findings if each.kind == "omission"]
    assert (note.severity, note.place.line) == ("note", 1)
    assert note.message.en == "Not found for Laje L1: Shear; Deflection; Cracking."


def test_a_complete_element_raises_no_note():
    report = audit(f"# Laje L1{BENDING}Vd = 1,4·12 = 16,8 kN\nFlecha: 0,6 cm\nwk = 0,12 mm")
    assert [each.missing for each in report.elements] == [()]
    assert not [each for each in report.findings if each.kind == "omission"]


def test_a_sibling_does_not_lend_its_checks_and_the_chapter_is_not_listed():
    assert missing(f"{SLABS}wk = 0,12 mm") == {"Laje L1": ALL_BUT_BENDING, "Laje L2": {"Shear", "Deflection"}}


def test_a_later_section_checks_the_elements_together():
    found = missing(f"{SLABS}# 2 Flechas das lajes\nA maior é de 0,8 cm.")
    assert found == {"Laje L1": {"Shear", "Cracking"}, "Laje L2": {"Shear", "Cracking"}}


def test_such_a_section_covers_only_the_elements_it_names():
    assert "Deflection" in missing(f"{SLABS}# 2 Flechas das vigas\nA maior é de 0,8 cm.")["Laje L1"]
    found = missing(f"{SLABS}# 2 Flechas\nNa L2 resulta 0,8 cm.")
    assert found == {"Laje L1": ALL_BUT_BENDING, "Laje L2": {"Shear", "Cracking"}}


def test_criteria_set_beforehand_are_no_check():
    assert "Cracking" in missing(f"# Fissuração\nO limite é de 0,3 mm.\n{SLABS}")["Laje L1"]


def test_a_row_of_a_summary_counts_for_its_element():
    found = missing(
        f"{SLABS}# 2 Resumo\n\n| Laje | h (cm) | wk (mm) |\n|---|---|---|\n| L1 | 14 | 0,12 |\n| L9 | 14 | 0,15 |"
    )
    assert found == {"Laje L1": {"Shear", "Deflection"}, "Laje L2": ALL_BUT_BENDING}


def test_the_cracking_moment_is_no_check_of_cracking():
    assert "Cracking" in missing(f"# Laje L1{BENDING}Momento de fissuração: 12,6 kN·m")["Laje L1"]


def test_a_flat_slab_is_expected_to_show_punching():
    assert {"Punching", "Progressive collapse"} <= missing(f"# Laje lisa do piso{BENDING}")["Laje lisa do piso"]


def test_a_beam_among_the_loads_of_a_column_is_not_designed_there():
    assert "Viga V3" not in missing(f"# 1 Pilar P1\n## 1.1 Viga V3{BENDING}")
