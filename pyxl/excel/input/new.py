"""A new workbook for a user: blank or a sample, with the records found in a folder."""

from dataclasses import asdict
from pathlib import Path

from pyxl.excel.input.blank import workbook_bytes
from pyxl.excel.input.samples import sample_content
from pyxl.excel.input.schema import Content
from pyxl.motions.pairs import find_pairs
from pyxl.motions.search_table import listed_origin
from pyxl.system.files import create
from pyxl.wording.problems import InputError, Problem, problem


def new_workbook(
    path: Path, sample: str | None, records: Path | None, language: str, given: Content | None = None
) -> tuple[Problem, ...]:
    """Returns what was left out of the records."""
    if path.suffix.lower() not in (".xlsx", ".xlsm"):
        raise InputError([problem("input.not_xlsx", file=path.name)])
    if path.exists():
        raise InputError([problem("input.exists", file=str(path))])
    content = sample_content(sample, language) if sample else dict(given or {})
    found = find_pairs(records) if records else None
    if found and not found.pairs:
        raise InputError([problem("input.no_pairs", folder=str(records)), *found.left_out])
    if found:
        folder = path.resolve().parent
        content["records"] = [
            {
                "name": pair.name,
                "file_x": _link(pair.x.path, folder),
                "file_y": _link(pair.y.path, folder),
                "channel_x": pair.x.channel,
                "channel_y": pair.y.channel,
                **asdict(listed_origin((pair.x.path, pair.x.channel), (pair.y.path, pair.y.channel))),
            }
            for pair in found.pairs
        ]
    try:
        path.parent.mkdir(parents=True, exist_ok=True)
        create(path, workbook_bytes(content, language, buttons=path.suffix.lower() == ".xlsm"))
    except OSError as error:
        raise InputError(
            [problem("input.cannot_open", file=str(path), reason=error.strerror or "")]
        ) from None
    return found.left_out if found else ()


def _link(file: Path, folder: Path) -> str:
    """Relative only for a file that would move with the workbook's folder."""
    file = file.resolve()
    return (file.relative_to(folder) if file.is_relative_to(folder) else file).as_posix()
