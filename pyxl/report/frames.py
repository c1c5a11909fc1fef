"""Tables and charts as plain values, which Excel, JSON and pandas therefore agree on."""

from __future__ import annotations

import math
from collections.abc import Callable, Sequence
from functools import cache
from numbers import Integral, Real
from typing import TYPE_CHECKING, Any, TypeVar

import numpy as np
import orjson

from pyxl.calc import Status
from pyxl.report.blocks import Cell, Table
from pyxl.report.figures import Chart
from pyxl.wording import Message, Number, Text, Wording

if TYPE_CHECKING:
    import pandas

Item = TypeVar("Item")
Plain = str | float | int | None


def number_in(cell: Cell) -> float | int | None:
    """The unrounded number in a cell, if it holds one. NaN is refused: it would pass for an empty cell."""
    value = cell.value if isinstance(cell, Number) else cell
    if not isinstance(value, float):
        if isinstance(value, Message):
            return None
        if isinstance(value, Integral):
            return int(value)
        if not isinstance(value, Real):
            return None
    if not math.isfinite(value):
        raise ValueError(f"{value} cannot be shown to a reader")
    return float(value) + 0.0  # turns a negative zero into zero


def columns_of(table: Table) -> list[Sequence[Cell]]:
    return list(zip(*table.rows, strict=True)) if len(table.rows) else [()] * len(table.columns)


def all_floats(cells: Sequence[Any]) -> list[float] | None:
    """What `number_in` gives, for a column that holds nothing else."""
    if set(map(type, cells)) != {float}:
        return None
    values = np.array(cells)
    number_in(float(np.abs(values).max()))
    return (values + 0.0).tolist()


def float_texts(values: Sequence[Any]) -> list[str]:
    """The shortest texts that read back as these finite numbers, five times as fast as `repr` makes them."""
    return orjson.dumps(values).decode()[1:-1].split(",")


def each_once(convert: Callable[[Any], Item], cells: Sequence[Any]) -> list[Item]:
    """A long column repeats a few objects. Unless they are plain text, hashing costs more than converting."""
    if cells and type(cells[0]) is str and set(map(type, cells)) == {str}:
        return list(map({cell: convert(cell) for cell in set(cells)}.__getitem__, cells))
    marks = list(map(id, cells))
    converted = {mark: convert(cell) for mark, cell in dict(zip(marks, cells, strict=True)).items()}
    return list(map(converted.__getitem__, marks))


def plain_columns(table: Table, wording: Wording) -> dict[str, Sequence[Plain]]:
    keys, words = [column.key for column in table.columns], cache(wording.plain)
    if len(set(keys)) < len(keys):
        raise ValueError(f"table {table.key} repeats a column key")

    def plain(cell: Cell) -> Plain:
        if cell is None or isinstance(cell, str):
            return cell
        if isinstance(cell, Status):
            return cell.value
        number = number_in(cell)
        return words(cell) if number is None else number

    return {
        key: all_floats(cells) or each_once(plain, cells)
        for key, cells in zip(keys, columns_of(table), strict=True)
    }


def plain_text(text: Text | None, wording: Wording) -> str | None:
    return None if text is None else wording.plain(text)


def data_frame(block: Table | Chart, wording: Wording) -> pandas.DataFrame:
    """A table by column key, or a chart with one row a point. `attrs` has the caption and a table's units."""
    import pandas  # slow to load, and the commands never need it

    if isinstance(block, Table):
        frame = pandas.DataFrame(plain_columns(block, wording))
        frame.attrs["labels"] = {each.key: wording.plain(each.label) for each in block.columns}
        frame.attrs["units"] = {each.key: each.unit for each in block.columns}
    else:
        points = []
        for number, panel in enumerate(block.panels, 1):
            for line, series in enumerate(panel.series, 1):
                names = (number, plain_text(panel.title, wording), line, plain_text(series.label, wording))
                points += [(*names, float(x), float(y)) for x, y in zip(series.x, series.y, strict=True)]
        frame = pandas.DataFrame(points, columns=["panel", "title", "series", "label", "x", "y"])
    frame.attrs["caption"] = wording.plain(block.caption)
    return frame
