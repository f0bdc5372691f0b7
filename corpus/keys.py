"""The corpus memorials and their answer keys."""

import csv
from collections.abc import Sequence
from pathlib import Path
from typing import NamedTuple

CORPUS = Path(__file__).resolve().parent
MEMORIALS = CORPUS / "memorials"


class Defect(NamedTuple):
    """One row of a key. `at`, `also` and `effects` are lines of a text or pages of a PDF."""

    at: int
    also: tuple[int, ...]
    kind: str
    certainty: str
    stated: str
    expected: str
    why: str
    effects: tuple[int, ...]


def key_of(memorial: Path) -> Path:
    return memorial.with_suffix(".key.tsv")


def clean_memorials() -> list[Path]:
    return sorted(MEMORIALS.glob("*-clean.*"))


def keyed_memorials() -> list[Path]:
    files = [*sorted(CORPUS.glob("*.pdf")), *sorted(MEMORIALS.iterdir())]
    return [file for file in files if file.suffix != ".tsv" and key_of(file).exists()]


def read_key(memorial: Path) -> list[Defect]:
    with key_of(memorial).open(encoding="utf-8", newline="") as file:
        _, *rows = csv.reader(file, delimiter="\t", quoting=csv.QUOTE_NONE)
    return [
        Defect(int(at), _positions(also), kind, certainty, stated, expected, why, _positions(effects))
        for at, also, kind, certainty, stated, expected, why, effects in rows
    ]


def write_page_key(pdf: Path, defects: Sequence[Defect]) -> None:
    rows: list[tuple[str, ...]] = [("page", *Defect._fields[1:])]
    rows += [
        tuple(",".join(map(str, cell)) if isinstance(cell, tuple) else str(cell) for cell in defect)
        for defect in defects
    ]
    key_of(pdf).write_text("".join("\t".join(row) + "\n" for row in rows), encoding="utf-8", newline="\n")


def _positions(cell: str) -> tuple[int, ...]:
    return tuple(int(position) for position in cell.split(",") if position)
