"""`-o` replaces only an empty file, or an output of confere's that nobody has touched."""

import shutil
from pathlib import Path

import openpyxl
import pytest
from made_reports import Spreadsheet
from openpyxl.comments import Comment

from confere import api

RELEASED = Path(__file__).parents[1] / "released" / "0.1.0"
OUTPUTS = ["out.xlsx", "out.csv", "out.html", "out.json"]


@pytest.fixture
def refusal(confere, monkeypatch):
    def refuse(name, *arguments):
        before = Path(name).read_bytes()
        with monkeypatch.context() as patched:
            patched.setattr(api.Auditor, "audit", lambda *_, **__: pytest.fail("audited before refusing"))
            run = confere(*(arguments or ("check", "right.md")), "-o", name)
        assert (run.status, run.out, Path(name).read_bytes()) == (2, "", before)
        assert run.err.startswith(f"confere: {name}: ")
        return run.err

    return refuse


@pytest.mark.parametrize("name", OUTPUTS)
def test_an_empty_file_and_an_untouched_output_are_replaced(confere, name):
    Path(name).touch()
    assert confere("check", "wrong.md", "-o", name, "--lang", "pt").status == 1
    first = Path(name).read_bytes()
    assert confere("check", "right.md", "-o", name).status == 0
    assert Path(name).read_bytes() != first


@pytest.mark.parametrize(
    "name", ["lista.xlsx", "list.xlsx", "lista.csv", "list.csv", "lista.html", "list.json", "valores.csv"]
)
def test_an_untouched_output_of_the_first_release_is_replaced(confere, name):
    shutil.copy(RELEASED / name, name)
    assert confere("check", "right.md", "-o", name).status == 0


def test_its_annotated_copy_is_replaced_too(confere):
    shutil.copy(RELEASED / "anotado.pdf", "old.pdf")
    assert confere("check", RELEASED / "anotado.pdf", "-o", "old.pdf").status == 1


@pytest.mark.parametrize(
    ("name", "content", "cause"),
    [
        ("cargas.csv", "Pilar;Nk\r\nP1;412\r\n".encode("utf-8-sig"), "not written by confere"),
        ("site.html", b"<!doctype html><p>Obra</p>", "not written by confere"),
        ("dados.json", b'{"fck": 30}', "not written by confere"),
        ("cut.xlsx", b"PK\x03\x04", "damaged"),
        ("locked.xlsx", bytes.fromhex("d0cf11e0a1b11ae1") + "EncryptedPackage".encode("utf-16-le"), "a password"),
    ],
)
def test_somebody_elses_file_is_refused(refusal, name, content, cause):
    Path(name).write_bytes(content)
    assert cause in refusal(name)


def test_a_calculation_workbook_is_refused(refusal):
    book = openpyxl.Workbook()
    book.active.append(["Nd", "=1.4*412"])
    book.save("pilar.xlsx")
    assert "not written by confere" in refusal("pilar.xlsx")


@pytest.mark.parametrize("released", [False, True])
@pytest.mark.parametrize(
    ("edit", "cause"),
    [
        (lambda made: made.fill(1, {"Discrepancy": "Redo the sum"}), "edited wording"),
        (lambda made: made.fill(1, {"Severity": "note"}), "edited severity"),
        (lambda made: made.fill(1, {"Status": "met"}), "statuses"),
        (lambda made: setattr(made.cell(1, "Item"), "comment", Comment("Ask", "Ana")), "cell notes"),
        (lambda made: made.book.create_sheet("Opinion").append(["Approved"]), "own sheets"),
        (lambda made: made.fill(1, {"Key (do not edit)": "k1:x"}), "edited or saved again"),
        (lambda made: None, "edited or saved again"),
    ],
)
def test_a_list_that_was_worked_on_is_refused_with_the_cause(confere, refusal, released, edit, cause):
    confere("check", "wrong.md", "-o", "list.xlsx")
    made = Spreadsheet((RELEASED / "list.xlsx" if released else Path("list.xlsx")).read_bytes())
    edit(made)
    assert cause in refusal(made.save("list.xlsx"))


@pytest.mark.parametrize("released", [False, True])
@pytest.mark.parametrize(
    ("name", "old", "new"),
    [
        ("lista.csv", ";aberto;;;", ";aberto;;rever;"),
        ("lista.csv", "os números indicados dão", "a soma dá"),
        ("lista.csv", "Erro de conta", "Erro grave"),
        ("lista.html", "<footer>", "<p>De acordo.</p>\n<footer>"),
        ("lista.html", "Erro de conta", "Erro grave"),
        ("lista.html", " kN.</p>", " kN, favor rever.</p>"),
        ("list.json", "the numbers shown come to", "it is"),
    ],
)
def test_a_text_output_that_was_edited_is_refused(confere, refusal, released, name, old, new):
    confere("check", RELEASED / "tanque-R0.txt", "-o", name, "--lang", "pt" if "lista" in name else "en")
    content = (RELEASED / name if released else Path(name)).read_bytes()
    assert old.encode() in content
    Path(name).write_bytes(content.replace(old.encode(), new.encode(), 1))
    assert "edited" in refusal(name)


def test_a_list_with_carried_remarks_is_replaced_only_by_one_that_carries_them_too(confere, refusal):
    confere("check", "wrong.md", "-o", "first.xlsx")
    made = Spreadsheet(Path("first.xlsx").read_bytes())
    made.fill(1, {"Reviewer's comment": "Redo", "Severity": "warning", "Status": "met"})
    made.fill(2, {"Discrepancy": "No boring logs"})
    made.book.create_sheet("Opinion").append(["Total", "=1+2"])
    made.save("first.xlsx")
    for _ in range(2):
        assert "Written" in confere("check", "wrong.md", "--previous", "first.xlsx", "-o", "next.xlsx").err
    assert "remarks that would be lost" in refusal("next.xlsx")


def test_a_file_saved_while_the_audit_runs_is_kept(confere, monkeypatch):
    audit = api.Auditor.audit

    def slowly(*arguments, **options):
        Path("out.csv").write_text("mine")
        return audit(*arguments, **options)

    monkeypatch.setattr(api.Auditor, "audit", slowly)
    assert (confere("check", "right.md", "-o", "out.csv").status, Path("out.csv").read_text()) == (2, "mine")


def test_the_table_of_facts_follows_the_same_rule(confere, refusal):
    assert [confere("facts", "right.md", "-o", "facts.csv").status for _ in range(2)] == [0, 0]
    Path("facts.csv").write_bytes(Path("facts.csv").read_bytes().replace(b",30,", b",35,", 1))
    assert "edited" in refusal("facts.csv", "facts", "right.md")
