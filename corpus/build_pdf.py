"""Typesets memorials/buried-tank.md as buried-tank.pdf and turns its key by line into a key by page."""

import json
from collections.abc import Iterable, Mapping
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import NamedTuple

import typst
from keys import CORPUS, MEMORIALS, Defect, read_key, write_page_key
from typst_markup import LINE_LABEL, markup

SOURCE = MEMORIALS / "buried-tank.md"
PDF = CORPUS / "buried-tank.pdf"

_STYLE = """
#set document(title: "Memorial de cálculo", date: none)
#set text(lang: "pt", size: 11pt, hyphenate: false)
#set page(
  paper: "a4",
  margin: (x: 2cm, y: 2.8cm),
  header: text(9pt)[Projeto executivo de estruturas #h(1fr) Memorial de cálculo #v(-6pt) #line(length: 100%)],
  footer: context text(9pt)[Revisão 0 #h(1fr) Folha #counter(page).display("1 / 1", both: true)],
)
#set table(stroke: 0.5pt, inset: 6pt)
"""


class Typeset(NamedTuple):
    pdf: bytes
    page_of_line: dict[int, int]


def typeset(markdown: str) -> Typeset:
    with TemporaryDirectory() as folder:
        source = Path(folder, "memorial.typ")
        source.write_text(_STYLE + markup(markdown), encoding="utf-8")
        # Typst's own fonts only, so that every machine breaks the pages alike.
        compiler = typst.Compiler(source, ignore_system_fonts=True)
        pdf = compiler.compile(format="pdf")
        assert isinstance(pdf, bytes)
        return Typeset(pdf, dict(json.loads(compiler.query(LINE_LABEL, field="value"))))


def by_page(defect: Defect, page_of_line: Mapping[int, int]) -> Defect:
    page = page_of_line[defect.at]

    def other_pages(lines: Iterable[int]) -> tuple[int, ...]:
        return tuple(sorted({page_of_line[line] for line in lines} - {page}))

    return defect._replace(at=page, also=other_pages(defect.also), effects=other_pages(defect.effects))


def main() -> None:
    pdf, page_of_line = typeset(SOURCE.read_text(encoding="utf-8"))
    PDF.write_bytes(pdf)
    write_page_key(PDF, [by_page(defect, page_of_line) for defect in read_key(SOURCE)])
    print(f"{PDF.name}: {max(page_of_line.values())} pages")


if __name__ == "__main__":
    main()
