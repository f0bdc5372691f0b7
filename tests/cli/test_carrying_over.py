"""What people write in a list reaches the next one."""

import datetime
import io
import json
import shutil
import unicodedata
from pathlib import Path

import pytest
from made_reports import Spreadsheet
from openpyxl.chart import BarChart, Reference
from openpyxl.comments import Comment
from openpyxl.drawing.image import Image
from openpyxl.styles import Font, PatternFill
from PIL import Image as Picture

RELEASED = Path(__file__).parents[1] / "released" / "0.1.0"
R0, R1 = RELEASED / "tanque-R0.txt", RELEASED / "tanque-R1.txt"
COMMENT, ANSWER = "Comentário do revisor", "Resposta do projetista"


@pytest.fixture
def check(confere):
    def run(memorial, *lists, output="next.xlsx"):
        Path(output).unlink(missing_ok=True)
        previous = (each for name in lists for each in ("--previous", name))
        return confere("check", memorial, *previous, "-o", output, "--lang", "pt")

    return run


@pytest.fixture(params=["today's", "released"])
def sent(request, check):
    """Opens a new copy of the first list."""
    check(R0, output="first.xlsx")
    if request.param == "released":
        shutil.copy(RELEASED / "lista.xlsx", "first.xlsx")
    return lambda: Spreadsheet(Path("first.xlsx").read_bytes())


def opened(name="next.xlsx"):
    return Spreadsheet(Path(name).read_bytes())


def cell(number, heading, name="next.xlsx"):
    made = opened(name)
    return made.cell(made.column("Item").index(number) + 1, heading)


def test_wording_severity_and_notes_pass_from_list_to_list(check, sent):
    made = sent()
    made.fill(3, {"Discrepância": "Refazer o produto", "Gravidade": "Alerta", "Causa provável": "Digitação"})
    made.fill(2, {"Discrepância": made.cell(2, "Discrepância").value + " Favor rever."})
    made.cell(3, "Valor escrito").comment = Comment("Conferi na calculadora", "Ana")
    made.save("list.xlsx")
    for memorial in (R0, R1):
        run = check(memorial, "list.xlsx")
        shutil.copy("next.xlsx", "list.xlsx")
        shown = [cell(3, heading).value for heading in ("Discrepância", "Gravidade", "Causa provável")]
        assert shown == ["Refazer o produto", "Alerta", "Digitação"]
        assert cell(2, "Discrepância").value.endswith(" Favor rever.")
        note = cell(3, "Valor escrito").comment
        assert (note.text, note.author) == ("Conferi na calculadora", "Ana")
    assert "1 erro, 1 alerta, 0 observações" in run.out
    assert "Refazer o produto" in run.out
    check(R1, "list.xlsx", output="next.html")
    assert all(text in Path("next.html").read_text("utf-8") for text in ("Refazer o produto", "Conferi na calculadora"))


def test_what_nobody_edited_is_written_afresh(confere, sent):
    made = sent()
    made.fill(1, {"Gravidade": "ERRO"})
    made.fill(2, {"Discrepância": unicodedata.normalize("NFD", made.cell(2, "Discrepância").value)})
    made.save("list.xlsx")
    run = confere("check", R0, "--previous", "list.xlsx", "--format", "json")
    rows = json.loads(run.out)["documents"][0]["items"]
    assert [(row["edited"], row["history"], row["cells"]["severity"]) for row in rows] == [([], [], "error")] * 3


def test_a_severity_pasted_with_its_colour_is_still_the_reviewers(check, sent):
    made = sent()
    made.fill(3, {"Gravidade": "observação"})
    made.cell(3, "Gravidade").fill = PatternFill("solid", fgColor="DDEBF7")
    assert "2 erros, 0 alertas, 1 observação" in check(R0, made.save("list.xlsx")).out


