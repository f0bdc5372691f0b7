import csv
import hashlib
import io

import pytest
from made_reports import EN, PT, Spreadsheet, calculation, finding, report

from confere.checker.results import Value
from confere.parser.document import Place
from confere.parser.words import Words
from confere.reports import csv_list, xlsx_list
from confere.reports.previous import read_list
from confere.reports.revisions import compile_listing

LOOK_ALIKES = ["=1+1", "+A1", "-2+3", "@SUM(A1)", "{=A1}", "https://example.org", "<r>bold</r>"]


def workbook(*findings, say=PT, **changes):
    return Spreadsheet(xlsx_list.render(compile_listing([report(*findings, **changes)]), say))


def csv_rows(*findings, say=PT, delimiter=";"):
    content = csv_list.render(compile_listing([report(*findings)]), say)
    assert content.startswith(b"\xef\xbb\xbf")
    return list(csv.DictReader(io.StringIO(content.decode("utf-8-sig")), delimiter=delimiter))


def test_the_sheet_is_ready_for_the_reviewer():
    made = workbook(finding("a"), finding("b"))
    sheet = made.sheet
    assert (sheet.title, sheet.freeze_panes, sheet.auto_filter.ref) == ("Lista de discrepâncias", "B2", "A1:U3")
    assert made.cell(1, "Discrepância").alignment.wrap_text
    (drop_down,) = sheet.data_validations.dataValidation
    assert drop_down.formula1 == '"aberto,aceito,descartado"'
    assert made.cell(3, "Situação").coordinate in drop_down.sqref
    assert sheet.column_dimensions[made.cell(1, "Chave (não editar)").column_letter].hidden


def test_values_are_numbers_shown_with_their_printed_decimals():
    made = workbook(finding(expected=Value(float("inf"))))
    assert (made.cell(1, "Valor escrito").value, made.cell(1, "Valor escrito").number_format) == (52, "0.0")
    assert made.cell(1, "Valor esperado").value is None


def test_the_workbook_names_its_document_and_what_was_not_read():
    book = workbook(say=EN, calculations=(calculation("Viga V1", "unread", text="x_{1} = ?"),)).book
    about = dict(book["Documents"].values)
    assert (about["Document"], about["Revision"], about["SHA-256"]) == ("memorial.txt", "R0", "0" * 64)
    assert about["Editions applied"] == "NBR 6118:2023 (edition cited)"
    assert about["Made by"].startswith("confere ")
    assert list(book["Not read"].values)[1] == ("memorial.txt", "line 12", "Viga V1", "x1 = ?")


@pytest.mark.parametrize("text", LOOK_ALIKES)
def test_a_documents_text_stays_text_in_the_workbook(text):
    cell = workbook(finding(), path=f"{text.replace('/', '')}").cell(1, "Documento")
    element = workbook(finding(element=text)).cell(1, "Elemento")
    assert (cell.data_type, element.data_type, element.hyperlink) == ("s", "s", None)
    assert element.value.strip() == text.strip("{}")


def test_documents_of_one_name_are_told_apart_by_their_folders():
    paths = ["poço/memorial.pdf", "caixa/memorial.pdf", "caixa/anexo.pdf"]
    made = Spreadsheet(xlsx_list.render(compile_listing([report(finding(), path=path) for path in paths]), PT))
    assert made.column("Documento") == [*paths[:2], "anexo.pdf"]


def test_an_ampersand_is_no_code_in_the_page_header():
    assert workbook(say=EN).sheet.oddHeader.left.text == "Discrepancy list: memorial.txt · revision R0"
    assert workbook(path="A&B" * 200).sheet.oddHeader.left.text.startswith("Lista de discrepâncias: A&&B")


def test_excels_limits_on_a_cell_are_kept(tmp_path):
    ids = [hashlib.sha256(bytes(count)).hexdigest() for count in range(1000)]
    found = [finding(id_, group="one", place=Place(line=line)) for line, id_ in enumerate(ids, 1)]
    made = workbook(*found, finding("long", message=Words("𝜎" * 20_000, "")))
    for row in made.sheet.values:
        texts = [cell for cell in row if isinstance(cell, str)]
        assert all(len(text.encode("utf-16-le")) <= 2 * 32_767 and text.count("\n") <= 253 for text in texts)
    assert 400 < made.sheet.row_dimensions[2].height <= 409
    assert read_list(made.save(tmp_path / "list.xlsx")).rows[0].trace.ids[0] == ids[0]


def test_csv_follows_the_excel_of_each_language():
    found = finding(expected=Value(25.5, "kN·m"))
    assert csv_rows(found)[0]["Valor esperado"] == "25,5"
    assert csv_rows(found, say=EN, delimiter=",")[0]["Expected value"] == "25.5"


@pytest.mark.parametrize("text", ["=1+1", " =1+1", "+A1", "-2+3", "@SUM(A1)", "\t=1+1"])
def test_csv_holds_no_formula(text):
    assert csv_rows(finding(element=text))[0]["Elemento"].startswith("'")


def test_a_negative_value_stays_a_number_in_csv():
    assert csv_rows(finding(stated=Value(-3.5)))[0]["Valor escrito"] == "-3,5"
