"""Installs pyxl into a private environment. It runs before any library is there, so it imports none."""

import os
import re
import subprocess
import sys
from collections.abc import Sequence
from pathlib import Path

from pyxl.cli.main import use_unicode
from pyxl.desktop.console import tell
from pyxl.system.processes import failure_of
from pyxl.wording import say
from pyxl.wording.problems import problem

_SHARED_ON_MAC = Path("/Users/Shared")


def folder() -> Path:
    """Not under AppData, where a Python from the Store would write to a copy that Excel cannot see."""
    usual = Path.home() / ".pyxl"
    # On macOS xlwings hands the path to a shell without quotes.
    if sys.platform != "win32" and not re.fullmatch(r"[\w./-]+", str(usual), re.ASCII):
        return _SHARED_ON_MAC / f"pyxl-{os.getuid()}" / "python"
    return usual / "python"


def python_in(environment: Path) -> str:
    return str(environment / ("Scripts/python.exe" if sys.platform == "win32" else "bin/python"))


def install(source: Path, options: Sequence[str]) -> int:
    """`source` is the downloaded folder, which is not needed afterwards."""
    use_unicode()
    environment = folder()
    python = python_in(environment)
    tell(say("desktop.installing", folder=str(environment)))
    if not _is_ours(environment.parent) or not (_can_stay(python, source) or _create(environment)):
        tell(problem("desktop.no_environment", folder=str(environment)))
        return 1
    # Wheels only: a student has no compiler. pip always reinstalls a folder, even of the same version.
    if _run(
        python, "-m", "pip", "install", "--disable-pip-version-check", "--only-binary=:all:", str(source)
    ):
        tell(problem("desktop.pip_failed"))
        return 1
    print(flush=True)
    return _run(python, "-m", "pyxl.desktop", "finish", *options)


def _is_ours(parent: Path) -> bool:
    """Anyone may have made a folder in /Users/Shared."""
    try:
        parent.mkdir(exist_ok=True)
        return parent.parent != _SHARED_ON_MAC or parent.lstat().st_uid == Path.home().stat().st_uid
    except OSError:
        return False


def _can_stay(python: str, source: Path) -> bool:
    """An earlier environment is upgraded in place, unless it is broken or this Python suits better."""
    if failure_of("import pip", python):
        return False
    suits = str(source / "bootstrap.py"), "suits"
    return (verdict := _run(python, *suits)) == 0 or verdict == _run(sys.executable, *suits)


def _create(environment: Path) -> bool:
    return _run(sys.executable, "-m", "venv", "--clear", str(environment)) == 0


def _run(python: str, *arguments: str) -> int:
    # -I keeps out the settings that other programs leave for their own Pythons.
    return subprocess.call([python, "-I", *arguments])
