"""Exported files: xlsx, xls and csv."""

import csv
import re
import warnings
from contextlib import suppress
from io import BytesIO
from pathlib import Path
from zipfile import ZipFile, is_zipfile

from python_calamine import CalamineWorkbook

from pyxl.csi.layout import ExportSheet
from pyxl.csi.tables import ExportTable, tables_in
from pyxl.csi.units import Units
from pyxl.system.files import decoded, patiently
from pyxl.wording.problems import InputError, problem

_MOST_MEGABYTES = 400
_OLD_WORKBOOK = b"\xd0\xcf\x11\xe0"
_ACCESS = re.compile(rb"\0\x01\0\0Standard (Jet|ACE) DB")
_MARK_AFTER_HEADER = re.compile(
    r'(?i)\b(?:story|case|combo|load|station|period|label|frame|joint|u[xy12]|f[xy]|v[2x])"? *([,;\t])'
)
_FAR_COLUMN = re.compile(rb' r="([A-Z]{2,3})\d')
_ROW_NUMBER = re.compile(rb' r="[A-Z]*(\d+)"')
_MOST_BLANK_CELLS = 2_000_000


def read_tables(path: Path, units: Units | None = None) -> list[ExportTable]:
    too_large = InputError([problem("tables.too_large", file=path.name, most=_MOST_MEGABYTES)])
    try:
        with patiently(lambda: path.open("rb")) as file:
            data = file.read(min(path.stat().st_size, _MOST_MEGABYTES * 2**20) + 1)
    except (OSError, ValueError) as error:
        raise InputError(
            [problem("input.cannot_open", file=str(path), reason=getattr(error, "strerror", "") or "")]
        ) from None
    if _ACCESS.match(data):
        raise InputError([problem("tables.access", file=path.name)])
    try:
        packed = is_zipfile(BytesIO(data))
        size = sum(each.file_size for each in ZipFile(BytesIO(data)).infolist()) if packed else len(data)
        if size > _MOST_MEGABYTES * 2**20:
            raise too_large
        if packed and _is_mostly_blank(data):
            sheets = _sparse_workbook(data)
        else:
            sheets = (
                _workbook(data) if data.startswith((b"PK\x03", _OLD_WORKBOOK)) else [_text(path.stem, data)]
            )
    except InputError:
        raise
    except Exception:  # a damaged file can fail anywhere in its parser
        raise InputError([problem("tables.damaged", file=path.name)]) from None
    if not (tables := list(tables_in(sheets, units))):
        raise InputError([problem("tables.none", file=path.name)])
    return tables


def _workbook(data: bytes) -> list[ExportSheet]:
    book = CalamineWorkbook.from_filelike(BytesIO(data))
    return [ExportSheet(name, book.get_sheet_by_name(name).to_python(False)) for name in book.sheet_names]


def _is_mostly_blank(data: bytes) -> bool:
    """calamine fills in the whole rectangle, so one stray cell far away would take all the memory."""
    with ZipFile(BytesIO(data)) as package:
        for xml in (package.read(name) for name in package.namelist() if "worksheets/" in name):
            last = _ROW_NUMBER.match(xml, xml.rfind(b' r="'))
            far = max(set(_FAR_COLUMN.findall(xml)), key=lambda each: (len(each), each), default=b"Z")
            width = (far[0] - 63) * 26 ** (len(far) - 1)
            if last and int(last[1]) * width > _MOST_BLANK_CELLS + 4 * xml.count(b' r="'):
                return True
    return False


def _sparse_workbook(data: bytes) -> list[ExportSheet]:
    import openpyxl  # slower than calamine, but a row is only as long as its cells

    with warnings.catch_warnings(action="ignore"):
        book = openpyxl.load_workbook(BytesIO(data), read_only=True, data_only=True, keep_links=False)
        for sheet in book.worksheets:
            sheet.reset_dimensions()
        return [
            ExportSheet(sheet.title, list(sheet.iter_rows(values_only=True))) for sheet in book.worksheets
        ]


def _text(name: str, data: bytes) -> ExportSheet:
    """The delimiter is the mark that follows the programs' column names. A stray quote costs one line."""
    text = decoded(data)
    marks = _MARK_AFTER_HEADER.findall(text)
    delimiter = max(",;\t", key=lambda mark: (marks.count(mark), text.count(mark)))

    def cells(line: str) -> list[str]:
        with suppress(csv.Error):
            return next(csv.reader([line], delimiter=delimiter), [])
        return line.split(delimiter)

    return ExportSheet(name, list(map(cells, re.split(r"\r*\n|\r", text))), delimiter)
