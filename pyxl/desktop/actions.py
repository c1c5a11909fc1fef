"""The installer's last step, and what the two shortcuts do. Saved shortcuts name these, so the names stay."""

import argparse
import os
import shlex
import subprocess
import sys
import traceback
from collections.abc import Sequence
from contextlib import suppress
from itertools import count
from pathlib import Path

from pyxl.cli.main import REFUSED, make_report, use_unicode
from pyxl.desktop.console import ask, hold_open, tell
from pyxl.system.processes import command
from pyxl.wording import DEFAULT_LANGUAGE, LANGUAGES, Wording, say
from pyxl.wording.problems import InputError, Problem, problem


def main(arguments: Sequence[str] | None = None) -> int:
    use_unicode()
    parser = argparse.ArgumentParser("pyxl.desktop")
    parser.add_argument("action", choices=("finish", "new", "report"))
    parser.add_argument("files", nargs="*")
    parser.add_argument("--lang", choices=LANGUAGES, default=DEFAULT_LANGUAGE)
    options = parser.parse_args(arguments)
    if options.action == "finish":
        return finish(Wording(options.lang))
    try:
        code = report(options.files) if options.action == "report" else new_project(Wording(options.lang))
    except InputError as error:
        for each in error.problems:
            tell(each)
        code = REFUSED
    except Exception:
        # The window would close before this could be read.
        traceback.print_exc()
        code = 1
    if code or options.action == "report":
        hold_open()
    return code


def finish(wording: Wording) -> int:
    """Does the work of `setup-excel` and `doctor`. What they find wanting does not undo the installation."""
    from pyxl.desktop.shortcuts import make_shortcuts
    from pyxl.excel.live.setup import faults, record_interpreter
    from pyxl.word.pdf import missing_printer

    wanting: list[Problem | None] = []
    try:
        tell(say("setup.recorded", file=str(record_interpreter())))
    except InputError as error:
        wanting += error.problems
    tell(say("desktop.checking"))
    wanting += [*faults(), missing_printer()]
    try:
        new, drop = make_shortcuts(wording)
        tell(say("desktop.shortcuts", new=new.stem, report=drop.stem, folder=str(new.parent)))
    except (OSError, ImportError) as error:
        wanting.append(problem("desktop.no_shortcuts", reason=str(error), pyxl=command()))
    remaining = [each for each in dict.fromkeys(wanting) if each]
    tell(say("desktop.installed_but" if remaining else "desktop.installed"))
    for each in remaining:
        tell(each)
    return 0


def new_project(wording: Wording) -> int:
    from pyxl.excel.live.folders import documents

    try:
        path = _new_in(documents(), wording)
    except (InputError, OSError):
        # macOS and Windows may guard Documents, but not the home folder.
        path = _new_in(Path.home() / "pyxl", wording)
    tell(say("cli.written", file=str(path)))
    try:
        _open(path)
    except (OSError, subprocess.SubprocessError):
        raise InputError([problem("desktop.not_opened", file=str(path))]) from None
    return 0


def _new_in(folder: Path, wording: Wording) -> Path:
    from pyxl.excel.input.new import new_workbook

    stem = wording.plain(say("desktop.project"))
    # Free for the report too. "STEM (2)" is avoided, since results go there when their own name is taken.
    taken = {each.name.casefold().partition(".")[0] for each in folder.glob("*")}
    names = (f"{stem}-{number}" if number > 1 else stem for number in count(1))
    path = folder / f"{next(each for each in names if each not in taken)}.xlsm"
    new_workbook(path, None, None, wording.language)
    return path


def _open(path: Path) -> None:
    if sys.platform == "win32":
        os.startfile(path)
    else:
        subprocess.run(["open", str(path)], check=True)


def report(files: Sequence[str]) -> int:
    dropped = files or _dragged(ask(say("desktop.drag")))
    return max([make_report(["--", each]) for each in dropped], default=0)


def _dragged(line: str) -> list[str]:
    """Windows puts quotes round a path that is dragged into its window; Terminal escapes it for a shell."""
    if sys.platform != "win32" and not os.path.lexists(line):
        with suppress(ValueError):
            return shlex.split(line)
    return [line.strip('"')] if line else []
