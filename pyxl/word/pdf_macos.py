"""Word for Mac prints a PDF, through AppleScript.

A Mac runs one Word only. So our copy has a name of its own, and no script speaks of the active document.
"""

import secrets
import subprocess
from collections.abc import Sequence
from contextlib import suppress
from pathlib import Path
from tempfile import TemporaryDirectory

from pyxl.wording.problems import InputError, problem

# Word is sandboxed: for a file anywhere else, it asks the user to grant access.
_OPEN_TO_WORD = ("Library/Containers/com.microsoft.Word/Data", "Library/Group Containers/UBF8T346G9.Office")
_NOT_ALLOWED, _TIMED_OUT = b"(-1743)", b"(-1712)"
_BRIEF_SECONDS = 20

_IS_RUNNING = 'return application "Microsoft Word" is running'

# The pages are read first: updating a list replaces its bookmarks.
_EXPORT = """
on run argv
  set {sourcePath, copyName, targetPath, patience} to items 1 thru 4 of argv
  set sourceFile to POSIX file sourcePath
  set answer to ""
  with timeout of (patience as integer) seconds
    tell application "Microsoft Word"
      open file name sourceFile
      set ours to document copyName
      repeat with k from 5 to count argv
        set markName to item k of argv
        try
          set spot to text object of bookmark markName of ours
          set pageFound to get range information spot information type active end adjusted page number
          set answer to answer & markName & " " & pageFound & linefeed
        end try
      end repeat
      repeat with oneItem in (get fields of ours)
        try
          update field oneItem
        end try
      end repeat
      repeat with oneItem in (get tables of figures of ours)
        update oneItem
      end repeat
      repeat with oneItem in (get tables of contents of ours)
        update oneItem
      end repeat
      save as ours file name targetPath file format format PDF
    end tell
  end timeout
  return answer
end run
"""

_CLOSE = """
on run {copyName, wasRunning}
  if application "Microsoft Word" is not running then return
  tell application "Microsoft Word"
    if exists document copyName then close document copyName saving no
    if wasRunning is "false" and (count documents) is 0 then quit
  end tell
end run
"""


def has_word() -> bool:
    return any(Path(root, "Applications/Microsoft Word.app").is_dir() for root in ("/", Path.home()))


def export(document: bytes, bookmarks: Sequence[str], seconds: float) -> tuple[dict[str, str], bytes]:
    with _scratch() as scratch:
        source = Path(scratch).resolve() / f"pyxl-{secrets.token_hex(6)}.docx"
        target = source.with_suffix(".pdf")
        source.write_bytes(document)
        was_running = _run(_IS_RUNNING, _BRIEF_SECONDS)
        try:
            lines = _run(
                _EXPORT, seconds, str(source), source.name, str(target), f"{seconds:.0f}", *bookmarks
            )
        finally:
            with suppress(InputError, OSError, subprocess.SubprocessError):
                _run(_CLOSE, _BRIEF_SECONDS, source.name, was_running)
        found = (line.partition(" ") for line in lines.splitlines())
        return {name: page for name, _, page in found if page.isdigit()}, target.read_bytes()


def _scratch() -> "TemporaryDirectory[str]":
    for folder in _OPEN_TO_WORD:
        # macOS may in turn keep us out of Word's folders.
        with suppress(OSError):
            return TemporaryDirectory(prefix="pyxl-", dir=Path.home() / folder, ignore_cleanup_errors=True)
    return TemporaryDirectory(ignore_cleanup_errors=True)


def _run(script: str, seconds: float, *arguments: str) -> str:
    command = ["osascript", "-", *arguments]
    done = subprocess.run(command, input=script.encode(), capture_output=True, timeout=seconds)
    if done.returncode and _NOT_ALLOWED in done.stderr:
        raise InputError([problem("pdf.not_allowed")])
    if done.returncode and _TIMED_OUT in done.stderr:
        raise TimeoutError
    done.check_returncode()
    return done.stdout.decode(errors="replace").strip()
