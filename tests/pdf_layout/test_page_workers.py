import subprocess
import sys

import pytest

from confere.parser.pdf import pool, reader, worker
from confere.parser.pdf.reader import read_pdf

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


@pytest.fixture
def in_workers(monkeypatch):
    return lambda: monkeypatch.setattr(reader, "PAGES_PER_WORKER", 1)


def sabotage(monkeypatch, fault):
    monkeypatch.setattr(pool, "WORKER_COMMAND", [sys.executable, "-c", SABOTAGED.format(fault=fault)])


def assert_only_page_3_lost(document, reason):
    assert [(gap.place.page, gap.reason) for gap in document.gaps] == [(3, reason)]
    assert [block.text.place().page for block in document.blocks] == [1, 2, 4, 5, 6]


def test_result_does_not_depend_on_the_jobs(memorial, in_workers):
    alone = read_pdf(memorial)
    in_workers()
    steps = []
    assert read_pdf(memorial, jobs=3, progress=lambda *step: steps.append(step)) == alone
    assert steps == [(done, PAGES) for done in range(1, PAGES + 1)]


@pytest.mark.parametrize("fault", ["os._exit(9)", "1 / 0"])
def test_page_that_fails_or_kills_its_worker(memorial, in_workers, monkeypatch, fault):
    in_workers()
    sabotage(monkeypatch, fault)
    assert_only_page_3_lost(read_pdf(memorial, jobs=1), worker.FAILED)


def test_page_that_hangs(memorial, in_workers, monkeypatch):
    def run_out_the_clock_on_page_3(done, _):
        monkeypatch.setattr(pool, "MAX_PAGE_SECONDS", 0.05 if done == 2 else 600)

    in_workers()
    sabotage(monkeypatch, "time.sleep(600)")
    assert_only_page_3_lost(read_pdf(memorial, jobs=1, progress=run_out_the_clock_on_page_3), pool.TOO_SLOW)


def test_interrupt_leaves_no_worker(memorial, in_workers, monkeypatch):
    started = []
    start = subprocess.Popen

    def recording(*arguments, **options):
        started.append(start(*arguments, **options))
        return started[-1]

    def interrupt(*_):
        raise KeyboardInterrupt

    in_workers()
    sabotage(monkeypatch, "time.sleep(600)")
    monkeypatch.setattr(subprocess, "Popen", recording)
    with pytest.raises(KeyboardInterrupt):
        read_pdf(memorial, jobs=2, progress=interrupt)
    assert [process.poll() is None for process in started] == [False, False]
