"""Times whole runs of `confere check` against pdfplumber's text extraction, and measures their memory."""

import argparse
import subprocess
import sys
import time
from collections.abc import Sequence
from concurrent.futures import ThreadPoolExecutor
from contextlib import suppress
from io import BytesIO
from itertools import cycle, islice
from pathlib import Path
from tempfile import TemporaryDirectory
from threading import Event
from typing import NamedTuple

import psutil
from build_pdf import typeset
from keys import MEMORIALS
from pypdf import PdfReader, PdfWriter

_SOURCES = ("buried-tank.md", "columns.md", "wind.md", "beams.txt", "slabs.txt", "shallow-foundations.txt")
_SAMPLING_SECONDS = 0.1
_CONFERE = (sys.executable, "-m", "confere")
_YARDSTICK = """
import sys, pdfplumber
with pdfplumber.open(sys.argv[1]) as pdf:
    for page in pdf.pages:
        page.extract_text()
        page.close()
"""


class Run(NamedTuple):
    seconds: float
    megabytes: float


def corpus_volume() -> PdfReader:
    sources = [(MEMORIALS / name).read_text(encoding="utf-8") for name in _SOURCES]
    return PdfReader(BytesIO(typeset("\n".join(sources)).pdf))


def write_pages(source: PdfReader, count: int, folder: Path) -> Path:
    """Writes the first `count` pages of the source, starting over whenever it runs out."""
    writer = PdfWriter()
    for page in islice(cycle(source.pages), count):
        writer.add_page(page)
    path = folder / f"{count}-pages.pdf"
    writer.write(path)
    return path


def measure(command: Sequence[str], statuses: Sequence[int] = (0,)) -> Run:
    """Wall time, and the peak of the resident memory summed over the process and its workers."""
    finished = Event()
    start = time.perf_counter()
    with (
        subprocess.Popen(command, stdout=subprocess.DEVNULL, stderr=subprocess.PIPE) as process,
        ThreadPoolExecutor(1) as sampler,
    ):
        peak = sampler.submit(_peak_bytes, psutil.Process(process.pid), finished)
        try:
            _, complaint = process.communicate()
            seconds = time.perf_counter() - start
        finally:
            finished.set()
    # Python also exits with 1 on a crash, which must not pass for a quick audit.
    if process.returncode not in statuses or b"Traceback" in complaint:
        raise SystemExit(f"{' '.join(command)} failed:\n{complaint.decode(errors='replace')}")
    return Run(seconds, peak.result() / 1e6)


def _peak_bytes(process: psutil.Process, finished: Event) -> int:
    peak = 0
    while not finished.wait(_SAMPLING_SECONDS):
        with suppress(psutil.Error):
            peak = max(peak, sum(each.memory_info().rss for each in (process, *process.children(recursive=True))))
    return peak


def _check(pdf: Path) -> Run:
    return measure([*_CONFERE, "check", str(pdf)], statuses=(0, 1))


def _show(label: str, value: float, unit: str, target: float | None = None) -> None:
    verdict = "" if target is None else f"target {target:g}: {'met' if value <= target else 'MISSED'}"
    print(f"{label:44}{value:9.2f} {unit:4}{verdict}".rstrip(), flush=True)


def main(arguments: Sequence[str] | None = None) -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("pdf", nargs="?", type=Path, help="time this PDF rather than one built from the corpus")
    parser.add_argument("--pages", type=int, default=150, help="size of the PDF built from the corpus")
    parser.add_argument("--large", type=int, default=2000, help="pages of the large PDF; 0 skips it")
    options = parser.parse_args(arguments)
    source = PdfReader(options.pdf) if options.pdf else corpus_volume()
    pages = len(source.pages) if options.pdf else options.pages
    with TemporaryDirectory() as name:
        folder = Path(name)
        _show("confere --help", measure([*_CONFERE, "--help"]).seconds, "s", 0.3)
        _show("confere check, 5 pages", _check(write_pages(source, 5, folder)).seconds, "s", 1.5)
        pdf = options.pdf or write_pages(source, pages, folder)
        yardstick, usual = measure([sys.executable, "-c", _YARDSTICK, str(pdf)]), _check(pdf)
        _show(f"pdfplumber extract_text, {pages} pages", yardstick.seconds, "s")
        _show(f"confere check, {pages} pages", usual.seconds, "s")
        _show("  against pdfplumber", usual.seconds / yardstick.seconds, "x", 0.5)
        _show("  peak memory", usual.megabytes, "MB", 400)
        if options.large:
            large = _check(write_pages(source, options.large, folder))
            _show(f"confere check, {options.large} pages", large.seconds, "s")
            growth = (large.seconds / options.large) / (usual.seconds / pages) * 10
            _show("  growth, scaled to ten times the pages", growth, "x", 11)
            _show("  peak memory", large.megabytes, "MB", 1500)


if __name__ == "__main__":
    main()
