"""A second process that loads its libraries during the analysis, and typesets while the sheets are written.

It only saves time: whatever it fails to deliver, the first process makes itself, and so meets the error.
Pickles pass through the pipes between the two, and never through a file.
"""

import pickle
import subprocess
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from contextvars import ContextVar

from pyxl.system import processes
from pyxl.wording.problems import Problem

_process = ContextVar[subprocess.Popen[bytes] | None]("typesetter", default=None)


@contextmanager
def standing_by() -> Iterator[None]:
    """For one report."""
    process = None
    if processes.cores() > 1:
        with suppress(OSError):
            process = processes.start("pyxl.delivery.documents", subprocess.PIPE, subprocess.DEVNULL)
    token = _process.set(process)
    try:
        yield
    finally:
        _process.reset(token)
        if process:
            with suppress(OSError), process:
                process.kill()


def send(*arguments: object) -> None:
    """Those of `documents.typeset`."""
    if (process := _process.get()) and process.stdin:
        with suppress(Exception), process.stdin:
            pickle.dump(arguments, process.stdin, pickle.HIGHEST_PROTOCOL)


def collect() -> tuple[bytes, dict[str, bytes], list[Problem]] | None:
    if (process := _process.get()) and process.stdout and process.stdin and process.stdin.closed:
        with suppress(EOFError, pickle.UnpicklingError):
            return pickle.loads(process.stdout.read())
    return None
