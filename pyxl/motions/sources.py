"""The bytes of a record file or of a member of a zip, and of the files beside it."""

import zipfile
import zlib
from collections.abc import Callable, Iterator
from contextlib import contextmanager, suppress
from pathlib import Path, PurePosixPath

from pyxl.system.files import patiently
from pyxl.wording.problems import InputError, problem

MOST_MEGABYTES = 32
_MOST_BYTES = MOST_MEGABYTES * 2**20
_MOST_MEMBERS = 2000
_MOST_UNPACKED_MEGABYTES = 512


def is_archive(path: Path) -> bool:
    return path.suffix.lower() == ".zip"


def base_name(member: str) -> str:
    return PurePosixPath(member.replace("\\", "/")).name


def members(path: Path) -> list[str]:
    with _opening(path.name), zipfile.ZipFile(path) as archive:
        entries = archive.infolist()
    if (
        len(entries) > _MOST_MEMBERS
        or sum(each.file_size for each in entries) > _MOST_UNPACKED_MEGABYTES * 2**20
    ):
        limits = {"count": _MOST_MEMBERS, "limit": _MOST_UNPACKED_MEGABYTES}
        raise InputError([problem("motions.archive_too_large", None, file=path.name, **limits)])
    names = {each.filename for each in entries if not each.is_dir()}
    return sorted(name for name in names if not base_name(name).startswith("."))


def read_bytes(path: Path, member: str | None = None) -> bytes:
    name = base_name(member) if member else path.name
    with _opening(path.name):
        if member:
            with zipfile.ZipFile(path) as archive, archive.open(member) as packed:
                data = packed.read(_MOST_BYTES + 1)
        elif path.is_file():
            with patiently(lambda: path.open("rb")) as file:
                data = file.read(_MOST_BYTES + 1)
        else:
            raise FileNotFoundError(path)
    if len(data) > _MOST_BYTES:
        raise InputError([problem("motions.too_large", file=name, limit=MOST_MEGABYTES)])
    return data


def files_beside(path: Path, is_wanted: Callable[[str], bool]) -> Iterator[bytes]:
    """The wanted files in `path`, if it is a zip, and then in its folder. One that fails is passed over."""
    found: list[tuple[Path, str | None]] = []
    with suppress(InputError):
        found += (
            [(path, name) for name in members(path) if is_wanted(base_name(name))] if is_archive(path) else []
        )
    with suppress(OSError):
        found += [(each, None) for each in sorted(path.parent.iterdir()) if is_wanted(each.name)]
    for file, member in found:
        try:
            yield read_bytes(file, member)
        except InputError:
            continue


@contextmanager
def _opening(name: str) -> Iterator[None]:
    try:
        yield
    except FileNotFoundError:
        raise InputError([problem("motions.missing", file=name)]) from None
    # A password or an unknown compression raises RuntimeError.
    except (OSError, ValueError, EOFError, RuntimeError, zipfile.BadZipFile, zlib.error):
        raise InputError([problem("motions.unreadable", file=name)]) from None
