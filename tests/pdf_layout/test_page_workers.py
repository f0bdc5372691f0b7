import subprocess
import sys

import pytest

from confere.parser.pdf import messages, pool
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


@pytest.fixture
def memorial(typeset):
    return typeset("\n#pagebreak()\n".join(f"$ x = {number}/2 $" for number in range(1, PAGES + 1)))


def sabotage(monkeypatch, fault):
    monkeypatch.setattr(pool, "WORKER_COMMAND", [sys.executable, "-c", SABOTAGED.format(fault=fault)])


def assert_only_page_3_lost(document, reason):
    assert [(gap.place.page, gap.reason) for gap in document.gaps] == [(3, reason)]
    assert [block.text.place().page for block in document.blocks] == [1, 2, 4, 5, 6]


def test_result_does_not_depend_on_the_jobs(memorial, monkeypatch):
    alone = read_pdf(memorial, jobs=1)
    monkeypatch.setattr(pool, "PAGES_PER_WORKER", 1)
    steps = []
    assert read_pdf(memorial, jobs=3, progress=lambda *step: steps.append(step)) == alone
    assert steps == [(done, PAGES) for done in range(1, PAGES + 1)]


@pytest.mark.parametrize("fault", ["os._exit(9)", "1 / 0"])
def test_page_that_fails_or_kills_its_worker(memorial, monkeypatch, fault):
    sabotage(monkeypatch, fault)
    assert_only_page_3_lost(read_pdf(memorial, jobs=1), messages.FAILED)


def test_page_that_hangs(memorial, monkeypatch):
    def run_out_the_clock_on_page_3(done, _):
        monkeypatch.setattr(pool, "MAX_PAGE_SECONDS", 0.05 if done == 2 else 600)

    sabotage(monkeypatch, "time.sleep(600)")
    assert_only_page_3_lost(read_pdf(memorial, jobs=1, progress=run_out_the_clock_on_page_3), pool.TOO_SLOW)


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
