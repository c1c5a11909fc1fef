"""Opens a DXF file, as text or binary and loose or zipped, and says truly why another file cannot be."""

import codecs
import re
from io import BytesIO
from pathlib import Path, PurePosixPath
from typing import NoReturn
from zipfile import ZipFile

from ezdxf import recover
from ezdxf.audit import AuditError
from ezdxf.document import Drawing
from ezdxf.lldxf.encoding import decode_dxf_unicode
from ezdxf.lldxf.tagger import binary_tags_loader
from ezdxf.lldxf.types import DXFTag

from pyxl.system.files import patiently
from pyxl.wording import say
from pyxl.wording.problems import InputError, Problem, problem

_MOST_MEGABYTES = 100
_BINARY = b"AutoCAD Binary DXF\r\n\x1a\x00"
# By how they begin.
_FORMATS = {
    "pdf": rb"%PDF-",
    "dwf": rb"\(DWF V",
    "picture": rb"\x89PNG|\xff\xd8\xff",
    "archive": rb"Rar!|7z\xbc\xaf|\x1f\x8b",
}
_SECTION = re.compile(rb"0\s+SECTION\s")
_ENTITIES, _END = re.compile(rb"[\0\2\n] *ENTITIES[\0\s]"), re.compile(rb"[\0\n] *ENDSEC")
_DOS_CODE_PAGE = re.compile(rb"\$DWGCODEPAGE\s+3\s+(?i:dos)(\d{3})")


def open_drawing(file: Path) -> Drawing:
    """Known by its content, whatever its name ends in."""
    try:
        _check_size(file.stat().st_size, file.name)
        data = patiently(file.read_bytes)
    except OSError:
        _refuse(problem("plan.missing", file=str(file)))
    try:
        return _loaded(_unzipped(data, file.name) if data.startswith(b"PK") else data, file.name)
    except InputError:
        raise
    except Exception:  # a damaged drawing can fail anywhere in its parser
        _refuse(problem("plan.damaged", file=file.name))


def _refuse(cause: Problem) -> NoReturn:
    raise InputError([cause]) from None


def _check_size(size: int, name: str) -> None:
    if size > _MOST_MEGABYTES * 2**20:
        _refuse(problem("plan.too_large", file=name, most=_MOST_MEGABYTES))


def _unzipped(data: bytes, name: str) -> bytes:
    with ZipFile(BytesIO(data)) as archive:
        # macOS adds a hidden twin of each file.
        members = [
            each for each in archive.infolist() if not PurePosixPath(each.filename).name.startswith(".")
        ]
        dxf, dwg = (
            [each for each in members if each.filename.lower().endswith(end)] for end in (".dxf", ".dwg")
        )
        if not dxf:
            _refuse(problem("plan.dwg" if dwg else "plan.not_dxf", file=name))
        if len(dxf) > 1:
            _refuse(problem("plan.several_files", file=name, names=[each.filename for each in dxf[:10]]))
        if dxf[0].flag_bits & 1:  # under a password
            _refuse(problem("plan.other_format", file=name, format=say("plan.format.archive")))
        _check_size(dxf[0].file_size, name)
        return archive.read(dxf[0])


def _loaded(data: bytes, name: str) -> Drawing:
    if re.match(rb"AC[\d.]{4}", data):
        _refuse(problem("plan.dwg", file=name))
    for kind, opening in _FORMATS.items():
        if re.match(opening, data):
            _refuse(problem("plan.other_format", file=name, format=say(f"plan.format.{kind}")))
    if not (is_binary := data.startswith(_BINARY)) and not _SECTION.search(
        data := _as_cad_writes(data), 0, 2**16
    ):
        _refuse(problem("plan.not_dxf", file=name))
    # The parser would pass over the rest of a file that is cut short, and guess at a spoilt number.
    if not ((start := _ENTITIES.search(data)) and _END.search(data, start.end() - 1)):
        _refuse(problem("plan.damaged", file=name))
    # Older files escape the letters outside their code page, and ezdxf reads only capital hex digits.
    data = re.sub(rb"\\U\+[0-9a-fA-F]{4}", lambda found: found[0].upper(), data)
    if is_binary:
        drawing = Drawing.load(
            DXFTag(tag.code, decode_dxf_unicode(tag.value)) if isinstance(tag.value, str) else tag
            for tag in binary_tags_loader(data)
        )
        drawing.audit()
        return drawing
    drawing, audit = recover.read(BytesIO(data))
    if any(each.code == AuditError.INVALID_FLOATING_POINT_VALUE for each in (*audit.errors, *audit.fixes)):
        _refuse(problem("plan.damaged", file=name))
    return drawing


def _as_cad_writes(data: bytes) -> bytes:
    """Undoes what a text editor may have done, and the DOS code pages of R12, which ezdxf does not know."""
    encoding = f"cp{int(page[1])}" if (page := _DOS_CODE_PAGE.search(data)) else None
    if data.startswith((codecs.BOM_UTF16_LE, codecs.BOM_UTF16_BE, codecs.BOM_UTF8)):
        encoding = "utf-8-sig" if data.startswith(codecs.BOM_UTF8) else "utf-16"
    if encoding:
        text = data.decode(encoding, "replace")
        data = re.sub("[\x80-\uffff]", lambda found: rf"\U+{ord(found[0]):04X}", text).encode()
    return data if b"\n" in data else data.replace(b"\r", b"\n")
