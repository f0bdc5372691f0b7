import sys

import accuracy
import mutations
import pytest
import speed
from alterations import Alteration
from build_pdf import PDF
from keys import Defect
from made_reports import finding, report
from pypdf import PdfReader

from confere.parser.document import Place

DEFECT = Defect(3, (4,), "arithmetic", "certain", "52.0", "25.0", "Swapped digits.", (7,))


def at(line, **changes):
    return finding(place=Place(line=line), **changes)


def test_a_finding_on_an_effect_is_neither_a_catch_nor_a_false_alarm():
    stray = at(9)
    result = accuracy.score([at(7), stray], [DEFECT])
    assert (result.missed, result.false_alarms) == ([DEFECT], [stray])
    assert accuracy.score([at(4)], [DEFECT]).missed == []


def test_a_note_catches_only_a_reference():
    reference = DEFECT._replace(at=5, kind="reference")
    notes = [at(3, severity="note"), at(5, severity="note", kind="reference")]
    assert accuracy.score(notes, [DEFECT, reference]) == (2, 0, [DEFECT], [])


def test_on_a_page_the_number_must_match_too():
    on_page, other = [finding(place=Place(page=3))], DEFECT._replace(stated="61.5")
    assert accuracy.score(on_page, [DEFECT, other]).missed == [other]


def test_an_alarm_where_the_altered_number_is_reused_is_not_false():
    lines = ["L = 2,60 · 2 = 6,20 m", "a = 520/250 = 2,08 cm", "b = 3 cm"]
    stray = at(3)
    trial = mutations.judge(Alteration("result", 1, lines[0], ("5,20",)), lines, [at(2), stray])
    assert (trial.caught, trial.false_alarms) == (False, [stray])


def test_a_seed_gives_the_same_sample():
    memorial = "a = 2,0 · 6,5 = 13,0 m\nb = 3,0 · 7,5 = 22,5 m"
    assert mutations.sample(memorial, 4, 1) == mutations.sample(memorial, 4, 1) != mutations.sample(memorial, 5, 1)


def test_pages_repeat_up_to_the_size_asked(tmp_path):
    source = PdfReader(PDF)
    pages = PdfReader(speed.write_pages(source, len(source.pages) + 1, tmp_path)).pages
    assert len(pages) == len(source.pages) + 1
    assert pages[-1].extract_text() == source.pages[0].extract_text()


def test_a_crash_is_not_timed_as_an_audit():
    with pytest.raises(SystemExit, match="ZeroDivisionError"):
        speed.measure([sys.executable, "-c", "1 / 0"], statuses=(0, 1))


def test_an_alarm_that_the_clean_memorial_already_raises_is_no_catch(tmp_path):
    memorial = tmp_path / "viga.txt"
    memorial.write_text("a = 2,0 · 6,5 = 13,0 m", encoding="utf-8")
    always = list(mutations.trials(lambda path: report(at(1)), memorial, 1, 1))
    altered_only = list(mutations.trials(lambda path: report() if path == memorial else report(at(1)), memorial, 1, 1))
    assert {trial.caught for trial in always} == {False}
    assert {trial.caught for trial in altered_only} == {True}


def test_accuracy_scores_a_memorial_against_its_key(tmp_path, capsys):
    (tmp_path / "viga.txt").write_text("Viga V1\nM = 8,0 · 5,0²/8 = 52,0 kN·m\n", encoding="utf-8")
    rows = ["\t".join(("line", *Defect._fields[1:])), "2\t\tarithmetic\tcertain\t52.0\t25.0\tSwapped digits.\t"]
    (tmp_path / "viga.key.tsv").write_text("\n".join(rows), encoding="utf-8")
    accuracy.main([str(tmp_path / "viga.txt")])
    assert capsys.readouterr().out.splitlines()[-1].split()[:5] == ["total", "1/1", "(100%)", "1/1", "(100%)"]


def test_mutations_prints_a_row_for_each_kind(tmp_path, capsys):
    (tmp_path / "viga.txt").write_text("Viga V1\nM = 8,0 · 5,0²/8 = 25,0 kN·m\n", encoding="utf-8")
    mutations.main([str(tmp_path / "viga.txt")])
    rows = dict(line.split()[:2] for line in capsys.readouterr().out.splitlines()[1:])
    assert list(rows) == ["result", "operand", "input", "unit", "all"]
    assert rows["result"] == "1/1"
