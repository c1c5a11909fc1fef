"""Keeps results that are dear to compute, in the user's own cache folder and never beside a project.

An entry is plain arrays: nothing is unpickled. One that is damaged, or cannot be written, is computed again.
"""

import hashlib
import os
import sys
from collections.abc import Callable, Mapping
from contextlib import suppress
from dataclasses import fields, is_dataclass
from functools import cache
from io import BytesIO
from pathlib import Path
from typing import Any

import numpy as np
from numpy.typing import NDArray

from pyxl.system.files import replace_file

Entry = dict[str, NDArray[Any]]
_MOST_BYTES = 1024 * 2**20


def folder() -> Path:
    if chosen := os.environ.get("PYXL_CACHE"):
        return Path(chosen)
    usual = Path.home() / ("Library/Caches" if sys.platform == "darwin" else ".cache")
    return Path(os.environ.get("LOCALAPPDATA") or os.environ.get("XDG_CACHE_HOME") or usual) / "pyxl"


@cache
def _code(package: str) -> bytes:
    """The source that computes an entry, and the libraries under it."""
    import scipy

    root, digest = Path(__file__).parents[1], hashlib.sha256(f"{np.__version__} {scipy.__version__}".encode())
    for file in sorted(each for name in (*package.split(), "calc") for each in (root / name).rglob("*.py")):
        digest.update(file.read_bytes())
    return digest.digest() + (root / "system" / "version.py").read_bytes()


def key_of(packages: str, *inputs: object) -> str:
    """`packages` names, parted by spaces, those whose code the result depends on."""
    digest = hashlib.sha256(_code(packages))

    def add(value: object) -> None:
        if is_dataclass(value):
            add((type(value).__name__, *(getattr(value, each.name) for each in fields(value))))
        elif isinstance(value, tuple | list):
            digest.update(f"[{len(value)}".encode())
            for each in value:
                add(each)
        elif isinstance(value, np.ndarray):
            digest.update(f"{value.dtype}{value.shape}".encode() + value.tobytes())
        else:
            digest.update(repr(value).encode(errors="replace") + b";")

    add(inputs)
    return digest.hexdigest()[:40]


def packed(entry: Mapping[str, Any]) -> bytes:
    buffer = BytesIO()
    np.savez(buffer, **entry)
    return buffer.getvalue()


def unpacked(data: bytes) -> Entry:
    with np.load(BytesIO(data), allow_pickle=False) as archive:
        return {name: archive[name] for name in archive.files}


def fetch(key: str) -> Entry | None:
    try:
        data = (folder() / f"{key}.pyxl-cache").read_bytes()
        return unpacked(data[32:]) if data[:32] == hashlib.sha256(key.encode() + data[32:]).digest() else None
    except (OSError, ValueError):
        return None


def store(key: str, entry: Mapping[str, Any]) -> None:
    """The oldest entries go once there is more than a gigabyte."""
    data = packed(entry)
    with suppress(OSError):
        folder().mkdir(parents=True, exist_ok=True)
        replace_file(folder() / f"{key}.pyxl-cache", hashlib.sha256(key.encode() + data).digest() + data)
        total = 0
        for found, file in sorted(
            ((each.stat(), each) for each in folder().glob("*.pyxl-cache")),
            key=lambda each: -each[0].st_mtime,
        ):
            total += found.st_size
            if total > _MOST_BYTES:
                file.unlink()


def cached(key: str, compute: Callable[[], Entry]) -> Entry:
    if (entry := fetch(key)) is None:
        entry = compute()
        store(key, entry)
    return entry
