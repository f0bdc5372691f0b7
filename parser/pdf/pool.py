"""Reads the pages of a PDF in several processes, and outlives any that hangs or dies.

The workers are plain subprocesses. `multiprocessing` would run the caller's script again in each of them, and its
pools cannot stop one task.
"""

import os
import pickle
import subprocess
import sys
import time
from collections import deque
from collections.abc import Generator, Iterator
from contextlib import suppress
from pathlib import Path
from queue import Empty, SimpleQueue
from threading import Thread

from confere.parser.pdf.parts import PageLayout
from confere.parser.pdf.worker import FAILED, unread_page
from confere.parser.words import Words

MAX_PAGE_SECONDS = 120
"""Time for one page. OCR of a dense page takes about 20 s."""

WORKER_COMMAND = [sys.executable, "-P", "-m", "confere.parser.pdf.worker"]
TOO_SLOW = Words(
    f"a leitura desta página passou de {MAX_PAGE_SECONDS} s; confira-a à mão",
    f"reading this page took over {MAX_PAGE_SECONDS} s; check it by hand",
)

_AHEAD = 3
"""Pages asked of a worker at a time, so that it never waits for the parent."""
_POLL_SECONDS = 0.1
"""On Windows, Ctrl-C does not interrupt a wait."""


class _Worker:
    def __init__(self, path: Path, password: str | None, answers: "_Answers") -> None:
        self.asked: deque[int] = deque()
        self.since = time.monotonic()
        self._process = subprocess.Popen(
            WORKER_COMMAND,
            stdin=subprocess.PIPE,
            stdout=subprocess.PIPE,
            stderr=subprocess.DEVNULL,
            env={"OPENBLAS_NUM_THREADS": "1"} | os.environ | {"PYTHONPATH": os.pathsep.join(filter(None, sys.path))},
            creationflags=getattr(subprocess, "CREATE_NO_WINDOW", 0),
        )
        self._listener = Thread(target=self._listen, args=(answers,), daemon=True)
        self._listener.start()
        self._send((path, password))

    def ask(self, number: int) -> None:
        self.asked.append(number)
        self._send(number)

    def stop(self) -> None:
        self._process.kill()
        self._process.wait()
        assert self._process.stdin
        with suppress(OSError):
            self._process.stdin.close()

    def _send(self, request: object) -> None:
        assert self._process.stdin
        with suppress(OSError):  # the listener reports a worker that died
            self._process.stdin.write(pickle.dumps(request))
            self._process.stdin.flush()

    def _listen(self, answers: "_Answers") -> None:
        assert self._process.stdout
        with self._process.stdout as stream, suppress(EOFError, OSError, pickle.UnpicklingError):
            while True:
                answers.put((self, pickle.load(stream)))
        answers.put((self, None))


_Answers = SimpleQueue[tuple[_Worker, PageLayout | None]]


def read_in_workers(path: Path, password: str | None, count: int, jobs: int) -> Generator[PageLayout, None, None]:
    """Every page once, in the order in which they get done. Closing the iterator stops the workers."""
    waiting = deque(range(1, count + 1))
    answers: _Answers = SimpleQueue()
    workers: list[_Worker] = []

    def give_up(worker: _Worker, reason: Words) -> Iterator[PageLayout]:
        worker.stop()
        workers.remove(worker)
        if worker.asked:
            yield unread_page(worker.asked.popleft(), reason)
            waiting.extendleft(reversed(worker.asked))

    try:
        while waiting or any(worker.asked for worker in workers):
            while waiting and len(workers) < jobs:
                workers.append(_Worker(path, password, answers))
            for depth in range(1, _AHEAD + 1):
                for worker in workers:
                    if waiting and len(worker.asked) < depth:
                        worker.ask(waiting.popleft())
            with suppress(Empty):
                worker, layout = answers.get(timeout=_POLL_SECONDS)
                if worker in workers and layout is None:
                    yield from give_up(worker, FAILED)
                elif worker in workers and layout is not None:
                    worker.asked.popleft()
                    worker.since = time.monotonic()
                    yield layout
            for worker in list(workers):
                if not worker.asked:
                    worker.since = time.monotonic()
                elif time.monotonic() - worker.since > MAX_PAGE_SECONDS:
                    yield from give_up(worker, TOO_SLOW)
    finally:
        for worker in workers:
            worker.stop()