def test_an_edited_place_goes_to_the_history_once_the_passage_moves(check, sent):
    made = sent()
    made.fill(3, {"Local": "folha 12"})
    Path("tanque-R2.txt").write_text("Capa\n\n" + R0.read_text("utf-8"), "utf-8")
    check("tanque-R2.txt", made.save("list.xlsx"))
    assert cell(3, "Local").value == "linha 12"
    assert "folha 12" in cell(3, "Histórico do item").value


def test_own_sheets_pass_with_their_formulas_looks_and_pictures(confere, check, sent):
    made = sent()
    sheet = made.book.create_sheet("Parecer")
    sheet.append(["Parecer técnico", None, datetime.date(2025, 4, 2)])
    sheet.append([412.5, "=A2*1.4", "=COUNTA('Lista de discrepâncias'!A:A)"])
    sheet["A1"].font, sheet["A2"].comment = Font(bold=True, color="C00000"), Comment("Da sondagem", "Ana")
    sheet.merge_cells("A1:B1")
    sheet.column_dimensions["A"].width = 44
    Picture.new("RGB", (30, 20), "blue").save(stamp := io.BytesIO(), "png")
    sheet.add_image(Image(stamp), "E5")
    chart = BarChart()
    chart.add_data(Reference(sheet, 1, 2))
    sheet.add_chart(chart, "H2")
    assert "gráficos" in check(R0, made.save("list.xlsx")).err
    confere("check", R1, "--previous", "next.xlsx", "-o", "third.xlsx", "--lang", "en")
    book = opened("third.xlsx").book
    sheet = book["Parecer"]
    assert book.sheetnames == ["Discrepancy list", "Documents", "Not read", "Parecer"]
    assert list(sheet.values) == [
        ("Parecer técnico", None, datetime.datetime(2025, 4, 2)),
        (412.5, "=A2*1.4", "=COUNTA('Discrepancy list'!A:A)"),
    ]
    assert (sheet["A1"].font.b, sheet["A1"].font.color.rgb, sheet["A2"].comment.text) == (
        True,
        "FFC00000",
        "Da sondagem",
    )
    assert (str(sheet.merged_cells), round(sheet.column_dimensions["A"].width), len(sheet._images)) == ("A1:B1", 44, 1)


def test_what_is_written_outside_the_rows_passes_too(check, sent):
    made = sent()
    made.sheet.insert_rows(1)
    made.sheet["A1"] = "Obra 17"
    made.book["Não lido"]["E1"] = "Conferido à mão"
    check(R1, made.save("list.xlsx"))
    texts = [value for sheet in opened().book.worksheets[3:] for row in sheet.values for value in row]
    assert {"Obra 17", "Conferido à mão"} <= set(texts)


def test_own_columns_stay_in_place_and_hidden(check, sent):
    made = sent()
    made.sheet["V1"], made.sheet["V2"], made.sheet["W1"] = "Interno", 0.15, "Prazo"
    made.sheet["V2"].number_format = "0%"
    made.sheet.column_dimensions["V"].hidden = True
    made.fill(1, {COMMENT: "Ver ata"})
    made.cell(1, COMMENT).hyperlink = "ata-12.pdf"
    made.book.copy_worksheet(made.sheet).title = "Respondida"
    assert "“Respondida” também parece uma lista" in check(R1, made.save("list.xlsx")).err
    assert opened().headings[:23] == [*made.headings, "Interno", "Prazo"]
    assert (cell(1, "Interno").value, opened().sheet.column_dimensions["V"].hidden) == ("15%", True)
    assert cell(1, COMMENT).comment.text == "ata-12.pdf"


def test_a_list_sorted_without_its_keys_is_refused(check, sent):
    made = sent()
    for one, other in zip(made.sheet[2][2:], made.sheet[4][2:], strict=True):
        one.value, other.value = other.value, one.value
    run = check(R1, made.save("list.xlsx"))
    assert (run.status, "sem a coluna oculta" in run.err) == (2, True)


