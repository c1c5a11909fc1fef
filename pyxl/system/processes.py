"""How our processes are set up and started."""

import os
import re
import shlex
import shutil
import subprocess
import sys
from pathlib import Path
from tempfile import TemporaryFile
from typing import IO

# Our matrices are too small to gain from BLAS threads, which then only spin on the other cores.
ONE_THREAD = dict.fromkeys(("OPENBLAS_NUM_THREADS", "OMP_NUM_THREADS", "MKL_NUM_THREADS"), "1")
# A run makes millions of objects that all stay in use; looking through them for cycles is wasted.
RARE_COLLECTION = 200_000, 50, 50
_NO_WINDOW = getattr(subprocess, "CREATE_NO_WINDOW", 0)
_TRIAL_SECONDS = 300
# It ends without the exit hooks: that of xlwings on macOS runs a macro in any open Excel.
_TRIAL = """
import os, sys, traceback
try:
    exec(sys.argv[1], {})
except BaseException:
    traceback.print_exc()
    sys.stderr.flush()
    os._exit(1)
os._exit(0)
"""


def cores() -> int:
    return len(os.sched_getaffinity(0)) if sys.platform == "linux" else os.cpu_count() or 1


def start(module: str, stdin: IO[bytes] | int, stderr: IO[bytes] | int) -> subprocess.Popen[bytes]:
    """A fresh interpreter, since `multiprocessing` would run the caller's own script again on Windows."""
    home = [str(Path(__file__).parents[2]), *filter(None, [os.environ.get("PYTHONPATH")])]
    return subprocess.Popen(
        # -P keeps Python files that lie in the project's folder from being imported.
        [sys.executable, "-P", "-m", module],
        stdin=stdin,
        stdout=subprocess.PIPE,
        stderr=stderr,
        env=os.environ | ONE_THREAD | {"PYTHONPATH": os.pathsep.join(home)},
        creationflags=_NO_WINDOW,
    )


def failure_of(code: str, python: str) -> str | None:
    """What another process printed if the code failed there. A bad library can crash whoever imports it."""
    # A file, since a process that the library starts would keep a pipe open.
    with TemporaryFile() as errors:
        try:
            status = subprocess.call(
                [python, *["-X", "utf8"] * sys.flags.utf8_mode, "-P", "-c", _TRIAL, code],
                stdin=subprocess.DEVNULL,
                stdout=subprocess.DEVNULL,
                stderr=errors,
                timeout=_TRIAL_SECONDS,
                creationflags=_NO_WINDOW,
            )
        except OSError as error:
            return str(error)
        except subprocess.TimeoutExpired:
            return f"> {_TRIAL_SECONDS} s"
        errors.seek(0)
        return (errors.read().decode(errors="replace").strip() or last_line("", status)) if status else None


def last_line(errors: bytes | str, code: int = 1) -> str:
    """Why a process failed: its exception, its last words, or its code (hexadecimal for a crash)."""
    text = errors if isinstance(errors, str) else errors.decode(errors="replace")
    lines = re.findall(r"^[\w.]+Error\b.*", text, re.MULTILINE) or text.strip().splitlines()
    return lines[-1].strip() if lines else f"0x{code:X}" if code > 255 else str(code)


def typed(word: str) -> str:
    """As it is typed at a prompt."""
    if sys.platform != "win32":
        return shlex.quote(word)
    return word if re.fullmatch(r"[\w:\\/.~-]+", word) else f'"{word}"'


def command(name: str = "pyxl") -> str:
    """How the user can run `pyxl` or `make-report`: by name only if PATH leads to this very installation."""
    found = shutil.which(name)
    if found and Path(sys.prefix).resolve() in Path(found).resolve().parents:
        return name
    return f"{typed(sys.executable)} -m pyxl" + " report" * (name == "make-report")
