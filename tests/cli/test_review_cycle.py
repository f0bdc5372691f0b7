"""Two revisions of the corpus memorial: audit, judge, send, audit again."""

import json
import re
import shutil
import subprocess
from pathlib import Path

import lxml.html
import pytest
from made_reports import Spreadsheet
from pypdf import PdfReader

CORPUS = Path(__file__).parents[2] / "corpus"


def revision_1():
    """The swapped digits mended, a new slip made, and a chapter put in that moves every page and section."""
    first, clean = (
        (CORPUS / "memorials" / name).read_text("utf-8").split("\n")
        for name in ("buried-tank.md", "buried-tank-clean.md")
    )
    text = "\n".join(
        right if "52,54" in line or "0,0733" in line else line for line, right in zip(first, clean, strict=True)
    )
    text = text.replace("= 35418 ", "= 53418 ", 1).replace("revisão 0", "revisão 1")
    text = re.sub(r"(?m)^(#+ )(\d+)", lambda heading: f"{heading[1]}{int(heading[2]) + 1}", text)
    return text.replace("## 2 ", "## 1 Histórico\n\n" + "Atende aos comentários recebidos.\n\n" * 50 + "## 2 ", 1)


@pytest.fixture
def typeset(monkeypatch):
    monkeypatch.syspath_prepend(CORPUS)
    from build_pdf import typeset

    return typeset


@pytest.mark.skipif(not shutil.which("soffice"), reason="needs LibreOffice")
def test_a_list_saved_by_libreoffice_is_read_back(confere, tmp_path):
    confere("check", "wrong.md", "-o", "list.xlsx", "--lang", "pt")
    sheet = Spreadsheet(Path("list.xlsx").read_bytes())
    sheet.fill(1, {"Situação": "Descartado", "Comentário do revisor": "- já tratado\nem reunião"})
    sheet.save("list.xlsx")
    profile = f"-env:UserInstallation={(tmp_path / 'profile').as_uri()}"
    command = ["soffice", profile, "--headless", "--convert-to", "xlsx", "--outdir", "saved", "list.xlsx"]
    subprocess.run(command, capture_output=True, check=True, timeout=120)
    run = confere("check", "wrong.md", "--previous", "saved/list.xlsx", "--format", "json")
    first = json.loads(run.out)["documents"][0]["items"][0]
    assert (run.status, first["state"], first["comment"]) == (0, "persisting", "- já tratado\nem reunião")


def test_the_items_of_a_damaged_page_are_not_called_resolved(confere):
    first = json.loads(confere("check", CORPUS / "buried-tank.pdf", "-o", "R0.json", "--format", "json").out)
    (item,) = [row for row in first["documents"][0]["items"] if row["cells"]["stated"] == 52.54]
    content = (CORPUS / "buried-tank.pdf").read_bytes()
    reader = PdfReader(CORPUS / "buried-tank.pdf")
    stream = reader.pages[item["trace"]["position"] - 1].raw_get("/Contents")
    at = content.index(b"stream", reader.xref[0][stream.idnum]) + 200
    Path("buried-tank.pdf").write_bytes(content[:at] + bytes(32) + content[at + 32 :])
    (document,) = json.loads(confere("check", "buried-tank.pdf", "--previous", "R0.json", "--format", "json").out)[
        "documents"
    ]
    assert document["resolved"] == []
    assert [(row["number"], row["state"]) for row in document["carried"]] == [(item["number"], "unconfirmed")]


def test_the_whole_cycle(confere, typeset):
    options = ("--lang", "pt", "--jobs", 1)
    assert confere("check", CORPUS / "buried-tank.pdf", "-o", "R0.xlsx", *options).status == 1

    sent = Spreadsheet(Path("R0.xlsx").read_bytes())
    count = len(sent.column("Item"))
    swapped = sent.column("Valor escrito").index(52.54) + 1
    for row in range(1, count + 1):
        sent.fill(row, {"Situação": "descartado", "Comentário do revisor": f"Parecer {row}"})
    sent.fill(swapped, {"Situação": "aceito", "Resposta do projetista": "Corrigido"})
    sent.fill(count + 1, {"Discrepância": "Falta a ART"})
    sent.reverse()
    sent.save("R0.xlsx")

    Path("tanque-R1.pdf").write_bytes(typeset(revision_1()).pdf)
    outputs = ("-o", "R1.xlsx", "-o", "R1.html", "-o", "R1.pdf", "--format", "json")
    run = confere("check", "tanque-R1.pdf", "--previous", "R0.xlsx", *outputs, *options)
    assert run.status == 1
    (document,) = json.loads(run.out)["documents"]
    assert [(row["number"], row["answer"]) for row in document["resolved"]] == [(swapped, "Corrigido")]
    new = [row for row in document["items"] if row["state"] == "new"]
    assert [(row["number"], row["cells"]["stated"]) for row in new] == [(count + 2, 53418)]

    back = Spreadsheet(Path("R1.xlsx").read_bytes())
    comments = dict(zip(back.column("Item"), back.column("Comentário do revisor"), strict=True))
    assert comments == {row: f"Parecer {row}" for row in range(1, count + 1)} | {count + 1: None, count + 2: None}
    assert back.column("Situação").count("descartado") == count - 1
    assert lxml.html.parse("R1.html").xpath(f"//article[@id='item-{count + 2}']//img")
    marks = [mark.get_object() for page in PdfReader("R1.pdf").pages for mark in page.annotations or ()]
    assert {mark["/Subj"] for mark in marks} == {f"Item {count + 2}"}

    back.fill(back.column("Item").index(count + 2) + 1, {"Situação": "descartado"})
    assert confere("check", "tanque-R1.pdf", "--previous", back.save("R1.xlsx"), *options).status == 0
