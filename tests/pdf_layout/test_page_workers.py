import subprocess
import sys

import pytest

from confere.parser.pdf import pool, reasons
from confere.parser.pdf.reader import read_pdf
from confere.parser.words import ConfereError

PAGES = 6
SABOTAGED = """
import os, time
from confere.parser.pdf import worker
lay_out = worker.lay_out
worker.lay_out = lambda page: ({fault}) if page.number == 3 else lay_out(page)
worker.serve()
"""
FAILING_PDFIUM = """
import os, pathlib, sys, time
from confere.parser.pdf import pages, source, worker
log = pathlib.Path({log!r})
healthy, second = source.PdfSource.{method}, pages._by_pdfplumber
def failing(self, which, *others, **named):
    if which not in (1, 2, 4, 5, 6) and log.read_text().count("x") < {times}:
        log.write_text(log.read_text() + "x")
        {fault}
    assert "pdfplumber" not in sys.modules or "2" in log.read_text()
    return healthy(self, which, *others, **named)
def noted(*arguments):
    log.write_text(log.read_text() + "2")
    return second(*arguments)
source.PdfSource.{method}, pages._by_pdfplumber = failing, noted
worker.serve()
"""


@pytest.fixture
def memorial(typeset):
    return typeset("\n#pagebreak()\n".join(f"$ x = {number}/2 $" for number in range(1, PAGES + 1)))


def sabotage(monkeypatch, fault):
    monkeypatch.setattr(pool, "WORKER_COMMAND", [sys.executable, "-c", SABOTAGED.format(fault=fault)])


def assert_only_page_3_lost(document, reason):
    assert [(gap.place.page, gap.reason) for gap in document.gaps] == [(3, reason)]
    assert [block.text.place().page for block in document.blocks if not block.loss] == [1, 2, 4, 5, 6]


def test_result_does_not_depend_on_the_jobs(memorial, monkeypatch):
    alone = read_pdf(memorial, jobs=1)
    monkeypatch.setattr(pool, "PAGES_PER_WORKER", 1)
    steps = []
    assert read_pdf(memorial, jobs=3, progress=lambda *step: steps.append(step)) == alone
    assert steps == [(done, PAGES) for done in range(1, PAGES + 1)]


@pytest.mark.parametrize("fault", ["os._exit(9)", "1 / 0"])
def test_page_that_fails_or_kills_its_worker(memorial, monkeypatch, fault):
    sabotage(monkeypatch, fault)
    assert_only_page_3_lost(read_pdf(memorial, jobs=1), reasons.FAILED)


def run_out_the_clock(monkeypatch, hangs):
    """A worker is overdue as soon as `hangs` says so of it, and never otherwise."""
    monkeypatch.setattr(pool._Worker, "silence", property(lambda worker: 999 if hangs(worker) else 0))


def test_page_on_which_both_readers_hang(memorial, monkeypatch):
    sabotage(monkeypatch, "time.sleep(600)")
    run_out_the_clock(monkeypatch, lambda worker: list(worker.asked)[:1] == [3])
    assert_only_page_3_lost(read_pdf(memorial, jobs=1), reasons.TOO_SLOW)


def failing_pdfium(monkeypatch, tmp_path, method, fault, times=99):
    """PDFium meets the fault on page 3, or on opening. Returns a file with a mark for each time, and for pdfplumber."""
    log = tmp_path / "log"
    log.write_text("")
    script = FAILING_PDFIUM.format(method=method, fault=fault, times=times, log=str(log))
    monkeypatch.setattr(pool, "WORKER_COMMAND", [sys.executable, "-c", script])
    return log


def strings(document):
    return [block.text.string for block in document.blocks]


@pytest.mark.parametrize(
    ("method", "fault", "times", "marks"),
    [
        ("page", "os._exit(9)", 0, ""),
        ("page", "os._exit(9)", 1, "x"),
        ("page", "os._exit(9)", 99, "xx2"),
        ("page", "1 / 0", 99, "xx2"),
        ("__init__", "os._exit(9)", 1, "x"),
        ("__init__", "os._exit(9)", 99, "xx222222"),
    ],
)
def test_pdfium_is_tried_again_and_then_pdfplumber(memorial, monkeypatch, tmp_path, method, fault, times, marks):
    healthy = read_pdf(memorial, jobs=1)
    log = failing_pdfium(monkeypatch, tmp_path, method, fault, times)
    document = read_pdf(memorial, jobs=1)
    assert (strings(document), document.gaps) == (strings(healthy), [])
    assert log.read_text() == marks


def test_page_on_which_pdfium_hangs_goes_to_pdfplumber(memorial, monkeypatch, tmp_path):
    log = failing_pdfium(monkeypatch, tmp_path, "page", "time.sleep(600)")
    run_out_the_clock(monkeypatch, lambda worker: list(worker.asked)[:2] == [3, 4] and log.read_text() == "x")
    document = read_pdf(memorial, jobs=1)
    assert (len(document.blocks), document.gaps) == (PAGES, [])
    assert log.read_text() == "x2"


def test_cut_off_file_stays_refused_when_pdfium_dies(memorial, monkeypatch, tmp_path):
    memorial.write_bytes(memorial.read_bytes()[:-60])
    failing_pdfium(monkeypatch, tmp_path, "__init__", "os._exit(9)")
    with pytest.raises(ConfereError, match="cut off"):
        read_pdf(memorial)


def test_interrupt_leaves_no_worker(memorial, monkeypatch):
    started = []
    start = subprocess.Popen

    def recording(*arguments, **options):
        started.append(start(*arguments, **options))
        return started[-1]

    def interrupt(*_):
        raise KeyboardInterrupt

    monkeypatch.setattr(pool, "PAGES_PER_WORKER", 1)
    sabotage(monkeypatch, "time.sleep(600)")
    monkeypatch.setattr(subprocess, "Popen", recording)
    with pytest.raises(KeyboardInterrupt):
        read_pdf(memorial, jobs=2, progress=interrupt)
    assert [process.poll() is None for process in started] == [False, False]


@pytest.mark.parametrize(("fault", "seconds"), [("raise SystemExit(9)", 600), ("import time; time.sleep(600)", 0.05)])
def test_opening_that_fails_or_hangs(memorial, monkeypatch, fault, seconds):
    monkeypatch.setattr(pool, "WORKER_COMMAND", [sys.executable, "-c", fault])
    monkeypatch.setattr(pool, "MAX_PAGE_SECONDS", seconds)
    with pytest.raises(ConfereError, match=r"memorial\.pdf: opening the PDF hung or failed"):
        read_pdf(memorial)


def test_refusal_comes_back_from_the_worker(memorial):
    memorial.write_bytes(memorial.read_bytes()[:900])
    with pytest.raises(ConfereError, match="cut off"):
        read_pdf(memorial)
