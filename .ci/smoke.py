"""Runs every command and output of the confere installed beside this Python, in a folder outside the source tree."""

import contextlib
import csv
import json
import os
import shutil
import subprocess
import sys
import warnings
from importlib.util import find_spec
from pathlib import Path
from tempfile import TemporaryDirectory

import openpyxl
from PIL import Image
from pypdf import PdfReader, PdfWriter

import confere

CORPUS = Path(__file__).resolve().parents[1] / "corpus"
PASSWORD = "fundação nº 2"
KINDS = ("html", "pdf", "xlsx", "csv", "json")


def run(*arguments: str, status: int = 0) -> str:
    # Without this, a missing library would be contained and listed as a passage not read.
    environment = os.environ | {"CONFERE_DEBUG": "1"}
    environment.pop("PYTHONPATH", None)
    command = [str(Path(sys.executable).with_name("confere")), *arguments]
    done = subprocess.run(command, env=environment, capture_output=True, encoding="utf-8")
    assert done.returncode == status and "Traceback" not in done.stderr, (arguments, done.returncode, done.stderr)
    assert "Warning:" not in done.stderr, (arguments, done.stderr)
    print("confere", *arguments)
    return done.stdout


def every_output(memorial: str, stem: str, *options: str) -> None:
    shown = run("check", memorial, *options, *(f"--output={stem}.{kind}" for kind in KINDS), status=1)
    assert "3,51" in shown or "3.51" in shown
    (document,) = json.loads(Path(f"{stem}.json").read_bytes())["documents"]
    items = len(document["items"])
    assert items and not document["gaps"]
    assert "data:image/png" in Path(f"{stem}.html").read_text(encoding="utf-8")
    assert openpyxl.load_workbook(f"{stem}.xlsx").worksheets[0].max_row > items
    assert len(list(csv.reader(Path(f"{stem}.csv").read_text(encoding="utf-8-sig").splitlines()))) > items
    copy = PdfReader(f"{stem}.pdf", password=PASSWORD if PASSWORD in options else None)
    kinds = [each.get_object()["/Subtype"] for page in copy.pages for each in page.annotations or ()]
    assert "/Highlight" in kinds


def locked_memorials() -> None:
    for algorithm in ("RC4-128", "AES-128", "AES-256"):
        writer = PdfWriter(clone_from="tank.pdf")
        writer.encrypt(PASSWORD, algorithm=algorithm)
        writer.write(f"{algorithm}.pdf")
        every_output(f"{algorithm}.pdf", f"from-{algorithm}", "--password", PASSWORD)
    run("check", "AES-256.pdf", status=2)


def next_round() -> None:
    for kind in ("xlsx", "json"):
        options = ("--previous", f"pt.{kind}", "-o", f"after-{kind}.xlsx", "--format", "json")
        (document,) = json.loads(run("check", "tank.pdf", *options, status=1))["documents"]
        assert {item["state"] for item in document["items"]} == {"persisting"}


def other_inputs() -> None:
    Path("folder").mkdir()
    for name in ("beams.txt", "columns.md"):
        shutil.copy(CORPUS / "memorials" / name, "folder")
    assert len(json.loads(run("check", "folder", "--jobs", "2", "--format", "json", status=1))["documents"]) == 2
    if not find_spec("onnxruntime"):
        Image.new("L", (600, 800), 200).save("scan.pdf")
        assert "[ocr]" in run("check", "scan.pdf", "--format", "json", status=2)


def other_commands() -> None:
    assert "check" in run("--help")
    assert "MPa" in run("facts", "tank.pdf")
    run("facts", "tank.pdf", "-o", "facts.csv")
    assert "MPa" in Path("facts.csv").read_text(encoding="utf-8")
    for form in ("terminal", "json", "markdown"):
        assert "6118.fctm" in run("rules", "--format", form)
    run("rules", "--test", str(Path(confere.__file__).parent / "rules" / "packs" / "7480.rules"))
    assert "6118.fctm" in run("explain", "6118.fctm")


def main() -> None:
    assert Path(confere.__file__).is_relative_to(sys.prefix), "confere must come from the wheel"
    warnings.filterwarnings("ignore", "Print area")
    with TemporaryDirectory() as folder, contextlib.chdir(folder):
        shutil.copy(CORPUS / "buried-tank.pdf", "tank.pdf")
        for language in ("pt", "en"):
            every_output("tank.pdf", language, "--lang", language)
        locked_memorials()
        next_round()
        other_inputs()
        other_commands()
        assert confere.audit("tank.pdf").findings


if __name__ == "__main__":
    main()
