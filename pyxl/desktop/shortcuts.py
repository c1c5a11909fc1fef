"""The two shortcuts on the Desktop. None is ever replaced: one that leads to this Python stays as it is."""

import os
import shlex
import subprocess
import sys
from collections.abc import Callable, Sequence
from contextlib import suppress
from importlib import import_module
from pathlib import Path
from typing import Any

from pyxl.system.files import content_of, create, second_names
from pyxl.wording import Wording, say

_DROPLET = """
on open droppedFiles
  set shellLine to {command}
  repeat with oneFile in droppedFiles
    set shellLine to shellLine & " " & quoted form of POSIX path of oneFile
  end repeat
  tell application "Terminal"
    activate
    do script shellLine & "; exit"
  end tell
end open

on run
  open (choose file with multiple selections allowed)
end run
"""


def make_shortcuts(wording: Wording) -> tuple[Path, Path]:
    """For a new project, and to drop a workbook on. Raises `OSError`."""
    new, report = (wording.plain(say(f"desktop.shortcut.{each}")) for each in ("new", "report"))
    start = ["-I", "-m", "pyxl.desktop"]
    for_new, for_report = [*start, "new", "--lang", wording.language], [*start, "report"]
    if sys.platform == "win32":
        return _link(new, for_new), _link(report, for_report)
    return _script(new, for_new), _droplet(report, for_report) or _script(report, for_report)


def _placed(wanted: Path, is_ours: Callable[[Path], bool], make: Callable[[Path], object]) -> Path:
    path = next(each for each in second_names(wanted) if not os.path.lexists(each) or is_ours(each))
    if not path.exists():
        path.parent.mkdir(parents=True, exist_ok=True)
        make(path)
    return path


def _link(name: str, arguments: Sequence[str]) -> Path:
    """Straight to Python: cmd would cut the name of a dropped file at an ampersand."""
    com, shell = import_module("pythoncom"), import_module("win32com.shell.shell")

    def blank() -> Any:
        return com.CoCreateInstance(
            shell.CLSID_ShellLink, None, com.CLSCTX_INPROC_SERVER, shell.IID_IShellLink
        )

    def is_ours(path: Path) -> bool:
        with suppress(com.com_error):
            link = blank()
            link.QueryInterface(com.IID_IPersistFile).Load(str(path))
            return Path(link.GetPath(0)[0]) == Path(sys.executable) and link.GetArguments() == " ".join(
                arguments
            )
        return False

    def make(path: Path) -> None:
        link = blank()
        link.SetPath(sys.executable)
        link.SetArguments(" ".join(arguments))
        link.SetWorkingDirectory(str(Path.home()))
        link.QueryInterface(com.IID_IPersistFile).Save(str(path), True)

    try:
        # The Desktop that Explorer shows, which OneDrive may have moved.
        desktop = shell.SHGetFolderPath(
            0, import_module("win32com.shell.shellcon").CSIDL_DESKTOPDIRECTORY, 0, 0
        )
        return _placed(Path(desktop, f"{name}.lnk"), is_ours, make)
    except com.com_error as error:
        raise OSError(error.strerror) from None


def _script(name: str, arguments: Sequence[str]) -> Path:
    text = f'#!/bin/sh\nexec {shlex.join([sys.executable, *arguments])} "$@"\n'.encode()

    def make(path: Path) -> None:
        create(path, text)
        path.chmod(0o755)

    return _placed(Path.home() / "Desktop" / f"{name}.command", lambda path: content_of(path) == text, make)


def _droplet(name: str, arguments: Sequence[str]) -> Path | None:
    """Finder lets files be dropped on applications only."""
    command = shlex.join([sys.executable, *arguments])
    quoted = '"' + command.replace("\\", "\\\\").replace('"', '\\"') + '"'

    def is_ours(path: Path) -> bool:
        compiled = content_of(path / "Contents/Resources/Scripts/main.scpt") or b""
        return any(command.encode(encoding) in compiled for encoding in ("utf-16-be", "utf-8"))

    def make(path: Path) -> None:
        script = _DROPLET.format(command=quoted).encode()
        subprocess.run(
            ["osacompile", "-o", str(path)], input=script, capture_output=True, check=True, timeout=60
        )

    with suppress(OSError, subprocess.SubprocessError):
        return _placed(Path.home() / "Desktop" / f"{name}.app", is_ours, make)
    return None
