"""Runs analyses in worker processes, and keeps each one as it finishes."""

import sys
from collections.abc import Callable, Sequence
from concurrent.futures import ThreadPoolExecutor, wait
from dataclasses import fields
from tempfile import TemporaryFile
from threading import Event

from pyxl.nonlinear.compiler import numba_fault
from pyxl.nonlinear.model import FibreModel
from pyxl.nonlinear.runs import Push, Shaking, Trace
from pyxl.system import cache, processes
from pyxl.wording.problems import InputError, problem

Job = tuple[FibreModel, Shaking | Push]
_MOST_WORKERS = 8
# A step of a pushover takes about as long as this many of a history.
_PUSH_COST = 600


def _cost(job: Job) -> int:
    return len(job[0].ends) * (len(job[1].ground) if isinstance(job[1], Shaking) else _PUSH_COST)


def run_all(jobs: Sequence[Job], workers: int | None, watch: Callable[[float], None]) -> list[Trace]:
    """`watch` is told, from this thread, the share of the uncached work that is done."""
    keys = [cache.key_of("nonlinear structure", *job) for job in jobs]
    found = {key: entry for key in keys if (entry := cache.fetch(key))}
    wanted = {key: job for key, job in zip(keys, jobs, strict=True) if key not in found}
    done, stop = dict.fromkeys(wanted, 0.0), Event()

    def work(key: str) -> None:
        def note(share: float) -> bool:
            done[key] = min(share, 1.0)
            return not stop.is_set()

        if not stop.is_set() and (entry := _in_a_worker(wanted[key], note)):
            cache.store(key, entry)
            found[key], done[key] = entry, 1.0

    with ThreadPoolExecutor(workers or min(processes.cores(), _MOST_WORKERS)) as pool:
        pending = {pool.submit(work, key) for key in sorted(wanted, key=lambda key: -_cost(wanted[key]))}
        try:
            while pending:
                watch(
                    sum(done[key] * _cost(job) for key, job in wanted.items())
                    / sum(map(_cost, wanted.values()))
                )
                finished, pending = wait(pending, timeout=0.5)
                for each in finished:
                    each.result()
        finally:
            stop.set()
    return [Trace(**found[key]) for key in keys]


def _in_a_worker(job: Job, note: Callable[[float], bool]) -> cache.Entry | None:
    with TemporaryFile() as given, TemporaryFile() as errors:
        given.write(
            cache.packed({each.name: getattr(part, each.name) for part in job for each in fields(part)})
        )
        given.seek(0)
        with processes.start("pyxl.nonlinear.worker", given, errors) as worker:
            assert worker.stdout
            while line := worker.stdout.readline().strip():
                if not note(float(line)):
                    worker.kill()
                    return None
            data = worker.stdout.read()
        if worker.returncode:
            errors.seek(0)
            reason = processes.last_line(errors.read(), worker.returncode)
            raise InputError(
                [numba_fault(sys.executable) or problem("nonlinear.worker_failed", reason=reason)]
            )
    return cache.unpacked(data)
