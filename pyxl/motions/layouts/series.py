"""Divides the numbers of a plain table into times, row numbers and series of values."""

import math
from dataclasses import dataclass, replace
from itertools import chain

import numpy as np
from numpy.typing import NDArray

from pyxl.calc import Array
from pyxl.motions.directions import is_direction_known
from pyxl.motions.layouts.header import quantities
from pyxl.motions.layouts.headings import are_headings, directions, heading_unit, heads_time
from pyxl.motions.layouts.order import FEWEST_ROWS, Order, order_shown
from pyxl.motions.layouts.table import FEWEST_VALUES, RecordTable
from pyxl.motions.layouts.times import first_uneven, mean_step, rises
from pyxl.wording.problems import InputError, problem

_MOST_CHANNELS = 200


@dataclass(frozen=True, eq=False)
class UnitScale:
    """Times, or else row numbers. `rows` says in which row of the table each stands."""

    marks: Array
    rows: NDArray[np.integer]
    is_time: bool


@dataclass(frozen=True, eq=False)
class RecordSeries:
    """There are `per_mark` values to each mark of the `scale`."""

    label: str
    values: Array
    scale: UnitScale | None = None
    per_mark: int = 1


def series_in(table: RecordTable, labels: list[str]) -> list[RecordSeries]:
    width, first = len(labels), table.rows[0]
    flat = np.array(list(chain.from_iterable(table.rows)))
    # A table on its side, with the times in its first row.
    sideways = width >= FEWEST_VALUES and 1 < len(table.rows) < 5 and len(flat) % width == 0
    if sideways and rises(first) and first_uneven(flat[:width]) is None:
        scale = UnitScale(flat[:width], np.zeros(width, int), True)
        return [RecordSeries("", values, scale) for values in flat.reshape(-1, width)[1:]]
    if width % 2 == 0 and rises(flat[::2]) and (width == 2 or first[2] > first[0]):
        if len(flat) % 2:
            raise _cut_short(table)
        rows = np.arange(0, len(flat), 2) // width
        return [
            RecordSeries(labels[1], flat[1::2], UnitScale(flat[::2], rows, not _counts(flat[::2], labels[0])))
        ]
    if width == 1 or width > _MOST_CHANNELS:
        return [RecordSeries(labels[0], flat)]
    return _in_columns(table, labels, [flat[at::width] for at in range(width)])


def _in_columns(table: RecordTable, labels: list[str], columns: list[Array]) -> list[RecordSeries]:
    last = len(columns) - 1
    scales = _scales(columns, labels)
    if list(scales) == [last] and len(table.rows[-1]) <= last:
        # The last card may hold fewer values before its number.
        *kept, number = table.rows[-1]
        if scales[last].is_time or number != columns[last][-1] + mean_step(columns[last]):
            raise _cut_short(table)
        columns[len(kept)] = columns[len(kept)][:-1]
    times = [at for at in scales if scales[at].is_time]
    # Beside named times, whatever else rises is a running total.
    named = any(heads_time(labels[at]) for at in times)
    shown = [at for at in range(last + 1) if at not in scales and not (named and rises(columns[at]))]
    # Records side by side may each have their own times, to their left.
    places = times or list(scales)
    own = [max((k for k in places if k < at), default=min(places, default=-1)) for at in shown]
    series = [RecordSeries(labels[at], columns[at], scales.get(k)) for at, k in zip(shown, own, strict=True)]
    if not series:
        return [RecordSeries(labels[0], columns[0])]
    if len(series) > 1 and len(set(own)) == 1 and _order(table, series) is Order.ALONG:
        return [_run_on(series)]
    joined = _joined(series)
    # Only a block that continues another may end a row early, and then with its times.
    if len(table.rows[-1]) <= last and not (len(joined) < len(series) and len(table.rows[-1]) in scales):
        raise _cut_short(table)
    return joined


def _scales(columns: list[Array], labels: list[str]) -> dict[int, UnitScale]:
    rising = [at for at, column in enumerate(columns) if rises(column)]
    times = [at for at in rising if heads_time(labels[at])]
    # A few values may rise by chance.
    rising = [at for at in rising if at in (0, *times) or len(columns[at]) >= FEWEST_ROWS]
    numbers = [at for at in rising if _counts(columns[at], labels[at])]
    others = [at for at in rising if at not in numbers]
    if not times and others:
        if others[-1] == len(columns) - 1 and not np.any(columns[-1] % 1):
            numbers.append(others.pop())
        leading = 1 if 0 in numbers else 0
        times = [at for at in others if at == leading or first_uneven(columns[at]) is None]
    return {at: UnitScale(columns[at], np.arange(len(columns[at])), at in times) for at in (*times, *numbers)}


def _counts(values: Array, label: str) -> bool:
    return bool(np.all(np.diff(values) == 1)) and not heads_time(label)


def _order(table: RecordTable, series: list[RecordSeries]) -> Order:
    """What the header states comes first, and then what the values show."""
    labels, scale = [each.label for each in series], series[0].scale
    rows, values = len(series[-1].values), sum(len(each.values) for each in series)
    if table.count is not None and (table.count == rows or not scale):
        return Order.DOWN if table.count == rows else Order.ALONG
    headed = all(labels) and are_headings(labels, table.header[-1])
    differ = len({(heading_unit(each), *quantities(each)) for each in labels}) > 1
    if all(map(is_direction_known, directions(labels))) or (headed and differ):
        return Order.DOWN
    if table.count == values or (
        scale and table.dt and math.isclose(table.dt * len(series), mean_step(scale.marks), rel_tol=0.02)
    ):
        return Order.ALONG
    shown = order_shown(np.array([each.values[:rows] for each in series]))
    if headed:
        if shown is not Order.ALONG:
            return Order.DOWN
        shown = shown if len(set(labels)) == 1 else None
    if shown is None:
        raise InputError([problem("motions.two_orders", file=table.lines.file, count=len(series))])
    return shown


def _run_on(series: list[RecordSeries]) -> RecordSeries:
    values = np.empty(sum(len(each.values) for each in series))
    for at, each in enumerate(series):
        values[at :: len(series)] = each.values
    label = series[0].label if len({each.label for each in series}) == 1 else ""
    scale = series[0].scale
    # Numbers that go up by a line's worth count the values.
    if scale and mean_step(scale.marks) == len(series):
        scale = replace(scale, is_time=False)
    return RecordSeries(label, values, scale, len(series))


def _joined(series: list[RecordSeries]) -> list[RecordSeries]:
    """A block whose times begin where those of an earlier one end continues it, as on a printed page."""
    whole: list[RecordSeries] = []
    for each in series:
        for at, earlier in enumerate(whole):
            before, after = earlier.scale, each.scale
            if before and after and after.marks[0] >= before.marks[-1] and _agree(earlier.label, each.label):
                scale = UnitScale(
                    np.r_[before.marks, after.marks], np.r_[before.rows, after.rows], after.is_time
                )
                whole[at] = RecordSeries(earlier.label, np.r_[earlier.values, each.values], scale)
                break
        else:
            whole.append(each)
    return whole


def _agree(first: str, second: str) -> bool:
    one, other = ((heading_unit(each), quantities(each), directions([each])) for each in (first, second))
    return one == other


def _cut_short(table: RecordTable) -> InputError:
    return table.lines.refusal("cut_short", table.body[-1])
