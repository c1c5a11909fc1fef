"""What the buttons need on this computer: xlwings must know which Python has pyxl."""

import codecs
import csv
import ctypes
import os
import re
import sys
from collections.abc import Iterator
from importlib import metadata
from pathlib import Path

from pyxl.nonlinear.compiler import numba_fault
from pyxl.system.files import back_up, decoded, replace_file
from pyxl.system.processes import command, failure_of, last_line, typed
from pyxl.wording.problems import InputError, Problem, problem

# The version inside sheets/vbaProject.bin. On macOS a workbook works with its own version only.
XLWINGS_VERSION = "0.37.8"
_SCRIPT = f"xlwings-{XLWINGS_VERSION}.applescript"
# xlwings hides a failure of its back end, so that is imported by name.
_IMPORT_XLWINGS = f"""
import sys, xlwings
if xlwings.__version__ != "{XLWINGS_VERSION}": raise ImportError("xlwings " + xlwings.__version__)
if sys.platform == "win32": import xlwings._xlwindows
if sys.platform == "darwin": import xlwings._xlmac
"""


def _on_mac() -> bool:
    return sys.platform == "darwin"


def config_file() -> Path:
    folder = "Library/Containers/com.microsoft.Excel/Data" if _on_mac() else ".xlwings"
    return Path.home() / folder / "xlwings.conf"


def _script_file() -> Path:
    return Path.home() / "Library/Application Scripts/com.microsoft.Excel" / _SCRIPT


def _key() -> str:
    return "INTERPRETER_MAC" if _on_mac() else "INTERPRETER_WIN"


def _encoding() -> str:
    """VBA reads the file in the system's old code page."""
    return "mbcs" if os.name == "nt" else "utf-8"


def _content() -> bytes:
    try:
        data = config_file().read_bytes()
    except FileNotFoundError:
        return b""
    # Neither VBA nor xlwings can read UTF-16, which PowerShell writes.
    wide = data.startswith((codecs.BOM_UTF16_LE, codecs.BOM_UTF16_BE))
    return decoded(data).encode(_encoding(), "replace") if wide else data


def _interpreter_in(line: bytes) -> str | None:
    text = line.removeprefix(codecs.BOM_UTF8).decode(_encoding(), "replace").strip()
    key, value, *_ = [*next(csv.reader([text], skipinitialspace=True), []), "", ""]
    return value if key.upper() == _key() else None


def _expanded(path: str) -> str:
    """As xlwings' VBA does it."""
    if _on_mac():
        return re.sub(r"^\$HOME(?=/)", lambda _: str(Path.home()), path)
    return re.sub(r"%(\w+)%", lambda found: os.environ.get(found[1].upper(), found[0]), path)


def _short_path(path: str) -> str:
    """Windows' 8.3 form, which a drive need not keep."""
    buffer = ctypes.create_unicode_buffer(32768)
    if windows := getattr(ctypes, "windll", None):
        windows.kernel32.GetShortPathNameW(path, buffer, len(buffer))
    return buffer.value or path


def _in_ascii(path: str) -> str:
    """Where it can be. VBA reads the file in the old code page, and Python may read it as UTF-8."""
    roots = {"$HOME": str(Path.home())}
    if not _on_mac():
        roots = {f"%{name}%": os.environ.get(name, "") for name in ("USERPROFILE", "LOCALAPPDATA", "APPDATA")}
    by_variable = [
        name + path[len(root) :] for name, root in roots.items() if root and Path(path).is_relative_to(root)
    ]
    return next((each for each in (path, *by_variable, _short_path(path)) if each.isascii()), path)


def record_interpreter() -> Path:
    """The file's other lines stay byte for byte, and its earlier state is kept beside it."""
    path = config_file()
    try:
        before = _content()
        kept = b"".join(line for line in before.splitlines(keepends=True) if _interpreter_in(line) is None)
        ending = b"\r\n" if kept and not kept.endswith((b"\r", b"\n")) else b""
        after = kept + ending + f'"{_key()}","{_in_ascii(sys.executable)}"\r\n'.encode(_encoding())
        if not before or after != path.read_bytes():
            path.parent.mkdir(parents=True, exist_ok=True)
            back_up(path)
            replace_file(path, after)
        if _on_mac():
            _install_script()
    except (OSError, UnicodeError, csv.Error) as error:
        raise InputError([_unreachable(error)]) from None
    except metadata.PackageNotFoundError as error:
        raise InputError([_no_xlwings(sys.executable, str(error))]) from None
    return path


def _install_script() -> None:
    """What `xlwings runpython install` does. That imports xlwings, which then calls on any open Excel."""
    script = Path(str(metadata.distribution("xlwings").locate_file(f"xlwings/{_SCRIPT}")))
    _script_file().parent.mkdir(parents=True, exist_ok=True)
    replace_file(_script_file(), script.read_bytes())


def _unreachable(error: Exception) -> Problem:
    if _on_mac() and isinstance(error, PermissionError):
        return problem("setup.container", file=str(config_file()), pyxl=command())
    return problem("setup.cannot_record", file=str(config_file()), reason=str(error))


def _no_xlwings(python: str, reason: str) -> Problem:
    return problem("setup.xlwings", version=XLWINGS_VERSION, reason=reason, python=typed(python))


def faults() -> Iterator[Problem]:
    """Of this Python, and of the one that Excel would start."""
    if sys.platform not in ("win32", "darwin"):
        yield problem("setup.no_excel")
    pythons = [sys.executable]
    try:
        recorded = next(filter(None, map(_interpreter_in, _content().splitlines())), "")
    except (OSError, csv.Error) as error:
        yield _unreachable(error)
    else:
        python = _expanded(recorded)
        if not recorded:
            yield problem("setup.not_recorded", pyxl=command())
        elif failure := failure_of("import pyxl.buttons", python):
            yield problem("setup.wrong_python", file=python, reason=last_line(failure), pyxl=command())
        elif Path(python) not in (Path(sys.executable), Path(_short_path(sys.executable))):
            pythons.append(python)
        # xlwings hands the path to a shell without quotes.
        if _on_mac() and re.search(r"""[\s'"`$&;|()<>\\]""", python):
            yield problem("setup.space", file=python)
    if _on_mac() and not os.access(_script_file(), os.R_OK):
        yield problem("setup.no_script", pyxl=command())
    for python in pythons:
        yield from filter(None, (_xlwings_fault(python), numba_fault(python)))


def _xlwings_fault(python: str) -> Problem | None:
    if (failure := failure_of(_IMPORT_XLWINGS, python)) is None:
        return None
    reason = last_line(failure)
    if reason.startswith("UnicodeDecodeError"):
        return problem("setup.not_ascii", file=str(config_file()), pyxl=command())
    if reason.startswith("PermissionError") and config_file().name in reason:
        return _unreachable(PermissionError(reason))
    return _no_xlwings(python, reason)
