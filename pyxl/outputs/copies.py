"""Which files in a folder are our own unchanged copies: a workbook's backup, or a record brought along.

A copy must keep its bytes and so can hold no seal. Its digest goes in a small hidden list beside it. If that
list is lost, the copies merely count as the user's.
"""

import hashlib
import sys
from contextlib import suppress
from pathlib import Path

from pyxl.system.files import content_of, replace_file

LIST_NAME = ".copies.pyxl"
_HIDDEN = 2


def is_our_copy(path: Path) -> bool:
    digest = _listed(path.parent).get(path.name)
    return digest is not None and digest == _digest(content_of(path) or b"")


def write_copy(path: Path, data: bytes, like: Path) -> None:
    replace_file(path, data, like)
    listed = _listed(path.parent) | {path.name: _digest(data)}
    text = "".join(f"{digest} {name}\n" for name, digest in listed.items() if path.with_name(name).exists())
    with suppress(OSError):
        replace_file(path.with_name(LIST_NAME), text.encode(errors="replace"))
        if sys.platform == "win32":
            import ctypes

            ctypes.windll.kernel32.SetFileAttributesW(str(path.with_name(LIST_NAME)), _HIDDEN)


def _digest(data: bytes) -> str:
    return hashlib.sha256(data).hexdigest()


def _listed(folder: Path) -> dict[str, str]:
    lines = (content_of(folder / LIST_NAME) or b"").decode(errors="replace").splitlines()
    pairs = (line.partition(" ")[::2] for line in lines)
    return {name: digest for digest, name in pairs if name and Path(name).name == name}
