"""Charts as plots on a sheet, with their points on the chart-data sheet."""

import math
from collections.abc import Iterator, Sequence
from dataclasses import replace
from itertools import zip_longest

import numpy as np

from pyxl.calc import Array
from pyxl.excel.output import look
from pyxl.excel.output.look import Phrases, text_height
from pyxl.excel.output.model import Area, AxisScale, ChartLine, ResultSheet, SheetRow, Stroke, Value, Words
from pyxl.excel.output.scales import limits_and_step, thinned
from pyxl.report.figures import Axis, ChartPanel, Role, Series
from pyxl.wording import Text, say

DATA_WIDTH = 15.0
_FIRST_DATA_ROW = 6  # under the title, the note, a gap and three rows of headings
_LABELS_ACROSS = 50  # characters that fit across a half-width plot
_COLOURS = ("1F5FA8", "E07B00", "2E8B57", "7B4EA3", "00939C", "8C564B", "C2408F", "6B7A00")
_MARKERS = ("circle", "square", "triangle", "diamond", "x")
_DASHES = ("solid", "sysDash", "sysDashDot")
_LIMIT_DASHES = ("dash", "sysDot", "lgDashDot")
_BAND_LIMIT = Stroke("7F7F7F", 1.0, "sysDash")


class ChartData:
    """Gathers the points of every line, in two columns each."""

    def __init__(self, phrases: Phrases) -> None:
        self._phrases = phrases
        self._headings: list[tuple[Words, Words, Words, Words]] = []
        self.columns: list[list[Value]] = []

    def draw(self, caption: Text, panel: ChartPanel) -> tuple[AxisScale, AxisScale, list[ChartLine]]:
        # A little beyond each start, so that the last band shows too.
        starts = 1.1 * np.array([band.start for band in panel.bands], dtype=float)
        x = self._scale(panel.x, [starts, *(each.x for each in panel.series)])
        y = self._scale(panel.y, [each.y for each in panel.series])
        source = self._phrases(caption)
        if panel.title is not None:
            source = Words(source.spans + self._phrases(": ").spans + self._phrases(panel.title).spans)

        def line(name: Text, xs: Array, ys: Array, stroke: Stroke | None = None) -> ChartLine:
            self._headings.append((source, self._phrases(name), x.title, y.title))
            self.columns += [[v + 0.0 if math.isfinite(v) else None for v in c.tolist()] for c in (xs, ys)]
            left, last = len(self.columns) - 2, _FIRST_DATA_ROW + max(len(xs), 1) - 1
            areas = (Area(_FIRST_DATA_ROW, column, last, column) for column in (left, left + 1))
            return ChartLine(self._phrases(name).plain, next(areas), next(areas), stroke)

        def labels(texts: Sequence[Text], xs: Array | float, ys: Array | float) -> ChartLine:
            xs, ys = np.broadcast_arrays(xs, ys)
            points = line(say("output.chart_data.labels"), xs, ys)
            return replace(points, labels=[self._phrases(text) for text in texts])

        lines = [
            replace(
                line(panel.y.label if label is None else label, *_joined(members, panel), stroke),
                in_legend=label is not None,
            )
            for label, members, stroke in _groups(panel.series)
        ]
        if shown := [band for band in panel.bands if band.end > x.low and band.start < x.high]:
            ends = np.clip([(band.start, band.end) for band in shown], x.low, x.high)
            edges = np.unique(ends)
            uprights = np.outer(edges, (1, 1, np.nan)).ravel(), np.tile((y.low, y.high, np.nan), len(edges))
            lines.append(line(say("output.chart_data.bands"), *uprights, _BAND_LIMIT))
            middles = np.sqrt(ends.prod(axis=1)) if panel.x.logarithmic else ends.mean(axis=1)
            names = labels([band.label for band in shown], middles, y.high)
            room = np.diff(ends).ravel() / (x.high - x.low) * _LABELS_ACROSS
            cramped = any(len(each.plain) > fits for each, fits in zip(names.labels, room, strict=True))
            lines.append(replace(names, upright=cramped))
        if ticks := [tick for tick in panel.x.ticks if x.low <= tick[0] <= x.high]:
            lines.append(labels([text for _, text in ticks], np.array([at for at, _ in ticks]), y.low))
        if ticks := [tick for tick in panel.y.ticks if y.low <= tick[0] <= y.high]:
            names = labels([text for _, text in ticks], x.low, np.array([at for at, _ in ticks]))
            lines.append(replace(names, side="l"))
        return x, y, lines

    def _scale(self, axis: Axis, values: Sequence[Array]) -> AxisScale:
        ticks = np.array([at for at, _ in axis.ticks], dtype=float)
        room = max((len(self._phrases(text).plain) for _, text in axis.ticks), default=0)
        title = self._phrases.with_unit(axis.label, axis.unit, " ")
        return AxisScale(title, *limits_and_step(axis, np.concatenate([ticks, *values])), room)

    def write(self, sheet: ResultSheet) -> None:
        sheet.rows.extend([SheetRow()] * (_FIRST_DATA_ROW - 3 - len(sheet.rows)))
        for level, style in enumerate((look.HEADER_TOP, look.HEADER_TOP)):
            names = [heading[level] for heading in self._headings]
            top = len(sheet.rows)
            sheet.merges.extend(Area(top, 2 * pair, top, 2 * pair + 1) for pair in range(len(names)))
            height = max(text_height(name.plain, style, 2 * DATA_WIDTH) for name in names)
            values = [value for name in names for value in (name, None)]
            sheet.rows.append(SheetRow(values, [style] * len(values), height))
        axes = [title for heading in self._headings for title in heading[2:]]
        height = max(text_height(title.plain, look.HEADER, DATA_WIDTH) for title in axes)
        sheet.rows.append(SheetRow(axes, [look.HEADER] * len(axes), height))
        sheet.header = range(_FIRST_DATA_ROW - 3, _FIRST_DATA_ROW)
        styles = [look.NUMBER._replace(rule=None, digits=_digits(column)) for column in self.columns]
        sheet.rows.extend(SheetRow(points, styles) for points in zip_longest(*self.columns))


