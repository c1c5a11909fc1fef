"""How a long run tells of its progress."""

import math
import time
from collections.abc import Callable
from itertools import count

from pyxl.wording import Message, say

_LONG_SECONDS = 20

# The step's name, how many of its parts are done, and how many it has.
Progress = Callable[[str, int, int], None]


def silent(step: str, done: int, total: int) -> None:
    """For callers who do not watch."""


def ticker(progress: Progress, step: str, total: int) -> Callable[[], None]:
    """Announces the step, and gives the function to call after each part."""
    done = count(1)
    progress(step, 0, total)
    return lambda: progress(step, next(done), total)


class TimeEstimate:
    """Words a step's progress, with the time left once it has proved to be a long one."""

    def __init__(self) -> None:
        self._started = time.monotonic()

    @property
    def is_long(self) -> bool:
        return time.monotonic() - self._started > _LONG_SECONDS

    def describe(self, step: str, done: int, total: int) -> Message:
        name = say(f"cli.step.{step}")
        if not done:
            self._started = time.monotonic()
        if not self.is_long or done >= total:
            return say("cli.working", step=name)
        minutes = math.ceil((time.monotonic() - self._started) * (total - done) / done / 60)
        return say("cli.time_left", step=name, percent=100 * done // total, minutes=minutes)
