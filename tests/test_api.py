from pathlib import Path

import pytest

import confere

SAMPLE = Path(__file__).parent.parent / "corpus" / "buried-tank.pdf"


def test_the_sample_shows_a_c30_value_in_a_c40_slab():
    report = confere.audit(SAMPLE)
    (finding,) = [each for each in report.findings if each.likely_cause and "C30" in each.likely_cause.en]
    assert (finding.kind, finding.severity, finding.place.page) == ("input", "error", 9)
    assert "3,51 MPa" in f"{finding.message.pt} {finding.consequence.pt}"
    assert "Mr" in finding.consequence.en.replace("_{r}", "r")


def test_the_fact_base_is_a_table(tmp_path):
    memorial = tmp_path / "m.txt"
    memorial.write_text("# Viga V1\nd = 50 - 4 = 46 cm\n", encoding="utf-8")
    (row,) = confere.Auditor().facts(memorial).to_dict("records")
    assert (row["element"], row["quantity"], row["value"], row["unit"], row["line"]) == ("Viga V1", "d", 46, "cm", 2)


def test_a_missing_file_is_named_in_both_languages(tmp_path):
    with pytest.raises(confere.ConfereError) as raised:
        confere.audit(tmp_path / "absent.pdf")
    assert "absent.pdf" in raised.value.words.pt and raised.value.words.pt != str(raised.value)


def test_the_public_names_are_the_documented_ones():
    page = (SAMPLE.parent.parent / "docs" / "api.md").read_text(encoding="utf-8")
    assert all(f"`{name}" in page and getattr(confere, name) for name in confere.__all__)
