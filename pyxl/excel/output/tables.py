"""A table's cells, the widths that they want, and their rows on a sheet."""

from collections.abc import Sequence
from functools import cache
from itertools import groupby
from operator import itemgetter

from pyxl.calc import Status
from pyxl.excel.output import look
from pyxl.excel.output.look import Phrases, text_height, text_width
from pyxl.excel.output.model import ROW_HEIGHT, Area, CellStyle, ResultSheet, SheetRow, Value, Words
from pyxl.report.blocks import Cell, Table
from pyxl.report.frames import all_floats, columns_of, each_once, number_in
from pyxl.wording import Number

_WIDEST_TEXT = 52.0
_WIDEST_HEADER = 16.0
_FILTER_BUTTON = 14.0  # points kept clear under a header's text


@cache
def number_style(digits: int, thousands: bool = True) -> CellStyle:
    return look.NUMBER._replace(digits=digits, thousands=thousands)


def number_width(value: float, digits: int) -> float:
    return len(f"{-abs(value):,.{digits}f}") + look.PADDING - 1


class CellGrid:
    """Worked out column by column, since a table of member forces has a million cells."""

    def __init__(self, table: Table, phrases: Phrases) -> None:
        self.table = table
        self._phrases = phrases
        self._labels = [phrases.with_unit(column.label, column.unit, "\n") for column in table.columns]
        self._values: list[list[Value]] = []
        self._styles: list[list[CellStyle]] = []
        self._texts: list[dict[Words, CellStyle]] = []
        self.widths: list[float] = []
        for column, label, cells in zip(table.columns, self._labels, columns_of(table), strict=True):
            self.widths.append(max(self._read(cells, column.digits), _header_width(label.plain)))

    def _read(self, cells: Sequence[Cell], digits: int) -> float:
        """Takes in one column, and returns the width that its cells want."""
        texts: dict[Words, CellStyle] = {}
        decimal, whole = number_style(digits), number_style(0, thousands=False)._replace(align="center")
        largest, most_digits = 0.0, 0

        def shown(cell: Cell) -> tuple[Value, CellStyle]:
            nonlocal largest, most_digits
            value: Value
            if isinstance(cell, Status):
                value, style = self._phrases(cell.text), look.STATUS[cell]
            elif cell is None:
                value, style = self._phrases("–"), look.CENTRED
            elif isinstance(cell, str) or (value := number_in(cell)) is None:
                value, style = self._phrases(cell), look.BODY  # type: ignore[arg-type]
            elif isinstance(cell, Number):
                style, most_digits = number_style(cell.digits), max(most_digits, cell.digits)
            else:
                style = decimal if isinstance(value, float) else whole
            if isinstance(value, Words):
                texts[value] = style
            elif abs(value) > largest:
                largest = abs(value)
            return value, style

        values: list[Value]
        if floats := all_floats(cells):
            values, styles, largest = list(floats), [decimal] * len(floats), max(max(floats), -min(floats))
        else:
            found = each_once(shown, cells)
            values, styles = list(map(itemgetter(0), found)), list(map(itemgetter(1), found))
        if self.table.has_total and styles:
            styles[-1] = styles[-1]._replace(bold=True, fill=styles[-1].fill or look.TOTAL_FILL)
            if isinstance(values[-1], Words):
                texts[values[-1]] = styles[-1]
        self._values.append(values)
        self._styles.append(styles)
        self._texts.append(texts)
        longest = max((text_width(words.plain, style) for words, style in texts.items()), default=0)
        numbers = number_width(largest, max(digits, most_digits))
        return max(min(longest + look.PADDING, _WIDEST_TEXT), numbers)

    def write(self, sheet: ResultSheet, *, filtered: bool) -> None:
        """With `filtered`, the header also stays in view and repeats on each page."""
        top = len(sheet.rows)
        if any(column.group is not None for column in self.table.columns):
            self._write_groups(sheet)
        height = max(
            text_height(label.plain, look.HEADER, width)
            for label, width in zip(self._labels, sheet.widths, strict=False)
        )
        styles = [look.HEADER] * len(self._labels)
        sheet.rows.append(SheetRow(self._labels, styles, height + _FILTER_BUTTON * filtered))
        first = len(sheet.rows)
        rows = zip(*self._values, strict=True), zip(*self._styles, strict=True)
        sheet.rows.extend(map(SheetRow, *rows, self._heights(sheet.widths)))
        if filtered:
            sheet.header = range(top, first)
            last = len(sheet.rows) - 1 - self.table.has_total
            sheet.filter = Area(first - 1, 0, last, len(self._labels) - 1)

    def _write_groups(self, sheet: ResultSheet) -> None:
        values: list[Value] = []
        height = ROW_HEIGHT
        for group, members in groupby(column.group for column in self.table.columns):
            left, span = len(values), len(list(members))
            words = None if group is None else self._phrases(group)
            values += [words, *[None] * (span - 1)]
            if span > 1:
                sheet.merges.append(Area(len(sheet.rows), left, len(sheet.rows), left + span - 1))
            if words:
                width = sum(sheet.widths[left : left + span])
                height = max(height, text_height(words.plain, look.HEADER_TOP, width))
        sheet.rows.append(SheetRow(values, [look.HEADER_TOP] * len(values), height))

    def _heights(self, widths: Sequence[float]) -> list[float]:
        heights = [ROW_HEIGHT] * len(self.table.rows)
        for values, texts, width in zip(self._values, self._texts, widths, strict=False):
            needed: dict[Value, float] = {
                words: height
                for words, style in texts.items()
                if (height := text_height(words.plain, style, width)) > ROW_HEIGHT
            }
            if needed:
                heights = [max(old, needed.get(value, 0)) for old, value in zip(heights, values, strict=True)]
        return heights


def _header_width(label: str) -> float:
    """A long label wraps, but never inside a word."""
    word = max((text_width(each, look.HEADER) for each in label.split()), default=0)
    whole = min(text_width(label, look.HEADER), _WIDEST_HEADER)
    return min(max(word, whole) + look.PADDING, _WIDEST_TEXT)