def _digits(column: Sequence[Value]) -> int:
    """Five significant figures for the largest value."""
    largest = max((abs(value) for value in column if isinstance(value, float)), default=0.0)
    return min(max(0, 4 - math.floor(math.log10(largest or 1.0))), 10)


def _groups(series: Sequence[Series]) -> Iterator[tuple[Text | None, list[Series], Stroke]]:
    """Series that share a legend entry become one line with gaps, as Excel allows only 255 lines."""
    groups: dict[Text | Role, list[Series]] = {}
    for each in series:
        groups.setdefault(each.role if each.label is None else each.label, []).append(each)
    seen: list[Role] = []
    for members in groups.values():
        role = members[0].role
        coloured = sum(each in (Role.MARKED, Role.CURVE) for each in seen)
        yield members[0].label, members, _stroke(role, seen.count(role), coloured)
        seen.append(role)


def _stroke(role: Role, turn: int, coloured: int) -> Stroke:
    colour, dash = _COLOURS[coloured % len(_COLOURS)], _DASHES[turn % len(_DASHES)]
    match role:
        case Role.MARKED:
            return Stroke(colour, 1.5, marker=_MARKERS[turn % len(_MARKERS)])
        case Role.CURVE:
            return Stroke(colour, 1.0, dash)
        case Role.POINTS:
            return Stroke("666666", 0.0, marker="x")
        case Role.FAINT:
            return Stroke("B0B7C0", 0.75, dash)
        case Role.STRONG:
            return Stroke("000000", 2.25, dash)
        case Role.LIMIT:
            return Stroke("C00000", 1.5, _LIMIT_DASHES[turn % len(_LIMIT_DASHES)])


def _joined(members: Sequence[Series], panel: ChartPanel) -> tuple[Array, Array]:
    pieces = []
    for each in members:
        points = np.array([each.x, each.y], dtype=float)
        for values, axis in zip(points, (panel.x, panel.y), strict=True):
            # Excel greets a zero on a logarithmic axis with a warning.
            points[:, ~np.isfinite(values) | ((values <= 0) & axis.logarithmic)] = np.nan
        pieces += [np.array(thinned(*points)), np.full((2, 1), np.nan)]
    x, y = np.hstack(pieces[:-1])
    return x, y
