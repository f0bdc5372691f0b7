"""Has the pages of a PDF read by other processes, and outlives any that hangs or dies.

PDFium runs only there, so no file can stall or crash the caller. The workers are plain subprocesses:
`multiprocessing` would run the caller's script again in each of them, and its pools cannot stop one task.
"""

import pickle
import sys
import time
from collections import deque
from collections.abc import Iterator, Sequence
from contextlib import suppress
from pathlib import Path
from queue import Empty, SimpleQueue
from threading import Thread
from typing import Self

from confere.parser.limits import MAX_PAGE_SECONDS
from confere.parser.pdf import reasons
from confere.parser.pdf.messages import Answer, Opened, unread_page
from confere.parser.pdf.parts import PageLayout
from confere.parser.pdf.processes import POLL_SECONDS, start_worker
from confere.parser.words import ConfereError, Words

WORKER_COMMAND = [sys.executable, "-P", "-m", "confere.parser.pdf.worker"]
PAGES_PER_WORKER = 12
"""Starting a worker costs about as much as reading this many pages, or far less than the OCR of one."""

_AHEAD = 3
"""Pages asked of a worker at a time, so that it never waits for the parent."""
_SLOW_PAGE_SECONDS = 0.7


class _Worker:
    def __init__(self, path: Path, password: str | None, pdfium: bool, answers: "_Answers") -> None:
        self.asked: deque[int] = deque()
        self.since = time.monotonic()
        self._process = start_worker(WORKER_COMMAND)
        Thread(target=self._listen, args=(answers,), daemon=True).start()
        self._send((path, password, pdfium))

    @property
    def silence(self) -> float:
        return time.monotonic() - self.since

    def ask(self, number: int) -> None:
        if not self.asked:
            self.since = time.monotonic()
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


_Answers = SimpleQueue[tuple[_Worker, Answer | None]]


class Pool:
    """Up to `jobs` workers on one file. Leaving the `with` block stops them all."""

    def __init__(self, path: Path, password: str | None, jobs: int) -> None:
        self._path, self._password, self._jobs = path, password, jobs
        self._answers: _Answers = SimpleQueue()
        self._workers: list[_Worker] = []
        self._waiting: deque[int] = deque()
        self._pdfium = True
        """False once what remains is for the second reader."""
        self._retried: set[int] = set()
        self._put_off: list[int] = []

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *_: object) -> None:
        self._dismiss(*self._workers)

    def open(self) -> Opened:
        """Raises ConfereError for a file that cannot be opened."""
        answer = self._try_to_open()
        if answer is reasons.FAILED:
            answer = self._try_to_open()
        if isinstance(answer, Words):
            self._pdfium = False
            answer = self._try_to_open()
        if isinstance(answer, Opened):
            return answer
        raise ConfereError(
            Words(
                f"{self._path.name}: a abertura do PDF travou ou falhou; exporte-o de novo",
                f"{self._path.name}: opening the PDF hung or failed; export it again",
            )
        )

    def read(self, count: int) -> Iterator[PageLayout]:
        """Every page once, in the order in which they get done."""
        yield from self._read(range(1, count + 1))
        if self._put_off:
            self._dismiss(*self._workers)
            self._pdfium = False
            yield from self._read(sorted(self._put_off))

    def _try_to_open(self) -> Opened | Words:
        worker = self._hire()
        reason = reasons.TOO_SLOW
        while worker.silence < MAX_PAGE_SECONDS:
            with suppress(Empty):
                sender, answer = self._answers.get(timeout=POLL_SECONDS)
                if sender is not worker:
                    continue
                if isinstance(answer, Opened):
                    return answer
                if isinstance(answer, ConfereError):
                    raise answer
                reason = reasons.FAILED
                break
        self._dismiss(worker)
        return reason

    def _read(self, numbers: Sequence[int]) -> Iterator[PageLayout]:
        self._waiting.extend(numbers)
        wanted = min(self._jobs, max(len(numbers) // PAGES_PER_WORKER, 1))
        while self._waiting or any(worker.asked for worker in self._workers):
            self._hand_out(wanted)
            with suppress(Empty):
                yield from self._take(*self._answers.get(timeout=POLL_SECONDS))
            for worker in [worker for worker in self._workers if worker.asked]:
                if worker.silence > MAX_PAGE_SECONDS:
                    yield from self._give_up(worker, reasons.TOO_SLOW)
                elif worker.silence > _SLOW_PAGE_SECONDS:
                    wanted = self._jobs

    def _hire(self) -> _Worker:
        self._workers.append(_Worker(self._path, self._password, self._pdfium, self._answers))
        return self._workers[-1]

    def _dismiss(self, *workers: _Worker) -> None:
        for worker in workers:
            worker.stop()
            self._workers.remove(worker)

    def _hand_out(self, wanted: int) -> None:
        while self._waiting and len(self._workers) < wanted:
            self._hire().ask(self._waiting.popleft())
        for depth in range(1, _AHEAD + 1):
            for worker in self._workers:
                if self._waiting and len(worker.asked) < depth:
                    worker.ask(self._waiting.popleft())

    def _take(self, worker: _Worker, answer: Answer | None) -> Iterator[PageLayout]:
        if worker not in self._workers:
            return
        worker.since = time.monotonic()
        if isinstance(answer, PageLayout):
            worker.asked.popleft()
            if self._pdfium and answer == unread_page(answer.number, reasons.FAILED):
                self._put_off.append(answer.number)
            else:
                yield answer
        elif not isinstance(answer, Opened):
            yield from self._give_up(worker, reasons.FAILED)

    def _give_up(self, worker: _Worker, reason: Words) -> Iterator[PageLayout]:
        """A death may be chance, so PDFium gets the page once more, in the next worker hired. A hang is not."""
        self._dismiss(worker)
        if not worker.asked:
            return
        number = worker.asked[0]
        if not self._pdfium:
            yield unread_page(worker.asked.popleft(), reason)
        elif reason is reasons.TOO_SLOW or number in self._retried:
            self._put_off.append(worker.asked.popleft())
        self._retried.add(number)
        self._waiting.extendleft(reversed(worker.asked))
