"""Writes result sheets into an open workbook: values through xlwings, and looks through our own macros."""

from collections import defaultdict
from collections.abc import Hashable, Iterable, Iterator, Sequence
from dataclasses import replace
from functools import partial
from itertools import groupby, zip_longest
from typing import Any, TypeVar

from pyxl.excel.live.macros import Call, Macros
from pyxl.excel.output.layout import retired_sheet
from pyxl.excel.output.markup import address, column_letters
from pyxl.excel.output.model import (
    POINTS_PER_CHARACTER,
    ROW_HEIGHT,
    Area,
    CellStyle,
    Plot,
    ResultSheet,
    Value,
    Words,
)
from pyxl.excel.output.ownership import MARK_PREFIX, free_names, is_marked, mark
from pyxl.wording import Wording

Key = TypeVar("Key", bound=Hashable)

_CELLS_AT_ONCE, _LONGEST_ADDRESS, _LONGEST_TEXT = 25_000, 250, 8000
_ALIGNMENTS = {"left": -4131, "center": -4108, "right": -4152}
_MARKERS = {"none": -4142, "square": 1, "diamond": 2, "triangle": 3, "x": -4168}
_CIRCLE = 8


class OpenBook:
    def __init__(self, book: Any) -> None:
        self._book, self._macros = book, Macros(book)

    def ours(self) -> list[str]:
        marks = {
            each.name: each.refers_to.lstrip("=")
            for each in self._book.names
            if each.name.startswith(MARK_PREFIX)
        }
        return [sheet.name for sheet in self._book.sheets if is_marked(sheet.name, marks)]

    def replace_results(self, wished: Sequence[ResultSheet], wording: Wording) -> None:
        """As in a closed file, a sheet that this run does not write is emptied and hidden."""
        earlier = self.ours()
        sheets = self._emptied(wished, earlier)
        for name in (each for each in earlier if each not in {sheet.name for sheet in sheets}):
            self.retire(name, wording)
        self._write(sheets)

    def retire(self, name: str, wording: Wording) -> None:
        if _is_visible(self._book.sheets[name]):
            sheet = retired_sheet(name, wording)
            self._empty(sheet)
            self._fill(sheet)
            self._book.sheets[name].visible = False

    def put(self, wished: Sequence[ResultSheet]) -> list[str]:
        """Writes the sheets over our earlier ones, shows the first, and returns their names."""
        sheets = self._emptied(wished, self.ours())
        self._write(sheets)
        return [sheet.name for sheet in sheets]

    def link(self, sheet: str, cell: str, target: str) -> None:
        self._macros.call(sheet, "PyxlLink", cell, target)

    def _emptied(self, wished: Sequence[ResultSheet], ours: list[str]) -> list[ResultSheet]:
        """All are emptied before any is filled, so that a failure cannot leave two runs side by side."""
        book, earlier = self._book, {name.casefold(): name for name in ours}
        present = [sheet.name for sheet in book.sheets]
        names = free_names((each.name for each in wished), set(present) - set(ours))
        sheets = [
            replace(sheet, name=earlier.get(name.casefold(), name))
            for sheet, name in zip(wished, names, strict=True)
        ]
        # To add after the very last sheet xlwings moves and activates it, which fails if it is hidden.
        last = next(name for name in reversed(present) if _is_visible(book.sheets[name]))
        for sheet in sheets:
            if sheet.name not in ours:
                book.sheets.add(sheet.name, after=book.sheets[last])
                label, cells = mark(sheet.name)
                book.names.add(label, f"={cells}")
                last = sheet.name
            book.sheets[sheet.name].visible = True
            self._empty(sheet)
        return sheets

    def _empty(self, sheet: ResultSheet) -> None:
        widths = " ".join(f"{width:g}" for width in sheet.widths)
        self._macros.call(sheet.name, "PyxlPrepare", _colour(sheet.tab), widths)

    def _write(self, sheets: list[ResultSheet]) -> None:
        # The last one filled stays in view. xlwings' own `activate` needs leave to control System Events.
        for sheet in reversed(sheets):
            self._fill(sheet)
        for sheet in sheets:
            for plot in sheet.plots:
                self._draw(sheet.name, plot, sheets[-1].name)

    def _fill(self, sheet: ResultSheet) -> None:
        page, width = self._book.sheets[sheet.name], max(len(row.values) for row in sheet.rows)
        at_once = max(_CELLS_AT_ONCE // width, 1)
        for first in range(0, len(sheet.rows), at_once):
            rows = sheet.rows[first : first + at_once]
            block = [[*map(_entry, row.values), *[None] * (width - len(row.values))] for row in rows]
            page.range((first + 1, 1)).value = block
        self._macros.call_all(sheet.name, _formatting(sheet))
        filtered = address(sheet.filter) if sheet.filter else ""
        frozen = sheet.header.stop if sheet.header else 0
        self._macros.call(sheet.name, "PyxlFinish", filtered, frozen, sheet.landscape)

    def _draw(self, sheet: str, plot: Plot, data_sheet: str) -> None:
        call = partial(self._macros.call, sheet)
        across = (POINTS_PER_CHARACTER * each for each in (plot.left, plot.right - plot.left))
        call("PyxlChart", plot.top + 1, plot.bottom + 1, *across)
        for line in plot.lines:
            if stroke := line.stroke:
                look = (
                    _colour(stroke.colour),
                    stroke.width,
                    stroke.dash != "solid",
                    _MARKERS.get(stroke.marker, _CIRCLE),
                )
                call("PyxlSeries", data_sheet, line.name, address(line.x), address(line.y), *look)
        for number, scale in enumerate((plot.x, plot.y), 1):
            call(
                "PyxlAxis",
                number,
                scale.title.plain + " (m)" * bool(scale.label_room),
                scale.low,
                scale.high,
                scale.step is None,
            )
        call("PyxlTitle", plot.title.plain if plot.title else "", any(line.in_legend for line in plot.lines))


def _is_visible(page: Any) -> bool:
    """Windows says -1 for visible, and 2 for a sheet that only a macro can show."""
    return page.visible in (True, -1)


def _formatting(sheet: ResultSheet) -> Iterator[Call]:
    for style, areas in _rectangles([row.styles for row in sheet.rows]).items():
        yield from (("PyxlStyle", (some, *_look(style))) for some in _batches(map(address, areas)))
    heights = _rectangles([[row.height] * (row.height != ROW_HEIGHT) for row in sheet.rows])
    for height, areas in heights.items():
        yield from (("PyxlHeight", (some, height)) for some in _batches(map(address, areas)))
    yield from (("PyxlMerge", (some,)) for some in _batches(map(address, sheet.merges)))
    yield from (("PyxlSubscript", (some,)) for some in _batches(_subscripts(sheet)))


def _entry(value: Value) -> object:
    """After an apostrophe Excel takes anything as text: a formula, a date or a number."""
    return "'" + value.plain[:_LONGEST_TEXT] if isinstance(value, Words) else value


def _colour(rgb: str | None) -> int:
    return int.from_bytes(bytes.fromhex(rgb), "little") if rgb else -1


def _look(style: CellStyle) -> tuple[object, ...]:
    colours = map(_colour, (style.colour, style.fill, style.rule))
    return (
        style.size,
        style.bold,
        style.italic,
        *colours,
        _ALIGNMENTS[style.align],
        style.wrap,
        style.number_format,
    )


def _rectangles(rows: Sequence[Sequence[Key]]) -> dict[Key, list[Area]]:
    """Runs down each column, joined to a like run on their left."""
    found: dict[Key, dict[tuple[int, int, int], int]] = defaultdict(dict)
    for column, cells in enumerate(zip_longest(*rows)):
        top = 0
        for key, run in groupby(cells):
            bottom = top + len(list(run)) - 1
            if key is not None:
                found[key][top, bottom, column] = found[key].pop((top, bottom, column - 1), column)
            top = bottom + 1
    return {
        key: [Area(top, left, bottom, right) for (top, bottom, right), left in runs.items()]
        for key, runs in found.items()
    }


def _subscripts(sheet: ResultSheet) -> Iterator[str]:
    """Each takes Excel a moment, so the body of a long list goes without."""
    for number, row in enumerate(sheet.rows[: sheet.header.stop if sheet.header else None], 1):
        for column, value in enumerate(row.values):
            start = 1
            for span in value.spans if isinstance(value, Words) else ():
                if span.subscript:
                    yield f"{column_letters(column)}{number} {start} {len(span.text)}"
                start += len(span.text)


def _batches(items: Iterable[str]) -> Iterator[str]:
    batch = ""
    for item in items:
        if batch and len(batch) + len(item) >= _LONGEST_ADDRESS:
            yield batch
            batch = ""
        batch += "," * bool(batch) + item
    if batch:
        yield batch
