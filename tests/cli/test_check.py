import json
from pathlib import Path

import pytest
import typst
from made_reports import Spreadsheet
from pypdf import PdfReader, PdfWriter

from confere import api


@pytest.mark.parametrize(
    ("arguments", "status"),
    [(["right.md"], 0), (["wrong.md"], 1), (["wrong.md", "--fail-on", "never"], 0), (["wrong.md", "absent.pdf"], 2)],
)
def test_exit_status(confere, arguments, status):
    assert confere("check", *arguments, "--jobs", 1).status == status


def test_fail_on_lowers_the_bar(confere):
    Path("confere.toml").write_text('[severity]\n"*" = "warning"', "utf-8")
    assert [confere("check", "wrong.md", "--fail-on", level).status for level in ("error", "warning", "note")] == [
        0,
        1,
        1,
    ]


def test_json_is_all_that_goes_to_standard_output(confere):
    run = confere("check", "wrong.md", "--format", "json", "-o", "list.csv", "-o", "list.json")
    found = json.loads(run.out)["documents"][0]["findings"][0]
    assert (found["stated"]["value"], found["expected"]["value"], found["location"]["line"]) == (82, 28, 7)
    assert json.loads(Path("list.json").read_bytes()) == json.loads(run.out)
    assert run.err == "Written: list.csv\nWritten: list.json\n"


@pytest.mark.parametrize("content", [None, b"", b"%PDF-1.7\n1 0 obj", b"\x89PNG\r\n\x1a\n\0\0"])
def test_a_bad_file_gets_one_line(confere, content):
    if content is not None:
        Path("bad.pdf").write_bytes(content)
    status, out, err = confere("check", "bad.pdf", "-o", "list.html")
    assert (status, out, err.count("\n"), Path("list.html").exists()) == (2, "", 1, False)
    assert "bad.pdf" in err
    assert "internal" not in err


def test_a_folder_gets_one_summary_and_a_bad_file_stops_no_other(confere):
    Path("annex").mkdir()
    for name in ("annex/empty.pdf", "~$open.docx", "photo.jpg"):
        Path(name).touch()
    alone, parallel = (confere("check", ".", "wrong.md", "--jobs", jobs) for jobs in (1, 2))
    assert alone == parallel
    assert (alone.status, alone.err.count("\n")) == (2, 1)
    assert alone.err.startswith(f"confere: {Path('annex/empty.pdf')}: the file is empty")
    summary = alone.out.partition("Summary\n")[2]
    assert all(part in summary for part in ("right.md: 0 errors", "wrong.md: 1 error,", "empty.pdf: not audited"))


def test_what_a_folder_holds_and_was_not_read_is_named_in_every_output(confere):
    writer = PdfWriter()
    writer.add_blank_page(100, 100)
    writer.encrypt("segredo")
    writer.write("volume-2.pdf")
    for name in ("cargas.xlsx", "formas.DWG", "Thumbs.db"):
        Path(name).write_bytes(b"x")
    for _ in range(2):
        run = confere("check", ".", "-o", "list.xlsx", "-o", "list.html", "-o", "list.json", "--jobs", 1)
        unread = list(Spreadsheet(Path("list.xlsx").read_bytes()).book["Not read"].values)[1:]
        assert [row[0] for row in unread] == ["volume-2.pdf", "cargas.xlsx", "formas.DWG"]
        assert "password" in unread[0][3]
    assert [each["path"] for each in json.loads(Path("list.json").read_bytes())["skipped"]] == [
        "cargas.xlsx",
        "formas.DWG",
    ]
    for shown in (run.out, Path("list.html").read_text("utf-8")):
        assert "does not read .dwg files" in shown
    Path("volume-2.pdf").unlink()
    assert "list." not in confere("check", ".", "--jobs", 1).out


def test_patterns_are_expanded_as_a_windows_shell_does_not(confere):
    run = confere("check", "*.md", "--format", "json", "--jobs", 1)
    assert [document["path"] for document in json.loads(run.out)["documents"]] == ["right.md", "wrong.md"]


def test_a_folder_as_powershell_completes_it(confere):
    assert "Summary" in confere("check", '."', "--jobs", 1).out


@pytest.fixture
def pdf(confere):
    Path("beam.typ").write_text("= Viga V1\n\nMd = 1,4 · 20,0 = 82,0 kN·m", "utf-8")
    Path("beam.pdf").write_bytes(typst.compile("beam.typ", ignore_system_fonts=True))
    return Path("beam.pdf")


def test_a_password_is_asked_for_and_serves_every_output(confere, pdf):
    writer = PdfWriter(pdf)
    writer.encrypt("senha-ç", algorithm="AES-256")
    writer.write("locked.pdf")
    for attempt in ((), ("--password", "outra")):
        status, _, err = confere("check", "locked.pdf", *attempt)
        assert (status, err.count("\n"), "password" in err) == (2, 1, True)
    assert confere("check", "locked.pdf", "--password", "senha-ç", "-o", "copy.pdf", "-o", "list.html").status == 1
    assert len(PdfReader("copy.pdf", password="senha-ç").pages[0].annotations) == 1
    assert b"<img" in Path("list.html").read_bytes()
    assert "82 kN·m" in confere("facts", "locked.pdf", "--password", "senha-ç").out


def test_a_folder_can_be_audited_again_with_its_annotated_copy_in_it(confere, pdf):
    first, second = (confere("check", ".", "-o", "copy.pdf", "--jobs", 1) for _ in range(2))
    assert (second.status, second.out) == (1, first.out)
    assert "copy.pdf: an annotated copy" in second.err
    assert confere("check", "copy.pdf").status == 1


def test_another_memorial_is_never_written_over(confere, pdf):
    Path("beam-R0.pdf").write_bytes(before := pdf.read_bytes())
    run = confere("check", pdf, "-o", "beam-R0.pdf")
    assert (run.status, Path("beam-R0.pdf").read_bytes()) == (2, before)


def test_an_empty_folder_is_no_success(confere):
    Path("nothing").mkdir()
    run = confere("check", "nothing")
    assert run.status == 2
    assert "holds no memorials" in run.err


def test_an_output_that_fails_stops_no_other(confere):
    run = confere("check", "right.md", "-o", "copy.pdf", "-o", "list.html")
    assert (run.status, Path("copy.pdf").exists(), Path("list.html").exists()) == (2, False, True)
    assert "needs a memorial in PDF" in run.err


def test_the_previous_list_is_never_written_over(confere):
    confere("check", "wrong.md", "-o", "list.xlsx")
    before = Path("list.xlsx").read_bytes()
    run = confere("check", "right.md", "--previous", "list.xlsx", "-o", "list.xlsx")
    assert (run.status, Path("list.xlsx").read_bytes()) == (2, before)


@pytest.mark.parametrize(
    ("problem", "status", "said"),
    [
        (KeyboardInterrupt(), 130, "Interrupted.\n"),
        (KeyError("x"), 2, "internal failure (KeyError: 'x').\n"),
        (MemoryError(), 2, "or split the file.\n"),
        (FileNotFoundError(2, "", "right.md"), 2, "right.md: file not found.\n"),
    ],
)
def test_an_audit_cut_short_leaves_a_line_and_no_file(confere, monkeypatch, problem, status, said):
    def stop(*_, **__):
        raise problem

    monkeypatch.delenv("CONFERE_DEBUG", raising=False)
    monkeypatch.setattr(api.Auditor, "audit", stop)
    run = confere("check", "right.md", "-o", "list.html")
    assert (run.status, Path("list.html").exists()) == (status, False)
    assert run.err.endswith(said)
