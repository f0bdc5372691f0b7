"""The two ends of a worker process, which takes requests on standard input and answers on standard output."""

import os
import subprocess
import sys
from collections.abc import Sequence
from typing import BinaryIO

POLL_SECONDS = 0.1
"""On Windows, Ctrl-C does not interrupt a wait."""


def start_worker(command: Sequence[str], *, quiet: bool = True) -> "subprocess.Popen[bytes]":
    """It imports from where this process does, and opens no window."""
    return subprocess.Popen(
        command,
        stdin=subprocess.PIPE,
        stdout=subprocess.PIPE,
        stderr=subprocess.DEVNULL if quiet else None,
        env={"OPENBLAS_NUM_THREADS": "1"} | os.environ | {"PYTHONPATH": os.pathsep.join(filter(None, sys.path))},
        creationflags=getattr(subprocess, "CREATE_NO_WINDOW", 0),
    )


def answer_stream() -> BinaryIO:
    """Libraries print, so standard output goes to standard error from here on: only answers may reach the parent."""
    stream = os.fdopen(os.dup(sys.stdout.fileno()), "wb")
    os.dup2(sys.stderr.fileno(), sys.stdout.fileno())
    return stream
