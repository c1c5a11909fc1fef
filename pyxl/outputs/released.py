"""Knows the output of pyxl 0.1.0, which carries no seal and so cannot show whether it has been edited.

Later output names its version where an editor leaves it, so that an edited file of ours is never taken
for one of these.
"""

import json
import re
from collections.abc import Collection
from contextlib import suppress
from io import BytesIO
from pathlib import Path
from typing import Any
from xml.sax.saxutils import unescape
from zipfile import ZipFile

from pyxl.system.files import content_of

_LATER = re.compile(rb"pyxl (?!0\.1\.0)\d+\.\d+|pyxl-seal")
_OPENINGS = re.compile(
    rb'\{\s*"format_version": 1,\s*"pyxl_version": "0\.1\.0"'
    rb"|# (Spectral matching of|Pencocokan spektral) "
    rb'|"""A pyxl model for OpenSeesPy'
)
_MARKS = re.compile(rb"tEXtSoftware\0pyxl|\$PROJECTNAME\r?\n *1\r?\npyxl\r?\n")
_OUR_STYLES = re.compile(rb'w:val="(Thesis ?Table|Equation ?Clause)"')
_LARGEST_SUMMARY = 2**23


def is_released_output(path: Path, data: bytes, titles: Collection[str] = ()) -> bool:
    """`titles` are those that this project's report may have had."""
    # Most often it is our last output, whose seal spares opening it.
    if b"pyxl-seal" in data[-100:]:
        return False
    # A damaged or foreign file can fail anywhere in its parser, and is then simply not ours.
    with suppress(Exception):
        if path.suffix == ".docx":
            return _report_title(data) in {*titles, *_json_title(path)} - {""}
        if path.suffix == ".pdf":
            return _is_printed_report(path, data, titles)
        if data.startswith(b"PK"):
            return _has_released_results(data)
        return bool(_OPENINGS.match(data) or _MARKS.search(data)) and not _LATER.search(data)
    return False


def is_our_report(path: Path) -> bool:
    """Of any version, edited or not."""
    data = content_of(path) or b""
    with suppress(Exception), ZipFile(BytesIO(data)) as package:
        return bool(_LATER.search(package.comment + package.read("docProps/core.xml")) or _report_title(data))
    return False


def _report_title(data: bytes) -> str:
    """Our styles alone prove little: a thesis into which one table was pasted has them too."""
    with ZipFile(BytesIO(data)) as package:
        properties, body = package.read("docProps/core.xml"), package.read("word/document.xml")
        styles = package.read("word/styles.xml")
    title = re.search(rb"<dc:title>(.*?)</dc:title>", properties, re.DOTALL)
    is_ours = _OUR_STYLES.search(styles) and re.search(rb'w:name="_(Ref|Toc)\d{9}', body)
    return unescape(title[1].decode()) if title and is_ours and not _LATER.search(properties) else ""


def released_figures(workbook: Path) -> list[str]:
    """The keys of the figures that it made of a project, by which they are told from the user's copies."""
    return list(_released_json(workbook).get("figures", ()))


def _json_title(document: Path) -> list[str]:
    return [_released_json(document).get("title", "")]


def _released_json(beside: Path) -> dict[str, Any]:
    data = content_of(beside.with_suffix(".json")) or b""
    with suppress(ValueError):
        return json.loads(data) if data.startswith(b"{") and _OPENINGS.match(data) else {}
    return {}


def _is_printed_report(path: Path, data: bytes, titles: Collection[str]) -> bool:
    from pypdf import PdfReader  # slow to load

    facts = {key: str(value) for key, value in (PdfReader(BytesIO(data)).metadata or {}).items()}
    return (
        facts.get("/Title") in {*titles, *_json_title(path)}
        and "LibreOffice" in facts.get("/Producer", "")
        and not _LATER.search(" ".join(facts.values()).encode())
        and any(
            _report_title(found) == facts["/Title"]
            for each in (path.with_suffix(".docx"), path.with_suffix(".backup.docx"))
            if (found := content_of(each))
        )
    )


def _has_released_results(data: bytes) -> bool:
    with ZipFile(BytesIO(data)) as package:
        parts = [each for each in package.infolist() if each.file_size < _LARGEST_SUMMARY]
        return b"pyxl_result_" in package.read("xl/workbook.xml") and any(
            b"pyxl 0.1.0" in package.read(each) for each in parts if each.filename.endswith(".xml")
        )
