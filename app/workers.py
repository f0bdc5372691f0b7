"""Runs a task on many inputs in worker processes, started as Windows starts them.

Only the standard library is imported here, so that a new worker takes charge of Ctrl-C before it loads the engine.
"""

import multiprocessing
import os
import signal
from collections.abc import Callable, Hashable, Sequence
from concurrent.futures import FIRST_COMPLETED, wait
from concurrent.futures.process import BrokenProcessPool, ProcessPoolExecutor
from threading import Thread
from typing import TypeVar

_In = TypeVar("_In", bound=Hashable)
_Out = TypeVar("_Out")

_MOST_WORKERS = 61  # Windows waits on no more.
_POLL_SECONDS = 0.1  # On Windows, Ctrl-C does not interrupt a wait.


def run_each(
    task: Callable[[_In], _Out], inputs: Sequence[_In], workers: int, record: Callable[[_In, _Out], None]
) -> list[_In]:
    """Records each result as it comes, and returns the inputs that killed their worker."""
    # A dying worker takes the whole pool with it, so what was lost is tried again, each input alone.
    return [each for each in _in_pool(task, inputs, workers, record) if _in_pool(task, [each], 1, record)]


def _in_pool(
    task: Callable[[_In], _Out], inputs: Sequence[_In], workers: int, record: Callable[[_In, _Out], None]
) -> list[_In]:
    others = set(multiprocessing.active_children())
    lost = dict.fromkeys(inputs)
    with ProcessPoolExecutor(min(workers, _MOST_WORKERS), multiprocessing.get_context("spawn"), _start) as pool:
        try:
            pending = {pool.submit(task, each): each for each in inputs}
            while pending:
                for future in wait(pending, _POLL_SECONDS, FIRST_COMPLETED).done:
                    each = pending.pop(future)
                    if not isinstance(future.exception(), BrokenProcessPool):
                        record(each, future.result())
                        del lost[each]
        except BrokenProcessPool:
            pass
        except BaseException:
            for worker in set(multiprocessing.active_children()) - others:
                worker.terminate()
            raise
    return list(lost)


def _start() -> None:
    """A worker leaves Ctrl-C to its parent, and does not outlive a parent that was killed."""
    signal.signal(signal.SIGINT, signal.SIG_IGN)
    Thread(target=_follow_parent, daemon=True).start()


def _follow_parent() -> None:
    if parent := multiprocessing.parent_process():
        parent.join()
        os._exit(1)
