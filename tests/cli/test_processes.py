"""The command as a process: its workers, signals, pipes and consoles."""

import contextlib
import io
import operator
import os
import signal
import subprocess
import sys
import time
from functools import partial

import pytest

from confere.cli import main
from confere.console import progress_bar
from confere.workers import run_each

COMMAND = [sys.executable, "-m", "confere", "check"]
posix = pytest.mark.skipif(os.name != "posix", reason="needs named pipes and process groups")


def test_a_worker_that_dies_costs_only_its_own_input():
    tasks = [partial(abs, -1), partial(os._exit, 9), partial(abs, -3)]
    results = {}
    assert run_each(operator.call, tasks, 2, results.__setitem__) == [tasks[1]]
    assert results == {tasks[0]: 1, tasks[2]: 3}


@contextlib.contextmanager
def stalled_run():
    """A run whose two workers are each waiting for a file's first byte."""
    names = ("a.txt", "b.txt")
    for name in names:
        os.mkfifo(name)
    command = [*COMMAND, *names, "--jobs", "2", "-o", "list.html"]
    with contextlib.ExitStack() as stack:
        # A test run in the background inherits an ignored Ctrl-C.
        heed = partial(signal.signal, signal.SIGINT, signal.SIG_DFL)
        run = stack.enter_context(subprocess.Popen(command, stderr=subprocess.PIPE, process_group=0, preexec_fn=heed))
        stack.callback(run.kill)
        waiting, give_up = list(names), time.monotonic() + 120
        while waiting:
            assert run.poll() is None and time.monotonic() < give_up, "the workers never took up both files"
            try:
                stack.callback(os.close, os.open(waiting[0], os.O_WRONLY | os.O_NONBLOCK))
                del waiting[0]
            except OSError:
                time.sleep(0.05)
        yield run


# Standard error closes only when every process that inherited it is gone.
@posix
def test_ctrl_c_stops_the_workers_and_leaves_nothing(confere, tmp_path):
    with stalled_run() as run:
        os.killpg(run.pid, signal.SIGINT)
        assert (run.communicate(timeout=60)[1], run.returncode) == (b"Interrupted.\n", 130)
    assert sorted(path.name for path in tmp_path.iterdir()) == ["a.txt", "b.txt", "right.md", "wrong.md"]


@posix
def test_workers_do_not_outlive_a_killed_run(confere):
    with stalled_run() as run:
        run.kill()
        assert b"Traceback" not in run.communicate(timeout=60)[1]


def test_a_closed_pager_costs_no_file_and_is_not_taken_for_errors(confere, tmp_path):
    command = [*COMMAND, "right.md", "-o", "list.csv"]
    with subprocess.Popen(command, stdout=subprocess.PIPE, stderr=subprocess.PIPE) as run:
        run.stdout.close()
        assert (run.stderr.read(), run.wait(), (tmp_path / "list.csv").exists()) == (b"", 2, True)


class Stream(io.TextIOWrapper):
    def __init__(self, encoding, terminal):
        super().__init__(io.BytesIO(), encoding)
        self.terminal = terminal

    def isatty(self):
        return self.terminal


@pytest.mark.parametrize(("terminal", "encoding", "shown"), [(True, "cp850", "?f"), (False, "utf-8", "γf")])
def test_an_old_console_keeps_its_code_page_and_a_pipe_gets_utf8(confere, tmp_path, terminal, encoding, shown):
    (tmp_path / "ação.md").write_text("Md = γf · Mk = 1,4 · 20,0 = 82,0 kN·m", "utf-8")
    with contextlib.redirect_stdout(Stream("cp850", terminal)) as stream:
        assert main(["check", "ação.md"]) == 1
    assert all(part in stream.buffer.getvalue().decode(encoding) for part in ("ação.md", shown))


def test_long_work_shows_a_bar_on_a_terminal_only(monkeypatch):
    monkeypatch.setenv("TERM", "xterm")
    monkeypatch.setattr("confere.console._SECONDS_BEFORE_BAR", 0)
    with contextlib.redirect_stderr(Stream("utf-8", terminal=False)), progress_bar("Reading") as advance:
        assert advance is None
    with contextlib.redirect_stderr(Stream("utf-8", terminal=True)) as stream, progress_bar("[b]a.pdf") as advance:
        advance(3, 7)
    assert all(part in stream.buffer.getvalue() for part in (b"[b]a.pdf", b"3/7"))