def test_a_light_rewording_and_a_clause_are_not_lost(check, sent):
    made = sent()
    made.fill(3, {"Discrepância": made.cell(3, "Discrepância").value.replace("Md consta", "O momento consta")})
    made.fill(2, {"Norma": "NBR 6118, 8.2.6"})
    check(R0, made.save("list.xlsx"))
    assert "O momento consta" in cell(3, "Discrepância").value
    assert "8.2.6" in f"{cell(2, 'Norma').value} {cell(2, 'Histórico do item').value}"


def test_documents_of_one_name_are_paired_by_their_folders(confere):
    for folder, load in (("norte", 410), ("sul", 310)):
        Path(folder).mkdir()
        Path(folder, "m.txt").write_text(f"1. BLOCO B4\nNtot = {load} + 275 + 38 = 523 kN", "utf-8")
    confere("check", "norte", "sul", "-o", "first.json", "--jobs", 1)
    Path("sul/m.txt").write_text("1. BLOCO B4\nNtot = 310 + 275 + 38 = 623 kN", "utf-8")
    report = json.loads(confere("check", "sul", "--previous", "first.json", "--format", "json").out)
    assert [row["number"] for row in report["documents"][0]["resolved"]] == [2]
    assert [(row["number"], row["state"]) for row in report["kept"]] == [(1, "unaudited")]


def test_a_pairing_of_unlike_names_is_announced(check, sent):
    shutil.copy(R1, "reservatorio.txt")
    assert "tomado como revisão de tanque-R0.txt" in check("reservatorio.txt", "first.xlsx").err
    assert "tomado como" not in check(R1, "first.xlsx").err


def test_rows_added_by_hand_count_until_they_are_met(check, sent):
    made = sent()
    for row in (1, 2, 3):
        made.fill(row, {"Situação": "descartado"})
    made.fill(4, {"Discrepância": "Falta a sondagem", "Gravidade": "erro"})
    made.fill(5, {"Discrepância": "Falta a ART"})
    run = check(R0, made.save("list.xlsx"))
    counts = "1 erro, 0 alertas, 0 observações, 1 item do revisor sem gravidade, 3 descartados"
    assert (run.status, counts in run.out, dict(opened().book["Documentos"].values)["Discrepâncias"]) == (
        1,
        True,
        counts,
    )
    made = opened()
    made.fill(4, {"Situação": "Atendido"})
    assert check(R0, made.save("list.xlsx")).status == 0


@pytest.mark.parametrize(
    ("typed", "shown", "errors", "said"),
    [
        ("Não procede", "descartado", "2 erros", ""),
        ("atendido", "atendido", "3 erros", "Item 1: está marcado “atendido”, mas o memorial ainda o apresenta."),
        (
            "ver com o cliente",
            "ver com o cliente",
            "3 erros",
            "Item 1: a situação “ver com o cliente” não foi entendida",
        ),
    ],
)
def test_a_typed_status_stops_no_run(check, sent, typed, shown, errors, said):
    made = sent()
    made.fill(1, {"Situação": typed})
    run = check(R0, made.save("list.xlsx"))
    assert (run.status, cell(1, "Situação").value, errors in run.out, said in run.err) == (1, shown, True, True)


