"""Columns of times."""

import math
from collections.abc import Sequence

import numpy as np

from pyxl.calc import Array
from pyxl.wording.problems import InputError, problem

SHORTEST_STEP, LONGEST_STEP = 0.0001, 0.1


def rises(values: Array | Sequence[float]) -> bool:
    # Loose, so that faulty times are still taken for times, and refused as such.
    if len(values) <= 2 or not np.all(np.abs(values) < 1e30):
        return False
    steps = np.diff(values)
    return bool(
        np.sum(steps < 0) <= 0.05 * len(steps) and values[-1] > values[0] and np.mean(steps > 0) > 0.3
    )


def mean_step(times: Array) -> float:
    return float(f"{(times[-1] - times[0]) / (len(times) - 1):.10g}")


def check_step(stated: float | None, found: float, file: str) -> None:
    if stated is not None and not math.isclose(stated, found, rel_tol=0.02):
        raise InputError([problem("motions.two_steps", file=file, stated=stated, found=found)])


def first_uneven(times: Array) -> int | None:
    """The place of the time that breaks the step most, if the step is not even."""
    dt = mean_step(times)
    # Times may be rounded in print, but a lost or repeated row shifts them by half a step or more.
    if np.abs(times - times[0] - dt * np.arange(len(times))).max() <= 0.3 * dt:
        return None
    steps = np.diff(times)
    faults = np.abs(steps - np.median(steps))
    return int(np.argmax(faults >= 0.9 * faults.max())) + 1
