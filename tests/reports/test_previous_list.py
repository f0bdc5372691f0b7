import datetime
import json
import re
import zipfile

import openpyxl
import pytest
from made_reports import EN, PT, Spreadsheet, finding, listing_of, report

from confere.parser.words import ConfereError
from confere.reports import json_report, xlsx_list
from confere.reports.previous import read_list

FIRST = listing_of([report(finding("a"), finding("b"))])
REVISED = report(finding("b"), finding("c", text="V = 52,0 kN"), sha256="1" * 64)


@pytest.fixture
def made():
    return Spreadsheet(xlsx_list.render(FIRST, PT))


@pytest.fixture
def path(tmp_path):
    return tmp_path / "lista.xlsx"


def test_no_row_and_no_remark_is_lost_through_two_revisions(made, path):
    made.fill(1, {"Resposta do projetista": "Corrigido.\nVer folha 3."})
    made.fill(2, {"Situação": " Descartada", "Comentário do revisor": 12})
    made.fill(3, {"Discrepância": "Falta a planta de formas", "Situação": "accepted"})
    made.sheet["V1"], made.sheet["V3"] = "Prazo", datetime.datetime(2025, 3, 9)
    made.reverse()
    made.sheet.insert_rows(1, 2)
    made.sheet["A1"] = "Obra 17"
    made.book.create_sheet("Capa", 0)
    for gone in ("passage removed", "removed in an earlier round"):
        made = Spreadsheet(xlsx_list.render(listing_of([REVISED], previous=read_list(made.save(path)).rows), EN))
        assert made.column("Item") == [2, 4, 1, 3]
        assert made.column("Status") == ["dismissed", "open", "open", "accepted"]
        assert made.column("In this revision")[2:] == [gone, "reviewer's own"]
        assert made.column("Discrepancy")[3] == "Falta a planta de formas"
        assert made.column("Reviewer's comment")[0] == "12"
        assert made.column("Consultant's answer")[2] == "Corrigido.\nVer folha 3."
        assert made.column("Prazo") == ["2025-03-09", None, None, None]


def test_a_copied_row_becomes_the_reviewers_own(made, path):
    made.sheet.append([cell.value for cell in made.sheet[2]])
    made.fill(3, {"Discrepância": "O mesmo vale para a V7"})
    made.reverse()
    copy, _, original = read_list(made.save(path)).rows
    assert (copy.trace, copy.number, original.trace.ids) == (None, None, ("a",))


@pytest.mark.parametrize(
    ("row", "cells", "cause"),
    [
        (1, {"Chave (não editar)": "k1:abcd"}, "row 2: the hidden key was altered"),
        (1, {"Chave (não editar)": "k9:abcd"}, "format 9, from a newer confere"),
        (0, {"Situação": "Andamento"}, "the column “Status” is missing"),
    ],
)
def test_a_list_that_would_be_misread_is_refused(made, path, row, cells, cause):
    made.fill(row, cells)
    with pytest.raises(ConfereError, match=cause):
        read_list(made.save(path))


@pytest.mark.parametrize(
    ("name", "content", "cause"),
    [
        ("list.xlsx", b"", "not a list made by confere"),
        ("list.xlsx", xlsx_list.render(FIRST, PT)[:900], "not a list made by confere"),
        ("list.xlsx", bytes.fromhex("d0cf11e0a1b11ae1") + "EncryptedPackage".encode("utf-16-le"), "has a password"),
        ("list.json", b"[1]", "not a list made by confere"),
        ("list.json", b'{"schema": 2}', "newer confere"),
        ("list.json", b'{"schema": 1,\n}', "the JSON is malformed"),
        ("list.csv", b"", "takes the list as .xlsx or .json"),
        ("list.json", None, "could not be opened"),
    ],
    ids=["empty", "cut off", "locked", "foreign", "newer", "malformed", "csv", "missing"],
)
def test_other_files_are_refused_with_the_cause(tmp_path, name, content, cause):
    if content is not None:
        (tmp_path / name).write_bytes(content)
    with pytest.raises(ConfereError, match=cause):
        read_list(tmp_path / name)


@pytest.mark.parametrize("encoding", ["cp1252", "utf-8", "utf-8-sig", "utf-16"])
def test_the_json_serves_as_the_previous_list(tmp_path, encoding):
    written = json.loads(json_report.render(FIRST, EN))
    written["documents"][0]["items"][1] |= {"number": 2.0, "status": "dismissed", "comment": "Já aceito"}
    (tmp_path / "list.json").write_text(json.dumps(written, ensure_ascii=False), encoding)
    listing = listing_of([REVISED], previous=read_list(tmp_path / "list.json").rows)
    assert (listing.items[0].remarks.status, listing.items[0].remarks.comment) == ("dismissed", "Já aceito")
    assert listing.items[1].number == 3
    (document,) = json.loads(json_report.render(listing, EN))["documents"]
    assert [(each["id"], each["state"]) for each in document["findings"]] == [("b", "persisting"), ("c", "new")]
    assert [row["trace"]["ids"] for row in document["carried"]] == [["a"]]


def test_a_list_saved_as_strict_open_xml_is_read(made, path):
    made.fill(1, {"Comentário do revisor": "Rever"})
    with zipfile.ZipFile(made.save(path)) as archive:
        parts = {name: archive.read(name) for name in archive.namelist()}
    with zipfile.ZipFile(path, "w") as archive:
        for name, part in parts.items():
            usual = rb"schemas.openxmlformats.org/(spreadsheetml|officeDocument)/2006/(main|relationships)"
            archive.writestr(name, re.sub(usual, rb"purl.oclc.org/ooxml/\1/\2", part))
    assert read_list(path).rows[0].remarks.comment == "Rever"


def test_a_workbook_of_something_else_is_no_list(path):
    book = openpyxl.Workbook()
    book.active.append(["Item", "Preço"])
    book.save(path)
    with pytest.raises(ConfereError, match="not a list made by confere"):
        read_list(path)
