"""How every command words a warning. It is apart from `terminal`, which is slow to load."""

from collections.abc import Iterable
from typing import TextIO

from pyxl.wording import Wording, say
from pyxl.wording.problems import Problem


def warning_line(warning: Problem, wording: Wording) -> str:
    return wording.plain(say("cli.warning", text=warning.line(wording)))


def show_warnings(warnings: Iterable[Problem], wording: Wording, stream: TextIO | None = None) -> None:
    for warning in warnings:
        print(warning_line(warning, wording), file=stream, flush=True)
