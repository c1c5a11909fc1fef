"""Names the true format of a file that is no workbook of ours, whatever its extension says."""

import re
from contextlib import suppress
from io import BytesIO
from pathlib import Path
from zipfile import ZipFile

from pyxl.system.files import decoded, patiently
from pyxl.wording import say
from pyxl.wording.problems import InputError, problem

_COMPOUND_FILE = b"\xd0\xcf\x11\xe0"
_STRICT = b"purl.oclc.org/ooxml/officeDocument/relationships/officeDocument"
_HEAD = 4096
# The first bytes of a file, and the parts of a zip.
_SIGNATURES = {
    b"%PDF": "pdf",
    b"{\\rtf": "word",
    b"Rar!": "archive",
    b"7z\xbc\xaf": "archive",
    b"\x1f\x8b": "archive",
}
_PARTS = {
    "xl/workbook.bin": "xlsb",
    "word/document.xml": "word",
    "ppt/presentation.xml": "slides",
    "index/document.iwa": "numbers",
    "index.zip": "numbers",
}
_REMEDIES = {
    **dict.fromkeys(("strict", "ods", "xlsb", "xml"), "save_as"),
    **dict.fromkeys(("word", "slides", "pdf", "text", "web", "open_document", "lock", "folder"), "choose"),
    **dict.fromkeys(("empty", "damaged", "unknown"), "restore"),
    "numbers": "export",
    "archive": "unpack",
    "google": "download",
}


def not_workbook(path: Path, kind: str) -> InputError:
    told = {"format": say(f"input.format.{kind}"), "advice": say(f"input.advice.{_REMEDIES[kind]}")}
    return InputError([problem("input.not_workbook", file=path.name or str(path), **told)])


def workbook_data(path: Path) -> bytes:
    """The bytes of an ordinary .xlsx, .xlsm or template. Raises `InputError` for any other file."""
    try:
        if path.is_dir():
            raise not_workbook(path, "numbers" if path.suffix.lower() == ".numbers" else "folder")
        data = patiently(path.read_bytes)
    except OSError as error:
        raise InputError(
            [problem("input.cannot_open", file=str(path), reason=error.strerror or "")]
        ) from None
    if data.startswith(_COMPOUND_FILE):
        if _has_stream(data, "EncryptedPackage") or _has_stream(data, "EncryptionInfo"):
            raise InputError([problem("input.password", file=path.name)])
        if _has_stream(data, "WordDocument") and not _has_stream(data, "Workbook"):
            raise not_workbook(path, "word")
        raise InputError([problem("input.old_format", file=path.name)])
    if kind := _zip_format(data) if data.startswith(b"PK") else _plain_format(path, data[:_HEAD]):
        raise not_workbook(path, kind)
    return data


def _has_stream(data: bytes, name: str) -> bool:
    return f"{name}\0".encode("utf-16-le") in data


def _zip_format(data: bytes) -> str | None:
    # A damaged zip can fail with any kind of error.
    with suppress(Exception), ZipFile(BytesIO(data)) as package:
        names = {name.lower(): name for name in package.namelist()}

        def head(name: str) -> bytes:
            return package.open(names[name]).read(_HEAD) if name in names else b""

        if b"opendocument" in (media_type := head("mimetype")):
            return "ods" if b"spreadsheet" in media_type else "open_document"
        if known := [kind for part, kind in _PARTS.items() if part in names]:
            return known[0]
        if _STRICT in head("_rels/.rels"):
            return "strict"
        if "[content_types].xml" in names:
            return None
        return "damaged" if "xl/workbook.xml" in names else "archive"
    return "damaged"


def _plain_format(path: Path, head: bytes) -> str:
    if path.name.startswith("~$"):
        return "lock"
    if not head:
        return "empty"
    if known := [kind for signature, kind in _SIGNATURES.items() if head.startswith(signature)]:
        return known[0]
    text = decoded(head).lower()
    if re.search(r"[\x00-\x08]", text):
        return "unknown"
    if path.suffix.lower() == ".gsheet":
        return "google"
    if re.search(r"<(!doctype html|html|table)[\s>]", text) and "<workbook" not in text:
        return "web"
    if "urn:oasis:names:tc:opendocument" in text:
        return "ods"
    return "xml" if "urn:schemas-microsoft-com:office:spreadsheet" in text else "text"