@pytest.mark.parametrize("order", [1, -1])
def test_two_copies_are_merged_and_no_side_of_a_conflict_is_dropped(check, sent, order):
    ours, theirs = sent(), sent()
    ours.fill(1, {COMMENT: "Refazer", "Situação": "aceito"})
    theirs.fill(1, {ANSWER: "Mantido", "Situação": "descartado"})
    ours.fill(2, {COMMENT: "É do C30"})
    theirs.fill(2, {COMMENT: "É o mínimo"})
    theirs.fill(3, {"Situação": "descartado"})
    theirs.book.properties.lastModifiedBy = "Rui"
    for made, own in ((ours, "Falta a ART"), (theirs, "Novo anexo")):
        made.fill(4, {"Discrepância": "Falta a sondagem"})
        made.fill(5, {"Item": 9, "Discrepância": own})
        made.book.create_sheet("Notas").append([own])
    run = check(R0, *[ours.save("revisor.xlsx"), theirs.save("projetista.xlsx")][::order])
    assert [cell(1, each).value for each in (COMMENT, ANSWER, "Situação")] == ["Refazer", "Mantido", "aberto"]
    history = cell(1, "Histórico do item").value
    assert "aceito [rodada 1 · tanque-R0.txt · em revisor.xlsx]" in history
    assert "descartado [rodada 1 · tanque-R0.txt · em projetista.xlsx, salvo por Rui]" in history
    assert set(cell(2, COMMENT).value.split("\n")) == {"[revisor.xlsx] É do C30", "[projetista.xlsx] É o mínimo"}
    assert "Item 3: situação mudada para descartado em projetista.xlsx, salvo por Rui." in run.err
    assert "Item 1: as cópias divergem na situação" in run.err
    made = opened()
    assert sorted(made.column("Discrepância")[3:]) == ["Falta a ART", "Falta a sondagem", "Novo anexo"]
    assert len(set(made.column("Item"))) == 6
    assert {sheet["A1"].value for sheet in made.book.worksheets[3:]} == {"Falta a ART", "Novo anexo"}


def test_a_change_in_one_copy_wins_over_a_copy_left_as_it_was_sent(check, sent):
    made = sent()
    made.fill(3, {COMMENT: "Rever", "Situação": "descartado"})
    check(R0, made.save("list.xlsx"), output="sent.xlsx")
    ours = opened("sent.xlsx")
    ours.fill(3, {COMMENT: "Rever com urgência", "Situação": "aberto"})
    run = check(R1, "list.xlsx", "sent.xlsx", ours.save("revisor.xlsx"))
    assert [cell(3, each).value for each in (COMMENT, "Situação")] == ["Rever com urgência", "aberto"]
    assert "divergem" not in run.err


@pytest.mark.parametrize("suffix", ["xlsx", "json"])
def test_each_rounds_comment_and_answer_stay_with_their_revision(confere, check, sent, suffix):
    made = sent()
    made.fill(3, {COMMENT: "Refazer", ANSWER: "Será revisto"})
    check(R1, made.save("list.xlsx"))
    made = opened()
    made.fill(made.column("Item").index(3) + 1, {ANSWER: "Agora sim"})
    check(R1, made.save("list.xlsx"), output=f"last.{suffix}")
    run = confere("check", R1, "--previous", f"last.{suffix}", "--format", "json")
    (row,) = [each for each in json.loads(run.out)["documents"][0]["items"] if each["number"] == 3]
    assert [(each["round"], each["revision"], each["field"], each["text"]) for each in row["history"]] == [
        (1, "tanque-R0.txt", "comment", "Refazer"),
        (1, "tanque-R0.txt", "answer", "Será revisto"),
        (2, "tanque-R1.txt", "answer", "Agora sim"),
    ]


@pytest.mark.parametrize("name", ["lista.xlsx", "list.xlsx", "list.json"])
def test_a_first_list_of_the_first_release_is_followed_up(check, name):
    assert check(R1, RELEASED / name).status == 1
    assert [cell(each, "Nesta revisão").value for each in (1, 2, 3)] == ["persiste", "resolvido", "persiste"]


@pytest.mark.parametrize("name", ["lista-R1.xlsx", "lista-R1.json"])
def test_a_second_list_of_the_first_release_carries_over_whole(check, name):
    check(R1, RELEASED / name)
    for number in (1, 2, 3):
        shown = [cell(number, each).value for each in ("Situação", COMMENT, ANSWER)]
        assert shown == ["aceito", f"Parecer {number}", f"Resposta {number}"]
    assert (cell(1, "Prazo").value, cell(4, "Discrepância").value) == ("abril", "Falta a sondagem")
    states = [cell(each, "Nesta revisão").value for each in (1, 2, 3, 4)]
    assert states == ["persiste", "resolvido em rodada anterior", "persiste", "do revisor"]
    assert opened().book.sheetnames[3:] == []
