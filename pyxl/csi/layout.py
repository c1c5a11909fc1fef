"""Finds the tables among a sheet's cells, and tells their rows from what users type around them."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field
from itertools import takewhile
from typing import Any

from pyxl.csi.kinds import FORCE_TABLES, KINDS, TableKind, identify, key_of
from pyxl.csi.numbers import is_number
from pyxl.csi.units import NO_UNITS, TEXT_UNITS, factor

Row = Sequence[Any]
_LEAST_COLUMNS = 2
_OPENING_KEYS = {"story", "case", "frame", "label", "mode", "tower"}
_TOTALS = ("all", "total", "totals", "sum", "jumlah")


@dataclass(frozen=True)
class ExportSheet:
    """`rows` begin at the first row and column. A text file has the `delimiter` of its cells."""

    name: str
    rows: Sequence[Row]
    delimiter: str = ""


@dataclass(frozen=True, eq=False)
class Block:
    """A table as it stands. `columns` gives each key's place in a row; `lines` number the rows from 1.

    `broken` are the rows that lack a name, or whose cells do not line up with the headers.
    """

    name: str
    sheet: ExportSheet
    kind: TableKind | None
    top: int
    headers: dict[str, str]
    columns: dict[str, int]
    units: dict[str, str]
    lines: list[int] = field(default_factory=list)
    broken: dict[int, str] = field(default_factory=dict)

    def cells(self, key: str) -> list[Any]:
        return [_cell(self.sheet.rows[line - 1], self.columns[key]) for line in self.lines]


@dataclass(frozen=True)
class _Start:
    """The row of headers, and the row before which the table above must end."""

    top: int
    left: int
    headers: tuple[str, ...]
    title: str | None
    hint: str
    opens: int

    def overlaps(self, other: "_Start") -> bool:
        return self.left < other.left + max(len(other.headers), 1) and other.left < self.left + len(
            self.headers
        )


def text_of(cell: object) -> str:
    return "" if cell is None else f"{cell:.12g}" if isinstance(cell, float) else str(cell).strip()


def _cell(row: Row, column: int) -> Any:
    return row[column] if column < len(row) else None


def find_blocks(sheet: ExportSheet) -> Iterator[Block]:
    starts, above = list(_starts(sheet)), dict[int, Block]()
    for index, start in enumerate(starts):
        following = (each.opens for each in starts[index + 1 :] if start.overlaps(each))
        if start.headers:
            above[start.left] = _block(sheet, start, next(following, len(sheet.rows)), above.get(start.left))
            yield above[start.left]


def _starts(sheet: ExportSheet) -> Iterator[_Start]:
    rows, open_starts = sheet.rows, dict[int, _Start]()
    for r, row in ((r, row) for r, row in enumerate(rows) if row):
        texts = [(c, cell.strip()) for c, cell in enumerate(row) if isinstance(cell, str) and cell]
        titles = [(c, text[6:].strip().strip('"')) for c, text in texts if text[:6].upper() == "TABLE:"]
        found = [_titled(rows, r, c, title, [each for each, _ in titles if each > c]) for c, title in titles]
        headed = [each for each in open_starts.values() if each.top == r]
        found += [
            each for each in _untitled(sheet, r, texts, open_starts) if not any(map(each.overlaps, headed))
        ]
        for start in found:
            open_starts = {c: each for c, each in open_starts.items() if not each.overlaps(start)}
            open_starts[start.left] = start
            yield start


def _titled(rows: Sequence[Row], r: int, left: int, title: str, neighbours: list[int]) -> _Start:
    """A text export leaves a blank line under the title."""
    below = [k for k in range(r + 1, min(r + 3, len(rows))) if text_of(_cell(rows[k], left))]
    headers = _headers(rows[below[0]][left : min(neighbours, default=None)]) if below else ()
    is_title = bool(headers) and headers[0][:6].upper() == "TABLE:"
    return _Start(
        below[0] if below and not is_title else r, left, () if is_title else headers, title, title, r
    )


def _headers(cells: Row) -> tuple[str, ...]:
    return tuple(takewhile(bool, map(text_of, cells)))


def _untitled(
    sheet: ExportSheet, r: int, texts: list[tuple[int, str]], open_starts: dict[int, _Start]
) -> Iterator[_Start]:
    """A row of headers opens with a name that the programs use. One that is repeated keeps its title."""
    row = sheet.rows[r]
    for left, text in texts:
        if (left and text_of(row[left - 1])) or key_of(text) not in _OPENING_KEYS:
            continue
        headers = _headers(row[left:])
        if len(headers) < _LEAST_COLUMNS or any(map(is_number, headers)):
            continue
        above = _headers(sheet.rows[r - 1][left:]) if r else ()
        last = open_starts.get(left)
        if len(above) == 1:
            yield _Start(r, left, headers, None, above[0], r - 1)
        elif last and last.headers == headers:
            yield _Start(r, left, headers, last.title, last.hint, r)
        else:
            yield _Start(r, left, headers, None, sheet.name, r)


def _block(sheet: ExportSheet, start: _Start, end: int, above: Block | None) -> Block:
    keys = list(map(key_of, start.headers))
    if "loc" in keys:
        keys[keys.index("loc")] = "location" if {"pier", "vx"} & set(keys) else "station"
    # A column that the user added under a name in use stands after the program's own.
    columns = {key: start.left + keys.index(key) for key in keys}
    headers = {key: start.headers[column - start.left] for key, column in columns.items()}
    under = sheet.rows[start.top + 1] if start.top + 1 < end else ()
    units = {key: text_of(_cell(under, column)) for key, column in columns.items()}
    first = units[keys[0]].lower()
    is_units = first in (*NO_UNITS, *TEXT_UNITS) or (
        keys[0] not in _OPENING_KEYS and factor(first) is not None
    )
    if not is_units or any(map(is_number, units.values())):
        # A header that is repeated down a table may come without its units.
        goes_on = above and start.opens == start.top and above.headers == headers
        is_units, units = False, above.units if above and goes_on else dict.fromkeys(units, "")
    kind = identify(start.title, start.hint, units)
    block = Block(start.hint, sheet, kind, start.top + 1, headers, columns, units)
    _add_rows(block, range(start.top + 1 + is_units, end))
    return block


def _add_rows(block: Block, span: range) -> None:
    """Users clear rows in the middle of a table, and add sums and notes below it.

    A row that is not whole is still data, to be refused rather than dropped, if it shares a name with one
    that is, or follows such rows directly with all its names.
    """
    rows, kind = block.sheet.rows, block.kind
    everything = list(block.columns.values())
    if kind is None:
        block.lines.extend(r + 1 for r in span if rows[r] and text_of(_cell(rows[r], everything[0])))
        return
    # A row cannot do without these; it can without its diaphragm, or a joint's label.
    wanted = ("case", *(each for each in kind.names if each in ("story", "direction", *FORCE_TABLES)))
    wanted += ("location",) * (kind.name == "pier")
    names = {key: block.columns[key] for key in wanted if key in block.columns}
    numbers = [block.columns[key] for key in kind.numbers if key in block.columns]
    enough = any if kind is KINDS["old_drifts"] else all
    found, unbroken, known = [], True, set[tuple[str, str]]()
    for r in span:
        named = {key: text_of(_cell(rows[r], column)) for key, column in names.items()} if rows[r] else {}
        values = [_cell(rows[r], column) for column in numbers] if rows[r] else []
        if not any(named.values()) and not any(map(text_of, values)):
            unbroken = False
        elif not _is_total(block, rows[r]):
            is_whole = all(named.values()) and (not values or enough(map(is_number, values)))
            known |= named.items() if is_whole else set()
            is_adjacent = unbroken and all(named.values()) and any(map(text_of, values))
            found.append((r, named, is_whole or is_adjacent))
    width = len(rows[block.top - 1])
    for r, named, is_data in found:
        if is_data or known & named.items():
            block.lines.append(r + 1)
            if block.sheet.delimiter and any(map(text_of, rows[r][width:])):
                block.broken[r + 1] = ""
            elif not all(named.values()):
                block.broken[r + 1] = next(key for key, text in named.items() if not text)


def _is_total(block: Block, row: Row) -> bool:
    texts = (text_of(_cell(row, block.columns[key])) for key in ("story", "label") if key in block.columns)
    return any(each.lower() in _TOTALS for each in texts)
